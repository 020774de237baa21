package e2e

import (
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/dev/gitea"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestAFirmsDayOnGitea(t *testing.T) {
	host := gitea.Start(t).NewRepository(t)
	h := hosted{newEmptyFolder(t)}
	h.folder = h.with(host.Environment()...)
	git := func(args ...string) { host.Git(h.dir, args...) }
	onlyRequest := func(branch, state string) gitea.Request {
		t.Helper()
		var found []gitea.Request
		for _, request := range host.Requests() {
			if request.Branch == branch && request.State == state {
				found = append(found, request)
			}
		}
		if len(found) != 1 {
			t.Fatalf("want one %s request from %s among %+v", state, branch, host.Requests())
		}
		return found[0]
	}

	h.mock.AddFeed(mockserver.Feed{Name: "nodes", KeyNames: []string{"Node"}, Columns: []string{"Price"}, Keys: [][]string{{"0051288"}, {"0051289"}, {"0051290"}, {"0051291"}}})
	node := func(key string) mockserver.Row {
		return mockserver.Row{Feed: "nodes", Keys: []string{key}, Columns: "Price"}
	}
	h.mock.PutList(mockserver.List{Name: "power", Rows: []mockserver.Row{node("0051289")}})
	h.mock.PutList(mockserver.List{Name: "fx", Settings: mockserver.Settings{Description: "Rates"}, Rows: []mockserver.Row{rate("AUD")}})
	h.mock.PutList(mockserver.List{Name: "old", Rows: []mockserver.Row{rate("GBP")}})
	git("init", "--initial-branch=main")
	git("remote", "add", "origin", host.Address)
	h.run(t, 0, "marketplace", "adopt", "--all")
	h.nameBackend(t)
	git("add", "--all")
	git("commit", "--message", "Adopt our lists")
	git("push", "--set-upstream", "origin", "main")
	h.run(t, 0, "marketplace", "apply", "--yes")
	h.wantNoWrites(t)

	// A spreadsheet has taken the zeros off a new row's key, and the comment says so.
	git("switch", "--create", "add-node")
	h.write(t, "lists/power.csv", readFile(t, filepath.Join(h.dir, "lists/power.csv"))+"nodes,51288,,Price\n")
	git("commit", "--all", "--message", "Add a node")
	git("push", "origin", "add-node")
	number := host.Open("add-node", "Add a node")
	comment := func() string {
		t.Helper()
		h.run(t, 0, "marketplace", "plan", "--comment", strconv.Itoa(number))
		comments := host.Comments(number)
		if len(comments) != 1 {
			t.Fatalf("want one comment, got %+v", comments)
		}
		return comments[0].Body
	}
	wantText(t, comment(), "Warning", "`51288`", "0051288", mockserver.Username)
	h.replace(t, "lists/power.csv", "nodes,51288", `nodes,"=""0051288"""`)
	git("commit", "--all", "--message", "Keep the zeros")
	git("push", "origin", "add-node")
	if mended := comment(); strings.Contains(mended, "Warning") {
		t.Errorf("the comment still warns:\n%s", mended)
	}

	// Another workspace has an empty state, so the new row is a conflict there.
	paris := h.with("TF_WORKSPACE=paris", "TF_DATA_DIR="+t.TempDir(), "BACKEND_CONFIG=workspace_dir = "+strconv.Quote(t.TempDir()))
	paris.run(t, 3, "marketplace", "plan", "--comment", strconv.Itoa(number))
	if comments := host.Comments(number); len(comments) != 2 {
		t.Errorf("another workspace has no comment of its own: %+v", comments)
	}

	// A colleague edits that list and deletes another. Neither blocks the merge, nor is undone by it.
	h.mock.PutRow("power", node("0051290"))
	h.mock.RemoveList("old")
	host.Merge(number, gitea.Merge)
	git("switch", "main")
	wantText(t, h.run(t, 1, "marketplace", "apply", "--yes"), "behind")
	git("pull")
	h.run(t, 0, "marketplace", "apply", "--yes")
	h.wantKeys(t, "power", "0051288", "0051289", "0051290")
	if _, revived := h.mock.List("old"); revived {
		t.Error("the deleted list is back")
	}

	// The nightly job offers the edits, and follows them as they change.
	const branch = "edits-made-elsewhere"
	h.run(t, 3, "marketplace", "drift", "--pull-request")
	wantText(t, onlyRequest(branch, "open").Body, "0051290", "`old`", "It was true on")
	h.mock.PutRow("power", node("0051291"))
	h.run(t, 3, "marketplace", "drift", "--pull-request")
	wantText(t, host.File(branch, "lists/power.csv"), "0051288", "0051290", "0051291")

	// Edits that are pulled but not committed do not close it.
	h.run(t, 0, "marketplace", "pull", "--edits")
	h.run(t, 0, "marketplace", "drift", "--pull-request")
	git("checkout", ".")
	host.Merge(onlyRequest(branch, "open").Number, gitea.Squash)
	git("pull")
	h.mock.ResetRequests()
	h.run(t, 0, "marketplace", "apply", "--yes")
	wantText(t, h.run(t, 0, "marketplace", "drift", "--pull-request"), "No drift")
	h.wantNoWrites(t)

	// Both sides change one setting. The message's command lets the repository win, and the request closes.
	served, _ := h.mock.List("fx")
	served.Settings.Description = "Theirs"
	h.mock.SetSettings("fx", served.Settings)
	h.run(t, 3, "marketplace", "drift", "--pull-request")
	h.replace(t, "lists.yaml", "Rates", "Ours")
	git("commit", "--all", "--message", "Describe fx")
	git("push")
	stopped := h.run(t, 3, "marketplace", "apply", "--yes")
	wantText(t, stopped, "Theirs", "Ours")
	h.wantNoWrites(t)
	h.run(t, 0, "sh", "-c", adviceIn(t, stopped, "marketplace apply --undo")+" --yes")
	if served, _ = h.mock.List("fx"); served.Settings.Description != "Ours" {
		t.Errorf("the description is %q, want the repository's", served.Settings.Description)
	}
	h.run(t, 0, "marketplace", "drift", "--pull-request")
	onlyRequest(branch, "closed")
}

// adviceIn returns the first command in a Markdown report that starts so.
func adviceIn(t *testing.T, report, start string) string {
	t.Helper()
	command := regexp.MustCompile(regexp.QuoteMeta(start) + "[^`\n]*").FindString(report)
	if command == "" {
		t.Fatalf("%q is not in:\n%s", start, report)
	}
	return command
}
