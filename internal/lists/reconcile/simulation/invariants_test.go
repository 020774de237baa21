package simulation

import (
	"maps"
	"net/http"
	"slices"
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

	// wanted, added and dropped are the cells of the plan, and changed its series.
	wanted, added, dropped view
	changed                map[string]bool
	// journalled are the series of the journals that it began with.
	journalled map[string]bool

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
		o.accounts[team] = &account{debts: map[cell]*window{}, mayReturn: map[cell]bool{}}
	}
	w := &watch{oracle: o, account: o.accounts[team], name: team, seen: view{}, doubled: map[string]bool{}, firstEdits: len(o.edits)}
	w.run = w
	return w
}

// begin takes the plan.
func (w *watch) begin(goals []reconcile.Goal) {
	w.wanted, w.added, w.dropped, w.changed, w.journalled = view{}, view{}, view{}, map[string]bool{}, map[string]bool{}
	w.last, w.plain.last, w.seen = nil, nil, view{}
	for _, goal := range goals {
		before, after := viewOfSet(goal.Before), viewOfSet(goal.After)
		maps.Copy(w.wanted, after)
		for _, c := range before.minus(after) {
			w.dropped[c], w.changed[c.series] = 1, true
		}
		for _, c := range after.minus(before) {
			w.added[c], w.changed[c.series] = 1, true
		}
		w.takeJournal(goal.Journal)
	}
	w.tell("%s plans to change %v, dropping %v; journalled: %v", w.name, w.changed, w.dropped, w.journalled)
	maps.DeleteFunc(w.debts, func(c cell, _ *window) bool { return w.dropped.has(c.bare()) })
}

func (w *watch) takeJournal(journal reconcile.Journal) {
	for _, name := range journal.Pending() {
		w.journalled[seriesNamed(name)] = true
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
		open.readBack = true
		for _, c := range open.inShape(w.last) {
			w.mayReturn[c] = true
		}
	}
}

func (w *watch) aim(request *http.Request, body []byte) {
	if len(w.windows) == 0 || w.window().readBack || w.window().overwrites {
		next := &window{team: w.name, seen: w.last, seenAt: w.lastAt, edits: w.lastEdits, aimed: map[string]bool{}, deleted: view{}}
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
		// A cell that came after the last read was overwritten unseen.
		if !after.has(c) && !w.dropped.has(c.bare()) && w.window().seen.has(c) {
			w.debts[c] = w.window()
			w.checkNeedForTaking(c)
		}
	}
	for _, c := range e.more {
		switch {
		case c.fields != "":
		case before.has(c) && w.window().seen.has(c):
			w.doubled[c.series] = true
		case before.has(c) && w.addedBy[c].run == w && !w.window().isBlurred(w.oracle) && !w.windows[max(len(w.windows)-2, 0)].isBlurred(w.oracle):
			w.fail("doubled: %s replays its post of %s", w.name, c)
		case w.window().seen.has(c), w.mayReturn[c], w.removedBy[c].by == w.name && w.debts[c] != nil, w.removedBy[c].run == w:
		case !w.wanted.has(c):
			w.fail("revived: %s adds %s, which it does not own", w.name, c)
		case !w.added.has(c) && !w.seen.has(c):
			w.fail("not as planned: %s adds %s, which was gone before its apply", w.name, c)
		}
	}
}

// checkNeedForTaking looks at a cell that goes for a moment, with nobody else about.
func (w *watch) checkNeedForTaking(c cell) {
	server := w.world.server
	others := slices.ContainsFunc(w.edits, func(e edit) bool { return e.by != w.name && e.shows.After(w.lastAt.Add(-time.Minute)) }) ||
		slices.ContainsFunc(w.edits[w.firstEdits:], func(e edit) bool { return e.by != w.name })
	switch {
	case others || w.world.hasWrongRoute():
	case server.SecondRow == mockserver.Append && !server.SharedIdentity:
		w.fail("not kept: %s takes %s on a server that appends", w.name, c)
	case w.lookUpFailed && len(w.window().deleted) == 0:
		// Adding a column is documented, so it must work without the feed's definition.
	case c.fields == "" && (c.column == "retired" || w.world.refusesKey(c)):
		w.fail("not kept: %s takes %s, which the server will not take back", w.name, c)
	}
}

// checkResult holds what a goal's result says against the last read.
func (w *watch) checkResult(goal reconcile.Goal, result publisher.Result) {
	w.tell("%s gets %+v", w.name, result.Result)
	if w.killed || result.Snapshot == nil {
		return
	}
	if result.Err == nil {
		w.checkDoublesAreNamed("apply", goal.After, result.Duplicates)
	}
	if !result.OK() {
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
	for _, c := range sortedKeys(w.debts) {
		switch cause := w.debts[c]; {
		case w.killed && slices.Contains(w.windows, cause), cause.isBlurred(w.oracle):
			delete(w.debts, c)
		case !slices.ContainsFunc(journals, func(j reconcile.Journal) bool { return mentions(j, c) }):
			w.fail("not kept: %s took %s, and no journal has it", w.name, c)
		}
	}

	if w.world.server.DeleteRow != mockserver.RouteWorks && !w.world.hasWrongRoute() && len(w.doubled) > mostLeftDoubled {
		w.fail("doubled: %s has doubled %d series on a server that cannot delete", w.name, len(w.doubled))
	}
	if w.unsettled = append(w.unsettled, w.windows...); len(journals) == 0 {
		w.unsettled, w.mayReturn = nil, map[cell]bool{}
	}
}

func mentions(journal reconcile.Journal, c cell) bool {
	return journal.Unread != nil || slices.ContainsFunc(journal.Owed, func(r reconcile.Record) bool {
		return (seriesNamed(r.Series) == c.series || r.Series.Kind == reconcile.Ambiguous || r.Series.Kind == reconcile.Unreadable) && r.Cells.Columns().Has(c.column)
	})
}
