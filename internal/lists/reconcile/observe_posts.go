package reconcile

import (
	"cmp"
	"fmt"
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// observePosts takes in the accepted requests, and all the rows that may be written.
func (r *Run) observePosts(accepted []Request, written []Action, after *Snapshot) {
	isShown := func(a Action) bool { return a.shown(after) }
	r.learnFromSecondRows(slices.DeleteFunc(slices.Clone(written), func(a Action) bool { return len(a.held) == 0 || !isShown(a) }), after)

	r.posted += len(accepted)
	for _, request := range accepted {
		missed := slices.DeleteFunc(slices.Clone(request), isShown)
		// Of two writes at the same time, the server may lose one whole.
		collided := len(missed) == len(request) && !r.snapshot.sameCells(after)
		for _, a := range missed {
			if a.task.misses++; !collided || a.task.misses > 1 {
				a.task.takeMissedPost(a, after.find(a.task.key).cells())
			}
		}
	}

	for _, a := range written {
		now, shown := after.find(a.task.key).cells(), isShown(a)
		if lost := r.lostByPost(a, now, shown); len(lost) > 0 {
			a.task.owe(a.task.job, lost)
		}
		if shown {
			r.observeShownPost(a, now)
		}
	}
}

// lostByPost returns the cells that went with a post and are to be put back.
func (r *Run) lostByPost(a Action, now Cells, shown bool) Cells {
	// A column that is there without its fields was overwritten, whatever is believed.
	overwritten := a.held.without(a.task.drop).filter(func(cell Cell) bool { return now.hold(cell.bare()) })
	// A server that drops bad columns may have taken the rest of the row.
	isNew := func(cell Cell) bool { return now.hold(cell.bare()) && !a.held.hold(cell.bare()) }
	if shown || slices.ContainsFunc(a.Cells, isNew) {
		return a.exposed(r.traits).union(overwritten).minus(now)
	}
	// That is not how a replaced row looks, so other people's columns stay gone.
	wanted := a.exposed(r.traits).filter(func(cell Cell) bool { return a.task.want.Has(cell.Column) })
	return wanted.union(overwritten.filter(func(cell Cell) bool { return a.Cells.hold(cell.bare()) })).minus(now)
}

// learnFromSecondRows lets a first row that stayed outweigh any that went: a
// colleague can remove rows, but a server that replaces cannot keep one.
func (r *Run) learnFromSecondRows(shown []Action, after *Snapshot) {
	var kept, replaced []series.Key
	for _, a := range shown {
		switch now := after.find(a.task.key).cells(); {
		case len(now) > len(a.Cells):
			kept = append(kept, a.task.key)
		case len(a.held.without(a.Cells.Columns())) > 0 || r.traits.replaces():
			replaced = append(replaced, a.task.key)
		}
	}
	if len(kept) > 0 {
		r.traits.keepsFirstRow.learn(true, kept...)
	} else {
		r.traits.keepsFirstRow.learn(false, replaced...)
	}
}

func (r *Run) observeShownPost(a Action, now Cells) {
	t := a.task
	repeated := a.Cells.filter(func(cell Cell) bool { return a.held.hold(cell.bare()) })
	grew := func(cell Cell) bool { return now.count(cell) > a.held.count(cell) }
	if len(repeated) > 0 && len(now) > len(a.Cells) && !grew(repeated[0].bare()) {
		t.merges = true
	}

	fields := a.Cells.Fields()
	cameBare := func(cell Cell) bool { return !now.hold(cell) || grew(cell.bare()) && !grew(cell) }
	switch {
	case fields == nil:
	case slices.ContainsFunc(a.Cells, cameBare):
		r.traits.keepsRowFields.learn(false, t.key)
		if len(repeated) > 0 && len(t.owed) == 0 {
			t.stuck = fmt.Errorf("%w: %s", ErrFieldsKept, fields)
		}
	case len(a.held) == 0 || r.traits.replaces():
		r.traits.keepsRowFields.learn(true, t.key)
	}
	// Cells that this very row was to bring back will not come by posting it again.
	posted := func(cell Cell) bool {
		return a.Cells.hold(cell) || fields != nil && r.traits.replaces() && a.Cells.hold(cell.bare())
	}
	t.staysBare = t.staysBare || slices.ContainsFunc(t.owed.minus(now), posted)
}

// takeMissedPost draws the conclusion from an accepted row that left no trace.
func (t *task) takeMissedPost(a Action, now Cells) {
	switch {
	case !now.Columns().Covers(a.Cells.Columns()):
		t.failed = ErrDropped
	case slices.ContainsFunc(t.owed.minus(now), a.Cells.hold):
		t.staysBare = true
	default:
		t.merges, t.misses = true, 0
	}
}

// observeFailedPost halves a rejected batch, until its bad rows stand alone.
func (r *Run) observeFailedPost(failed []Action, outcome Outcome) {
	if len(failed) == 0 || outcome.Verdict == NotSent || outcome.Verdict == Unclear {
		return
	}
	if len(failed) > 1 {
		for i, a := range failed {
			a.task.lot = r.lots + 1 + 2*i/len(failed)
		}
		r.lots += 2
		return
	}
	// Where a second row crashes the server and it has taken none, it is the server.
	if outcome.Verdict == Crashed {
		if r.crashes++; r.crashes > 1 && r.posted == 0 && r.stopped == nil {
			r.Stop(outcome.Err)
			return
		}
	}
	t := failed[0].task
	t.failed = cmp.Or(t.failed, fmt.Errorf("%w: %w", ErrRejected, outcome.Err))
	t.job.rejected++
}
