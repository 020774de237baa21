package e2e

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// hosted is a repository with a Git remote.
type hosted struct{ repository }

// adoptAll starts a repository from the mock's lists, and pushes it.
func adoptAll(t *testing.T, lists ...mockserver.List) hosted {
	t.Helper()
	h := hosted{newEmptyFolder(t)}
	for _, list := range lists {
		h.mock.PutList(list)
	}
	h.run(t, 0, "marketplace", "adopt", "--all")
	h.nameBackend(t)
	h.host(t)
	return h
}

// host puts the folder in Git, and pushes it.
func (h *hosted) host(t *testing.T) {
	t.Helper()
	remote := t.TempDir()
	h.folder = h.with("GIT_CONFIG_GLOBAL="+filepath.Join(t.TempDir(), "gitconfig"), "GIT_CONFIG_NOSYSTEM=1")
	h.git(t, "init", "--bare", remote)
	h.git(t, "init", "--initial-branch=main")
	h.git(t, "remote", "add", "origin", remote)
	h.push(t, "Start")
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

// step runs what the first step of a workflow with that verb runs, as GitHub would.
func (h hosted) step(t *testing.T, workflow, verb string, status int, env ...string) string {
	t.Helper()
	var file struct {
		Jobs map[string]struct{ Steps []struct{ Run string } }
	}
	if err := yaml.Unmarshal([]byte(readFile(t, filepath.Join(h.dir, ".github", "workflows", workflow+".yml"))), &file); err != nil {
		t.Fatal(err)
	}
	for _, step := range file.Jobs[workflow].Steps {
		if strings.Contains(step.Run, "marketplace "+verb) {
			return h.with(env...).run(t, status, "bash", "-e", "-c", step.Run)
		}
	}
	t.Fatalf("the workflow %s does not run %s", workflow, verb)
	return ""
}

// dropList takes a list's entry and sheet out of the repository.
func (h hosted) dropList(t *testing.T, name string) {
	t.Helper()
	manifest := readFile(t, filepath.Join(h.dir, "lists.yaml"))
	h.write(t, "lists.yaml", regexp.MustCompile(`  `+name+`:\n(    .*\n)*`).ReplaceAllString(manifest, ""))
	h.run(t, 0, "rm", "lists/"+name+".csv")
}

func TestWorkflowsUndoAnEditAndSaveAndCheckTheLists(t *testing.T) {
	t.Parallel()
	const odd = "fx $(touch ran) *"
	h := adoptAll(t, mockserver.List{Name: odd, Rows: []mockserver.Row{rate("AUD")}}, mockserver.List{Name: "gone", Rows: []mockserver.Row{rate("GBP")}})
	h.step(t, "apply", "apply", 0)
	h.step(t, "drift", "backup", 0)
	if backups, _ := filepath.Glob(filepath.Join(h.dir, "backups", "*")); len(backups) != 2 {
		t.Errorf("the backups are %q", backups)
	}

	h.mock.PutRow(odd, rate("ZAR"))
	h.mock.PutRow("gone", rate("XXX"))
	h.step(t, "apply", "apply", 0, "FINGERPRINT="+fingerprintIn(t, h.run(t, 0, "marketplace", "plan")), "LIST="+odd)
	h.wantKeys(t, odd, "AUD")
	h.wantKeys(t, "gone", "GBP", "XXX")

	// A finding is only a warning, but a check that cannot be made fails.
	h.run(t, 0, "marketplace", "pull", "--edits")
	wantText(t, h.step(t, "drift", "check", 0), "XXX", "::warning::")
	h.step(t, "drift", "check", 1, "MARKETPLACE_PASSWORD=wrong")
}

func TestListIsForgottenOrInTwoMergesDeleted(t *testing.T) {
	t.Parallel()
	gas := mockserver.List{
		Name: "gas", Settings: mockserver.Settings{Description: "For the risk system"}, Mappings: []string{"Commodity='Gas'"},
		Rows: []mockserver.Row{{Feed: "CME_NymexFutures", Keys: []string{"NG5F"}, Columns: "Open,Settlement_Price", CompanyMdColumns: "Book"}},
	}
	h := adoptAll(t, gas, mockserver.List{Name: "fx", Rows: []mockserver.Row{rate("AUD")}})
	h.apply(t, 0)

	h.dropList(t, "fx")
	h.replace(t, "lists.yaml", "  gas:\n", "  gas:\n    deletion_protection: false\n")
	wantText(t, h.apply(t, 0), "stays on the server")
	h.wantNoWrites(t)

	h.dropList(t, "gas")
	h.apply(t, 0)
	backups, _ := filepath.Glob(filepath.Join(h.dir, "backups", "*"))
	if names := h.mock.ListNames(); !slices.Equal(names, []string{"fx"}) || len(backups) != 1 {
		t.Fatalf("the server has %q, and the backups are %q", names, backups)
	}

	h.run(t, 0, "marketplace", "restore", backups[0], "--yes")
	h.wantKeys(t, gas.Name, "NG5F")
	got, _ := h.mock.List(gas.Name)
	if !slices.Equal(got.Mappings, gas.Mappings) || got.Settings.Description != gas.Settings.Description || got.Rows[0].CompanyMdColumns != "Book" {
		t.Errorf("the restored list is %+v, want %+v", got, gas)
	}
}

func TestSheetOfAListThatExistsIsAdoptedAndLosesNoLine(t *testing.T) {
	t.Parallel()
	h := adoptAll(t, mockserver.List{Name: "fx", Rows: []mockserver.Row{rate("AUD")}})
	h.mock.PutList(mockserver.List{Name: "gas", Rows: []mockserver.Row{rate("GBP")}})
	const sheet = "feed,key,columns\nECB_EuroFxRef,GBP,Rate\nECB_EuroFxRef,USD,Rate\n"
	h.write(t, "lists/gas.csv", sheet)
	wantText(t, h.apply(t, 3), "marketplace adopt gas")
	h.run(t, 0, "marketplace", "adopt", "gas")

	// Before the import, the line of USD could as well have been removed on the server.
	wantText(t, h.run(t, 1, "marketplace", "pull", "--edits"), "has not been imported yet")
	h.run(t, 0, "terraform", "plan", "-out=saved.tfplan")
	h.write(t, "plan.json", h.run(t, 0, "terraform", "show", "-json", "saved.tfplan"))
	wantText(t, h.run(t, 1, "marketplace", "pull", "--plan", "plan.json"), "has not been imported yet")
	if got := readFile(t, filepath.Join(h.dir, "lists", "gas.csv")); got != sheet {
		t.Errorf("the sheet has become:\n%s", got)
	}

	h.run(t, 0, "marketplace", "apply", "--yes", "--undo", fingerprintIn(t, h.run(t, 3, "marketplace", "plan")))
	h.wantKeys(t, "gas", "GBP", "USD")
}
