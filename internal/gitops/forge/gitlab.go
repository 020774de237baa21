package forge

import (
	"context"
	"fmt"
	"log/slog"
	"net/url"

	gitlab "gitlab.com/gitlab-org/api/client-go/v3"

	"terraform-provider-marketplace/internal/gitops/checkout"
)

// gitLab is a project on GitLab.
type gitLab struct {
	settings settings
	api      *url.URL
	client   *gitlab.Client
	project  string
}

func newGitLab(s settings) (Host, error) {
	api, err := s.address()
	if err != nil {
		return nil, err
	}
	client, err := gitlab.NewClient(s.secret.value, gitlab.WithURLWarningLogger(slog.New(slog.DiscardHandler)),
		gitlab.WithBaseURL(api.String()), gitlab.WithHTTPClient(newClient(api)), gitlab.WithoutRetries())
	return &gitLab{settings: s, api: api, client: client, project: s.repository.value}, err
}

func (h *gitLab) token() checkout.Token {
	return checkout.Token{API: h.api, User: "oauth2", Secret: h.settings.secret.value}
}

func (h *gitLab) explain(err error) error {
	return h.settings.explain(err, "It needs the Developer role, and the scopes api and write_repository")
}

func (h *gitLab) ownComments(ctx context.Context, number int) ([]comment, error) {
	self, _, err := h.client.Users.CurrentUser(gitlab.WithContext(ctx))
	if err != nil {
		return nil, h.explain(err)
	}
	options := &gitlab.ListMergeRequestNotesOptions{ListOptions: gitlab.ListOptions{PerPage: pageSize}, OrderBy: new("created_at"), Sort: new("asc")}
	notes, err := gitlab.ScanAndCollect(func(page gitlab.PaginationOptionFunc) ([]*gitlab.Note, *gitlab.Response, error) {
		return h.client.Notes.ListMergeRequestNotes(h.project, int64(number), options, page, gitlab.WithContext(ctx))
	})
	var own []comment
	for _, note := range notes {
		if note.Author.ID == self.ID && !note.System {
			own = append(own, comment{note.ID, note.Body})
		}
	}
	return own, h.explain(err)
}

func (h *gitLab) addComment(ctx context.Context, number int, body postable) error {
	_, _, err := h.client.Notes.CreateMergeRequestNote(h.project, int64(number), &gitlab.CreateMergeRequestNoteOptions{Body: new(string(body))}, gitlab.WithContext(ctx))
	return h.explain(err)
}

func (h *gitLab) editComment(ctx context.Context, number int, id int64, body postable) error {
	_, _, err := h.client.Notes.UpdateMergeRequestNote(h.project, int64(number), id, &gitlab.UpdateMergeRequestNoteOptions{Body: new(string(body))}, gitlab.WithContext(ctx))
	return h.explain(err)
}

func (h *gitLab) newestRequest(ctx context.Context, branch string, state requestState) (*request, error) {
	options := &gitlab.ListProjectMergeRequestsOptions{ListOptions: gitlab.ListOptions{PerPage: pageSize}, State: new("opened"), SourceBranch: &branch}
	if state == stateMerged {
		options.State = new("merged")
	}
	for merge, err := range gitlab.Scan2(func(page gitlab.PaginationOptionFunc) ([]*gitlab.BasicMergeRequest, *gitlab.Response, error) {
		return h.client.MergeRequests.ListProjectMergeRequests(h.project, options, page, gitlab.WithContext(ctx))
	}) {
		if err != nil {
			return nil, h.explain(err)
		}
		// The filter also lets a fork's branch of that name through.
		if merge.SourceBranch == branch && merge.SourceProjectID == merge.TargetProjectID {
			return fromMergeRequest(merge), nil
		}
	}
	return nil, nil
}

func fromMergeRequest(merge *gitlab.BasicMergeRequest) *request {
	return &request{
		number: int(merge.IID), url: merge.WebURL, base: merge.TargetBranch,
		head: merge.SHA, headRef: fmt.Sprintf("refs/merge-requests/%d/head", merge.IID),
	}
}

func (h *gitLab) openRequest(ctx context.Context, branch, base, title string, body postable) (*request, error) {
	merge, _, err := h.client.MergeRequests.CreateMergeRequest(h.project, &gitlab.CreateMergeRequestOptions{
		Title: &title, Description: new(string(body)), SourceBranch: &branch, TargetBranch: &base,
	}, gitlab.WithContext(ctx))
	if err != nil {
		return nil, h.explain(err)
	}
	return fromMergeRequest(&merge.BasicMergeRequest), nil
}

func (h *gitLab) editRequest(ctx context.Context, number int, body postable) error {
	return h.update(ctx, number, &gitlab.UpdateMergeRequestOptions{Description: new(string(body))})
}

func (h *gitLab) closeRequest(ctx context.Context, number int) error {
	return h.update(ctx, number, &gitlab.UpdateMergeRequestOptions{StateEvent: new("close")})
}

func (h *gitLab) update(ctx context.Context, number int, change *gitlab.UpdateMergeRequestOptions) error {
	_, _, err := h.client.MergeRequests.UpdateMergeRequest(h.project, int64(number), change, gitlab.WithContext(ctx))
	return h.explain(err)
}
