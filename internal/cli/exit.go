package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/lists/bulk"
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
		fmt.Fprintln(stderr, "Interrupted before the work was done.")
	default:
		fmt.Fprintln(stderr, "Error:", printableLines(err.Error()+nextStep(err)))
	}
	return statusFailed
}

// nextStep says what to do about a failure to reach the server, for every verb.
func nextStep(err error) string {
	const credentials = "MARKETPLACE_USERNAME and MARKETPLACE_PASSWORD, or the endpoint's entry in ~/.netrc"
	switch status := mpclient.Status(err); {
	case errors.Is(err, mpclient.ErrListMissing):
	case bulk.IsSignInRefused(err):
		return "\nCheck " + credentials + "."
	case errors.Is(err, mpclient.ErrCertificate):
		return "\nIf your firm has a certificate authority of its own, name its PEM file in MARKETPLACE_CA_FILE."
	case errors.Is(err, mpclient.ErrConnection), errors.Is(err, mpclient.ErrProxy):
		return "\nCheck MARKETPLACE_ENDPOINT, your network and HTTPS_PROXY, and then try again."
	case errors.Is(err, mpclient.ErrTimeout):
		return "\nTry again, or raise MARKETPLACE_REQUEST_TIMEOUT."
	case errors.Is(err, mpclient.ErrRedirect), errors.Is(err, mpclient.ErrNotData), errors.Is(err, mpclient.ErrAbsenceUnproven), status == http.StatusNotFound:
		return "\nCheck that MARKETPLACE_ENDPOINT is the API's own address, with no sign-in page in front of it, and that the service is up."
	case status == http.StatusBadRequest, status == http.StatusForbidden:
		return "\nThat status can mean wrong credentials or missing rights. Check " + credentials + ", and then the account's rights."
	case status == http.StatusTooManyRequests:
		return "\nLower MARKETPLACE_REQUESTS_PER_SECOND, and try again."
	case status >= http.StatusInternalServerError:
		return "\nThe fault is on the server's side. Try again later."
	}
	return ""
}

// listsFailed ends a verb that has named each list that failed, with the first next step.
func listsFailed(summary string, failures []error) error {
	for _, err := range failures {
		if step := nextStep(err); step != "" {
			return errors.New(summary + step)
		}
	}
	return errors.New(summary)
}

// exitWith ends a verb with a status, when all has been said.
type exitWith int

func (e exitWith) Error() string { return fmt.Sprintf("exit status %d", int(e)) }
