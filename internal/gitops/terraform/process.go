package terraform

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"
	"syscall"

	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// Failure is a run of the CLI that did not succeed.
type Failure struct {
	// Diagnostics hold at least one error.
	Diagnostics []tfplan.Diagnostic
	// cause is the context's error if the run was interrupted.
	cause error
}

func (f *Failure) Error() string {
	return f.Diagnostics[slices.IndexFunc(f.Diagnostics, isError)].Summary
}

func (f *Failure) Unwrap() error { return f.cause }

func isError(d tfplan.Diagnostic) bool { return d.IsError }

// step is one command of the CLI.
type step struct {
	title     string
	total     int
	args, env []string
	// output is nil for a command that writes the JSON log.
	output io.Writer
}

// run waits for the CLI to end by itself, however long it takes to save state.
func (c *CLI) run(ctx context.Context, s step) (*log, error) {
	result := &log{resourceDone: func() {}}
	if err := ctx.Err(); err != nil {
		return result, err
	}
	if c.Progress != nil {
		var end func()
		result.resourceDone, end = c.Progress(s.title, totalOrUnknown(s.total))
		defer end()
	}

	var stderr bytes.Buffer
	cmd := exec.Command(c.path, s.args...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = c.Dir, s.output, &stderr
	cmd.Env = slices.Concat(cmd.Environ(), []string{"TF_IN_AUTOMATION=1"}, s.env)
	if s.output == nil {
		cmd.Stdout = result
	}
	if os.Getenv("TF_LOG")+os.Getenv("TF_LOG_CORE")+os.Getenv("TF_LOG_PROVIDER") != "" && os.Getenv("TF_LOG_PATH") == "" {
		cmd.Stderr = io.MultiWriter(&stderr, c.Log)
	}
	err := c.wait(ctx, cmd)
	if err != nil {
		result.diagnostics = append(result.diagnostics, errorsInText(stderr.String()+result.unread.String())...)
		if !slices.ContainsFunc(result.diagnostics, isError) {
			result.diagnostics = append(result.diagnostics, tfplan.Diagnostic{
				IsError: true, Summary: fmt.Sprintf("%s failed: %v", c.command(s.args[0]), err),
				Detail: strings.TrimSpace(lastLines(stderr.String()+result.unread.String()) + "\n\nTo see more, run this again with TF_LOG=debug."),
			})
		}
	}
	for i := range result.diagnostics {
		c.addAdvice(&result.diagnostics[i])
		hideSecrets(&result.diagnostics[i])
	}
	if err != nil {
		return result, &Failure{Diagnostics: result.diagnostics, cause: ctx.Err()}
	}
	return result, nil
}

func totalOrUnknown(total int) int {
	if total == 0 {
		return -1
	}
	return total
}

// wait passes on the first interruption alone. At a second one the CLI would stop
// without saving state, and so it would if this process ended and broke its pipes.
func (c *CLI) wait(ctx context.Context, cmd *exec.Cmd) error {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	defer signal.Stop(signals)

	shieldFromTerminal(cmd)
	if err := cmd.Start(); err != nil {
		return errors.Unwrap(err)
	}
	done := make(chan error, 1)
	go func() { done <- cmd.Wait() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	interrupt(cmd.Process)
	fmt.Fprintln(c.Log, "\nStopping. Waiting for the CLI to save its state.")
	return <-done
}
