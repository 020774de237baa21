package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
)

func TestEachEndingHasItsStatusAndMessage(t *testing.T) {
	verb := &cobra.Command{}
	new(cobra.Command).AddCommand(verb)
	for _, test := range []struct {
		err     error
		status  int
		message string
	}{
		{nil, 0, ""},
		{errReported, 1, ""},
		{errors.New("no list \x1b[2J"), 1, `Error: no list \x1b[2J` + "\n"},
		{fmt.Errorf("reading: %w", context.Canceled), 1, "Interrupted before the work was done. Run the command again to finish it.\n"},
		{mpclient.ErrTooManySeries, 1, "Error: " + mpclient.ErrTooManySeries.Error() + "\nSplit it into several lists in the web interface.\n"},
		{gateError{errors.New("the plan undoes an edit")}, 3, "Stopped: the plan undoes an edit\n"},
	} {
		var stderr strings.Builder
		if status := exitStatus(&stderr, verb, test.err); status != test.status || stderr.String() != test.message {
			t.Errorf("%v gives %d and %q, want %d and %q", test.err, status, &stderr, test.status, test.message)
		}
	}
}

func TestEachVerbNamesTheNextStepWhenTheServerFailsIt(t *testing.T) {
	verbs := [][]string{
		{"adopt", "--all"}, {"adopt", "gas"}, {"pull"}, {"backup", "--to", "saved"}, {"restore", "--yes", "backup.json"},
	}
	stored, err := os.ReadFile("../lists/backup/testdata/format-1.json")
	t.Chdir(t.TempDir())
	if err := errors.Join(err, os.WriteFile("backup.json", stored, 0o600)); err != nil {
		t.Fatal(err)
	}
	mock, _ := signInToMock(t)
	mock.PutList(mockserver.List{Name: "fx"})
	if status := Run(t.Context(), "test", []string{"adopt", "fx"}, Streams{Out: io.Discard, Err: io.Discard}); status != statusDone {
		t.Fatalf("adopt gives status %d", status)
	}

	for fault, want := range map[mockserver.Fault]string{
		{Kind: mockserver.FaultAnswer, Status: http.StatusUnauthorized}:       "MARKETPLACE_PASSWORD",
		{Kind: mockserver.FaultAnswer, Status: http.StatusBadRequest}:         "MARKETPLACE_PASSWORD",
		{Kind: mockserver.FaultAnswer, Status: http.StatusNotFound}:           "MARKETPLACE_ENDPOINT",
		{Kind: mockserver.FaultAnswer, Status: http.StatusServiceUnavailable}: "Try again later",
		{Kind: mockserver.FaultAnswer, Status: http.StatusProxyAuthRequired}:  "password in HTTPS_PROXY",
		{Kind: mockserver.FaultAnswer, Status: http.StatusGone}:               "vendor's support",
		{Kind: mockserver.FaultLoginPage}:                                     "MARKETPLACE_ENDPOINT",
		{Kind: mockserver.FaultDropAfter}:                                     "your network",
	} {
		fault.Times = -1
		mock.ClearFaults()
		mock.Inject(fault)
		for _, args := range verbs {
			var stderr strings.Builder
			if status := Run(t.Context(), "test", args, Streams{Out: io.Discard, Err: &stderr}); status != statusFailed || !strings.Contains(stderr.String(), want) {
				t.Errorf("with %s %d, %q gives status %d and no %q in:\n%s", fault.Kind, fault.Status, args, status, want, &stderr)
			}
		}
	}
}

func TestProgressShowsOnATerminalOnly(t *testing.T) {
	for _, isTerminal := range []bool{false, true} {
		var stderr strings.Builder
		bar := Streams{Err: &stderr, ErrIsTerminal: isTerminal}.startProgress("Reading lists", 2)
		bar.step()
		bar.end()
		if shown := stderr.Len() > 0; shown != isTerminal {
			t.Errorf("with a terminal: %t, it printed %q", isTerminal, &stderr)
		}
	}
}
