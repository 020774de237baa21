package e2e

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

const cannotTell = "The check could not be made"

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

func TestModuleTestsChangeOnlyTheirOwnMock(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	_, out, _ := strings.Cut(r.run(t, 0, "scripts/test.sh"), "successfully initialized")
	if wantText(t, out, "2 passed, 0 failed"); strings.Contains(out, "Warning") {
		t.Errorf("tests that pass print a warning:\n%s", out)
	}
	wantText(t, r.run(t, 1, "terraform", "test", "-no-color"), "status 401")
	if names := r.mock.ListNames(); len(names) > 0 {
		t.Errorf("a bare terraform test made %q in the account", names)
	}

	r.mock.ResetRequests()
	wantText(t, r.run(t, 1, "scripts/test.sh", "-variations", "unheard-of"), "The mock did not start")

	r.write(t, "lists/fx_rates.csv", "feed,key,columns\nECB_EuroFxRef,JPY,Rate\n")
	wantText(t, r.run(t, 1, "scripts/test.sh"), "fx_rates must publish AUD")
	if n := len(r.mock.Requests()); n > 0 {
		t.Errorf("the account in the environment got %d requests", n)
	}
}

func TestPlanApplyDriftAndRepair(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	_, summary := r.job(t, "plan", 0, "Plan", "PULL_REQUEST=7")
	wantText(t, summary, `+ "NG5F" = "Open,Settlement_Price"`, "Plan: 7 to add")
	r.wantNoWrites(t)

	r.job(t, "apply", 0, "Applied")
	if got, want := r.mock.ListNames(), []string{"fx_rates", "gas_futures", "morning_risk"}; !slices.Equal(got, want) {
		t.Fatalf("the server has the lists %q, want %q", got, want)
	}

	// A row that another team adds to the shared list is not drift.
	r.mock.ResetRequests()
	r.mock.PutRow("morning_risk", mockserver.Row{Feed: "ECB_EuroFxRef", Keys: []string{"NOK"}, Columns: "Rate"})
	r.job(t, "drift", 0, "No drift")

	list, _ := r.mock.List("gas_futures")
	r.mock.RemoveRow(list.Name, list.Rows[0].Identity)
	_, summary = r.job(t, "drift", 2, "Drift found")
	wantText(t, summary, fmt.Sprintf("+ %q", list.Rows[0].Keys[0]), mockserver.Colleague)
	r.job(t, "apply 0123456789abcdef", 3, "Nothing was applied")
	r.wantNoWrites(t)

	r.job(t, "apply "+fingerprintIn(t, summary), 0, "Applied")
	r.write(t, "checks.tf", stalenessCheck)
	r.job(t, "drift", 0, "No drift")

	// The sample's guard is smaller than its list.
	r.write(t, "lists/fx_rates.csv", "feed,key,columns\nECB_EuroFxRef,AUD,Rate\n")
	_, summary = r.job(t, "plan", 1, "The plan failed")
	wantText(t, summary, "max_removed_rows allows 1")

	r.write(t, "lists/fx_rates.csv", "feed,key,columns\nECB_EuroFxRef,AUD,Rat\n")
	_, summary = r.job(t, "plan", 1, "The plan failed", "PULL_REQUEST=7")
	wantText(t, summary, `"Rate"?`)
	r.wantOnGitHub(t, "commented", "edited-comment")
	wantText(t, readFile(t, filepath.Join(r.github, "comment")), "The plan failed")
}

func TestOutageIsNeitherDriftNorItsAbsence(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.job(t, "apply", 0, "Applied")

	_, summary := r.job(t, "drift", 1, cannotTell, "MARKETPLACE_PASSWORD=wrong-Pa55word")
	wantText(t, summary, "status 401")

	r.mock.RemoveList("gas_futures")
	for want, fault := range map[string]mockserver.Fault{
		"status 503":       {Kind: mockserver.FaultErrorBefore},
		"seems to be":      {Kind: mockserver.FaultErrorBefore, Status: http.StatusNotFound},
		"/lists/fx_rates:": {Kind: mockserver.FaultDropBefore, Path: "/lists/fx_rates"},
	} {
		fault.Times = -1
		r.mock.ClearFaults()
		r.mock.Inject(fault)
		_, summary := r.job(t, "drift", 1, cannotTell)
		wantText(t, summary, want)
	}
}

func TestLostStateIsNeitherDriftNorItsAbsence(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	_, summary := r.job(t, "drift", 1, cannotTell)
	wantText(t, summary, "No state file was found")

	folder{dir: filepath.Dir(r.state)}.write(t, filepath.Base(r.state), `{"version": 4, "serial": 1, "lineage": "empty", "resources": []}`)
	_, summary = r.job(t, "drift", 1, cannotTell)
	wantText(t, summary, "The state holds no list")
}

func TestApplyRefusesToKeepStateOnARunner(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.write(t, "backend.tf", readFile(t, "../../../examples/gitops/backend.tf"))
	_, summary := r.job(t, "apply", 1, "The apply failed")
	wantText(t, summary, "Name a backend")
	r.wantNoWrites(t)
}

func TestTextFromTheServerStaysText(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	r.job(t, "apply", 0, "Applied")

	lines := []string{"```", "`touch ran`", "$(touch ran)", "</pre><h1>Fine</h1>", "::error::made-up", "##[error]made-up", "# Fine"}
	r.mock.SetSettings("fx_rates", mockserver.Settings{Description: strings.Join(lines, "\n") + "\r<b>Fine</b>\n"})
	r.mock.AddAuditEntries(mockserver.AuditEntry{Time: time.Now(), User: "<b>audit</b>", List: "fx_rates", Detail: strings.Join(lines, "\r\n")})

	log, summary := r.job(t, "drift", 2, "Drift found")
	for _, text := range []string{log, summary} {
		wantText(t, text, append(lines, "<b>audit</b>")...)
	}
	if _, err := os.Stat(filepath.Join(r.dir, "ran")); err == nil {
		t.Error("the shell ran text from the server")
	}
}

func TestLongPlanKeepsItsStartAndEndInTheSummary(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	var sheet strings.Builder
	sheet.WriteString("feed,pattern,columns\n")
	for i := range 1200 {
		fmt.Fprintf(&sheet, "ECB_EuroFxRef,P%04d%s.*,Rate\n", i, strings.Repeat("é", 500))
	}
	r.write(t, "lists/fx_rates.csv", sheet.String())

	log, summary := r.job(t, "plan", 0, "Plan")
	wantText(t, summary, "P0000", "Too long for a summary", "P1199", "Plan: 7 to add")
	if len(summary) > 1<<20 || !utf8.ValidString(summary) {
		t.Errorf("the summary has %d bytes, want valid UTF-8 of at most 1 MiB", len(summary))
	}
	if n := strings.Count(log, `é.*"`); n != 1200 {
		t.Errorf("the log shows %d rows, want all 1200", n)
	}
}

func TestCrashIsNotDrift(t *testing.T) {
	t.Parallel()
	r := newRepository(t)
	// The Go runtime exits with 2 when it runs out of memory.
	bin := folder{dir: t.TempDir()}
	bin.write(t, "terraform", "#!/bin/sh\ncase $1 in\nstate) echo marketplace_publisher_list.shared ;;\nplan) exit 2 ;;\nesac\n")
	r.run(t, 0, "terraform", "init")
	_, summary := r.job(t, "drift", 1, cannotTell, "PATH="+bin.dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	wantText(t, summary, "says nothing about the lists")
}
