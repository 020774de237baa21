package checkout

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/dev/gittest"
)

func TestMain(m *testing.M) {
	gittest.Isolate()
	os.Exit(m.Run())
}

// newClone returns a repository with two commits on main, and a clone of it.
func newClone(t *testing.T, flags ...string) (origin, clone string) {
	origin, clone = t.TempDir(), t.TempDir()
	gittest.Run(t, origin, "init")
	gittest.Commit(t, origin, "gas/eu/lists.yaml", "1")
	gittest.Commit(t, origin, "README", "1")
	gittest.Run(t, clone, append([]string{"clone", "--no-local", origin, "."}, flags...)...)
	return origin, clone
}

func open(t *testing.T, dir string) *Checkout {
	t.Helper()
	c, err := Open(t.Context(), dir)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestOpenFindsTheFolder(t *testing.T) {
	origin, clone := newClone(t)
	t.Setenv("GIT_DIR", filepath.Join(origin, ".git")) // as in a hook
	for _, folder := range []string{"", "gas/eu"} {
		if got := open(t, filepath.Join(clone, folder)).Folder(); got != folder {
			t.Errorf("Folder() = %q, want %q", got, folder)
		}
	}
}

func TestOpenTellsNoRepositoryFromABrokenOne(t *testing.T) {
	_, clone := newClone(t)
	outside := t.TempDir()
	t.Setenv("GIT_CEILING_DIRECTORIES", filepath.Dir(outside))
	if _, err := Open(t.Context(), outside); !errors.Is(err, ErrNotInGit) {
		t.Errorf("Open() outside a repository = %v", err)
	}
	gittest.Run(t, clone, "config", "core.repositoryFormatVersion", "99")
	if _, err := Open(t.Context(), clone); err == nil || errors.Is(err, ErrNotInGit) {
		t.Errorf("Open() of a repository that Git refuses = %v", err)
	}
	t.Setenv("PATH", "")
	if _, err := Open(t.Context(), clone); !errors.Is(err, ErrNotInGit) {
		t.Errorf("Open() without Git = %v", err)
	}
}

func TestCheckCurrent(t *testing.T) {
	const pull, newJob = "git pull --rebase --autostash origin main", "Start a new job on the tip of main"
	for name, test := range map[string]struct {
		shallow bool
		// before is what happens in the clone before origin's main moves on, and after, afterwards.
		before, after, variable string
		// want is in the error, and "" for none.
		want  string
		warns bool
	}{
		"behind":                        {want: pull},
		"behind, and fetched":           {after: "fetch", want: pull},
		"diverged":                      {before: "commit --allow-empty -m Mine", want: pull},
		"ahead":                         {after: "pull; commit --allow-empty -m Mine"},
		"shallow":                       {shallow: true, want: pull},
		"no upstream is set":            {before: "branch --unset-upstream", want: pull},
		"an upstream of another name":   {before: "switch -c mine --track origin/main", want: pull},
		"a remote of another name":      {before: "remote rename origin firm", want: "git pull --rebase --autostash firm main"},
		"a branch that origin lacks":    {before: "switch -c mine"},
		"no remote":                     {before: "remote remove origin"},
		"detached":                      {before: "switch --detach", want: `Run "git switch BRANCH"`},
		"detached at the tip":           {after: "pull; switch --detach"},
		"detached on GitHub":            {shallow: true, before: "switch --detach", variable: "GITHUB_REF=refs/heads/main", want: newJob},
		"detached on GitLab":            {shallow: true, before: "switch --detach", variable: "CI_COMMIT_BRANCH=main", want: newJob},
		"a runner's other branch":       {before: "push origin main:live; switch --detach", variable: "CI_COMMIT_BRANCH=live"},
		"no answer, and nothing known":  {after: "remote set-url origin gone", warns: true},
		"no answer, and known to be so": {after: "fetch; remote set-url origin gone", want: pull, warns: true},
	} {
		t.Run(name, func(t *testing.T) {
			var flags []string
			if test.shallow {
				flags = []string{"--depth=1"}
			}
			origin, clone := newClone(t, flags...)
			run := func(commands string) {
				for command := range strings.FieldsFuncSeq(commands, func(r rune) bool { return r == ';' }) {
					gittest.Run(t, clone, strings.Fields(command)...)
				}
			}
			run(test.before)
			gittest.Commit(t, origin, "README", "2")
			run(test.after)
			if name, value, ok := strings.Cut(test.variable, "="); ok {
				t.Setenv(name, value)
			}

			refs := gittest.Run(t, clone, "for-each-ref")
			warning, err := open(t, clone).CheckCurrent(t.Context(), Token{})
			if (err == nil) != (test.want == "") || err != nil && !strings.Contains(err.Error(), test.want) || (warning != "") != test.warns {
				t.Fatalf("CheckCurrent() = %q, %v; want an error with %q", warning, err, test.want)
			}
			if got := gittest.Run(t, clone, "for-each-ref"); got != refs {
				t.Errorf("the refs changed to\n%s", got)
			}
			if err == nil || test.warns || test.want == newJob {
				return
			}
			for _, advice := range regexp.MustCompile(`"git ([^"]+)"`).FindAllStringSubmatch(err.Error(), -1) {
				run(strings.ReplaceAll(advice[1], "BRANCH", "main"))
			}
			if _, err := open(t, clone).CheckCurrent(t.Context(), Token{}); err != nil {
				t.Errorf("after following the advice: %v", err)
			}
		})
	}
}

func TestAnInterruptedCheckDoesNotPass(t *testing.T) {
	_, clone := newClone(t)
	ctx, interrupt := context.WithCancel(t.Context())
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { interrupt() }))
	defer server.Close()
	gittest.Run(t, clone, "remote", "set-url", "origin", server.URL)
	if _, err := open(t, clone).CheckCurrent(ctx, Token{}); !errors.Is(err, context.Canceled) {
		t.Errorf("CheckCurrent() = %v", err)
	}
}

