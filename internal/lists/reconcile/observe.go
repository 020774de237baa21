package reconcile

import (
	"slices"
)

// Observe takes in how a step went, and the read that followed it. after is nil if
// the list could not be read: the run is then over, and its journal holds all that
// the step may have taken. again says that the outcome's error still stands, so
// that what the failed request was for will come up once more.
func (r *Run) Observe(step Step, outcome Outcome, after *Snapshot) (again bool) {
	r.unanswered = Step{}
	accepted, failed := step.sent(outcome)
	var unclear []Action
	if outcome.unclear() {
		unclear = failed
	}
	written := slices.Concat(accepted, unclear)
	if after == nil {
		r.journalUnread(step, written)
		return false
	}

	// A request with an unclear answer has failed only as far as it does not show.
	var landed []Action
	if outcome.unclear() {
		landed, failed = splitByShown(unclear, after)
	}
	for _, a := range slices.Concat(accepted, landed) {
		a.task.writes.last = readBack
		a.task.writes.budget--
	}

	if step.Deletes() {
		r.observeDeletions(accepted, written, after)
		r.observeFailedDeletion(failed, outcome, after)
	} else {
		r.observePosts(step.Requests[:outcome.Accepted], written, after)
		r.observeFailedPost(failed, outcome)
	}
	r.See(after)
	if outcome.unclear() {
		r.unanswered = Step{Phase: step.Phase, Requests: []Request{failed}}
	}
	return len(failed) > 0 && !outcome.isFinal()
}

func splitByShown(actions []Action, after *Snapshot) (shown, missed []Action) {
	for _, a := range actions {
		if a.shown(after) {
			shown = append(shown, a)
		} else {
			missed = append(missed, a)
		}
	}
	return shown, missed
}

// journalUnread assumes the worst of writes that could not be read back.
func (r *Run) journalUnread(step Step, written []Action) {
	for _, a := range written {
		a.task.writes.last = notReadBack
		if a.touchesRows() {
			a.task.owe(a.task.goal, a.couldTake(r.traits))
		}
	}
	if step.Deletes() && len(written) > 0 {
		written[0].task.goal.unread = r.listAround(written)
	}
}

// couldTake returns the staying cells that an action is able to take away.
func (a Action) couldTake(traits Traits) Cells {
	if a.deletes() {
		return a.Cells.without(a.task.plan.going)
	}
	if traits.keepsFirstRow.confirmedTrue() {
		return nil
	}
	// A column that was posted can lose only its fields.
	return a.held.without(a.task.plan.going).filter(func(cell Cell) bool { return cell.hasFields() || !a.Cells.hold(cell) })
}
