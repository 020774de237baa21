package publisher

import (
	"errors"
	"net/http"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
)

// send sends a step's requests up to the first that fails.
func (a *applier) send(step reconcile.Step, rows [][]mpclient.Row, failures int) reconcile.Outcome {
	ctx := a.contextOf(step)
	for i, request := range step.Requests {
		if err := ctx.Err(); err != nil {
			return reconcile.Outcome{Accepted: i, Verdict: reconcile.NotSent, Err: err}
		}
		a.noteRepeated(step, request)
		if step.Deletes() {
			if err := a.client.DeleteRow(ctx, a.name, request[0].Identity); err != nil {
				return reconcile.Outcome{Accepted: i, Verdict: verdictOnDeletion(err), Err: err}
			}
		} else if err := a.client.AddRows(ctx, a.name, rows[i]); err != nil {
			// A batch is cheap to halve, while one row gets all its tries.
			repeated := failures >= a.client.MaxRetries() || i == 0 && failures > 0 && len(request) > 1
			return reconcile.Outcome{Accepted: i, Verdict: verdictOnPost(err, repeated), Err: err}
		}
	}
	return reconcile.Outcome{Accepted: len(step.Requests)}
}

func verdictOnPost(err error, repeated bool) reconcile.Verdict {
	switch status := mpclient.Status(err); {
	case status == http.StatusInternalServerError && repeated:
		return reconcile.Crashed
	case mpclient.IsUnclear(err):
		return reconcile.Unclear
	case isRefusal(err) && status != http.StatusForbidden && status != http.StatusMethodNotAllowed:
		return reconcile.Refused
	}
	return reconcile.NotSent
}

func verdictOnDeletion(err error) reconcile.Verdict {
	switch {
	case mpclient.IsUnclear(err):
		return reconcile.Unclear
	case mpclient.Status(err) == http.StatusNotFound:
		return reconcile.NotFound
	case mpclient.IsRouteMissing(err):
		return reconcile.NoRoute
	case isRefusal(err):
		return reconcile.Refused
	}
	return reconcile.NotSent
}

// isRefusal reports whether the server may have refused the request for its rows.
func isRefusal(err error) bool {
	status := mpclient.Status(err)
	return status >= http.StatusBadRequest && status < http.StatusInternalServerError && status != http.StatusUnauthorized &&
		!mpclient.IsTransient(err) && !errors.Is(err, mpclient.ErrSignIn) && !errors.Is(err, mpclient.ErrProxy)
}
