package simulation

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/series"
)

// mostLeftDoubled is two trials of two series, and the one with ambiguous keys.
const mostLeftDoubled = 5

// watch holds one run to the invariants. It sees the run's plan, its requests and
// what it was served, and at the end what it says.
type watch struct {
	*oracle
	*account
	name   string
	killed bool
	// lostARead says that it may not have taken in the last read that it was served.
	lostARead bool

	// wanted, added and going are the cells of the plan, and changed its series.
	wanted, added, going view
	changed              map[string]bool
	// journalled are the series of the journals that it began with.
	journalled map[string]bool
	// journalledCells are those of these journals, and putBack
	// those that it posted without a plan to.
	journalledCells view
	putBack         []cell

	// reading is the latest read, and plain the latest that was not for the mappings.
	reading
	plain reading
	// seen is all that the apply has read.
	seen view
	// lookedUpAt is when it last asked for a feed, without which it cannot read its rows.
	lookedUpAt   time.Time
	lookUpFailed bool
	// first holds what the rows' first read showed, once there has been one.
	first         view
	awaitingFirst bool
	firstEdits    int

	windows []*window
	// doubled are the series in which it posted a column that it knew to be there.
	doubled map[string]bool
}

// reading is a read, made when the list had had lastEdits edits.
type reading struct {
	rows      []mockserver.Row
	last      view
	lastAt    time.Time
	lastEdits int
}

func (o *oracle) watch(team string) *watch {
	o.catchUp()
	if o.accounts[team] == nil {
		o.accounts[team] = &account{owed: map[cell]*window{}, mayReturn: map[cell]bool{}}
	}
	w := &watch{oracle: o, account: o.accounts[team], name: team, seen: view{}, journalledCells: view{}, doubled: map[string]bool{}, firstEdits: len(o.edits)}
	w.run = w
	return w
}

// begin takes the plan.
func (w *watch) begin(goals []reconcile.Goal, base planBase) {
	if len(goals) > 0 {
		if w.applies++; base == fromState {
			w.appliesWithoutRefresh++
		}
	}
	w.wanted, w.added, w.going, w.changed, w.journalled = view{}, view{}, view{}, map[string]bool{}, map[string]bool{}
	w.last, w.plain.last, w.seen = nil, nil, view{}
	for _, goal := range goals {
		before, after := viewOfSet(goal.Before), viewOfSet(goal.After)
		maps.Copy(w.wanted, after)
		for _, c := range before.minus(after) {
			w.going[c], w.changed[c.series] = 1, true
		}
		for _, c := range after.minus(before) {
			w.added[c], w.changed[c.series] = 1, true
		}
		w.takeJournal(goal.Journal)
	}
	w.tell("%s plans to change %v, dropping %v; journalled: %v", w.name, w.changed, w.going, w.journalled)
	maps.DeleteFunc(w.owed, func(c cell, _ *window) bool { return w.going.has(c.withoutFields()) })
}

func (w *watch) takeJournal(journal reconcile.Journal) {
	for _, name := range journal.Pending() {
		w.journalled[seriesNamed(name)] = true
	}
	maps.Copy(w.journalledCells, viewOfRecords(journal.Owed))
	if journal.Unread != nil {
		maps.Copy(w.journalledCells, viewOfRecords(journal.Unread.Others))
	}
}

// beginRows follows the settings, which may have added to the journal. The rows may
// start from their last read, or a new one.
func (w *watch) beginRows(journal reconcile.Journal) {
	w.takeJournal(journal)
	w.reading, w.first, w.awaitingFirst = w.plain, w.plain.last, true
}

func (w *watch) read(rows []mockserver.Row, withMappings bool) {
	if w.reading = (reading{rows, viewOf(rows), time.Now(), len(w.edits)}); !withMappings {
		w.plain = w.reading
	}
	maps.Copy(w.seen, w.last)
	if w.awaitingFirst {
		first := maps.Clone(w.last)
		maps.DeleteFunc(first, func(c cell, _ int) bool { return w.first != nil && !w.first.has(c) })
		w.first, w.awaitingFirst = first, false
	}
	for _, open := range slices.Concat(w.unsettled, w.windows[max(len(w.windows)-1, 0):]) {
		open.readBack, open.editsAtReadBack = true, len(w.edits)
		for _, c := range open.inShape(w.last) {
			w.mayReturn[c] = true
		}
	}
}

func (w *watch) aim(request *http.Request, body []byte) {
	if makesList := strings.HasSuffix(request.URL.Path, "/lists"); makesList && len(w.windows) > 0 {
		return // the read after it is still that of the deletions that took the list
	}
	if len(w.windows) == 0 || w.window().readBack || w.window().overwrites {
		next := &window{run: w, seen: w.last, seenAt: w.lastAt, edits: w.lastEdits, aimed: map[string]bool{}, deleted: view{}}
		if len(w.windows) > 0 {
			next.previous = w.window()
		}
		w.windows = append(w.windows, next)
	}
	w.awaitingFirst = false
	w.window().aim(request, body, w.rows)
	// The windows that the oracle excuses must be short.
	if age := min(time.Since(w.lastAt), time.Since(w.lookedUpAt)); request.Method == http.MethodPut && age > w.world.pace {
		w.fail("%s sends a PUT from a read that is %v old", w.name, age)
	}
	for name := range w.window().aimed {
		if request.Method == http.MethodDelete && !w.changed[name] && !w.journalled[name] && !w.hasWritten(name) {
			w.fail("not as planned: %s deletes from %s", w.name, name)
		}
	}
}