func parse(t *testing.T, address string) *url.URL {
	u, err := url.Parse(address)
	if err != nil {
		t.Fatal(err)
	}
	return u
}

func TestATokenIsForItsOwnHost(t *testing.T) {
	for pair, want := range map[string]bool{
		"https://api.github.example https://github.example/a/b":         true,
		"https://git.example/api/v4 https://job:pw@GIT.example:443/a/b": true,
		"https://git.example/api/v4 http://git.example/a/b":             false,
		"https://git.example/api/v4 https://git.example:8443/a/b":       false,
		"https://git.example/api/v4 https://pages.git.example/a/b":      false,
		"https://git.example/api/v4 https://git.example.test/a/b":       false,
		"https://git.firm.example/api/v4 https://firm.example/a/b":      false,
	} {
		api, remote, _ := strings.Cut(pair, " ")
		if got := (Token{API: parse(t, api), Secret: "s"}).isFor(parse(t, remote)); got != want {
			t.Errorf("a token of %s is for %s: %v, want %v", api, remote, got, want)
		}
	}
}

// wrapGit puts a git on the PATH that runs the real one with a variable set.
func wrapGit(t *testing.T, name, value string) {
	program, err := exec.LookPath("git")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	script := fmt.Sprintf("#!/bin/sh\n%s='%s' exec '%s' \"$@\"\n", name, value, program)
	if err := os.WriteFile(filepath.Join(dir, "git"), []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
}

func TestAGitThatIgnoresOurSettingsIsNamed(t *testing.T) {
	_, clone := newClone(t)
	wrapGit(t, "GIT_CONFIG_COUNT", "0")
	if _, err := open(t, clone).Copy(t.Context(), Token{}); !errors.Is(err, errOldGit) {
		t.Errorf("Copy() = %v", err)
	}
}

func TestSigningInToOrigin(t *testing.T) {
	for name, test := range map[string]struct {
		userInAddress, accepted string
		tokenIsOfAnotherHost    bool
		asked                   bool
	}{
		"with the token":                     {accepted: "s3cret-token", asked: true},
		"with the token, before the address": {userInAddress: "job:s3cret-job@", accepted: "s3cret-token", asked: true},
		"with the address, after the token":  {userInAddress: "job:s3cret-job@", accepted: "s3cret-job", asked: true},
		"never with another host's token":    {accepted: "s3cret-token", tokenIsOfAnotherHost: true},
		"refused":                            {userInAddress: "job:s3cret-job@", accepted: "other"},
	} {
		t.Run(name, func(t *testing.T) {
			origin, clone := newClone(t)
			gittest.Commit(t, origin, "README", "2")
			repositories := gittest.Handler(t, origin)
			server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
				if _, password, _ := r.BasicAuth(); password != test.accepted {
					http.Error(w, "wrong: "+password, http.StatusForbidden)
					return
				}
				repositories.ServeHTTP(w, r)
			}))
			defer server.Close()
			gittest.Run(t, clone, "remote", "set-url", "origin", strings.Replace(server.URL, "://", "://"+test.userInAddress, 1)+"/.git")
			token := Token{API: parse(t, server.URL+"/api"), User: "bot", Secret: "s3cret-token"}
			if test.tokenIsOfAnotherHost {
				token.API = parse(t, "http://git.example/api")
			}
			log := filepath.Join(t.TempDir(), "processes")
			wrapGit(t, "GIT_TRACE", log)

			warning, err := open(t, clone).CheckCurrent(t.Context(), token)
			if (err != nil) != test.asked || (warning == "") != test.asked {
				t.Errorf("CheckCurrent() = %q, %v", warning, err)
			}
			processes, _ := os.ReadFile(log)
			if seen := warning + string(processes); strings.Contains(seen, "s3cret") || !strings.Contains(seen, "remote-http") {
				t.Errorf("the warning and the processes:\n%s", seen)
			}
		})
	}
}
