package e2e

import (
	"encoding/json"
	"errors"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// applied is a repository of two lists after its first apply. Its temporary files must be gone in the end.
func applied(t *testing.T) hosted {
	t.Helper()
	h := adoptAll(t, mockserver.List{Name: "fx", Rows: []mockserver.Row{rate("AUD")}}, mockserver.List{Name: "more", Rows: []mockserver.Row{rate("GBP")}})
	temporary := t.TempDir()
	h.folder = h.with("TMPDIR=" + temporary)
	t.Cleanup(func() {
		if left, _ := filepath.Glob(filepath.Join(temporary, "marketplace*")); len(left) > 0 {
			t.Errorf("saved plans are left in %q", left)
		}
	})
	wantText(t, h.run(t, 1, "marketplace", "drift"), "state holds no list")
	wantText(t, h.run(t, 1, "marketplace", "apply"), "no terminal", "--yes")
	h.run(t, 0, "marketplace", "apply", "--yes")
	return h
}

func TestARunThatCannotTellSaysWhyAndNeverPassesForClean(t *testing.T) {
	t.Parallel()
	h := applied(t)
	fails := func(f folder, verb string, want ...string) string {
		t.Helper()
		out := f.run(t, 1, "marketplace", strings.Fields(verb)...)
		wantText(t, out, want...)
		if strings.Contains(out, "No drift") && !strings.Contains(verb, "--pull-request") || strings.Contains(out, "Pa55word") {
			t.Errorf("%s passes for clean, or shows a password:\n%s", verb, out)
		}
		return out
	}

	fails(h.folder, "drift --cli no-such-cli", "no-such-cli", "--cli")
	fails(h.folder, "apply --yes -- -refresh=false", "-refresh cannot be used")
	fails(h.with("TF_CLI_ARGS_plan=-lock=true '-destroy'"), "plan", "-destroy cannot be used", "TF_CLI_ARGS_plan")
	fails(h.folder, `drift -- -target=marketplace_publisher_list.desk["fx"]`, "incomplete")
	fails(h.with("MARKETPLACE_PASSWORD=wrong-Pa55word"), "drift", "password")
	fails(h.with(`BACKEND_CONFIG=conn_str = "postgres://desk:backend-Pa55word@db`), "plan", "The plan failed")

	down := httptest.NewServer(nil)
	down.Close()
	hostIsDown := h.with("GITHUB_API_URL="+down.URL, "GITHUB_REPOSITORY=firm/lists", "GITHUB_TOKEN=token-Pa55word")
	fails(hostIsDown, "plan --comment 7", "Fingerprint", "The comment could not be written")
	fails(hostIsDown, "drift --pull-request", "The pull request could not be brought up to date")

	release := holdLock(t, h.state)
	fails(h.folder, "drift", "Another run holds the lock", "force-unlock held-lock")
	wantText(t, h.run(t, 0, "marketplace", "plan", "--dir", h.dir), "Run its commands in that folder")
	release()

	h.mock.PutRow("fx", rate("ZAR"))
	h.write(t, "lists/fx.csv", "feed,key,columns\nECB_EuroFxRef,AUD,Rat\nECB_EuroFxRef,ZAR,Rate\n")
	if out := fails(h.folder, "drift", "`fx`", "Did you mean"); strings.Contains(out, "ZAR") {
		t.Errorf("an edit that the sheet has is said to stay:\n%s", out)
	}
	h.write(t, "lists/fx.csv", "feed,key,columns\nECB_EuroFxRef,AUD,\n")
	fails(h.folder, "plan", "list `fx`", "line 2")
	h.write(t, "broken.tf", "resource {")
	fails(h.folder, "drift", "broken.tf")
	h.git(t, "checkout", ".")
	h.write(t, "broken.tf", "")

	h.write(t, "backend.tf", "")
	fails(h.with("TF_DATA_DIR="+t.TempDir(), "BACKEND_CONFIG="), "apply --yes", "state would be lost", "backend.tf")
	h.wantNoWrites(t)
}

// holdLock locks a local state as Terraform does.
func holdLock(t *testing.T, state string) (release func()) {
	t.Helper()
	info := filepath.Join(filepath.Dir(state), "."+filepath.Base(state)+".lock.info")
	file, err := os.OpenFile(state, os.O_RDWR, 0)
	if err == nil {
		err = errors.Join(syscall.FcntlFlock(file.Fd(), syscall.F_SETLK, &syscall.Flock_t{Type: syscall.F_WRLCK}), os.WriteFile(info, []byte(`{"ID":"held-lock"}`), 0o600))
	}
	if err != nil {
		t.Fatal(err)
	}
	return func() {
		if err := errors.Join(file.Close(), os.Remove(info)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestAServerWithNoneOfTheListsIsTakenForTheWrongAccount(t *testing.T) {
	t.Parallel()
	h := applied(t)
	h.mock.RemoveList("fx")
	h.mock.RemoveList("more")
	h.run(t, 1, "marketplace", "drift")
	h.run(t, 1, "marketplace", "pull", "--edits")
	refused := h.run(t, 1, "marketplace", "apply", "--yes")
	wantText(t, refused, "probably wrong", mockserver.Username)
	h.wantNoWrites(t)
	if changes := h.git(t, "status", "--porcelain", "--untracked-files=no"); changes != "" {
		t.Errorf("files have changed:\n%s", changes)
	}

	h.run(t, 0, "sh", "-c", adviceIn(t, refused, "marketplace apply --undo")+" --yes")
	h.wantKeys(t, "fx", "AUD")
}

func TestAnEditPastTheGuardBlocksNothingAndIsUndoneInOneListAlone(t *testing.T) {
	t.Parallel()
	h := applied(t)
	for _, currency := range strings.Fields("BGN CAD CHF CNY CZK DKK") {
		h.mock.PutRow("fx", rate(currency))
	}
	h.mock.PutRow("more", rate("ZAR"))
	h.mock.PutRow("fx", mockserver.Row{Feed: "user_weather", Keys: []string{"Paris, Texas", "TX"}, Columns: "HighTemp"})
	h.mock.PutList(mockserver.List{Name: "theirs"})
	h.write(t, "lists/more.csv", readFile(t, filepath.Join(h.dir, "lists/more.csv"))+"ECB_EuroFxRef,USD,,Rate\n")

	// That row's keys split in two ways, so it is no edit, but every report names it.
	const unreadable = "Paris, Texas"
	fingerprint := func(status int, verb string, changes, edits int) string {
		t.Helper()
		var report struct {
			Fingerprint    string
			Changes, Edits []struct{}
		}
		out := h.run(t, status, "marketplace", verb, "--format", "json")
		if wantText(t, out, unreadable); json.Unmarshal([]byte(out), &report) != nil || len(report.Changes) != changes || len(report.Edits) != edits {
			t.Fatalf("want %d changes and %d edits in:\n%s", changes, edits, out)
		}
		return report.Fingerprint
	}
	planned := fingerprint(0, "plan", 1, 7)
	drift := h.run(t, 3, "marketplace", "drift", "--", "-var=deletion_protection=true")
	wantText(t, drift, planned, unreadable, "marketplace adopt theirs", "this run's options")

	wantText(t, h.run(t, 1, "marketplace", "apply", "--yes", "--undo", planned), "max_removed_rows")
	wantText(t, h.run(t, 3, "marketplace", "apply", "--yes", "--undo", strings.Repeat("0", len(planned))), planned)
	h.wantNoWrites(t)
	wantText(t, h.run(t, 0, "marketplace", "apply", "--yes", "--undo", planned, "more"), "ZAR", "DKK", unreadable)
	h.wantKeys(t, "more", "GBP", "USD")
	h.wantKeys(t, "fx", "AUD", "BGN", "CAD", "CHF", "CNY", "CZK", "DKK", "Paris, Texas;TX")
	if backups, _ := filepath.Glob(filepath.Join(h.dir, "backups", "more*")); len(backups) != 1 {
		t.Errorf("the backups are %q", backups)
	}

	h.run(t, 0, "marketplace", "pull", "--edits")
	fingerprint(0, "drift", 0, 0)
}

func TestCtrlCTwiceStillSavesTheState(t *testing.T) {
	t.Parallel()
	h := applied(t)
	h.write(t, "lists/new.csv", "feed,key,columns\nECB_EuroFxRef,AUD,Rate\n")
	cmd := exec.Command("marketplace", "apply", "--yes")
	cmd.Dir, cmd.SysProcAttr = h.dir, &syscall.SysProcAttr{Setpgid: true}
	cmd.Env = append(cmd.Environ(), h.env...)
	out := &watchedOutput{text: "Waiting for the CLI", seen: make(chan struct{})}
	cmd.Stdout, cmd.Stderr = out, out

	// The list exists by the time that its rows are posted. A terminal signals the whole group.
	started := make(chan int, 1)
	h.mock.OnRequest(func(request mockserver.Request) {
		if request.Method == "POST" && strings.HasSuffix(request.Path, "/rows") && len(started) > 0 {
			pid := <-started
			_ = syscall.Kill(-pid, syscall.SIGINT)
			<-out.seen
			_ = errors.Join(syscall.Kill(-pid, syscall.SIGINT), syscall.Kill(pid, syscall.SIGTERM))
		}
	})
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	started <- cmd.Process.Pid
	if err := cmd.Wait(); !cmd.ProcessState.Exited() {
		t.Fatalf("the command did not wait: %v\n%s", err, &out.all)
	}
	// After a second interrupt, the state is sometimes saved by luck.
	if strings.Contains(out.all.String(), "operation canceled") {
		t.Errorf("the CLI was interrupted twice:\n%s", &out.all)
	}
	wantText(t, strings.ReplaceAll(readFile(t, h.state), " ", ""), `"index_key":"new"`)

	h.run(t, 0, "marketplace", "apply", "--yes")
	h.wantKeys(t, "new", "AUD")
}

// watchedOutput closes seen once the text has been written.
type watchedOutput struct {
	text string
	seen chan struct{}
	once sync.Once
	all  strings.Builder
}

func (w *watchedOutput) Write(p []byte) (int, error) {
	if w.all.Write(p); strings.Contains(w.all.String(), w.text) {
		w.once.Do(func() { close(w.seen) })
	}
	return len(p), nil
}

func TestAFailingSheetIsNeitherPulledAwayNorTakenForTheWrongAccount(t *testing.T) {
	t.Parallel()
	h := applied(t)
	h.mock.RemoveList("fx")
	const mistyped = "feed,key,columns\nECB_EuroFxRef,USD,\n"
	h.write(t, "lists/more.csv", mistyped)
	if out := h.with("TF_CLI_ARGS=-input=false").run(t, 1, "marketplace", "plan"); strings.Contains(out, "probably wrong") || !strings.Contains(out, "line 2") {
		t.Errorf("the server has one of the lists, whose sheet is at fault:\n%s", out)
	}

	h.git(t, "checkout", ".")
	h.write(t, "lists/fx.csv", mistyped)
	wantText(t, h.run(t, 0, "marketplace", "pull", "--edits"), "did not finish")
	if got := readFile(t, filepath.Join(h.dir, "lists/fx.csv")); got != mistyped {
		t.Errorf("the sheet has become %q", got)
	}
}

func TestAnImportPastItsGuardIsAConflictWhoseAdviceLeadsOut(t *testing.T) {
	t.Parallel()
	h := adoptAll(t, mockserver.List{Name: "fx", Rows: []mockserver.Row{rate("AUD")}})
	for _, currency := range strings.Fields("BGN CAD CHF CNY CZK DKK") {
		h.mock.PutRow("fx", rate(currency))
	}
	stopped := h.run(t, 3, "marketplace", "apply", "--yes")
	wantText(t, h.run(t, 1, "sh", "-c", adviceIn(t, stopped, "marketplace apply --undo")+" --yes"), "Nothing was applied", "limit to 6")
	h.run(t, 0, "sh", "-c", adviceIn(t, stopped, "marketplace pull fx"))
	h.run(t, 0, "marketplace", "apply", "--yes")
	h.wantNoWrites(t)
}
