package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/mpclient/signin"
)

// The exit statuses.
const (
	statusDone    = 0
	statusFailed  = 1
	statusStopped = 3
)

// errReported ends a verb that has already said what failed.
var errReported = errors.New("the failure has been reported")

// gateError says why a gate that the user asked for has stopped the work.
type gateError struct{ error }

// usageError is a mistake on the command line.
type usageError struct{ error }

// withUsage points a mistake in a verb's arguments to its help.
func withUsage(check cobra.PositionalArgs) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if err := check(cmd, args); err != nil {
			return usageError{err}
		}
		return nil
	}
}

// exitStatus prints how cmd ended, if it ended badly.
func exitStatus(stderr io.Writer, cmd *cobra.Command, err error) int {
	if status, ok := errors.AsType[exitWith](err); ok {
		return int(status)
	}
	switch {
	case err == nil:
		return statusDone
	case errors.Is(err, errReported):
	case errors.As(err, new(gateError)):
		fmt.Fprintln(stderr, "Stopped:", printableLines(err.Error()))
		return statusStopped
	case errors.As(err, new(usageError)), !cmd.HasParent(): // the root itself fails only on an unknown verb
		fmt.Fprintf(stderr, "Error: %s\nRun \"%s --help\" to see how it is used.\n", printableLines(strings.TrimSpace(err.Error())), cmd.CommandPath())
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "Interrupted before the work was done. Run the command again to finish it.")
	default:
		fmt.Fprintln(stderr, "Error:", printableLines(err.Error()+signin.NextStep(err)))
	}
	return statusFailed
}

// listsFailed ends a verb that has named each list that failed, with the first next step.
func listsFailed(summary string, failures []error) error {
	for _, err := range failures {
		if step := signin.NextStep(err); step != "" {
			return errors.New(summary + step)
		}
	}
	return errors.New(summary)
}

// exitWith ends a verb with a status, when all has been said.
type exitWith int

func (e exitWith) Error() string { return fmt.Sprintf("exit status %d", int(e)) }
