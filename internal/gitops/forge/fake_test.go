package forge

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"terraform-provider-marketplace/internal/dev/gitea"
	"terraform-provider-marketplace/internal/dev/gittest"
)

const fakeToken = "s3cret-t0ken"

// fake is a Git host with one repository. Its methods are those of gitea.Repository.
type fake struct {
	t      *testing.T
	server *httptest.Server
	// bare is the repository that it serves.
	bare        string
	environment []string
	// bot is the account that the token writes as.
	bot string

	mu       sync.Mutex
	requests []*fakeRequest
	comments []*fakeComment
	calls    []string
	// before may answer in the host's place.
	before func(http.ResponseWriter, *http.Request) (answered bool)
}

type fakeRequest struct {
	gitea.Request
	base, mergedHead string
	fromFork         bool
}

type fakeComment struct {
	gitea.Comment
	id, number int
}

type object map[string]any

// newFake serves Git, and the API at prefix to those who show the token in the header.
func newFake(t *testing.T, prefix, header, value string, routes func(*fake) map[string]http.HandlerFunc) *fake {
	root := t.TempDir()
	f := &fake{t: t, bare: filepath.Join(root, "lists.git"), bot: gitea.Bot}
	gittest.Run(t, root, "init", "--bare", "--template=", f.bare)
	git, api := gittest.Handler(t, root), http.NewServeMux()
	for route, handler := range routes(f) {
		api.Handle(strings.Replace(route, " ", " "+prefix, 1), handler)
	}
	f.server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		f.mu.Lock()
		f.calls = append(f.calls, r.Method+" "+r.URL.Path)
		before := f.before
		f.mu.Unlock()
		_, password, _ := r.BasicAuth()
		switch isAPI := strings.HasPrefix(r.URL.Path, prefix); {
		case before != nil && before(w, r):
		case isAPI && r.Header.Get(header) == value:
			f.mu.Lock()
			defer f.mu.Unlock()
			api.ServeHTTP(w, r)
		case !isAPI && password == fakeToken && len(r.Header.Values("Authorization")) == 1:
			git.ServeHTTP(w, r)
		default:
			answer(w, http.StatusUnauthorized, object{"message": "Bad credentials"})
		}
	}))
	t.Cleanup(f.server.Close)
	return f
}

func (f *fake) intercept(before func(http.ResponseWriter, *http.Request) bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.before = before
}

func (f *fake) countCalls(prefix string) (count int) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, call := range f.calls {
		if strings.HasPrefix(call, prefix) {
			count++
		}
	}
	return count
}

func answer(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body)
}

// answerPage gives two items at a time, and lets link point to the next page.
func answerPage(w http.ResponseWriter, r *http.Request, items []object, link func(page string)) {
	page, _ := strconv.Atoi(r.FormValue("page"))
	page = max(page, 1)
	if 2*page < len(items) {
		link(strconv.Itoa(page + 1))
	}
	answer(w, http.StatusOK, append([]object{}, items[min(2*page-2, len(items)):min(2*page, len(items))]...))
}

func fieldsOf(r *http.Request) (fields map[string]string) {
	_ = json.NewDecoder(r.Body).Decode(&fields)
	return fields
}

func pathNumber(r *http.Request, name string) int {
	number, _ := strconv.Atoi(r.PathValue(name))
	return number
}

func (f *fake) addRequest(branch, base, title, body string) *fakeRequest {
	number := len(f.requests) + 1
	f.requests = append(f.requests, &fakeRequest{base: base, Request: gitea.Request{
		Number: number, State: "open", Branch: branch, Title: title, Body: body, URL: fmt.Sprint("https://git.example.com/requests/", number),
	}})
	return f.requests[number-1]
}

func (f *fake) addComment(number int, author, body string) *fakeComment {
	c := &fakeComment{id: len(f.comments) + 1, number: number, Comment: gitea.Comment{Author: author, Body: body}}
	f.comments = append(f.comments, c)
	return c
}

func (f *fake) Environment() []string { return f.environment }

func (f *fake) Git(dir string, args ...string) string {
	f.t.Helper()
	return gittest.Run(f.t, dir, append([]string{"-c", "url." + f.bare + ".insteadOf=" + f.address()}, args...)...)
}

func (f *fake) address() string { return f.server.URL + "/lists.git" }

func (f *fake) File(branch, path string) string {
	f.t.Helper()
	content, err := exec.Command("git", "-C", f.bare, "cat-file", "blob", branch+":"+path).Output()
	if err != nil {
		f.t.Fatalf("%s has no %s", branch, path)
	}
	return string(content)
}

func (f *fake) Requests() (requests []gitea.Request) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, r := range f.requests {
		requests = append(requests, r.Request)
	}
	return requests
}

func (f *fake) Open(branch, title string) int {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.addRequest(branch, "main", title, "").Number
}

func (f *fake) OpenFromFork(branch string) int {
	number := f.Open(branch, "From a fork")
	f.change(number, func(r *fakeRequest) { r.fromFork = true })
	return number
}

func (f *fake) change(number int, change func(*fakeRequest)) {
	f.mu.Lock()
	defer f.mu.Unlock()
	change(f.requests[number-1])
}

func (f *fake) Close(number int) { f.change(number, func(r *fakeRequest) { r.State = "closed" }) }

// inClone runs Git's commands, whose words hold no spaces, as the host would.
func (f *fake) inClone(branch string, commands ...string) {
	dir := f.t.TempDir()
	gittest.Run(f.t, dir, "clone", "--branch", branch, f.bare, ".")
	for _, command := range commands {
		gittest.Run(f.t, dir, strings.Fields(command)...)
	}
}

func (f *fake) UpdateBranch(number int, style gitea.Style) {
	f.inClone(f.Requests()[number-1].Branch, string(style)+" origin/main", "push --force")
}

func (f *fake) Merge(number int, style gitea.Style) {
	f.change(number, func(r *fakeRequest) {
		r.State, r.mergedHead = "merged", gittest.Run(f.t, f.bare, "rev-parse", r.Branch)
		f.inClone(r.Branch, append(map[gitea.Style][]string{
			gitea.Merge:  {"switch main", "merge --no-ff --no-edit " + r.Branch},
			gitea.Squash: {"switch main", "merge --squash " + r.Branch, "commit --no-edit"},
			gitea.Rebase: {"-c user.name=host rebase --force-rebase origin/main"},
		}[style], "push origin HEAD:main")...)
	})
}

func (f *fake) Comment(number int, text string) { f.commentAs(gitea.Person, number, text) }

func (f *fake) commentAs(author string, number int, text string) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.addComment(number, author, text)
}

func (f *fake) Comments(number int) (comments []gitea.Comment) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, c := range f.commentsOn(number) {
		comments = append(comments, c.Comment)
	}
	return comments
}

func (f *fake) commentsOn(number int) []*fakeComment {
	return slices.DeleteFunc(slices.Clone(f.comments), func(c *fakeComment) bool { return c.number != number })
}
