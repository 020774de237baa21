// Package terraform runs Terraform or OpenTofu for the daily cycle.
//
// It uses os/exec and not terraform-exec, which drops TF_WORKSPACE and TF_LOG, refuses
// TF_CLI_ARGS, and kills a CLI that is still saving state.
package terraform

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/lists/contract"
)

// Options say how the CLI is run.
type Options struct {
	// Dir is the configuration's folder.
	Dir string
	// Program is empty for $TERRAFORM, else terraform, else tofu.
	Program string
	// Arguments go to each plan.
	Arguments []string
	// Log gets the output that TF_LOG asks for, and word of an interruption.
	Log io.Writer
	// Progress is told of each long step. It may be nil.
	Progress func(title string, total int) (step, end func())
}

// ShapesPlans reports whether a run without the arguments could plan otherwise.
func (o Options) ShapesPlans() bool {
	return len(arguments(o.Arguments).without("lock", "lock-timeout", "parallelism")) > 0
}

// CLI is one run's use of the program. Close removes its saved plans.
type CLI struct {
	Options
	path string
	// given holds the arguments of a plan, from the command line and the environment.
	given arguments
	// private is a folder that only this user can read, as a plan holds secrets.
	private string
	plans   int
}

// Open finds the program and checks the arguments. It runs nothing.
func Open(options Options) (_ *CLI, err error) {
	c := &CLI{Options: options}
	if c.given, err = checkedArguments(options.Arguments); err != nil {
		return nil, err
	}
	if info, err := os.Stat(filepath.Clean(options.Dir)); err != nil || !info.IsDir() {
		return nil, fmt.Errorf("there is no folder %q. Give --dir the folder of your lists", options.Dir)
	}
	if c.path, err = find(cmp.Or(options.Program, os.Getenv("TERRAFORM"))); err != nil {
		return nil, err
	}
	if c.private, err = os.MkdirTemp("", "marketplace-"); err != nil {
		return nil, fmt.Errorf("there is no place for the plan: %w. Set TMPDIR to a folder that you may write to", err)
	}
	return c, nil
}

func find(chosen string) (string, error) {
	if chosen != "" {
		path, err := exec.LookPath(chosen)
		if err != nil {
			return "", fmt.Errorf("the CLI %q cannot be run: %w. Give --cli or TERRAFORM the path of a terraform or tofu program", chosen, errors.Unwrap(err))
		}
		return filepath.Abs(path)
	}
	for _, name := range []string{"terraform", "tofu"} {
		if path, err := exec.LookPath(name); err == nil {
			return filepath.Abs(path)
		}
	}
	return "", errors.New("neither terraform nor tofu is on the PATH. Install Terraform or OpenTofu 1.8 or later, or name the program with --cli")
}

// Close removes the saved plans.
func (c *CLI) Close() error { return os.RemoveAll(c.private) }

// IsTargeted reports whether the user has limited the plans to some resources.
func (c *CLI) IsTargeted() bool {
	return c.given.has("target", "target-file", "exclude", "exclude-file")
}

// Init prepares the folder. BACKEND_CONFIG holds the backend's secret settings, in HCL.
func (c *CLI) Init(ctx context.Context) error {
	args := []string{"init", "-input=false", "-no-color"}
	if settings := os.Getenv(backendVariable); settings != "" {
		file := filepath.Join(c.private, "secret.tfbackend")
		if err := os.WriteFile(file, []byte(settings+"\n"), 0o600); err != nil {
			return err
		}
		args = append(args, "-backend-config="+file)
	}
	_, err := c.run(ctx, step{title: "Preparing", args: args, output: io.Discard})
	return err
}

// Workspace is empty for the default one.
func Workspace(dir string) string {
	selected, _ := os.ReadFile(filepath.Join(dataFolder(dir), "environment")) // missing until one is selected
	if name := cmp.Or(os.Getenv("TF_WORKSPACE"), strings.TrimSpace(string(selected))); name != "default" {
		return name
	}
	return ""
}

func dataFolder(dir string) string {
	data := cmp.Or(os.Getenv("TF_DATA_DIR"), ".terraform")
	if filepath.IsAbs(data) {
		return data
	}
	return filepath.Join(dir, data)
}

