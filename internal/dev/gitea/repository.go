package gitea

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/dev/gittest"
)

// Repository is a private repository whose default branch is main. Its methods act as
// the person, and fail the test if Gitea refuses.
type Repository struct {
	// Address is for Git, and holds no credentials.
	Address string

	t      testing.TB
	server *Server
	name   string
}

// NewRepository makes an empty repository.
func (s *Server) NewRepository(t testing.TB) *Repository {
	t.Helper()
	name := fmt.Sprint("lists-", s.repositories.Add(1))
	s.must(t, Person, "POST /user/repos", object{"name": name, "private": true, "default_branch": "main"}, nil)
	r := &Repository{t: t, server: s, name: Person + "/" + name, Address: s.URL + "/" + Person + "/" + name + ".git"}
	r.must("PUT", "/collaborators/"+Bot, object{"permission": "write"}, nil)
	return r
}

func (r *Repository) route(method, path string) string { return method + " /repos/" + r.name + path }

func (r *Repository) must(method, path string, body object, result any) {
	r.t.Helper()
	r.server.must(r.t, Person, r.route(method, path), body, result)
}

// insist repeats a call that Gitea refuses until it has caught up with a push.
func (r *Repository) insist(method, path string, body object, result any) {
	r.t.Helper()
	eventually(r.t, func() error { return r.server.call(Person, r.route(method, path), body, result) })
}

// Environment is what a runner gives a job, with the bot's token.
func (r *Repository) Environment() []string {
	return []string{"GITHUB_API_URL=" + r.server.URL + "/api/v1", "GITHUB_REPOSITORY=" + r.name, "GITHUB_TOKEN=" + r.server.BotToken}
}

// Git runs git in dir, signed in and with none of the user's settings, and returns its trimmed output.
func (r *Repository) Git(dir string, args ...string) string {
	r.t.Helper()
	return gittest.Run(r.t, dir, append([]string{"-c", "http.extraHeader=Authorization: token " + r.server.PersonToken}, args...)...)
}

// File returns a file's content on a branch.
func (r *Repository) File(branch, path string) string {
	r.t.Helper()
	var file struct{ Content string }
	r.insist("GET", "/contents/"+path+"?ref="+url.QueryEscape(branch), nil, &file)
	content, err := base64.StdEncoding.DecodeString(file.Content)
	if err != nil {
		r.t.Fatal(err)
	}
	return string(content)
}

// Request is a pull request.
type Request struct {
	Number int
	// State is open, closed or merged.
	State                    string
	Branch, Title, Body, URL string
}

// Requests returns the first 50 pull requests, oldest first.
func (r *Repository) Requests() []Request {
	r.t.Helper()
	var pulls []struct {
		Number             int
		State, Title, Body string
		URL                string `json:"html_url"`
		Merged             bool
		Head               struct{ Label string }
	}
	r.must("GET", "/pulls?state=all&sort=oldest&limit=50", nil, &pulls)
	var requests []Request
	for _, p := range pulls {
		if p.Merged {
			p.State = "merged"
		}
		requests = append(requests, Request{Number: p.Number, State: p.State, Branch: p.Head.Label, Title: p.Title, Body: p.Body, URL: p.URL})
	}
	slices.SortFunc(requests, func(a, b Request) int { return cmp.Compare(a.Number, b.Number) })
	return requests
}

// Open opens a pull request from a branch into main, and returns its number.
func (r *Repository) Open(branch, title string) int {
	r.t.Helper()
	var pull struct{ Number int }
	r.insist("POST", "/pulls", object{"head": branch, "base": "main", "title": title}, &pull)
	return pull.Number
}

// OpenFromFork opens a pull request from a branch of a new fork, and returns its number.
func (r *Repository) OpenFromFork(branch string) int {
	r.t.Helper()
	r.server.must(r.t, Bot, r.route("POST", "/forks"), object{}, nil)
	fork := Bot + strings.TrimPrefix(r.name, Person)
	eventually(r.t, func() error {
		return r.server.call(Bot, "POST /repos/"+fork+"/contents/forked.txt", object{"new_branch": branch, "content": "Cg=="}, nil)
	})
	return r.Open(Bot+":"+branch, "From a fork")
}

// Style is a way to join two branches.
type Style string

// The styles. A branch cannot be updated by Squash.
const (
	Merge  Style = "merge"
	Rebase Style = "rebase"
	Squash Style = "squash"
)

// UpdateBranch presses "Update branch" on a request.
func (r *Repository) UpdateBranch(number int, style Style) {
	r.t.Helper()
	r.insist("POST", fmt.Sprintf("/pulls/%d/update?style=%s", number, style), nil, nil)
}

// Merge merges a request, and keeps its branch.
func (r *Repository) Merge(number int, style Style) {
	r.t.Helper()
	// Gitea moves the request's own ref in the background, and the merge ends that.
	eventually(r.t, func() error {
		var pull struct{ Head struct{ Ref string } }
		r.must("GET", fmt.Sprint("/pulls/", number), nil, &pull)
		refs := strings.Fields(r.Git("", "ls-remote", r.Address, "refs/heads/"+pull.Head.Ref, fmt.Sprintf("refs/pull/%d/head", number)))
		if len(refs) == 4 && refs[0] != refs[2] {
			return fmt.Errorf("request %d is behind its branch: %s", number, refs)
		}
		return nil
	})
	r.insist("POST", fmt.Sprintf("/pulls/%d/merge", number), object{"Do": style}, nil)
}

// Close closes a request, and keeps its branch.
func (r *Repository) Close(number int) {
	r.t.Helper()
	r.must("PATCH", fmt.Sprint("/pulls/", number), object{"state": "closed"}, nil)
}

// Comment is a comment on a request.
type Comment struct{ Author, Body string }

// Comment writes a comment on a request.
func (r *Repository) Comment(number int, text string) {
	r.t.Helper()
	r.must("POST", fmt.Sprintf("/issues/%d/comments", number), object{"body": text}, nil)
}

// Comments returns a request's comments, oldest first.
func (r *Repository) Comments(number int) []Comment {
	r.t.Helper()
	var found []struct {
		User struct{ Login string }
		Body string
	}
	r.must("GET", fmt.Sprintf("/issues/%d/comments", number), nil, &found)
	var comments []Comment
	for _, c := range found {
		comments = append(comments, Comment{c.User.Login, c.Body})
	}
	return comments
}
