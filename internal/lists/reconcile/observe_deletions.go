package reconcile

import (
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// maxRefusals is how many rows may be refused before any deletion has worked.
// Past that, it is taken to be the user who may not delete.
const maxRefusals = 25

// deletions records the list around some deletions.
func (r *Run) deletions(actions []Action) *Deletions {
	d := &Deletions{Others: r.snapshot.Records(r.owned()...), Settings: r.snapshot.settings}
	left := map[series.Key]Cells{}
	for _, a := range actions {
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

// observeDeletions takes in the accepted deletions, and all that may have been made.
func (r *Run) observeDeletions(accepted, written []Action, after *Snapshot) {
	if len(written) == 0 {
		return
	}
	for _, a := range written {
		if lost := a.exposed(r.traits).minus(after.find(a.task.key).cells()); len(lost) > 0 {
			a.task.owe(a.task.job, lost)
		}
	}
	if damage := r.deletions(written).damage(after); len(damage) > 0 {
		j := written[0].task.job
		for _, record := range damage {
			j.lost = append(j.lost, record.Series)
			r.taskFor(j, record.Series).owe(j, record.Cells)
		}
		r.traits.NoDeletion, r.stopped = ErrTookMore, ErrTookMore
		return
	}

	var gone []Action
	var worked, missed []series.Key
	for _, a := range accepted {
		if a.shown(after) {
			gone, worked = append(gone, a), append(worked, a.task.key)
			continue
		}
		missed = append(missed, a.task.key)
		if a.task.misses++; a.task.misses > 1 {
			a.task.stuck, a.task.refusals = ErrNoEffect, a.task.refusals+1
		}
	}
	if len(gone) > 0 {
		r.traits.deletes.learn(true, worked...)
		if kept, certain := keptIdentities(r.snapshot, after, gone); certain {
			r.traits.keepsIdentity.learn(kept, gone[0].task.key)
		}
		return
	}

	// On a list that nobody else has changed, no colleague can be the cause.
	r.traits.deletes.learn(false, missed...)
	if r.traits.deletes.confirmed(false) || len(missed) > 0 && r.traits.deletes.suspected(false) && r.snapshot.sameCells(after) {
		r.traits.NoDeletion = ErrNoEffect
	}
}

func (r *Run) observeFailedDeletion(failed []Action, outcome Outcome, after *Snapshot) {
	if !slices.Contains([]Verdict{Refused, NotFound, NoRoute}, outcome.Verdict) {
		return
	}
	a, hasWorked := failed[0], r.traits.deletes.suspected(true)
	switch {
	case outcome.Verdict == NotFound && !a.identityRemains(after):
		a.task.budget-- // someone else removed the row, or it has a new identity
		if !a.shown(after) {
			r.traits.keepsIdentity.learn(false, a.task.key)
		}
	case outcome.Verdict == NoRoute, outcome.Verdict == NotFound && !hasWorked:
		r.traits.NoDeletion = outcome.Err
	default:
		a.task.stuck, a.task.refusals = outcome.Err, a.task.refusals+1
		if r.refusals = append(r.refusals, outcome.Err); len(r.refusals) >= maxRefusals && !hasWorked {
			r.traits.NoDeletion = outcome.Err
		}
	}
}
