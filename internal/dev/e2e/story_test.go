package e2e

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// hosted is a repository with a Git remote.
type hosted struct{ repository }

// adoptAll starts a repository from the mock's lists, and pushes it.
func adoptAll(t *testing.T, lists ...mockserver.List) hosted {
	t.Helper()
	h := hosted{newEmptyFolder(t)}
	h.folder = h.with("GIT_CONFIG_GLOBAL="+os.DevNull, "GIT_CONFIG_NOSYSTEM=1")
	for _, list := range lists {
		h.mock.PutList(list)
	}
	h.run(t, 0, "marketplace", "adopt", "--all")
	h.nameBackend(t)

	h.git(t, "init", "--bare", filepath.Join(h.github, "remote.git"))
	h.git(t, "init", "--initial-branch=main")
	h.git(t, "remote", "add", "origin", filepath.Join(h.github, "remote.git"))
	h.push(t, "Adopt our lists")
	return h
}

func (h hosted) git(t *testing.T, args ...string) string {
	t.Helper()
	return h.run(t, 0, "git", append([]string{"-c", "user.name=test", "-c", "user.email=test@example.com"}, args...)...)
}

func (h hosted) push(t *testing.T, message string) {
	t.Helper()
	h.git(t, "add", "--all")
	h.git(t, "commit", "--message", message)
	h.git(t, "push", "origin", "HEAD")
}

func (h hosted) replace(t *testing.T, file, old, text string) {
	t.Helper()
	content := readFile(t, filepath.Join(h.dir, file))
	if !strings.Contains(content, old) {
		t.Fatalf("%s lacks %q:\n%s", file, old, content)
	}
	h.write(t, file, strings.Replace(content, old, text, 1))
}

// wantOnBranch compares the lines that the drift branch adds to main, and takes from it.
func (h hosted) wantOnBranch(t *testing.T, want ...string) {
	t.Helper()
	h.git(t, "fetch", "origin")
	got := slices.DeleteFunc(strings.Split(h.git(t, "diff", "--unified=0", "main", "origin/edits"), "\n"), func(line string) bool {
		return len(line) < 2 || line[0] != '+' && line[0] != '-' || line[1] == line[0]
	})
	if !slices.Equal(got, want) {
		t.Errorf("the branch changes %q, want %q", got, want)
	}
}

