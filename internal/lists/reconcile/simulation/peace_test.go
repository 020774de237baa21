package simulation

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

// The reasons, other than obstacles, for which a series takes one more apply.
const (
	putBackIsDrift = "a repair has put back a cell that the configuration lacks"
	justInState    = "its keys are ambiguous, so no plan could show its rows before it was in state"
)

// finish checks that, with no fault and no other writer, the next apply does all that
// has no obstacle, and that the plan after it is empty but for that.
func (t *team) finish() {
	for i := range t.config {
		t.config[i] &^= bogusColumn
	}
	if t.skipsRefresh {
		t.applyInPeace(fromState)
	}
	_, mayRemain := t.applyInPeace(fromServer)
	if name := seriesOf(rowOf(ambiguous)); mayRemain[name] == "" {
		mayRemain[name] = justInState
	}
	for again, applies := true, 0; again; applies++ {
		planned, next := t.applyInPeace(fromServer)
		again = false
		for i := range t.size {
			name := seriesOf(rowOf(i))
			reason := reasonIf(planned[name], mayRemain[name])
			if t.owns(i) && t.oracle.makes(quietAfterwards, reason) && planned[name] {
				t.oracle.fail("left in peace, %s does not converge: it plans %s again", t.name(), name)
			}
			again = again || applies == 0 && (reason == putBackIsDrift || reason == justInState)
		}
		mayRemain = next
	}
}

// applyInPeace returns the series of its plan, and why the next plan may show a series.
func (t *team) applyInPeace(base planBase) (planned map[string]bool, mayRemain map[string]string) {
	time.Sleep(time.Minute) // until all writes show
	// The list's own resource would make it again. Only a journal of unread deletions does so itself.
	hasUnread := slices.ContainsFunc(t.journals(), func(j reconcile.Journal) bool { return j.Unread != nil })
	if _, exists := t.mock.List(desk); !exists && !hasUnread {
		t.mock.PutList(mockserver.List{Name: desk})
		t.oracle.catchUp()
	}

	atStart, mayRemain := t.oracle.truth, map[string]string{}
	watch, goals, results := t.run(runPlan{base: base})
	if goals == nil {
		t.oracle.fail("left in peace, %s cannot plan", t.name())
	}
	for _, c := range watch.putBack {
		mayRemain[c.series] = putBackIsDrift
	}
	for _, address := range slices.Sorted(maps.Keys(goals)) {
		obstacles := watch.checkFinished(goals[address], atStart)
		watch.checkFailsOnlyFor(obstacles, results[address])
		maps.Copy(mayRemain, obstacles)
	}
	watch.checkNothingIsOwed(mayRemain)
	return watch.changed, mayRemain
}

// checkFinished holds a goal against the true list, and returns the obstacles of the
// series that it has not finished.
func (w *watch) checkFinished(goal reconcile.Goal, atStart view) (obstacles map[string]string) {
	before, after := viewOfSet(goal.Before), viewOfSet(goal.After)
	obstacles = map[string]string{}
	for _, name := range seriesIn(sortedKeys(after)) {
		if goal.Exclusive && atStart.hasSeries(name) {
			obstacles[name] = madeByAnother
		}
	}
	added, going := after.minus(before), before.minus(after)
	missing := slices.DeleteFunc(slices.Clone(added), w.truth.has)
	left := slices.DeleteFunc(slices.Clone(going), func(c cell) bool { return !w.truth.has(c) })
	for _, name := range seriesIn(missing) {
		obstacles[name] = cmp.Or(obstacles[name], w.world.obstacleToPost(name, w.staying(name)), w.obstacleOfLost(name))
	}
	for _, name := range seriesIn(left) {
		staying := w.staying(name)
		obstacles[name] = cmp.Or(obstacles[name], w.world.obstacleToRemove(name, staying), w.obstacleOfLost(name),
			reasonIf(len(missing) > 0 && !after.hasSeries(name), additionFailed))
	}

	for _, name := range seriesIn(sorted(slices.Concat(added, going))) {
		obstacle, isUnfinished := obstacles[name]
		if w.makes(finishesInPeace, obstacle) && isUnfinished {
			w.fail("left in peace, %s does not finish %s", w.name, name)
		}
	}
	return obstacles
}

// checkFailsOnlyFor wants an obstacle behind each thing that a result complains of.
func (w *watch) checkFailsOnlyFor(obstacles map[string]string, result publisher.Result) {
	names := result.Journal.Pending()
	for _, failed := range result.Failed {
		names = append(names, failed.Series)
	}
	for _, leftover := range result.Leftovers {
		names = append(names, leftover.Series)
	}
	metWrongRoute := w.world.hasWrongRoute() && slices.ContainsFunc(w.windows, (*window).canTakeOtherRows)
	for _, named := range names {
		name := seriesNamed(named)
		obstacles[name] = cmp.Or(obstacles[name], w.obstacleOfLost(name), reasonIf(metWrongRoute && w.truth.doubles(name), wrongRoute))
		if obstacles[name] == "" {
			w.fail("left in peace, %s fails for %s, which has no obstacle", w.name, name)
		}
	}
	if result.Err != nil && !metWrongRoute || result.NotTried+result.HeldBack > len(obstacles) {
		w.fail("left in peace, the apply of %s fails: %+v", w.name, result.Result)
	}
}

// staying returns the cells of a series that are wanted, or there and not going.
func (w *watch) staying(name string) (cells []cell) {
	for _, v := range []view{w.truth, w.wanted} {
		for c := range v {
			if c.series == name && !w.going.has(c.withoutFields()) {
				cells = append(cells, c)
			}
		}
	}
	return cells
}

// obstacleOfLost returns what keeps a cell that the series has lost from being put back.
func (w *watch) obstacleOfLost(name string) string {
	for _, c := range slices.Concat(w.journalledCells.minus(w.truth), w.seen.minus(w.truth)) {
		wasTaken := w.journalledCells.has(c) || w.owed[c] != nil || w.world.hasWrongRoute()
		if obstacle := w.world.obstacleToRepair(c, w.truth); c.series == name && wasTaken && obstacle != "" {
			return obstacle
		}
	}
	return ""
}

// checkNothingIsOwed adds the obstacles of what is still owed to the given ones.
func (w *watch) checkNothingIsOwed(obstacles map[string]string) {
	w.made[repairsInPeace] += len(w.putBack)
	for _, c := range sortedKeys(w.owed) {
		obstacle := w.world.obstacleToRepair(c, w.truth)
		if w.makes(repairsInPeace, obstacle) {
			w.fail("not kept: %s took %s, and its next apply did not put that back", w.name, c)
		}
		obstacles[c.series] = obstacle
	}
}
