package simulation

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// oracle follows the mock's history of the list, and keeps each team's account.
type oracle struct {
	*tally
	world *world
	truth view
	// edits has one entry for each version of the list.
	edits []edit
	// addedBy and removedBy hold the last edit that added or removed each cell.
	addedBy, removedBy map[cell]edit
	accounts           map[string]*account

	// excusedLosses are the cells that went with an excuse, and have not come back.
	excusedLosses map[cell]excuse

	violation string
	lines     []line
}

// edit is what one write did to the list.
type edit struct {
	by string
	// run is nil for the person.
	run        *watch
	shows      time.Time
	less, more []cell
}

// account is what a team carries from run to run.
type account struct {
	run *watch
	// owed are the cells that its writes took without a plan to do so.
	owed map[cell]*window
	// unsettled are the windows of runs that left a journal.
	unsettled []*window
	// mayReturn went, whoever took them, in a shape that its own writes could have had.
	mayReturn map[cell]bool
}

func newOracle(w *world, counts *tally) *oracle {
	o := &oracle{
		tally: counts, world: w, addedBy: map[cell]edit{}, removedBy: map[cell]edit{},
		accounts: map[string]*account{}, excusedLosses: map[cell]excuse{},
	}
	o.catchUp()
	return o
}

// catchUp judges the writes that it has not seen yet.
func (o *oracle) catchUp() {
	for _, version := range o.world.mock.Versions(desk, len(o.edits)) {
		before, after := o.truth, viewOf(version.Rows)
		e := edit{by: version.By, shows: version.Shows, less: before.minus(after), more: after.minus(before)}
		o.tell("  %s removes %v and adds %v", e.by, bySeries(e.less), bySeries(e.more))
		if e.by != mockserver.Colleague {
			e.run = o.accounts[e.by].run
			e.run.judge(e, before, after)
		}
		o.truth, o.edits = after, append(o.edits, e)
		for _, c := range e.less {
			o.removedBy[c] = e
		}
		for _, c := range e.more {
			o.addedBy[c] = e
			delete(o.excusedLosses, c)
			for _, a := range o.accounts {
				delete(a.owed, c)
			}
		}
		// Whoever removes a column has no more use for its fields.
		for name, a := range o.accounts {
			for c := range a.owed {
				if name != e.by && slices.Contains(e.less, c.withoutFields()) && !after.has(c.withoutFields()) {
					delete(a.owed, c)
				}
			}
		}
	}
}

func (o *oracle) excuse(e excuse, c cell) {
	o.tell("  excused for %s: %s", c, e.name)
	o.excused[e]++
}

func (o *oracle) excuseLoss(e excuse, c cell) {
	o.excuse(e, c)
	o.excusedLosses[c] = e
}

// close ends a sequence.
func (o *oracle) close() {
	o.sequences++
	for _, e := range o.excusedLosses {
		o.neverBack[e]++
	}
}

func (o *oracle) fail(format string, args ...any) {
	if o.violation == "" {
		o.violation = fmt.Sprintf(format, args...)
		o.lines = append(o.lines, line{time.Now(), "!! %s", []any{o.violation}})
	}
}

// line is formatted only for a failure.
type line struct {
	at     time.Time
	format string
	args   []any
}

func (o *oracle) tell(format string, args ...any) {
	if o.violation == "" {
		o.lines = append(o.lines, line{time.Now(), format, args})
	}
}

func (o *oracle) story() string {
	var text strings.Builder
	for _, l := range o.lines {
		fmt.Fprintf(&text, "%s %s\n", l.at.Format("04:05.000"), fmt.Sprintf(l.format, l.args...))
	}
	return strings.ReplaceAll(text.String(), "series ", "")
}
