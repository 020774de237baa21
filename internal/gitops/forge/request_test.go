package forge

import (
	"context"
	"errors"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/dev/gitea"
	"terraform-provider-marketplace/internal/dev/gittest"
)

func (f *firm) write(name, content string) {
	f.t.Helper()
	path := filepath.Join(f.desk, name)
	if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), os.WriteFile(path, []byte(content), 0o700)); err != nil {
		f.t.Fatal(err)
	}
}

func TestAPersonsWorkHoldsTheBranch(t *testing.T) {
	t.Parallel()
	amend := func(content string) func(*firm) {
		return func(f *firm) {
			f.write(sheet, content)
			f.git("commit", "--all", "--amend", "--no-edit")
		}
	}
	mergeMain := func(f *firm, main, result string) {
		f.push("main", sheet, main)
		f.git("switch", driftBranch)
		f.git("merge", "--no-commit", "--strategy=ours", "main")
		f.write(sheet, result)
		f.git("commit", "--all", "--no-edit")
	}
	for name, work := range map[string]func(*firm){
		"an amended row":     amend(rows + "ZAR\nNOK\n"),
		"an amended space":   amend(rows + "ZAR \n"),
		"an amended order":   amend("Key\nZAR\n" + rows[len("Key\n"):]),
		"an amended message": func(f *firm) { f.git("commit", "--amend", "--message", "Keep the rand, for treasury") },
		"an amend under our name": func(f *firm) {
			f.write(sheet, rows+"NOK\n")
			f.git("-c", "user.email=drift-workflow@localhost", "commit", "--all", "--amend", "--no-edit")
		},
		"a commit under ours": func(f *firm) {
			ours := f.git("rev-parse", "HEAD")
			f.git("reset", "--hard", "main")
			gittest.Commit(f.t, f.desk, "NOTES", "Mine")
			f.git("cherry-pick", ours)
		},
		"a conflict that was resolved": func(f *firm) { mergeMain(f, rows+"NOK\n", rows+"NOK\nZAR\n") },
		"a change within a merge":      func(f *firm) { mergeMain(f, "#\n"+rows, "#\n"+rows+"ZAR\nNOK\n") },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f, _ := firmOnFake(t)
			f.night(adding("ZAR\n"), Opened)
			f.switchTo(driftBranch)
			work(f)
			f.git("push", "--force", "origin", driftBranch)

			f.night(adding("SEK\n"), Held)
			expect(t, "the tip", f.driftTip(), f.git("rev-parse", "HEAD"))
		})
	}
}

func TestAnAmendOfTheScriptsCommitHoldsTheBranch(t *testing.T) {
	t.Parallel()
	f, _ := firmOnFake(t)
	f.commitAsTheScripts()
	f.write(sheet, rows+"NOK\n")
	f.git("commit", "--all", "--amend", "--no-edit")
	f.git("push", "--force", "origin", driftBranch)
	f.night(adding("SEK\n"), Held)
}

func TestTheRequestsOwnRefSaysWhatWasMerged(t *testing.T) {
	t.Parallel()
	f, host := firmOnFake(t)
	f.night(adding("ZAR\n"), Opened)
	f.Merge(1, gitea.Squash)
	gittest.Run(t, host.bare, "update-ref", "refs/pull/1/head", driftBranch)
	f.push(driftBranch, "NOTES", "Mine")
	tip := f.driftTip()
	host.change(1, func(r *fakeRequest) { r.mergedHead = tip })
	f.night(adding("SEK\n"), Held)
}

func TestAPushDuringTheRunIsKept(t *testing.T) {
	t.Parallel()
	f, _ := firmOnFake(t)
	f.night(adding("ZAR\n"), Opened)
	racing := adding("SEK\n")
	racing.Write = func(dir string) error {
		f.push(driftBranch, "NOTES", "Mine")
		return adding("SEK\n").Write(dir)
	}
	_, err := f.keepRequest(t.Context(), f.clone(), racing)
	expectError(t, err, "someone pushed", "Run this again")
	f.night(adding("SEK\n"), Held)
	expect(t, "the notes", f.File(driftBranch, "NOTES"), "Mine")
}

