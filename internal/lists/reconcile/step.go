package reconcile

import (
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// Step is requests to send in order, up to the first that fails, and then to
// read back once.
type Step struct {
	Phase    Phase
	Requests []Request
}

// Request is the rows of one POST, or the one row of a DELETE.
type Request []Action

// Action posts a row or deletes one.
type Action struct {
	// Series has the server's spelling, if the server has had it.
	Series series.Series
	// Cells are those to post, or those that the deletion takes.
	Cells Cells
	// Identity is that of the row to delete.
	Identity string
	// KeyNames come from the goal.
	KeyNames []string
	// AtRisk are staying columns that the action may take away. Send it only if
	// the server would take them back, and else call Run.NoReturn.
	AtRisk series.Columns

	task *task
	// held is the series before the step, and left what a deletion leaves of it.
	held, left Cells
}

// Deletes tells a step of deletions from one of posts.
func (s Step) Deletes() bool { return s.Phase.deletes() }

// CanTake reports whether the step might take anything from the list.
func (s Step) CanTake() bool {
	return slices.ContainsFunc(s.Requests, func(request Request) bool {
		return slices.ContainsFunc(request, func(a Action) bool { return len(a.held) > 0 })
	})
}

// Outcome is how sending a step went.
type Outcome struct {
	// Accepted counts the requests that succeeded. Verdict and Err are about the
	// one after them.
	Accepted int
	Verdict  Verdict
	Err      error
}

// Verdict is what the failure of a request says.
type Verdict int

// The verdicts.
const (
	// NotSent did nothing, for a reason that is no fault of the request.
	NotSent Verdict = iota
	// Unclear may have taken effect.
	Unclear
	// Crashed is unclear, and has happened so often that a row may be the cause.
	Crashed
	// Refused is about the rows of the request, if the list can still be read.
	Refused
	// NotFound is a row that is gone, a stale identity or a missing route.
	NotFound
	// NoRoute says that the server has no such route.
	NoRoute
)

// sent returns the actions that were accepted, and those of the request that failed.
func (s Step) sent(outcome Outcome) (accepted, failed []Action) {
	if outcome.Err != nil {
		failed = s.Requests[outcome.Accepted]
	}
	return slices.Concat(s.Requests[:outcome.Accepted]...), failed
}

func (o Outcome) unclear() bool { return o.Verdict == Unclear || o.Verdict == Crashed }

// MayHaveWritten reports whether any request of the step may have taken effect.
func (o Outcome) MayHaveWritten() bool { return o.Accepted > 0 || o.unclear() }

// Shown reports whether a read shows all that may have come of the step, so that
// there is no reason to wait for a server that lags.
func (s Step) Shown(outcome Outcome, snapshot *Snapshot) bool {
	accepted, failed := s.sent(outcome)
	awaited := func(a Action) bool { return !a.shown(snapshot) }
	switch {
	case slices.ContainsFunc(accepted, awaited):
		return false
	case outcome.Verdict == NotFound:
		return !slices.ContainsFunc(failed, func(a Action) bool { return a.identityRemains(snapshot) })
	}
	return !outcome.unclear() || !slices.ContainsFunc(failed, awaited)
}

// shown goes by cells, because identities may have changed.
func (a Action) shown(snapshot *Snapshot) bool {
	now := snapshot.find(a.task.key).cells()
	if a.Identity != "" {
		return areGone(a.Cells, a.left, now)
	}
	posted := a.Cells.Columns()
	gained := func(cell Cell) bool {
		return now.count(cell) > a.held.count(cell) || now.count(cell.bare()) > a.held.count(cell.bare())
	}
	replaced := len(now) == len(posted) && len(now) < len(a.held)
	return now.Columns().Covers(posted) && (replaced || slices.ContainsFunc(a.Cells, gained))
}

func (a Action) identityRemains(snapshot *Snapshot) bool {
	return slices.Contains(snapshot.find(a.task.key).Identities(), a.Identity)
}

// Fail gives up a post whose row cannot be made.
func (r *Run) Fail(a Action, cause error) { a.task.failed = cause }

// NoReturn says that the server might not take back what an action puts at risk.
// The series is then changed only in ways that take nothing from it.
func (r *Run) NoReturn(a Action, cause error) { a.task.noReturn = cause }
