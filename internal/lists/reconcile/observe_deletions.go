package reconcile

import (
	"terraform-provider-marketplace/internal/series"
)

// maxRefusals is how many rows may be refused before any deletion has worked.
// Past that, it is taken to be the user who may not delete.
const maxRefusals = 25

// observeDeletions takes in the accepted deletions, and all that may have been made.
func (r *Run) observeDeletions(accepted, written []Action, after *Snapshot) {
	if len(written) == 0 {
		return
	}
	for _, a := range written {
		a.task.oweIfAny(a.couldTake(r.traits).minus(a.cellsIn(after)))
	}
	if damage := r.listAround(written).damage(after); len(damage) > 0 {
		r.stopForDamage(written[0].task.goal, damage)
		return
	}

	worked, missed := splitByShown(accepted, after)
	for _, a := range missed {
		if a.task.writes.missed++; a.task.writes.missed > 1 {
			a.task.giveUpRemoving(ErrNoEffect)
		}
	}
	switch {
	case len(worked) > 0:
		r.learnThatDeletingWorks(worked, after)
	case len(missed) > 0:
		r.learnThatDeletingDoesNothing(missed, after)
	}
}

// listAround records the list around some deletions.
func (r *Run) listAround(deletions []Action) *Deletions {
	d := &Deletions{Others: r.snapshot.Records(r.owned()...), Settings: r.snapshot.settings}
	left := map[series.Key]Cells{}
	for _, a := range deletions {
		d.Targets = append(d.Targets, Record{a.Series, a.Cells})
		left[a.task.key] = a.left
	}
	for i, record := range d.Others {
		if cells, ok := left[record.Series.Key()]; ok {
			d.Others[i].Cells = cells
		}
	}
	return d
}

// stopForDamage owes what a goal's deletions took beyond their rows, and deletes no more.
func (r *Run) stopForDamage(goal *activeGoal, damage []Record) {
	for _, record := range damage {
		goal.damaged = append(goal.damaged, record.Series)
		r.taskFor(goal, record.Series).owe(goal, record.Cells)
	}
	r.traits.NoDeletion = ErrTookMore
	r.Stop(ErrTookMore)
}

func (r *Run) learnThatDeletingWorks(worked []Action, after *Snapshot) {
	r.traits.deletes.learn(true, keysOf(worked)...)
	if kept, certain := keptIdentities(r.snapshot, after, worked); certain {
		r.traits.keepsIdentities.learn(kept, worked[0].task.key)
	}
}

func (r *Run) learnThatDeletingDoesNothing(missed []Action, after *Snapshot) {
	r.traits.deletes.learn(false, keysOf(missed)...)
	noColleagueCanBeTheCause := r.traits.deletes.seemsFalse() && r.snapshot.sameCells(after)
	if r.traits.deletes.confirmedFalse() || noColleagueCanBeTheCause {
		r.traits.NoDeletion = ErrNoEffect
	}
}

func keysOf(actions []Action) (keys []series.Key) {
	for _, a := range actions {
		keys = append(keys, a.task.key)
	}
	return keys
}

// observeFailedDeletion tells a fault of one row from one of the route.
func (r *Run) observeFailedDeletion(failed []Action, outcome Outcome, after *Snapshot) {
	if !outcome.isFinal() || outcome.unclear() {
		return
	}
	a, hasWorked := failed[0], r.traits.deletes.seemsTrue()
	switch {
	case outcome.Verdict == NotFound && !a.identityRemains(after):
		// Someone else removed the row, or it has a new identity.
		a.task.writes.budget--
		if !a.shown(after) {
			r.traits.keepsIdentities.learn(false, a.task.key)
		}
	case outcome.Verdict == NoRoute, outcome.Verdict == NotFound && !hasWorked:
		r.traits.NoDeletion = outcome.Err
	default:
		a.task.giveUpRemoving(outcome.Err)
		r.answers.refusals = append(r.answers.refusals, outcome.Err)
		if userMayNotDelete := !hasWorked && len(r.answers.refusals) >= maxRefusals; userMayNotDelete {
			r.traits.NoDeletion = outcome.Err
		}
	}
}
