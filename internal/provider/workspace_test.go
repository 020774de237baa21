package provider

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6/tf6server"
)

const requiredProviders = `terraform {
  required_providers {
    marketplace = { source = "` + Address + `" }
  }
}
`

// workspace is a folder in which a test runs the real Terraform CLI, to see what
// terraform-plugin-testing hides: warnings, the plan's text, exit codes, signals.
type workspace struct {
	t   *testing.T
	dir string
	env []string
}

// workspace serves the provider in this process, under the race detector.
// settings go into the provider block.
func (s *server) workspace(settings ...string) *workspace {
	s.t.Helper()
	w := &workspace{t: s.t, dir: s.t.TempDir(), env: []string{"TF_REATTACH_PROVIDERS=" + serveProvider(s.t)}}
	w.file("provider.tf", requiredProviders+s.providerBlock(settings...))
	return w
}

// pluginWorkspace runs the built plugin instead, with variables of its own and no
// provider block.
func pluginWorkspace(t *testing.T, env ...string) *workspace {
	t.Helper()
	cliConfig, err := builtProvider()
	if err != nil {
		t.Fatal(err)
	}
	w := &workspace{t: t, dir: t.TempDir(), env: append([]string{"TF_CLI_CONFIG_FILE=" + cliConfig}, env...)}
	w.file("provider.tf", requiredProviders)
	w.run("init").succeeds()
	return w
}

func serveProvider(t *testing.T) (reattach string) {
	t.Helper()
	started, stopped := make(chan *plugin.ReattachConfig, 1), make(chan struct{})
	go func() {
		err := tf6server.Serve(Address, func() tfprotov6.ProviderServer { return NewServer("test") },
			tf6server.WithDebug(t.Context(), started, stopped), tf6server.WithGoPluginLogger(hclog.NewNullLogger()),
			tf6server.WithLoggingSink(t), tf6server.WithoutLogStderrOverride())
		if err != nil {
			t.Error(err)
		}
	}()
	t.Cleanup(func() { <-stopped })
	config := <-started
	return fmt.Sprintf(`{%q: {"Protocol": "grpc", "ProtocolVersion": 6, "Pid": %d, "Test": true, "Addr": {"Network": %q, "String": %q}}}`,
		Address, config.Pid, config.Addr.Network(), config.Addr.String())
}

func (w *workspace) file(name, text string) {
	w.t.Helper()
	if err := os.WriteFile(filepath.Join(w.dir, name), []byte(text), 0o600); err != nil {
		w.t.Fatal(err)
	}
}

func (w *workspace) read(name string) string {
	w.t.Helper()
	raw, err := os.ReadFile(filepath.Join(w.dir, name))
	if err != nil {
		w.t.Fatal(err)
	}
	return string(raw)
}

// configure replaces the configuration.
func (w *workspace) configure(parts ...string) *workspace {
	w.t.Helper()
	w.file("main.tf", strings.Join(parts, "\n"))
	return w
}

func (w *workspace) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(context.WithoutCancel(w.t.Context()), terraformPath, args...)
	cmd.Dir, cmd.Env = w.dir, append(os.Environ(), "TF_CLI_ARGS=-no-color", "TF_INPUT=0", "TF_IN_AUTOMATION=1")
	cmd.Env = append(cmd.Env, w.env...)
	return cmd
}

func (w *workspace) run(args ...string) outcome {
	w.t.Helper()
	cmd := w.command(args...)
	text, err := cmd.CombinedOutput()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		w.t.Fatal(err)
	}
	w.t.Logf("terraform %s\n%s", strings.Join(args, " "), text[:min(len(text), 6000)])
	return outcome{t: w.t, text: string(text), code: cmd.ProcessState.ExitCode()}
}

func (w *workspace) plan(args ...string) outcome {
	w.t.Helper()
	return w.run(append([]string{"plan", "-detailed-exitcode"}, args...)...)
}

func (w *workspace) apply(args ...string) outcome {
	w.t.Helper()
	return w.run(append([]string{"apply", "-auto-approve"}, args...)...)
}

// converges applies, and expects a plan without changes after that.
func (w *workspace) converges() {
	w.t.Helper()
	w.apply().succeeds()
	w.plan().isEmpty()
}

// output decodes a root output from state.
func output[T any](w *workspace, name string) (value T) {
	w.t.Helper()
	var state struct {
		Outputs map[string]struct{ Value json.RawMessage }
	}
	if err := json.Unmarshal([]byte(w.read("terraform.tfstate")), &state); err != nil {
		w.t.Fatal(err)
	}
	if err := json.Unmarshal(state.Outputs[name].Value, &value); err != nil {
		w.t.Fatalf("output %q: %v", name, err)
	}
	return value
}

// outcome is what one command printed. A failed test logs it.
type outcome struct {
	t    *testing.T
	text string
	code int
}

func (o outcome) exits(code int) outcome {
	o.t.Helper()
	if o.code != code {
		o.t.Fatalf("terraform exited with %d, want %d", o.code, code)
	}
	return o
}

func (o outcome) succeeds() outcome {
	o.t.Helper()
	return o.exits(0)
}

func (o outcome) isEmpty() outcome {
	o.t.Helper()
	return o.exits(0).says("No changes.")
}

func (o outcome) hasChanges() outcome {
	o.t.Helper()
	return o.exits(2)
}

func (o outcome) fails(phrases ...string) outcome {
	o.t.Helper()
	return o.exits(1).says(phrases...).omits("Provider produced", "Provider returned", "panic")
}

// says and omits ignore how Terraform has wrapped and aligned the text.
func (o outcome) says(phrases ...string) outcome {
	o.t.Helper()
	for _, phrase := range phrases {
		if o.count(phrase) == 0 {
			o.t.Errorf("terraform did not print %q", phrase)
		}
	}
	return o
}

func (o outcome) omits(phrases ...string) outcome {
	o.t.Helper()
	for _, phrase := range phrases {
		if o.count(phrase) > 0 {
			o.t.Errorf("terraform printed %q", phrase)
		}
	}
	return o
}

func (o outcome) count(phrase string) int {
	return strings.Count(strings.Join(strings.Fields(o.text), " "), phrase)
}
