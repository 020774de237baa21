package main

import (
	"strings"
	"testing"
)

func TestDemoTellsItsStoryWhateverTheShellHolds(t *testing.T) {
	t.Chdir("../..")
	t.Setenv("MARKETPLACE_ENDPOINT", "not an address")
	t.Setenv("MARKETPLACE_READ_ONLY", "true")
	t.Setenv("TF_CLI_ARGS_plan", "-destroy")

	var out strings.Builder
	if err := run(t.Context(), &out); err != nil {
		t.Fatalf("%v\n%s", err, &out)
	}
	rest := out.String()
	for _, want := range []string{
		"1 added", `+ "USD" = "Rate"`, `- "ZAR" = "Rate" -> null`, "colleague@example.com", "1 changed",
		"No changes.", "1 destroyed", "desk@example.com: Deleted the list", `dollars_per_euro = "1.`,
	} {
		var found bool
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("%q is missing or out of order in:\n%s", want, &out)
		}
	}
}
