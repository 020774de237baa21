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
	world *world
	truth view
	// edits has one entry for each version of the list.
	edits []edit
	// addedBy and removedBy hold the last edit that added or removed each cell.
	addedBy, removedBy map[cell]edit
	accounts           map[string]*account

	// wasHalfDressed says that some column has been there both with fields and without,
	// or that one writer took it with fields and another brought it back without.
	wasHalfDressed bool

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
	// debts are the cells that its writes took without a plan to do so.
	debts map[cell]*window
	// unsettled are the windows of runs that left a journal.
	unsettled []*window
	// mayReturn went, whoever took them, in a shape that its own writes could have had.
	mayReturn map[cell]bool
}

func newOracle(w *world) *oracle {
	o := &oracle{world: w, addedBy: map[cell]edit{}, removedBy: map[cell]edit{}, accounts: map[string]*account{}}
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
			dressed := cell{c.series, c.column, firstBook}
			taken, wasTaken := o.removedBy[dressed]
			o.wasHalfDressed = o.wasHalfDressed || (after.has(dressed) || wasTaken && taken.by != e.by) && after[c.bare()] > after[dressed]
			for _, a := range o.accounts {
				delete(a.debts, c)
			}
		}
		// Whoever removes a column has no more use for its fields.
		for name, a := range o.accounts {
			for c := range a.debts {
				if name != e.by && slices.Contains(e.less, c.bare()) && !after.has(c.bare()) {
					delete(a.debts, c)
				}
			}
		}
	}
}

// checkDebtsArePaid follows a run that met no fault and no other writer.
func (o *oracle) checkDebtsArePaid(team string) {
	for _, c := range sortedKeys(o.accounts[team].debts) {
		if !o.world.refuses(c) {
			o.fail("not kept: %s took %s, and its next apply did not put that back", team, c)
		}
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
