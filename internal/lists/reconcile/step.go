package reconcile

import (
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// Phase is a kind of step.
type Phase int

// The phases, in order: each step is of the first one that has work.
const (
	// Repair posts what the journal owes. It alone goes on after Stop.
	Repair Phase = iota
	// Add posts missing columns, and copies of stranded cells.
	Add
	// Trim deletes stale rows of a series that stays, in which nothing is stranded.
	Trim
	// Remove deletes a series, once all the additions of its goal are made.
	Remove
	// Swap deletes a stale row whose stranded cells cannot be copied first. They are
	// then owed, so Repair follows.
	Swap
	// Copy posts the copies that waited for deletions, which showed whether deleting works.
	Copy
	// AddBeside posts missing columns alone, beside a stale row that cannot go.
	AddBeside
	// Done has no requests.
	Done
)

func (p Phase) deletes() bool { return p == Trim || p == Remove || p == Swap }

func (p Phase) String() string {
	return [...]string{"repair", "add", "trim", "remove", "swap", "copy", "add beside", "done"}[p]
}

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
	// the server would take them back, and else call Run.CannotPutBack.
	AtRisk series.Columns

	task *task
	// held is the series before the step, and left what a deletion leaves of it.
	held, left Cells
}

func (a Action) deletes() bool { return a.Identity != "" }

// touchesRows reports whether the series had rows, which the action could take.
func (a Action) touchesRows() bool { return len(a.held) > 0 }

// Deletes tells a step of deletions from one of posts.
func (s Step) Deletes() bool { return s.Phase.deletes() }

// CanTake reports whether the step might take anything from the list.
func (s Step) CanTake() bool {
	return slices.ContainsFunc(s.Requests, func(request Request) bool {
		return slices.ContainsFunc(request, Action.touchesRows)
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

// isFinal reports whether sending the same request again would not help.
func (o Outcome) isFinal() bool { return o.Verdict != NotSent && o.Verdict != Unclear }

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
	now := a.cellsIn(snapshot)
	if a.deletes() {
		return areGone(a.Cells, a.left, now)
	}
	replacedWiderRows := len(now) == len(a.Cells.Columns()) && len(now) < len(a.held)
	return now.holdAllOf(a.Cells) && (replacedWiderRows || a.gainedAnything(now))
}

func (a Action) gainedAnything(now Cells) bool {
	return slices.ContainsFunc(a.Cells, func(cell Cell) bool { return a.gainedCell(cell, now) || a.gainedColumn(cell, now) })
}

// cellsIn returns what a read holds of the action's series.
func (a Action) cellsIn(snapshot *Snapshot) Cells { return snapshot.find(a.task.key).cells() }

// gainedCell reports whether the series has a cell more often than before the step,
// and gainedColumn whether it so has its column.
func (a Action) gainedCell(cell Cell, now Cells) bool { return now.count(cell) > a.held.count(cell) }

func (a Action) gainedColumn(cell Cell, now Cells) bool {
	return now.countColumn(cell) > a.held.countColumn(cell)
}

func (a Action) identityRemains(snapshot *Snapshot) bool {
	return slices.Contains(snapshot.find(a.task.key).Identities(), a.Identity)
}
