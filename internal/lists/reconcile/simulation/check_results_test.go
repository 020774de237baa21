package simulation

import (
	"cmp"
	"slices"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/series"
)

// mostLeftDoubled is two trials of two series, and the one with ambiguous keys.
const mostLeftDoubled = 5

// checkResult holds what a goal's result says against the last read.
func (w *watch) checkResult(goal reconcile.Goal, result publisher.Result) {
	w.tell("%s gets %+v", w.name, result.Result)
	if !w.makes(resultIsTrue, reasonIf(w.killed, "the process was killed")) {
		return
	}
	w.checkGivenUp(goal, result.GivenUp)
	before, after := viewOfSet(goal.Before), viewOfSet(goal.After)
	// Cells that the goal does not want are repaired in a run of their own, before its first read.
	repairedFirst := slices.ContainsFunc(sortedKeys(w.journalledCells), func(c cell) bool { return !after.has(c.withoutFields()) })
	endedEarly := cmp.Or(
		reasonIf(result.Snapshot == nil || w.lostARead, "a read failed or was cancelled, which leaves that to the next refresh"),
		reasonIf(repairedFirst && result.Err != nil, "an apply that began with repairs of other rows ended early"),
	)
	if w.makes(doublesAreNamed, endedEarly) {
		w.checkDoublesAreNamed("apply", goal.After, result.Duplicates)
	}
	if !result.OK() {
		w.checkReached(goal, result.Reached)
		return
	}
	for _, c := range sortedKeys(after) {
		if w.last.has(c) || before.has(c) && !w.first.has(c) {
			continue
		}
		mayBeDrift := repairedFirst && before.has(c) && w.removedBy[c].by != w.name
		if w.makes(resultIsTrue, reasonIf(mayBeDrift, "someone removed a column in an apply that began with repairs of other rows")) {
			w.fail("not truthful: %s succeeds, but its last read lacks %s", w.name, c)
		}
	}
	for _, c := range before.minus(after) {
		if w.last.has(c) {
			w.fail("not truthful: %s succeeds, but its last read holds %s", w.name, c)
		}
	}
	unread := func(c cell) bool { return len(w.windows) > 0 && !w.window().readBack && w.window().aimed[c.series] }
	tookEffect := slices.ContainsFunc(w.edits[w.lastEdits:], func(e edit) bool { return e.run == w && len(e.less)+len(e.more) > 0 })
	if tookEffect && slices.ContainsFunc(slices.Concat(before.minus(after), after.minus(before)), unread) {
		w.fail("not truthful: %s succeeds without reading its last write back", w.name)
	}
}

func reasonIf(applies bool, reason string) string {
	if applies {
		return reason
	}
	return ""
}

// checkReached sees that a failed apply keeps other people's edits out of state, where
// a plan without a refresh would take them for ours to undo.
func (w *watch) checkReached(goal reconcile.Goal, reachedSet series.Set) {
	before, reached := viewOfSet(goal.Before), viewOfSet(reachedSet)
	for _, c := range reached.minus(before) {
		if !w.added.has(c) {
			w.fail("not truthful: %s stores %s, which is someone else's", w.name, c)
		}
	}
	for _, c := range before.minus(reached) {
		if !w.going.has(c) && w.owed[c] == nil && !w.mayReturn[c] && !w.journalledCells.has(c) {
			w.fail("not truthful: %s stores that %s is gone, which is someone else's edit", w.name, c)
		}
	}
}

// checkGivenUp lets a cell leave the journal only if no request could bring it back.
func (w *watch) checkGivenUp(goal reconcile.Goal, givenUp []publisher.GivenUp) {
	for _, entry := range givenUp {
		// Without the feed's columns, the one that has left cannot be told from the rest of its row.
		refusedWhole := reasonIf(w.lookUpFailed && entry.Record.Cells.Columns().Has(retired), columnHasLeft)
		for _, c := range sortedKeys(viewOfRecords([]reconcile.Record{entry.Record})) {
			if w.owed[c] == nil {
				continue // it is back, or someone else has removed it
			}
			if takenAgainSince := w.owed[c].run == w && w.seen.has(c); takenAgainSince && w.world.obstacleToRepair(c, w.seen) == "" {
				continue // a journal must have it at the end
			}
			if w.makes(repairsInPeace, cmp.Or(w.world.obstacleToRepair(c, w.seen), refusedWhole)) || viewOfSet(goal.After).has(c) {
				w.fail("not kept: %s gives up %s: %v", w.name, c, entry.Err)
			}
			delete(w.owed, c)
		}
	}
}

func (w *watch) checkDoublesAreNamed(by string, owned series.Set, named []reconcile.Leftover) {
	for _, c := range sortedKeys(viewOfSet(owned)) {
		if w.last[c] > 1 && !slices.ContainsFunc(named, func(l reconcile.Leftover) bool { return seriesNamed(l.Series) == c.series }) {
			w.fail("doubled in silence: the %s of %s does not name %s", by, w.name, c)
		}
	}
}

// end takes the journals that the team has stored.
func (w *watch) end(journals []reconcile.Journal) {
	w.catchUp()
	journals = slices.DeleteFunc(journals, reconcile.Journal.IsEmpty)
	for _, c := range sortedKeys(w.owed) {
		if slices.ContainsFunc(journals, func(j reconcile.Journal) bool { return j.Unread != nil || viewOfRecords(j.Owed).has(c) }) {
			continue
		}
		e, ok := w.owed[c].excuseForLoss(c)
		if !ok {
			w.fail("not kept: %s took %s, and no journal has it", w.name, c)
		}
		w.excuseLoss(e, c)
		delete(w.owed, c)
	}

	if w.world.server.DeleteRow != mockserver.RouteWorks && !w.world.hasWrongRoute() && len(w.doubled) > mostLeftDoubled {
		w.fail("doubled: %s has doubled %d series on a server that cannot delete", w.name, len(w.doubled))
	}
	if w.unsettled = append(w.unsettled, w.windows...); len(journals) == 0 {
		w.unsettled, w.mayReturn = nil, map[cell]bool{}
	}
}
