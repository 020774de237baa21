package cli

import (
	"net/http/httptest"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mockserver"
)

func TestOnATerminalOnlyAYesRestores(t *testing.T) {
	// The stored backup is from another endpoint, so --yes alone still asks.
	for _, flag := range []string{"--yes", "--other-endpoint"} {
		for answer, restores := range map[string]bool{"YES\r\n": true, "y\n": false, "\n": false, "": false} {
			mock := mockserver.New(mockserver.Options{})
			server := httptest.NewServer(mock)
			t.Cleanup(server.Close)
			t.Setenv("MARKETPLACE_ENDPOINT", server.URL)
			t.Setenv("MARKETPLACE_USERNAME", mockserver.Username)
			t.Setenv("MARKETPLACE_PASSWORD", mockserver.Password)
			t.Setenv("MARKETPLACE_READ_ONLY", "")

			var out, questions strings.Builder
			status := Run(t.Context(), "test", []string{"restore", "../backup/testdata/format-1.json", flag},
				Streams{In: strings.NewReader(answer), InIsTerminal: true, Out: &out, Err: &questions})
			list, exists := mock.List("desk prices")
			if exists != restores || (status == statusDone) != restores || !strings.Contains(questions.String(), "Write it to "+server.URL) {
				t.Errorf("%s and the answer %q give status %d and the list %+v:\n%s%s", flag, answer, status, list, &out, &questions)
			}
		}
	}
}
