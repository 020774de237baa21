package simulation

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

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
	previous := w.last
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
		gone := open.inShape(open.seen, w.last)
		if open.mayLandLate {
			gone = append(gone, open.inShape(previous, w.last)...)
		}
		for _, c := range gone {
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