func TestSheetsArriveByteForByte(t *testing.T) {
	t.Parallel()
	f, _ := firmOnFake(t)
	const saved = "\xef\xbb\xbfKey\r\nAUD\n$Id$\r\nZ\xfcrich\r\n"
	gittest.Commit(t, f.desk, sheet, saved)
	gittest.Commit(t, f.desk, ".gitattributes", "*.csv text eol=crlf ident\n")
	f.git("push", "origin", "main")

	f.night(adding("ZAR\r\n"), Opened)
	expect(t, "the sheet", f.File(driftBranch, sheet), saved+"ZAR\r\n")
}

func TestTheRequestComesFromTheLastCommitOfAnyCheckout(t *testing.T) {
	t.Parallel()
	for name, prepare := range map[string]func(*firm) (dir string){
		"with work that is not committed, and hooks": func(f *firm) string {
			f.write("NOTES", "Mine")
			f.git("add", "NOTES")
			f.write(sheet, "Half done")
			for _, hook := range []string{"pre-commit", "pre-push", "post-checkout", "reference-transaction"} {
				f.write(".git/hooks/"+hook, "#!/bin/sh\nexit 1\n")
			}
			return f.desk
		},
		"with a runner's own credentials": func(f *firm) string {
			f.git("config", "http."+strings.TrimSuffix(f.address, "lists.git")+".extraHeader", "Authorization: Basic am9iOmpvYg==")
			f.git("remote", "set-url", "origin", strings.Replace(f.address, "://", "://gitlab-ci-token:job@", 1))
			return f.desk
		},
		"a linked working tree": func(f *firm) string {
			f.git("worktree", "add", "--force", "linked", "main")
			return filepath.Join(f.desk, "linked")
		},
		"a partial clone": func(f *firm) string {
			f.git("clone", "--no-local", "--no-checkout", "--filter=blob:none", "--upload-pack=git -c uploadpack.allowFilter=true upload-pack", f.address, "partial")
			return filepath.Join(f.desk, "partial")
		},
		"one that is behind": func(f *firm) string {
			defer f.push("main", "README", "Lists")
			return f.clone()
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f, host := firmOnFake(t)
			gittest.Run(t, host.bare, "config", "uploadpack.allowFilter", "true")
			dir := prepare(f)
			f.nightIn(dir, adding("SEK\n"), Opened)
			f.nightIn(dir, adding("ZAR\n"), Updated)
			expect(t, "the sheet", f.File(driftBranch, sheet), rows+"ZAR\n")
			expect(t, "the files", gittest.Run(t, host.bare, "ls-tree", "-r", "--name-only", driftBranch), sheet)
		})
	}
}

func TestARunnersDetachedHeadGoesIntoItsBranch(t *testing.T) {
	f, host := firmOnFake(t)
	f.git("push", "origin", "main:trunk")
	f.git("switch", "--detach")
	t.Setenv("CI_COMMIT_BRANCH", "trunk")
	f.nightIn(f.desk, adding("ZAR\n"), Opened)
	host.change(1, func(r *fakeRequest) { expect(t, "the base", r.base, "trunk") })
}

// Each fault is met by a run that would otherwise close the request, and is then mended as the error says.
func TestAFaultClosesNothing(t *testing.T) {
	t.Parallel()
	refuse := func(path string, status int) func(*firm, *fake) {
		return func(_ *firm, host *fake) {
			host.intercept(func(w http.ResponseWriter, r *http.Request) bool {
				if strings.Contains(r.URL.Path, path) {
					w.WriteHeader(status)
				}
				return strings.Contains(r.URL.Path, path)
			})
		}
	}
	run := func(command string) func(*firm, *fake) {
		return func(f *firm, _ *fake) {
			for step := range strings.SplitSeq(strings.ReplaceAll(command, "ADDRESS", f.address), "; ") {
				f.git(strings.Fields(step)...)
			}
		}
	}
	mended := func(_ *firm, host *fake) { host.intercept(nil) }
	for name, test := range map[string]struct {
		fault, mend func(*firm, *fake)
		want        string
	}{
		"a detached head":     {run("switch --detach"), run("switch main"), `Run "git switch BRANCH"`},
		"no origin":           {run("remote remove origin"), run("remote add origin ADDRESS"), "git remote add origin ADDRESS"},
		"an unpushed branch":  {run("switch --create mine"), run("switch main"), "origin has no branch mine"},
		"an unpushed commit":  {run("commit --allow-empty --message Mine"), run("switch --create fresh --track origin/main"), "commits that origin/main lacks"},
		"the drift branch":    {run("fetch; switch " + driftBranch), run("switch main"), "the request's own branch"},
		"another base":        {run("switch --create staging; push origin staging"), run("switch main"), "it goes into main, and this run is on staging"},
		"Git refuses":         {refuse("/lists.git", http.StatusUnauthorized), mended, "origin cannot be read"},
		"the API is down":     {refuse("/api/", http.StatusBadGateway), mended, "502 Bad Gateway"},
		"the close is denied": {refuse("/pulls/1", http.StatusForbidden), mended, "pull-requests: write"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			f, host := firmOnFake(t)
			f.nightIn(f.desk, adding("ZAR\n"), Opened)
			test.fault(f, host)
			outcome, err := f.keepRequest(t.Context(), f.desk, noEdits)
			expectError(t, err, test.want)
			expect(t, "the outcome", outcome, Outcome{})
			f.expectStates("open")

			test.mend(f, host)
			f.nightIn(f.desk, noEdits, Closed)
		})
	}
}

