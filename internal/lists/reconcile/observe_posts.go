package reconcile

import (
	"fmt"
	"slices"
)

// observePosts takes in the accepted requests, and all the rows that may be written.
func (r *Run) observePosts(accepted []Request, written []Action, after *Snapshot) {
	for _, request := range accepted {
		r.observeAcceptedRequest(request, after)
	}
	// The server may drop a column that has left the feed, and take the rest of its row.
	var landed, missed []Action
	for _, a := range written {
		if now := a.cellsIn(after); a.shown(after) || a.gainedAnything(now) {
			a.Cells = a.Cells.filter(now.holdColumn)
			landed = append(landed, a)
		} else {
			missed = append(missed, a)
		}
	}

	r.learnFromSecondRows(landed, after)
	for _, a := range missed {
		a.task.oweIfAny(r.takenByMissedPost(a, a.cellsIn(after)))
	}
	for _, a := range landed {
		now := a.cellsIn(after)
		a.task.oweIfAny(r.takenByLandedPost(a, now))
		a.task.writes.doubled = a.task.writes.doubled || a.doubledAColumn(now)
		r.learnFromLandedPost(a, now)
	}
}

func (a Action) doubledAColumn(now Cells) bool {
	return slices.ContainsFunc(a.held, func(cell Cell) bool { return a.gainedColumn(cell, now) })
}

// learnFromSecondRows lets a first row that stayed outweigh any that went: a
// colleague can remove rows, but a server that replaces cannot keep one.
func (r *Run) learnFromSecondRows(landed []Action, after *Snapshot) {
	var kept, replaced []Action
	for _, a := range landed {
		switch {
		case !a.touchesRows():
		case len(a.cellsIn(after)) > len(a.Cells):
			kept = append(kept, a)
		case !a.Cells.holdAllOf(a.held), r.traits.replaces():
			replaced = append(replaced, a)
		}
	}
	if len(kept) > 0 {
		r.traits.keepsFirstRow.learn(true, keysOf(kept)...)
	} else {
		r.traits.keepsFirstRow.learn(false, keysOf(replaced)...)
	}
}

// observeAcceptedRequest draws conclusions from the rows that left no trace. Of two
// writes at the same time the server may lose one whole, so that gets a second try.
func (r *Run) observeAcceptedRequest(request Request, after *Snapshot) {
	r.answers.acceptedPosts++
	shown, missed := splitByShown(request, after)
	mayHaveCollided := len(shown) == 0 && !r.snapshot.sameCells(after)
	for _, a := range missed {
		if a.task.writes.missed++; !mayHaveCollided || a.task.writes.missed > 1 {
			a.task.explainMissedPost(a, a.cellsIn(after))
		}
	}
}

func (t *task) explainMissedPost(a Action, now Cells) {
	switch {
	case !now.holdAllOf(a.Cells):
		t.giveUpPosting(a.Cells.without(now.Columns()), ErrDropped)
	case slices.ContainsFunc(t.owed.cells, a.Cells.hold):
		t.server.dropsFields = true
	default:
		t.server.mergesCopies, t.writes.missed = true, 0
	}
}

// takenByLandedPost returns the cells that went with a post that the server took.
func (r *Run) takenByLandedPost(a Action, now Cells) Cells {
	return a.couldTake(r.traits).union(a.stayingColumnsIn(now)).minus(now)
}

// takenByMissedPost returns the cells that went with a post that left no trace. That
// is not how a replaced row looks, so other people's columns stay gone.
func (r *Run) takenByMissedPost(a Action, now Cells) Cells {
	wanted := a.couldTake(r.traits).filter(func(cell Cell) bool { return a.task.plan.wanted.Has(cell.Column) })
	return wanted.union(a.stayingColumnsIn(now).filter(a.Cells.holdColumn)).minus(now)
}

// stayingColumnsIn returns the staying cells whose columns are still there. One that
// has lost its fields was overwritten, whatever is believed of the server.
func (a Action) stayingColumnsIn(now Cells) Cells {
	return a.held.without(a.task.plan.going).filter(now.holdColumn)
}

// learnFromLandedPost looks at what the server made of a row's copies and fields.
func (r *Run) learnFromLandedPost(a Action, now Cells) {
	t, copies, fields := a.task, a.Cells.filter(a.held.holdColumn), a.Cells.Fields()
	keptOtherCells := len(now) > len(a.Cells)
	if len(copies) > 0 && keptOtherCells && !a.gainedColumn(copies[0], now) {
		t.server.mergesCopies = true
	}

	cameWithoutFields := func(cell Cell) bool { return !now.hold(cell) || a.gainedColumn(cell, now) && !a.gainedCell(cell, now) }
	isTheOnlyRow := !a.touchesRows() || r.traits.replaces()
	switch {
	case fields == nil:
	case slices.ContainsFunc(a.Cells, cameWithoutFields):
		r.traits.keepsFields.learn(false, t.key)
		if oldRowStillHasThem := len(copies) > 0 && len(t.owed.cells) == 0; oldRowStillHasThem {
			t.givenUp.removing = fmt.Errorf("%w: %s", ErrFieldsKept, fields)
		}
	case isTheOnlyRow:
		r.traits.keepsFields.learn(true, t.key)
	}

	// Cells that this very row was to bring back will not come by posting it again.
	wasPosted := a.Cells.hold
	if r.traits.replaces() {
		wasPosted = a.Cells.holdColumn // the one row has room for one set of fields
	}
	if slices.ContainsFunc(t.owed.cells.minus(now), wasPosted) {
		t.server.dropsFields = true
	}
}

// observeFailedPost halves a rejected batch, until its bad rows stand alone.
func (r *Run) observeFailedPost(failed []Action, outcome Outcome) {
	if len(failed) == 0 || !outcome.isFinal() {
		return
	}
	if len(failed) > 1 {
		r.halve(failed)
		return
	}
	if outcome.Verdict == Crashed {
		r.answers.crashes++
		if r.answers.serverCrashesOnAnyRow() && r.mode == working {
			r.Stop(outcome.Err)
			return
		}
	}
	t := failed[0].task
	t.giveUpPosting(failed[0].Cells, fmt.Errorf("%w: %w", ErrRejected, outcome.Err))
	t.goal.badRows++
}

func (r *Run) halve(batch []Action) {
	for i, a := range batch {
		a.task.writes.batch = r.answers.halves + 1 + 2*i/len(batch)
	}
	r.answers.halves += 2
}

// serverCrashesOnAnyRow is so once a second row has crashed it, and it has taken none.
func (a answers) serverCrashesOnAnyRow() bool { return a.crashes > 1 && a.acceptedPosts == 0 }
