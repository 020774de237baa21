// Command demo takes three hand-made lists on the mock through a
// firm's first weeks, with the real command, Terraform and Git. It runs from within
// the module, and writes only to a temporary folder.
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/dev/tfcli"
	"terraform-provider-marketplace/internal/mock/mockcmd"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "demo:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, out io.Writer) (err error) {
	fmt.Fprintln(out, "Building the provider and the command, and starting the mock. Nothing here reaches the real service.")
	dir, err := os.MkdirTemp("", "marketplace-demo-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	ctx, stopMock := context.WithCancel(ctx)
	defer stopMock()

	repository := filepath.Join(dir, "our-lists")
	if err := install(ctx, dir); err != nil {
		return err
	}
	if err := errors.Join(isolateGit(), startMock(ctx), os.Mkdir(repository, 0o700)); err != nil {
		return err
	}
	for i, scene := range story {
		fmt.Fprintf(out, "\n━━ %d. %s\n", i+1, scene.title)
		for _, step := range scene.steps {
			if err := step.play(ctx, repository, out); err != nil {
				return err
			}
		}
	}
	return nil
}

// install puts Terraform and the command on the PATH, and the provider where Terraform looks.
func install(ctx context.Context, dir string) error {
	terraform, err := tfcli.Find(ctx)
	if err != nil {
		return err
	}
	cliConfig, err := tfcli.BuildProvider(ctx, dir)
	if err != nil {
		return err
	}
	if err := tfcli.BuildCommand(ctx, dir); err != nil {
		return err
	}
	return errors.Join(tfcli.Isolate(cliConfig), tfcli.PutOnPath(dir, terraform))
}

// isolateGit keeps the user's settings, the repository of a Git hook, and a runner's Git host out of the demo.
func isolateGit() error {
	for _, pair := range os.Environ() {
		name, _, _ := strings.Cut(pair, "=")
		if slices.ContainsFunc([]string{"GIT", "GH_", "FORGEJO_", "CI_", "BACKEND_CONFIG", "TERRAFORM"}, func(prefix string) bool { return strings.HasPrefix(name, prefix) }) {
			if err := os.Unsetenv(name); err != nil {
				return err
			}
		}
	}
	return tfcli.Setenv(map[string]string{"GIT_CONFIG_GLOBAL": os.DevNull, "GIT_CONFIG_NOSYSTEM": "1", "GIT_PAGER": "cat"})
}

// startMock serves until ctx ends, and sets the variables that the mock prints.
func startMock(ctx context.Context) error {
	exports, stdout := io.Pipe()
	go func() {
		stdout.CloseWithError(mockcmd.Run(ctx, mockcmd.Options{SampleLists: true}, stdout, io.Discard))
	}()
	for lines := bufio.NewReader(exports); os.Getenv("MARKETPLACE_PASSWORD") == ""; {
		line, err := lines.ReadString('\n')
		if err != nil {
			return fmt.Errorf("the mock did not start: %w", err)
		}
		name, value, _ := strings.Cut(strings.TrimPrefix(strings.TrimSpace(line), "export "), "=")
		if err := os.Setenv(name, value); err != nil {
			return err
		}
	}
	return nil
}

// step is a line for bash.
type step struct {
	command string
	// status is the exit status that the story expects.
	status int
	// hidden steps are chores, whose output shows only if they fail.
	hidden bool
}

func (s step) play(ctx context.Context, dir string, out io.Writer) error {
	var chore strings.Builder
	if s.hidden {
		out = &chore
	}
	fmt.Fprintf(out, "\n$ %s\n", s.command)
	cmd := exec.CommandContext(ctx, "bash", "-e", "-o", "pipefail", "-c", s.command)
	cmd.Dir, cmd.Stdout, cmd.Stderr = dir, out, out
	if err := cmd.Run(); cmd.ProcessState.ExitCode() != s.status {
		return errors.Join(fmt.Errorf("%q should have exited with %d%s", s.command, s.status, &chore), err)
	}
	return nil
}
