package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/cobra"
)

func TestEachEndingHasItsStatusAndMessage(t *testing.T) {
	for _, test := range []struct {
		err     error
		status  int
		message string
	}{
		{nil, 0, ""},
		{errReported, 1, ""},
		{errors.New("no list \x1b[2J"), 1, `Error: no list \x1b[2J` + "\n"},
		{fmt.Errorf("reading: %w", context.Canceled), 1, "Interrupted before the work was done.\n"},
		{gateError{errors.New("the plan undoes an edit")}, 3, "Stopped: the plan undoes an edit\n"},
	} {
		var stderr strings.Builder
		if status := exitStatus(&stderr, &cobra.Command{}, test.err); status != test.status || stderr.String() != test.message {
			t.Errorf("%v gives %d and %q, want %d and %q", test.err, status, &stderr, test.status, test.message)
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