func TestARejectedPushOpensNothing(t *testing.T) {
	t.Parallel()
	f, host := firmOnFake(t)
	hooks := filepath.Join(f.desk, "hooks")
	f.write("hooks/pre-receive", "#!/bin/sh\necho 'protected branch, "+fakeToken+"'\nexit 1\n")
	gittest.Run(t, host.bare, "config", "core.hooksPath", hooks)

	_, err := f.keepRequest(t.Context(), f.desk, adding("ZAR\n"))
	expectError(t, err, "protected branch", "force-pushing to edits-made-elsewhere")
	f.expectStates()

	gittest.Run(t, host.bare, "config", "--unset", "core.hooksPath")
	f.night(adding("ZAR\n"), Opened)
}

func TestARunThatStopsLeavesNothingBehind(t *testing.T) {
	t.Parallel()
	full := errors.New("the disk is full")
	for _, cause := range []error{context.Canceled, full} {
		f, _ := firmOnFake(t)
		ctx, interrupt := context.WithCancel(t.Context())
		defer interrupt()
		var private string
		_, err := f.keepRequest(ctx, f.desk, Offer{EditsRemain: true, Write: func(dir string) error {
			private = dir
			if err := adding("ZAR\n").Write(dir); err != nil || errors.Is(cause, full) {
				return errors.Join(err, full)
			}
			interrupt()
			return nil
		}})
		if !errors.Is(err, cause) {
			t.Errorf("KeepRequest() = %v, want %v", err, cause)
		}
		if _, err := os.Stat(private); private == "" || err == nil {
			t.Errorf("the copy %q is still there", private)
		}
		expect(t, "the tip", f.driftTip(), "")
	}
}

func TestAFolderThatIsNotCommittedIsNamed(t *testing.T) {
	t.Parallel()
	f, _ := firmOnFake(t)
	f.write("gas/"+sheet, rows)
	_, err := f.keepRequest(t.Context(), filepath.Join(f.desk, "gas"), adding("ZAR\n"))
	expectError(t, err, "no folder gas", "Commit the configuration and push it")

	gittest.Commit(t, f.desk, "gas/"+sheet, rows)
	f.git("push", "origin", "main")
	f.nightIn(filepath.Join(f.desk, "gas"), adding("ZAR\n"), Opened)
}

func TestTheRequestIsFoundOnALaterPage(t *testing.T) {
	t.Parallel()
	onEachFake(t, func(t *testing.T, host *fake) {
		f := newFirm(t, host, host.address())
		f.night(adding("ZAR\n"), Opened)
		for range 4 {
			f.OpenFromFork(driftBranch)
		}
		f.night(noEdits, Closed)
		f.expectStates("closed", "open", "open", "open", "open")
	})
}

func TestEveryFolderGetsABranchOfItsOwn(t *testing.T) {
	t.Parallel()
	refs := map[string]string{}
	for _, folder := range []string{"a/b", "a", "a-b", "a b", "a/b/c", "a:b", "x/.y", "x.lock", "x.", "x..y", "x@{y", `x\y`, "[x]", "Zürich"} {
		branch := branchFor(folder, refs)
		gittest.Run(t, "", "check-ref-format", heads+branch)
		for ref := range refs {
			if strings.HasPrefix(ref+"/", heads+branch+"/") || strings.HasPrefix(heads+branch, ref+"/") {
				t.Errorf("the branch of %q, %s, cannot stand beside %s", folder, branch, ref)
			}
		}
		refs[heads+branch] = "1"
		expect(t, "the branch once it is the only one", branchFor(folder, map[string]string{heads + branch: "1"}), branch)
	}
}
