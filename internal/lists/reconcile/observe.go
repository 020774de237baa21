package reconcile

import (
	"slices"
)

// Observe takes in how a step went, and the read that followed it. after is nil if
// the list could not be read: the run is then over, and its journal holds all that
// the step may have taken. again says that the outcome's error still stands, so
// that what the failed request was for will come up once more.
func (r *Run) Observe(step Step, outcome Outcome, after *Snapshot) (again bool) {
	accepted, failed := step.sent(outcome)
	written := accepted
	if outcome.unclear() {
		written = slices.Concat(accepted, failed)
	}

	if after == nil {
		r.journalUnread(step, written)
		return false
	}
	for i, a := range written {
		if i < len(accepted) || a.shown(after) {
			a.task.written = readBack
			a.task.budget--
		}
	}
	failed = slices.DeleteFunc(slices.Clone(failed), func(a Action) bool { return outcome.unclear() && a.shown(after) })

	if step.Deletes() {
		r.observeDeletions(accepted, written, after)
		r.observeFailedDeletion(failed, outcome, after)
	} else {
		r.observePosts(step.Requests[:outcome.Accepted], written, after)
		r.observeFailedPost(failed, outcome)
	}
	r.See(after)
	return len(failed) > 0 && (outcome.Verdict == NotSent || outcome.Verdict == Unclear)
}

func (r *Run) journalUnread(step Step, written []Action) {
	for _, a := range written {
		a.task.written = unread
		if len(a.held) > 0 {
			a.task.owe(a.task.job, a.exposed(r.traits))
		}
	}
	if step.Deletes() && len(written) > 0 {
		written[0].task.job.unread = r.deletions(written)
	}
}

// exposed returns the staying cells that an action is able to take away.
func (a Action) exposed(traits Traits) Cells {
	if a.Identity != "" {
		return a.Cells.without(a.task.drop)
	}
	if traits.keepsFirstRow.confirmed(true) {
		return nil
	}
	// A column that was posted can lose only its fields.
	return a.held.without(a.task.drop).filter(func(cell Cell) bool { return cell.Fields != nil || !a.Cells.hold(cell) })
}
