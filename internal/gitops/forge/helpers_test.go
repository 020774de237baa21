package forge

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/dev/gitea"
	"terraform-provider-marketplace/internal/dev/gittest"
	"terraform-provider-marketplace/internal/gitops/checkout"
)

func TestMain(m *testing.M) {
	// Settings of a user's that would garble a sheet, or fail a commit or a push.
	gittest.Isolate("core.autocrlf=true", "commit.gpgSign=true", "push.gpgSign=true", "gpg.program=false")
	firstPause = time.Millisecond
	os.Exit(m.Run())
}

// website is what a person can do on a host, real or fake.
type website interface {
	Environment() []string
	Git(dir string, args ...string) string
	File(branch, path string) string
	Requests() []gitea.Request
	Open(branch, title string) int
	OpenFromFork(branch string) int
	UpdateBranch(number int, style gitea.Style)
	Merge(number int, style gitea.Style)
	Close(number int)
	Comment(number int, text string)
	Comments(number int) []gitea.Comment
}

const (
	sheet = "lists/fx.csv"
	// rows are long enough for changes at their two ends to merge.
	rows = "Key\nAUD\nBGN\nCAD\nCHF\nDKK\n"
)

// firm is a repository on a host, with a person's clone of it.
type firm struct {
	website
	t             *testing.T
	address, desk string
}

func newFirm(t *testing.T, site website, address string) *firm {
	f := &firm{website: site, t: t, address: address, desk: t.TempDir()}
	f.git("init", "--template=")
	f.git("remote", "add", "origin", address)
	gittest.Commit(t, f.desk, sheet, rows)
	f.git("push", "origin", "main")
	return f
}

var fakes = map[string]func(*testing.T) *fake{"GitHub": newFakeGitHub, "GitLab": newFakeGitLab}

func onEachFake(t *testing.T, test func(*testing.T, *fake)) {
	for name, newFake := range fakes {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, newFake(t))
		})
	}
}

func firmOnFake(t *testing.T) (*firm, *fake) {
	host := newFakeGitHub(t)
	return newFirm(t, host, host.address()), host
}

func (f *firm) git(args ...string) string {
	f.t.Helper()
	return f.Git(f.desk, args...)
}

func (f *firm) switchTo(branch string) {
	f.t.Helper()
	f.git("fetch", "origin", branch)
	f.git("switch", "--force-create", branch, "FETCH_HEAD")
}

// push is a person's commit to a branch.
func (f *firm) push(branch, name, content string) {
	f.t.Helper()
	f.switchTo(branch)
	gittest.Commit(f.t, f.desk, name, content)
	f.git("push", "origin", branch)
}

func (f *firm) driftTip() string {
	f.t.Helper()
	tip, _, _ := strings.Cut(f.git("ls-remote", "origin", heads+driftBranch), "\t")
	return tip
}

// clone is a runner's checkout: shallow, and with no credentials.
func (f *firm) clone() string {
	f.t.Helper()
	dir := f.t.TempDir()
	f.Git(dir, "clone", "--template=", "--no-local", "--depth=1", f.address, ".")
	return dir
}

func getenvOf(variables ...string) func(string) string {
	return func(name string) (found string) {
		for _, variable := range variables {
			if value, ok := strings.CutPrefix(variable, name+"="); ok {
				found = value
			}
		}
		return found
	}
}

func hostOf(t *testing.T, variables ...string) Host {
	t.Helper()
	host, err := FromEnvironment(getenvOf(variables...))
	if err != nil {
		t.Fatal(err)
	}
	return host
}

// adding is the offer of a run that found rows added to the sheet.
func adding(added string) Offer {
	return Offer{EditsRemain: true, Body: func() string { return "Added:\n/" + added }, Write: func(dir string) error {
		content, err := os.ReadFile(filepath.Join(dir, sheet))
		if err != nil {
			return err
		}
		return os.WriteFile(filepath.Join(dir, sheet), append(content, added...), 0o600)
	}}
}

var noEdits = Offer{}

func (f *firm) keepRequest(ctx context.Context, dir string, offer Offer) (Outcome, error) {
	f.t.Helper()
	co, err := checkout.Open(f.t.Context(), dir)
	if err != nil {
		f.t.Fatal(err)
	}
	return KeepRequest(ctx, hostOf(f.t, f.Environment()...), co, offer)
}

// night runs the nightly job on a new checkout.
func (f *firm) night(offer Offer, want Action) Outcome {
	f.t.Helper()
	return f.nightIn(f.clone(), offer, want)
}

func (f *firm) nightIn(dir string, offer Offer, want Action) Outcome {
	f.t.Helper()
	before := filesUnder(f.t, dir)
	outcome, err := f.keepRequest(f.t.Context(), dir, offer)
	if err != nil || outcome.Action != want {
		f.t.Fatalf("KeepRequest() = %#v, %v; want the action %d", outcome, err, want)
	}
	expect(f.t, "the checkout", filesUnder(f.t, dir), before)
	return outcome
}

func filesUnder(t *testing.T, dir string) map[string]string {
	files := map[string]string{}
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(path)
		files[path] = string(content)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func (f *firm) expectStates(want ...string) {
	f.t.Helper()
	var states []string
	for _, request := range f.Requests() {
		states = append(states, request.State)
	}
	expect(f.t, "the requests", states, want)
}

func expect[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func expectText(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("%q lacks %q", text, part)
		}
	}
}

func expectError(t *testing.T, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Fatalf("no error, want one with %q", parts)
	}
	expectText(t, err.Error(), parts...)
	if strings.Contains(err.Error(), fakeToken) {
		t.Errorf("the error holds the token: %v", err)
	}
}
