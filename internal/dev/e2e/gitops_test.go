package e2e

import (
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// stalenessCheck is read again by every apply, so a plan with it is never empty.
const stalenessCheck = `
check "fresh" {
  data "marketplace_feed" "rates" {
    name = "ECB_EuroFxRef"
  }
  assert {
    condition     = length(data.marketplace_feed.rates.columns) > 0
    error_message = "The feed has no columns."
  }
}
output "new" { value = 1 }
`

func TestModuleTestsChangeOnlyTheirOwnMockAndCleanUp(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	test := func(status int) string {
		return r.run(t, status, "marketplace", "mock", "--", "terraform", "test", "-no-color")
	}
	r.run(t, 0, "terraform", "init", "-backend=false")
	out := test(0)
	if wantText(t, out, "2 passed, 0 failed"); strings.Contains(out, "Warning") {
		t.Errorf("tests that pass print a warning:\n%s", out)
	}
	wantText(t, r.run(t, 1, "terraform", "test", "-no-color"), "status 401")
	if names := r.mock.ListNames(); len(names) > 0 {
		t.Errorf("a bare terraform test made %q in the account", names)
	}

	// The second file can create the lists only if the first has deleted them, and not just forgotten them.
	r.mock.ResetRequests()
	applying := strings.Replace(readFile(t, filepath.Join(r.dir, "tests", "lists.tftest.hcl")), "command = plan", "", 1)
	r.write(t, "tests/lists.tftest.hcl", applying)
	r.write(t, "tests/sheets.tftest.hcl", applying)
	wantText(t, test(0), "2 passed, 0 failed")
	if n := len(r.mock.Requests()); n > 0 {
		t.Errorf("the account in the environment got %d requests", n)
	}
}

func TestExampleAppliesAndOnlyAnEditOfItsOwnRowsIsDrift(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.apply(t, 0)
	if got, want := r.mock.ListNames(), []string{"fx_rates", "gas_futures", "morning_risk"}; !slices.Equal(got, want) {
		t.Fatalf("the server has the lists %q, want %q", got, want)
	}

	r.mock.ResetRequests()
	r.mock.PutRow("morning_risk", rate("NOK"))
	r.write(t, "checks.tf", stalenessCheck)
	wantText(t, r.run(t, 0, "marketplace", "drift"), "No drift")

	// A runner must take none of the server's text for a command.
	shared, _ := r.mock.List("morning_risk")
	r.mock.RemoveRow(shared.Name, shared.Rows[slices.IndexFunc(shared.Rows, func(row mockserver.Row) bool { return row.Keys[0] == "GBP" })].Identity)
	const text = "::error::made-up\n##[error]made-up\n$(touch ran)"
	r.mock.SetSettings("fx_rates", mockserver.Settings{Description: text})
	r.mock.AddAuditEntries(mockserver.AuditEntry{Time: time.Now(), List: "fx_rates", Detail: text})
	for _, log := range []string{r.run(t, 3, "marketplace", "drift"), r.run(t, 1, "marketplace", "pull", "--edits")} {
		wantText(t, log, "made-up", "GBP")
		if regexp.MustCompile(`(?m)^\s*::|##\[`).MatchString(log) {
			t.Errorf("the runner would obey this log:\n%s", log)
		}
	}
	if _, err := os.Stat(filepath.Join(r.dir, "ran")); err == nil {
		t.Error("a shell ran text from the server")
	}

	// The sample's guard is smaller than its list.
	r.write(t, "lists/fx_rates.csv", "feed,key,columns\nECB_EuroFxRef,AUD,Rate\n")
	wantText(t, r.run(t, 1, "marketplace", "plan"), "max_removed_rows allows 1")
	r.wantNoWrites(t)
}

func TestOutageOrCrashIsNeitherDriftNorItsAbsence(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.apply(t, 0)

	// The Go runtime exits with 2 when it runs out of memory, as a plan with changes may.
	bin := folder{dir: t.TempDir()}
	bin.write(t, "crashing", "#!/bin/sh\ncase \"$*\" in *plan*) exit 2 ;; esac\nexec terraform \"$@\"\n")
	r.run(t, 1, "marketplace", "drift", "--cli", filepath.Join(bin.dir, "crashing"))

	r.mock.RemoveList("gas_futures")
	for want, fault := range map[string]mockserver.Fault{
		"status 503":       {Kind: mockserver.FaultErrorBefore},
		"seems to be":      {Kind: mockserver.FaultErrorBefore, Status: http.StatusNotFound},
		"/lists/fx_rates:": {Kind: mockserver.FaultDropBefore, Path: "/lists/fx_rates"},
	} {
		fault.Times = -1
		r.mock.ClearFaults()
		r.mock.Inject(fault)
		wantText(t, r.run(t, 1, "marketplace", "drift"), want)
	}
}
