package main

import (
	"strings"
	"testing"
)

func TestDemoTellsItsStoryWhateverTheShellHolds(t *testing.T) {
	t.Chdir("../../..")
	t.Setenv("MARKETPLACE_ENDPOINT", "not an address")
	t.Setenv("MARKETPLACE_READ_ONLY", "true")
	t.Setenv("GITHUB_ACTIONS", "true")
	t.Setenv("TF_CLI_ARGS_plan", "-destroy")

	var out strings.Builder
	if err := run(t.Context(), &out); err != nil {
		t.Fatalf("%v\n%s", err, &out)
	}
	rest := out.String()
	for _, want := range []string{
		"Adopted 3 lists", "Applied", "CHF", "Fingerprint", "colleague@example.com", "Applied", "show fx_rates", "ZAR", "CHF",
		"Drift found", "+ECB_EuroFxRef,ZAR,,Rate", "No drift", "NG5F", "-CME_NymexFutures,NG5F", "Restored", "show gas_futures", "Natural gas'", "NG5H",
	} {
		var found bool
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("%q is missing or out of order in:\n%s", want, &out)
		}
	}
}
