package forge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"

	"github.com/google/go-github/v93/github"

	"terraform-provider-marketplace/internal/gitops/checkout"
)

// gitHub is a repository on GitHub, its Enterprise Server, Gitea or Forgejo.
type gitHub struct {
	settings    settings
	api         *url.URL
	client      *github.Client
	owner, name string
}

var ownerAndName = regexp.MustCompile(`^([\w.-]+)/([\w.-]+)$`)

func newGitHub(s settings) (Host, error) {
	api, err := s.address()
	if err != nil {
		return nil, err
	}
	parts := ownerAndName.FindStringSubmatch(s.repository.value)
	if parts == nil {
		return nil, fmt.Errorf("%s does not name a repository. Write it as OWNER/NAME", s.repository.name)
	}
	client, err := github.NewClient(github.WithHTTPClient(newClient(api)), github.WithURLs(new(api.String()), nil),
		github.WithAuthToken(s.secret.value), github.WithDisableRateLimitCheck())
	return &gitHub{settings: s, api: api, client: client, owner: parts[1], name: parts[2]}, err
}

func (h *gitHub) token() checkout.Token {
	return checkout.Token{API: h.api, User: "x-access-token", Secret: h.settings.secret.value}
}

func (h *gitHub) explain(err error) error {
	return h.settings.explain(err, `On GitHub a job needs "pull-requests: write", and one for a fork's request can only read. `+
		`The drift request also needs "contents: write", and the repository's setting that lets Actions create pull requests. `+
		`On Gitea a token needs the scopes write:repository, write:issue and read:user`)
}

// isSelf returns the test for whether an account is the token's.
func (h *gitHub) isSelf(ctx context.Context) (func(*github.User) bool, error) {
	self, _, err := h.client.Users.Get(ctx, "")
	// The token of a workflow or an app may not ask, and writes as a bot. Gitea has no
	// bots, and names the scope that is missing.
	if refused, ok := errors.AsType[*refusal](err); ok && refused.status == http.StatusForbidden && !refused.rateLimited && !strings.Contains(refused.reason, "scope") {
		return func(u *github.User) bool { return u.GetType() == "Bot" }, nil
	}
	if err == nil && self.GetLogin() == "" {
		err = errNotTheAPI
	}
	// A firm that moves to a token of its own keeps the comments of its workflows.
	return func(u *github.User) bool {
		return u.GetLogin() == self.GetLogin() || u.GetLogin() == "github-actions[bot]"
	}, err
}

func (h *gitHub) ownComments(ctx context.Context, number int) ([]comment, error) {
	isSelf, err := h.isSelf(ctx)
	if err != nil {
		return nil, h.explain(err)
	}
	var own []comment
	options := &github.IssueListCommentsOptions{ListOptions: github.ListOptions{PerPage: pageSize}}
	for c, err := range h.client.Issues.ListCommentsIter(ctx, h.owner, h.name, number, options) {
		if err != nil {
			return nil, h.explain(h.orMissing(ctx, number, err))
		}
		if isSelf(c.GetUser()) {
			own = append(own, comment{c.GetID(), c.GetBody()})
		}
	}
	return own, nil
}

// orMissing looks behind a 500, which is Gitea's answer for the comments of no request.
func (h *gitHub) orMissing(ctx context.Context, number int, err error) error {
	if statusOf(err) == http.StatusInternalServerError {
		if _, _, missing := h.client.PullRequests.Get(ctx, h.owner, h.name, number); statusOf(missing) == http.StatusNotFound {
			return missing
		}
	}
	return err
}

func (h *gitHub) addComment(ctx context.Context, number int, body postable) error {
	_, _, err := h.client.Issues.CreateComment(ctx, h.owner, h.name, number, github.IssueCommentRequest{Body: string(body)})
	return h.explain(err)
}

func (h *gitHub) editComment(ctx context.Context, _ int, id int64, body postable) error {
	_, _, err := h.client.Issues.UpdateComment(ctx, h.owner, h.name, id, github.IssueCommentRequest{Body: string(body)})
	return h.explain(err)
}

func (h *gitHub) newestRequest(ctx context.Context, branch string, state requestState) (*request, error) {
	options := &github.PullRequestListOptions{State: "open", Head: h.owner + ":" + branch, ListOptions: github.ListOptions{PerPage: pageSize}}
	if state == stateMerged {
		options.State = "closed"
	}
	for pull, err := range h.client.PullRequests.ListIter(ctx, h.owner, h.name, options) {
		if err != nil {
			return nil, h.explain(err)
		}
		// Gitea ignores the filter, and on GitHub a fork can have the same owner.
		home := cmp.Or(pull.GetBase().GetRepo().GetFullName(), h.settings.repository.value)
		if pull.GetHead().GetRef() == branch && strings.EqualFold(pull.GetHead().GetRepo().GetFullName(), home) &&
			(state == stateOpen || pull.MergedAt != nil) {
			return fromPull(pull), nil
		}
	}
	return nil, nil
}

func fromPull(pull *github.PullRequest) *request {
	return &request{
		number: pull.GetNumber(), url: pull.GetHTMLURL(), base: pull.GetBase().GetRef(),
		head: pull.GetHead().GetSHA(), headRef: fmt.Sprintf("refs/pull/%d/head", pull.GetNumber()),
	}
}

func (h *gitHub) openRequest(ctx context.Context, branch, base, title string, body postable) (*request, error) {
	pull, _, err := h.client.PullRequests.Create(ctx, h.owner, h.name, github.CreatePullRequest{Title: &title, Head: branch, Base: base, Body: new(string(body))})
	if err == nil && pull.GetNumber() == 0 {
		err = errNotTheAPI
	}
	return fromPull(pull), h.explain(err)
}

func (h *gitHub) editRequest(ctx context.Context, number int, body postable) error {
	_, _, err := h.client.PullRequests.Edit(ctx, h.owner, h.name, number, &github.PullRequest{Body: new(string(body))})
	return h.explain(err)
}

func (h *gitHub) closeRequest(ctx context.Context, number int) error {
	_, _, err := h.client.PullRequests.Edit(ctx, h.owner, h.name, number, &github.PullRequest{State: new("closed")})
	return h.explain(err)
}
