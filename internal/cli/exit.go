package cli

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/mpclient"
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
	switch {
	case err == nil:
		return statusDone
	case errors.Is(err, errReported):
	case errors.As(err, new(gateError)):
		fmt.Fprintln(stderr, "Stopped:", printableLines(err.Error()))
		return statusStopped
	case errors.As(err, new(usageError)):
		fmt.Fprintf(stderr, "Error: %s\nRun \"%s --help\" to see how it is used.\n", printableLines(err.Error()), cmd.CommandPath())
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(stderr, "Interrupted before the work was done.")
	default:
		fmt.Fprintln(stderr, "Error:", printableLines(err.Error()+nextStep(err)))
	}
	return statusFailed
}

// nextStep says what to do about a failure to reach the server, for every verb.
func nextStep(err error) string {
	switch {
	case isSignInRefused(err):
		return "\nCheck MARKETPLACE_USERNAME and MARKETPLACE_PASSWORD, or the endpoint's entry in ~/.netrc."
	case errors.Is(err, mpclient.ErrCertificate):
		return "\nIf your firm has a certificate authority of its own, name its PEM file in MARKETPLACE_CA_FILE."
	case errors.Is(err, mpclient.ErrConnection), errors.Is(err, mpclient.ErrProxy):
		return "\nCheck MARKETPLACE_ENDPOINT, your network and HTTPS_PROXY, and then try again."
	case errors.Is(err, mpclient.ErrTimeout):
		return "\nTry again, or raise MARKETPLACE_REQUEST_TIMEOUT."
	}
	return ""
}
