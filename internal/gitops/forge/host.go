// Package forge keeps a plan's comment and the drift request on a Git host. One adapter
// speaks to GitHub, Gitea and Forgejo, and another to GitLab.
package forge

import (
	"context"

	"terraform-provider-marketplace/internal/gitops/checkout"
)

// Host is one repository on a Git host. FromEnvironment makes it.
type Host interface {
	token() checkout.Token

	// ownComments returns the comments on a request that the token's account wrote, oldest first.
	ownComments(ctx context.Context, number int) ([]comment, error)
	addComment(ctx context.Context, number int, body postable) error
	editComment(ctx context.Context, number int, id int64, body postable) error

	// newestRequest returns the newest request from a branch of the repository itself, or nil.
	newestRequest(ctx context.Context, branch string, state requestState) (*request, error)
	openRequest(ctx context.Context, branch, base, title string, body postable) (*request, error)
	editRequest(ctx context.Context, number int, body postable) error
	closeRequest(ctx context.Context, number int) error
}

type comment struct {
	id   int64
	body string
}

// request is a pull request, or GitLab's merge request.
type request struct {
	number    int
	url, base string
	// head is the request's last commit, as the API gives it. Gitea can give the branch's
	// tip even after the merge, so headRef, where origin has it, is believed first.
	head, headRef string
}

type requestState int

const (
	stateOpen requestState = iota
	stateMerged
)

// pageSize is the most that GitHub and GitLab give at once.
const pageSize = 100
