package forge

import (
	"os"
	"path/filepath"
	"testing"

	"terraform-provider-marketplace/internal/dev/gitea"
	"terraform-provider-marketplace/internal/dev/gittest"
)

type story func(*testing.T, *firm)

// hostStories depend on what the host answers.
var hostStories = map[string]story{
	"each configuration keeps one comment":       oneCommentEach,
	"a request is opened, updated and closed":    requestFollowsTheEdits,
	"a fork's request is not taken for ours":     forkIsLeftAlone,
	"a squash frees the branch":                  mergeFreesTheBranch(gitea.Squash),
	"a person's commit outlives its request":     personsCommitStays,
	"a commit after the merge is a person's too": commitAfterTheMerge,
}

// gitStories depend only on the commits that the host makes.
var gitStories = map[string]story{
	"a merge frees the branch":             mergeFreesTheBranch(gitea.Merge),
	"a rebase frees the branch":            mergeFreesTheBranch(gitea.Rebase),
	"an update by merge is nobody's work":  updateIsNobodysWork(gitea.Merge),
	"an update by rebase is nobody's work": updateIsNobodysWork(gitea.Rebase),
	"each configuration has a branch":      oneBranchEach,
	"the scripts' request is taken over":   scriptsRequestGoesOn,
}

func TestStories(t *testing.T) {
	t.Parallel()
	for name, tell := range hostStories {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			onEachFake(t, func(t *testing.T, host *fake) { tell(t, newFirm(t, host, host.address())) })
		})
	}
	for name, tell := range gitStories {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f, _ := firmOnFake(t)
			tell(t, f)
		})
	}
}

func TestStoriesOnGitea(t *testing.T) {
	// Gitea would write over whatever this names, were it passed on.
	settings := filepath.Join(t.TempDir(), "gitconfig")
	t.Setenv("GIT_CONFIG_GLOBAL", settings)
	server := gitea.Start(t)
	if _, err := os.Stat(settings); err == nil {
		t.Fatal("Gitea wrote to the Git settings of whoever runs the tests")
	}
	refusals := func(t *testing.T, f *firm) {
		keep := func(token string) error {
			return KeepComment(t.Context(), hostOf(t, append(f.Environment(), "GITHUB_TOKEN="+token)...), 1, "", "Plan")
		}
		expectError(t, keep(fakeToken), "401", "Put a new one in GITHUB_TOKEN")
		expectError(t, keep(server.NewToken(t, gitea.Bot, "write:issue")), "403", "read:user")
		expectError(t, keep(server.BotToken), "request 1", "Check the request's number")
	}
	for _, stories := range []map[string]story{hostStories, gitStories, {"refusals are explained": refusals}} {
		for name, tell := range stories {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				repository := server.NewRepository(t)
				tell(t, newFirm(t, repository, repository.Address))
			})
		}
	}
}

func oneCommentEach(t *testing.T, f *firm) {
	gittest.Commit(t, f.desk, sheet, rows+"ZAR\n")
	f.git("push", "origin", "HEAD:refs/heads/rand")
	number := f.Open("rand", "Add the rand")
	persons := []string{"<!-- marketplace plan -->\nMine", "Two", "Three"}
	for _, text := range persons {
		f.Comment(number, text)
	}

	host := hostOf(t, f.Environment()...)
	for _, run := range [][2]string{{"gas/eu", "EU 1"}, {"", "Root 1"}, {"gas", "Gas 1"}, {"", "Root 2\n/merge"}, {"gas", "Gas 2"}} {
		if err := KeepComment(t.Context(), host, number, run[0], run[1]); err != nil {
			t.Fatal(err)
		}
	}

	var bodies []string
	for _, c := range f.Comments(number) {
		bodies = append(bodies, c.Body)
	}
	expect(t, "the comments", bodies, append(persons,
		"<!-- marketplace plan gas%2Feu -->\nEU 1", "<!-- marketplace plan -->\nRoot 2\n\u200b/merge", "<!-- marketplace plan gas -->\nGas 2"))
}

func requestFollowsTheEdits(t *testing.T, f *firm) {
	f.night(noEdits, None)

	opened := f.night(adding("ZAR\n"), Opened)
	request, first := f.Requests()[0], f.driftTip()
	expect(t, "the branch", request.Branch, "edits-made-elsewhere")
	expectText(t, opened.String(), request.URL)
	expect(t, "the sheet", f.File(driftBranch, sheet), rows+"ZAR\n")

	later := adding("ZAR\n")
	later.Body = func() string { return "A night later" }
	f.night(later, Unchanged)
	expect(t, "the tip", f.driftTip(), first)
	expect(t, "the text", f.Requests()[0].Body, "A night later")

	f.night(adding("SEK\n"), Updated)
	expect(t, "the sheet", f.File(driftBranch, sheet), rows+"SEK\n")
	expectText(t, f.Requests()[0].Body, "SEK")

	f.night(adding(""), Outdated)
	expectText(t, f.Requests()[0].Body, "from an earlier run")
	f.expectStates("open")

	f.night(noEdits, Closed)
	expectText(t, f.Comments(1)[0].Body, "No edit is left")
	f.night(adding(""), None)

	f.night(adding("SEK\n"), Opened)
	f.expectStates("closed", "open")
	expect(t, "the sheet of main", f.File("main", sheet), rows)
}