func TestFromHandMadeListsToARestore(t *testing.T) {
	t.Parallel()
	gas := mockserver.List{
		Name: "gas_futures", Settings: mockserver.Settings{Description: "For the risk system"}, Mappings: []string{"Commodity='Gas'"},
		Rows: []mockserver.Row{{Feed: "CME_NymexFutures", Keys: []string{"NG5F"}, Columns: "Open,Settlement_Price", CompanyMdColumns: "Book"}},
	}
	h := adoptAll(t, gas,
		mockserver.List{Name: "fx_rates", Rows: []mockserver.Row{rate("AUD"), rate("GBP"), rate("USD")}},
		mockserver.List{Name: "power: hubs", Settings: mockserver.Settings{Delimiter: "|"}, Rows: []mockserver.Row{
			{Feed: "ERCOT_SettlementPointPrices", Keys: []string{"HB_NORTH", "HU"}, Columns: "SettlementPointPrice"},
		}},
	)
	_, summary := h.job(t, "apply", 0, "Applied")
	wantText(t, summary, "3 imported")
	h.wantNoWrites(t)

	// A change to a sheet is reviewed.
	h.replace(t, "lists/fx_rates.csv", "ECB_EuroFxRef,GBP", "ECB_EuroFxRef,CHF,,Rate\nECB_EuroFxRef,GBP")
	h.job(t, "plan", 0, "Plan", "PULL_REQUEST=7")
	wantText(t, readFile(t, filepath.Join(h.github, "comment")), "fx_rates", "CHF", "Fingerprint")

	// Before the merge, someone edits the list. The apply does not undo that.
	h.mock.PutRow("fx_rates", rate("ZAR"))
	h.push(t, "Add CHF")
	_, summary = h.job(t, "apply", 3, "Nothing was applied")
	wantText(t, summary, "ZAR", "undo")
	h.wantNoWrites(t)

	h.job(t, "drift", 2, "Drift found", "DRIFT_BRANCH=edits")
	h.wantOnBranch(t, "+ECB_EuroFxRef,ZAR,,Rate")
	h.wantOnGitHub(t, "commented", "opened")

	h.git(t, "merge", "origin/edits")
	h.job(t, "apply", 0, "Applied")
	h.wantKeys(t, "fx_rates", "AUD", "CHF", "GBP", "USD", "ZAR")

	// Deleting a list takes two merges, and leaves a backup.
	h.replace(t, "lists.yaml", "  gas_futures:\n", "  gas_futures:\n    deletion_protection: false\n")
	h.job(t, "apply", 0, "Applied")
	manifest := readFile(t, filepath.Join(h.dir, "lists.yaml"))
	h.write(t, "lists.yaml", regexp.MustCompile(`  gas_futures:\n(    .*\n)*`).ReplaceAllString(manifest, ""))
	h.git(t, "rm", "lists/gas_futures.csv")
	h.job(t, "apply", 0, "Applied")
	backups, _ := filepath.Glob(filepath.Join(h.dir, "backups", "*"))
	if _, exists := h.mock.List(gas.Name); exists || len(backups) != 1 {
		t.Fatalf("the list exists: %t, and the backups are %q", exists, backups)
	}

	h.run(t, 0, "marketplace", "restore", backups[0], "--yes")
	h.wantKeys(t, gas.Name, "NG5F")
	got, _ := h.mock.List(gas.Name)
	if !slices.Equal(got.Mappings, gas.Mappings) || got.Settings.Description != gas.Settings.Description || got.Rows[0].CompanyMdColumns != "Book" {
		t.Errorf("the restored list is %+v, want %+v", got, gas)
	}
}

func TestDriftKeepsOnePullRequestUpToDate(t *testing.T) {
	t.Parallel()
	fx := mockserver.List{Name: "fx", Rows: []mockserver.Row{rate("AUD")}}
	h := adoptAll(t, fx)
	h.folder = h.with("DRIFT_BRANCH=edits")
	h.job(t, "apply", 0, "Applied")

	h.mock.PutRow("fx", rate("NOK"))
	h.job(t, "drift", 2, "Drift found")

	// Undoing two rows is past the list's guard, which fails the plan.
	h.mock.PutRow("fx", rate("SEK"))
	_, summary := h.job(t, "drift", 2, "Drift found")
	wantText(t, summary, "max_removed_rows")
	h.wantOnBranch(t, "+ECB_EuroFxRef,NOK,,Rate", "+ECB_EuroFxRef,SEK,,Rate")

	// A person's commit on the branch is not pushed over.
	h.git(t, "switch", "edits")
	h.replace(t, "lists/fx.csv", "SEK", "DKK")
	h.git(t, "commit", "--all", "--message", "It should have been DKK")
	h.git(t, "push", "origin", "edits")
	h.git(t, "switch", "main")
	h.job(t, "drift", 2, "Drift found")
	h.wantOnBranch(t, "+ECB_EuroFxRef,NOK,,Rate", "+ECB_EuroFxRef,DKK,,Rate")
	h.git(t, "push", "--force", "origin", "edits~:edits")

	h.mock.PutList(fx)
	h.job(t, "drift", 0, "No drift")
	h.wantOnGitHub(t, "opened", "updated", "closed")
	if changes := h.git(t, "status", "--porcelain", "--untracked-files=no"); changes != "" {
		t.Errorf("the checkout has changed:\n%s", changes)
	}
	h.wantNoWrites(t)
}
