package forge

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/dev/gitea"
)

const workflowBot = "github-actions[bot]"

// newFakeGitHub plays GitHub's REST API for a workflow's token.
func newFakeGitHub(t *testing.T) *fake {
	f := newFake(t, "/api/v3", "Authorization", "Bearer "+fakeToken, gitHubRoutes)
	f.bot = workflowBot
	f.environment = []string{"GITHUB_API_URL=" + f.server.URL + "/api/v3", "GITHUB_REPOSITORY=firm/lists", "GH_TOKEN=" + fakeToken}
	return f
}

func gitHubRoutes(f *fake) map[string]http.HandlerFunc {
	comment := func(c *fakeComment) object {
		user := object{"login": c.Author, "type": "User"}
		if strings.HasSuffix(c.Author, "[bot]") {
			user["type"] = "Bot"
		}
		return object{"id": c.id, "body": c.Body, "user": user}
	}
	pull := func(r *fakeRequest) object {
		head := object{"ref": r.Branch, "sha": r.mergedHead, "repo": object{"full_name": "Firm/lists"}}
		if r.fromFork {
			head["repo"] = object{"full_name": "Firm/lists-fork"}
		}
		p := object{"number": r.Number, "html_url": r.URL, "head": head, "base": object{"ref": r.base, "repo": object{"full_name": "Firm/lists"}}}
		if r.State == "merged" {
			p["merged_at"] = "2026-01-02T03:04:05Z"
		}
		return p
	}
	page := func(w http.ResponseWriter, r *http.Request, items []object) {
		answerPage(w, r, items, func(next string) {
			w.Header().Set("Link", "<"+f.server.URL+r.URL.Path+"?page="+next+`>; rel="next"`)
		})
	}
	return map[string]http.HandlerFunc{
		"GET /user": func(w http.ResponseWriter, _ *http.Request) {
			answer(w, http.StatusForbidden, object{"message": "Resource not accessible by integration"})
		},
		"GET /repos/firm/lists/issues/{number}/comments": func(w http.ResponseWriter, r *http.Request) {
			var items []object
			for _, c := range f.commentsOn(pathNumber(r, "number")) {
				items = append(items, comment(c))
			}
			page(w, r, items)
		},
		"POST /repos/firm/lists/issues/{number}/comments": func(w http.ResponseWriter, r *http.Request) {
			answer(w, http.StatusCreated, comment(f.addComment(pathNumber(r, "number"), f.bot, fieldsOf(r)["body"])))
		},
		"PATCH /repos/firm/lists/issues/comments/{id}": func(w http.ResponseWriter, r *http.Request) {
			c := f.comments[pathNumber(r, "id")-1]
			c.Body = fieldsOf(r)["body"]
			answer(w, http.StatusOK, comment(c))
		},
		"GET /repos/firm/lists/pulls": func(w http.ResponseWriter, r *http.Request) {
			var items []object
			for _, request := range slices.Backward(f.requests) {
				if r.FormValue("head") == "firm:"+request.Branch && (request.State == "open") == (r.FormValue("state") == "open") {
					items = append(items, pull(request))
				}
			}
			page(w, r, items)
		},
		"POST /repos/firm/lists/pulls": func(w http.ResponseWriter, r *http.Request) {
			fields := fieldsOf(r)
			answer(w, http.StatusCreated, pull(f.addRequest(fields["head"], fields["base"], fields["title"], fields["body"])))
		},
		"PATCH /repos/firm/lists/pulls/{number}": func(w http.ResponseWriter, r *http.Request) {
			request, fields := f.requests[pathNumber(r, "number")-1], fieldsOf(r)
			if body, given := fields["body"]; given {
				request.Body = body
			}
			if state, given := fields["state"]; given {
				request.State = state
			}
			answer(w, http.StatusOK, pull(request))
		},
	}
}

// newFakeGitLab plays GitLab's REST API for a project access token.
func newFakeGitLab(t *testing.T) *fake {
	f := newFake(t, "/api/v4", "Private-Token", fakeToken, gitLabRoutes)
	f.environment = []string{"CI_API_V4_URL=" + f.server.URL + "/api/v4", "CI_PROJECT_ID=7", "GITLAB_TOKEN=" + fakeToken}
	return f
}

func gitLabRoutes(f *fake) map[string]http.HandlerFunc {
	accounts := map[string]int{gitea.Person: 1, gitea.Bot: 2}
	states := map[string]string{"open": "opened", "closed": "closed", "merged": "merged"}
	note := func(c *fakeComment) object {
		return object{"id": c.id, "body": c.Body, "author": object{"id": accounts[c.Author]}}
	}
	merge := func(r *fakeRequest) object {
		m := object{
			"id": 900 + r.Number, "iid": r.Number, "web_url": r.URL, "sha": r.mergedHead,
			"source_branch": r.Branch, "target_branch": r.base, "source_project_id": 7, "target_project_id": 7,
		}
		if r.fromFork {
			m["source_project_id"] = 8
		}
		return m
	}
	page := func(w http.ResponseWriter, r *http.Request, items []object) {
		answerPage(w, r, items, func(next string) { w.Header().Set("X-Next-Page", next) })
	}
	// text fails the test at what GitLab would run as a quick action.
	text := func(markdown string) string {
		if strings.Contains("\n"+strings.ReplaceAll(markdown, "\r", ""), "\n/") {
			f.t.Errorf("GitLab was sent a quick action: %q", markdown)
		}
		return markdown
	}
	return map[string]http.HandlerFunc{
		"GET /user": func(w http.ResponseWriter, _ *http.Request) { answer(w, http.StatusOK, object{"id": accounts[f.bot]}) },
		"GET /projects/7/merge_requests/{number}/notes": func(w http.ResponseWriter, r *http.Request) {
			var items []object
			for _, c := range f.commentsOn(pathNumber(r, "number")) {
				items = append(items, note(c))
			}
			if r.FormValue("sort") != "asc" {
				slices.Reverse(items)
			}
			page(w, r, items)
		},
		"POST /projects/7/merge_requests/{number}/notes": func(w http.ResponseWriter, r *http.Request) {
			answer(w, http.StatusCreated, note(f.addComment(pathNumber(r, "number"), f.bot, text(fieldsOf(r)["body"]))))
		},
		"PUT /projects/7/merge_requests/{number}/notes/{id}": func(w http.ResponseWriter, r *http.Request) {
			c := f.comments[pathNumber(r, "id")-1]
			c.Body = text(fieldsOf(r)["body"])
			answer(w, http.StatusOK, note(c))
		},
		"GET /projects/7/merge_requests": func(w http.ResponseWriter, r *http.Request) {
			var items []object
			for _, request := range slices.Backward(f.requests) {
				if r.FormValue("source_branch") == request.Branch && r.FormValue("state") == states[request.State] {
					items = append(items, merge(request))
				}
			}
			page(w, r, items)
		},
		"POST /projects/7/merge_requests": func(w http.ResponseWriter, r *http.Request) {
			fields := fieldsOf(r)
			answer(w, http.StatusCreated, merge(f.addRequest(fields["source_branch"], fields["target_branch"], fields["title"], text(fields["description"]))))
		},
		"PUT /projects/7/merge_requests/{number}": func(w http.ResponseWriter, r *http.Request) {
			request, fields := f.requests[pathNumber(r, "number")-1], fieldsOf(r)
			if description, given := fields["description"]; given {
				request.Body = text(description)
			}
			if fields["state_event"] == "close" {
				request.State = "closed"
			}
			answer(w, http.StatusOK, merge(request))
		},
	}
}