func forkIsLeftAlone(_ *testing.T, f *firm) {
	f.OpenFromFork(driftBranch)
	f.night(noEdits, None)
	f.night(adding("ZAR\n"), Opened)
	f.night(noEdits, Closed)
	f.expectStates("open", "closed")
}

func personsCommitStays(t *testing.T, f *firm) {
	f.night(adding("ZAR\n"), Opened)
	f.push(driftBranch, "NOTES", "Mine")
	theirs := f.driftTip()

	expectText(t, f.night(adding("SEK\n"), Held).String(), theirs[:10], "merge its request", f.Requests()[0].URL)
	f.night(noEdits, Held)
	f.expectStates("open")

	f.Close(1)
	expectText(t, f.night(adding("SEK\n"), Held).String(), "open a request from it", "delete the branch")
	expect(t, "the tip", f.driftTip(), theirs)

	f.git("push", "origin", "--delete", driftBranch)
	f.night(adding("SEK\n"), Opened)
}

func mergeFreesTheBranch(style gitea.Style) story {
	return func(t *testing.T, f *firm) {
		f.night(adding("ZAR\n"), Opened)
		f.push(driftBranch, "NOTES", "Mine")
		f.push("main", "README", "Lists")
		f.Merge(1, style)
		f.push("main", "NOTES", "Changed since")

		f.night(adding("SEK\n"), Opened)
		expect(t, "the sheet", f.File(driftBranch, sheet), rows+"ZAR\nSEK\n")
	}
}

func commitAfterTheMerge(t *testing.T, f *firm) {
	f.night(adding("ZAR\n"), Opened)
	f.Merge(1, gitea.Squash)
	f.push(driftBranch, "NOTES", "Mine")
	f.night(adding("SEK\n"), Held)

	f.git("fetch", "origin", "main")
	f.git("merge", "FETCH_HEAD")
	f.git("push", "origin", driftBranch)
	f.Merge(f.Open(driftBranch, "Keep my notes"), gitea.Squash)
	f.night(adding("SEK\n"), Opened)
	expect(t, "the notes", f.File(driftBranch, "NOTES"), "Mine")
}

func updateIsNobodysWork(style gitea.Style) story {
	return func(t *testing.T, f *firm) {
		f.night(adding("ZAR\n"), Opened)
		changed := "Key\nAED\n" + rows[len("Key\n"):]
		f.push("main", sheet, changed)
		f.UpdateBranch(1, style)

		f.night(adding("ZAR\n"), Unchanged)
		f.night(adding("SEK\n"), Updated)
		expect(t, "the sheet", f.File(driftBranch, sheet), changed+"SEK\n")
	}
}

func oneBranchEach(t *testing.T, f *firm) {
	folders := []string{"", "gas", "gas/eu", "Zürich desk"}
	for _, folder := range folders[1:] {
		gittest.Commit(t, f.desk, filepath.Join(folder, sheet), rows)
	}
	f.git("push", "origin", "main")

	dir := f.clone()
	for i, folder := range folders {
		branch := f.nightIn(filepath.Join(dir, folder), adding("ZAR\n"), Opened).Branch
		expect(t, "the request's branch", f.Requests()[i].Branch, branch)
		f.git("fetch", "origin", branch)
		expect(t, "the changed files", f.git("-c", "core.quotePath=false", "diff", "--name-only", "main", "FETCH_HEAD"), filepath.ToSlash(filepath.Join(folder, sheet)))
	}
	expect(t, "the branch", f.Requests()[1].Branch, "edits-made-elsewhere-gas")
	f.nightIn(filepath.Join(dir, "gas/eu"), noEdits, Closed)
	f.expectStates("open", "open", "closed", "open")
}

// commitAsTheScripts leaves the branch and the request of the first release.
func (f *firm) commitAsTheScripts() {
	f.git("switch", "--create", driftBranch)
	if err := os.WriteFile(filepath.Join(f.desk, sheet), []byte(rows+"ZAR\n"), 0o600); err != nil {
		f.t.Fatal(err)
	}
	f.git("-c", "user.name=Drift workflow", "-c", "user.email=drift-workflow@localhost", "commit", "--all", "--message", "Keep the edits that were made elsewhere")
	f.git("push", "origin", driftBranch)
	f.Open(driftBranch, "Keep the edits that were made elsewhere")
}

func scriptsRequestGoesOn(t *testing.T, f *firm) {
	f.commitAsTheScripts()
	f.night(adding("SEK\n"), Updated)
	expect(t, "the sheet", f.File(driftBranch, sheet), rows+"SEK\n")
	f.expectStates("open")
}
