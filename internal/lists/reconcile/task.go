package reconcile

import (
	"cmp"

	"terraform-provider-marketplace/internal/series"
)

// task is what a run remembers of one series. What the series still needs is never
// remembered: that is its gap.
type task struct {
	goal *activeGoal
	key  series.Key
	// name is as the goal spells it, and served as the server does.
	name, served series.Series

	plan    plan
	owed    owed
	writes  writes
	server  serverLimits
	givenUp givenUp
}

// plan is what the goal asks of a series. Every other column is someone else's: it
// is neither removed nor revived.
type plan struct {
	change        change
	wanted, going series.Columns
}

// change is how the plan showed a series.
type change int

const (
	// unnamed is someone else's series, which has a task only to be repaired.
	unnamed change = iota
	unchanged
	created
	// altered gains or loses some columns.
	altered
	removed
)

// owed is a series' part of the journal.
type owed struct {
	cells Cells
	// by is the goal whose journal has the series. It stays set once all is repaired.
	by *activeGoal
	// failedColumns were in posts that failed. The other cells still get their try.
	failedColumns series.Columns
}

// writes is what has been sent for a series.
type writes struct {
	last lastWrite
	// budget is how many more may be sent.
	budget int
	// missed counts those that left no trace.
	missed          int
	failedDeletions int
	// doubled says that one of them published a column once more.
	doubled bool
	// batch keeps the halves of a rejected request apart.
	batch int
}

type lastWrite int

const (
	noWrite lastWrite = iota
	readBack
	notReadBack
)

const (
	// A series' budget is spareWrites, and writesPerRow more for each row that it has.
	spareWrites  = 8
	writesPerRow = 3
	// repairWrites is how far repairs may overdraw it.
	repairWrites = 3
	// maxFailedDeletions are those of the stale row, and of the copy that was to take its place.
	maxFailedDeletions = 2
)

// serverLimits are what the server has been found not to do for one series. Unlike
// traits, they say nothing of other series.
type serverLimits struct {
	// mergesCopies says that posting columns which the series has adds no row.
	mergesCopies bool
	// dropsFields says that posting owed fields has not brought them back.
	dropsFields bool
	// cannotPutBack is why the server might refuse the series once it is gone.
	cannotPutBack error
}

// givenUp says why a series no longer follows its plan. Either reason leaves the
// going columns where they are. A series can have both, as when the deletion of a
// copy is refused after a post was.
type givenUp struct {
	// posting also ends all posts but repairs.
	posting error
	// removing leaves missing columns still to be added.
	removing error
}

func newTask(goal *activeGoal, name series.Series, first Group) *task {
	key := name.Key()
	t := &task{
		goal: goal, key: key, name: name, served: name,
		plan:   planOf(goal.Goal, key, first),
		writes: writes{budget: spareWrites + writesPerRow*len(first.Rows)},
	}
	if entry, ok := goal.After[key]; ok && len(entry.Columns) == 0 {
		t.givenUp.posting = ErrNoColumns
	}
	t.see(first) // for the server's spelling, should the series be gone by now
	return t
}

func planOf(goal Goal, key series.Key, first Group) plan {
	from, to := goal.Before[key].Columns, goal.After[key].Columns
	// A column that went before the run began is drift for the next plan, also in a
	// series of which the plan changes other columns.
	wanted := to.Minus(from.Minus(first.Columns()))
	switch {
	case !goal.names(key):
		return plan{change: unnamed}
	case from.Equal(to):
		return plan{change: unchanged, wanted: wanted}
	case len(from) == 0:
		return plan{change: created, wanted: wanted}
	case len(to) == 0:
		return plan{change: removed, going: from}
	}
	return plan{change: altered, wanted: wanted, going: from.Minus(to)}
}

// see takes in the series' rows in a newer read.
func (t *task) see(group Group) {
	if len(group.Rows) == 0 {
		return
	}
	t.served = group.Series
	if group.Series.Kind == Ambiguous && t.name.Kind != Ambiguous {
		t.served = spelledAsServed(t.name, group.Series)
	}
	t.owed.cells = t.owed.cells.minus(group.cells())
	if t.goal.Exclusive && t.isStillToCreate() {
		t.givenUp.posting = ErrExists
	}
}

// owe journals cells. They are worth a post, whatever has failed before.
func (t *task) owe(by *activeGoal, cells Cells) {
	t.owed.by = cmp.Or(t.owed.by, by)
	if len(cells) > 0 {
		t.owed.cells = t.owed.cells.union(cells).preferringFields()
		t.owed.failedColumns, t.givenUp.posting = nil, nil
	}
}

// oweIfAny journals what a write to the series itself took.
func (t *task) oweIfAny(cells Cells) {
	if len(cells) > 0 {
		t.owe(t.goal, cells)
	}
}

// giveUpPosting follows cells whose row could not be made, or that the server did not take.
func (t *task) giveUpPosting(failed Cells, cause error) {
	t.givenUp.posting = cmp.Or(t.givenUp.posting, cause)
	t.owed.failedColumns = t.owed.failedColumns.Union(failed.Columns())
}

// giveUpRemoving follows a deletion that was refused, or that did nothing.
func (t *task) giveUpRemoving(cause error) {
	t.givenUp.removing = cause
	t.writes.failedDeletions++
}

func (t *task) isWritten() bool       { return t.writes.last != noWrite }
func (t *task) isJournalled() bool    { return t.owed.by != nil }
func (t *task) isStillToCreate() bool { return t.plan.change == created && !t.isWritten() }
func (t *task) hasGivenUp() bool      { return t.givenUp.posting != nil || t.givenUp.removing != nil }
func (t *task) hasBudget() bool       { return t.writes.budget > 0 }

// mayHaveStaleRows is the rule that only our own series lose rows: those that still
// follow the plan, and those that a write of this run may have doubled.
func (t *task) mayHaveStaleRows() bool {
	planShowedIt := t.plan.change != unchanged || t.isJournalled()
	followsPlan := planShowedIt && !t.hasGivenUp()
	return t.plan.change != unnamed && (followsPlan || t.isWritten())
}

func (t *task) mayRepair() bool { return t.writes.budget > -repairWrites }
func (t *task) mayDelete() bool {
	return t.hasBudget() && t.writes.failedDeletions < maxFailedDeletions
}

func (t *task) mayPost() bool {
	return t.givenUp.posting == nil && t.hasBudget() && !t.goal.hasTooManyBadRows()
}