func (w *watch) window() *window { return w.windows[len(w.windows)-1] }

func (w *watch) hasWritten(name string) bool {
	return slices.ContainsFunc(w.windows[:len(w.windows)-1], func(earlier *window) bool { return earlier.aimed[name] })
}

// judge checks one of the run's writes as it takes effect.
func (w *watch) judge(e edit, before, after view) {
	for _, c := range e.less {
		switch {
		case after.has(c), w.going.has(c.withoutFields()):
		case !w.window().seen.has(c):
			w.checkUnseenLoss(c)
		default:
			w.owed[c] = w.window()
			w.checkNeedForTaking(c)
		}
	}
	for _, c := range e.more {
		switch {
		case c.hasFields():
		case before.has(c):
			w.checkDoubling(c)
		default:
			w.checkAddition(c)
		}
	}
}

// checkUnseenLoss looks at a cell that the read before the write did not show.
func (w *watch) checkUnseenLoss(c cell) {
	if w.addedBy[c].by == w.name && len(w.window().editsMeanwhile()) == 0 {
		w.fail("not kept: %s takes %s, which it had posted and not read back", w.name, c)
	}
	w.excuseLoss(overwroteAddition, c)
}

func (w *watch) checkDoubling(c cell) {
	earlier := w.windows[max(len(w.windows)-2, 0)]
	switch {
	case w.window().seen.has(c):
		w.doubled[c.series] = true
	case w.addedBy[c].run != w:
		// Two writers have added it at once. The result has to name that.
	case w.window().wasEdited(c.isOfSameSeries), earlier.wasEdited(c.isOfSameSeries):
		w.excuse(hiddenOwnPost, c)
	default:
		w.fail("doubled: %s replays its post of %s", w.name, c)
	}
}

func (w *watch) checkAddition(c cell) {
	if !w.wanted.has(c) || w.owed[c] != nil {
		w.putBack = append(w.putBack, c)
	}
	switch remover := w.removedBy[c]; {
	case w.added.has(c), w.wanted.has(c) && w.seen.has(c):
	case remover.run == w, remover.by == w.name && w.owed[c] != nil:
	case w.window().seen.has(c):
		w.excuse(undidRemoval, c)
	case w.mayReturn[c]:
		w.excuse(putBackAsDamage, c)
	case w.wanted.has(c):
		w.fail("not as planned: %s adds %s, which was gone before its apply", w.name, c)
	default:
		w.fail("revived: %s adds %s, which it does not own", w.name, c)
	}
}

// checkNeedForTaking looks at a staying cell that goes, if only for a moment.
func (w *watch) checkNeedForTaking(c cell) {
	server, current := w.world.server, w.window()
	reasonToSkip := ""
	switch {
	case len(current.deleted) > 0 && w.world.hasWrongRoute():
		reasonToSkip = "a wrong route took it"
	case len(current.deleted) == 0 && w.lookUpFailed && c.column == retired:
		// Adding a column is documented, so it must work without the feed's definition.
		reasonToSkip = "a post took a column that has left its feed, which could not be looked up"
	}
	var fault string
	switch {
	case !w.makes(takesOnlyIfDue, reasonToSkip):
		return
	case server.SecondRow == mockserver.Append && !server.SharedIdentity:
		fault = "on a server that appends"
	case !c.hasFields() && (c.column == retired || w.world.refusesKey(c.series)):
		fault = "which the server will not take back"
	default:
		return
	}

	editedInRun := slices.ContainsFunc(w.windows, func(each *window) bool { return each.wasEdited(c.isOfSameSeries) })
	identitiesMayHaveMoved := (current.canTakeOtherRows() || current.overwrites) && len(current.editsMeanwhile()) > 0
	if editedInRun || identitiesMayHaveMoved {
		w.excuse(aimedByStaleRead, c)
		return
	}
	w.fail("not kept: %s takes %s, %s", w.name, c, fault)
}

// checkResult holds what a goal's result says against the last read.
func (w *watch) checkResult(goal reconcile.Goal, result publisher.Result) {
	w.tell("%s gets %+v", w.name, result.Result)
	if !w.makes(resultIsTrue, reasonIf(w.killed, "the process was killed")) {
		return
	}
	w.checkGivenUp(goal, result.GivenUp)
	if w.makes(doublesAreNamed, reasonIf(result.Snapshot == nil || w.lostARead, "a read failed or was cancelled, which leaves that to the next refresh")) {
		w.checkDoublesAreNamed("apply", goal.After, result.Duplicates)
	}
	if !result.OK() {
		w.checkReached(goal, result.Reached)
		return
	}
	before, after := viewOfSet(goal.Before), viewOfSet(goal.After)
	for _, c := range sortedKeys(after) {
		if !w.last.has(c) && (!before.has(c) || w.first.has(c)) {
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
		for _, c := range sortedKeys(viewOfRecords([]reconcile.Record{entry.Record})) {
			if w.owed[c] == nil {
				continue // it is back, or someone else has removed it
			}
			if w.makes(repairsInPeace, w.world.obstacleToRepair(c, w.seen)) || viewOfSet(goal.After).has(c) {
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