// HasBackend reports, after Init, whether the configuration names a place for its state.
func (c *CLI) HasBackend() bool {
	var record struct{ Backend *struct{} }
	text, err := os.ReadFile(filepath.Join(dataFolder(c.Dir), "terraform.tfstate"))
	return err == nil && json.Unmarshal(text, &record) == nil && record.Backend != nil
}

// Mode says which side a plan looks at.
type Mode int

// The modes.
const (
	Ordinary Mode = iota
	RefreshOnly
	NoRefresh
)

// Request describes a plan.
type Request struct {
	Mode Mode
	// Lists limits an ordinary plan's refresh to these, unless it is empty.
	Lists []string
	// Unlocked is for a plan that will not be applied, so that cancelling it leaves no lock.
	Unlocked bool
}

// Plan is a saved plan. One that has failed is saved too, and says so in its document.
type Plan struct {
	Document    *tfplan.Document
	Diagnostics []tfplan.Diagnostic
	file        string
	// changes counts the resources that an apply has work on.
	changes int
}

// Plan makes and reads a saved plan. It fails only if there is none to read.
func (c *CLI) Plan(ctx context.Context, request Request) (*Plan, error) {
	c.plans++
	plan := &Plan{file: filepath.Join(c.private, fmt.Sprintf("%d.tfplan", c.plans))}
	title, args := "Reading the lists", slices.Clone(c.Arguments)
	switch request.Mode {
	case RefreshOnly:
		args = append(arguments(args).without("replace"), "-refresh-only")
	case NoRefresh:
		title, args = "Merging the edits", append(args, "-refresh=false")
	}
	if request.Unlocked {
		args = append(args, "-lock=false")
	}
	var only []byte
	if len(request.Lists) > 0 {
		only, _ = json.Marshal(request.Lists) // strings always encode
	}

	result, failure := c.run(ctx, step{
		title: title,
		args:  slices.Concat([]string{"plan"}, args, []string{"-input=false", "-json", "-detailed-exitcode=false", "-out=" + plan.file}),
		env:   []string{"MARKETPLACE_READ_ONLY=true", contract.NameAccountVariable + "=true", contract.RefreshListsVariable + "=" + string(only)},
	})
	if info, err := os.Stat(plan.file); err != nil || info.Size() == 0 || ctx.Err() != nil {
		return nil, cmp.Or(failure, ctx.Err(), errNoPlan)
	}
	plan.Diagnostics, plan.changes = result.diagnostics, result.planned

	var shown bytes.Buffer
	_, err := c.run(ctx, step{title: title, args: []string{"show", "-json", plan.file}, env: []string{"TF_CLI_ARGS="}, output: &shown})
	if err == nil {
		plan.Document, err = tfplan.Decode(shown.Bytes())
	}
	if err != nil {
		return nil, cmp.Or(failure, err)
	}
	// A check that fails after the walk leaves a plan that does not say so.
	if failure != nil {
		plan.Document.Errored = new(true)
	}
	return plan, nil
}

var errNoPlan = errors.New("the CLI ended without saving a plan. If it is a wrapper, as that of the setup-terraform action, turn that off or name the real program with --cli")

// Apply applies a saved plan, and returns the warnings of a run that succeeds.
func (c *CLI) Apply(ctx context.Context, plan *Plan) ([]tfplan.Diagnostic, error) {
	backups := filepath.Join(c.Dir, "backups")
	backups, err := filepath.Abs(cmp.Or(os.Getenv("MARKETPLACE_BACKUP_DIR"), backups))
	if err != nil {
		return nil, err
	}
	apply := func(options ...string) (*log, error) {
		args := c.given.only(append(options, "lock", "lock-timeout", "parallelism", "state", "state-out", "backup")...)
		return c.run(ctx, step{
			title: "Applying", total: plan.changes,
			args: slices.Concat([]string{"apply"}, args, []string{"-input=false", "-json", plan.file}),
			env:  []string{"MARKETPLACE_BACKUP_DIR=" + backups, contract.RefreshListsVariable + "="},
		})
	}
	result, err := apply()
	// An ephemeral variable is not in the plan, while older CLIs refuse any variable here.
	if err != nil && err.Error() == "No value for required variable" && c.given.has("var", "var-file") {
		result, err = apply("var", "var-file")
	}
	return result.diagnostics, err
}
