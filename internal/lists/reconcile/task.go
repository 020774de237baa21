package reconcile

import (
	"cmp"
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// A series may be written spareWrites times, and writesPerRow more for each row
// that it has. Repairs may go repairWrites beyond that.
const (
	spareWrites  = 8
	writesPerRow = 3
	repairWrites = 3
)

// task is the way of one series: what is wanted of it, and what writing it has
// shown so far. What it still needs is never stored, but read from the list.
type task struct {
	job *job
	key series.Key
	// name is as the goal spells it, and served as the server does.
	name, served series.Series
	// want must be there at the end, and drop is what the plan showed as going.
	// Every other column is someone else's: it is neither removed nor revived.
	want, drop series.Columns

	// owed is the series' part of the journal, and debtor the job that stores it.
	owed   Cells
	debtor *job

	written writeState
	// budget is how many more times the series may be written.
	budget int
	// lot keeps the halves of a rejected batch apart.
	lot int
	// misses counts the writes that left no trace, and refusals the refused deletions.
	misses, refusals int
	// merges says that a second row for columns that the series has adds no row.
	merges bool
	// staysBare says that posting owed fields has not brought them back.
	staysBare bool

	// failed is why nothing more is added, and stuck why the drop is given up.
	failed, stuck error
	// noReturn is why the server might not take the series back once it is gone.
	noReturn error
}

type writeState int

const (
	unwritten writeState = iota
	readBack
	unread
)

func newTask(j *job, name series.Series, first Group) *task {
	key := name.Key()
	from, to := j.Before[key].Columns, j.After[key].Columns
	t := &task{
		job: j, key: key, name: name, served: name,
		want: to, drop: from.Minus(to), budget: spareWrites + writesPerRow*len(first.Rows),
	}
	if _, wanted := j.After[key]; wanted && len(to) == 0 {
		t.failed = ErrNoColumns
	} else if from.Equal(to) {
		t.want = to.Intersect(first.Columns()) // what went before the run is drift for the next plan
	}
	t.see(first)
	return t
}

func (t *task) isNew() bool { return len(t.want) > 0 && len(t.job.Before[t.key].Columns) == 0 }

// isPlanned reports whether the plan showed the series, as a change or as a repair.
func (t *task) isPlanned() bool {
	return t.debtor != nil || !t.job.Before[t.key].Columns.Equal(t.job.After[t.key].Columns)
}

func (t *task) see(group Group) {
	if len(group.Rows) == 0 {
		return
	}
	if group.Series.Kind != Ambiguous || t.name.Kind == Ambiguous {
		t.served = group.Series
	} else {
		t.served = spelledAsServed(t.name, group.Series)
	}
	t.owed = t.owed.minus(group.cells())
	if t.job.Exclusive && t.isNew() && t.written == unwritten {
		t.failed = ErrExists
	}
}

// owe journals cells. They are worth a try, whatever has failed before.
func (t *task) owe(debtor *job, cells Cells) {
	if t.debtor = cmp.Or(t.debtor, debtor); len(cells.minus(t.owed)) > 0 {
		t.owed, t.failed = t.owed.union(cells), nil
	}
}

// need is how a series differs from what is wanted of it.
type need struct {
	*task
	group Group
	// held are its cells, and staying those that are not to go.
	held, staying Cells
	// missing are the wanted columns that it lacks, and repairs the owed cells that
	// are worth posting.
	missing, repairs Cells
	// stale rows hold a column that is to go, or one that another row has.
	stale []bundle
	// uncovered are the staying cells that only stale rows hold.
	uncovered Cells
}

func (t *task) need(snapshot *Snapshot) need {
	n := need{task: t, group: snapshot.find(t.key)}
	n.held = n.group.cells()
	missing := t.want.Minus(n.held.Columns())
	if n.group.Series.Kind == Ambiguous && t.isNew() && t.written == unwritten {
		missing = t.want // those rows may be another series'
	}
	// A new column gets the series' fields, in case its row replaces the old one.
	n.missing = cellsOf(missing, n.held.Fields())
	// Where only fields are owed, each vain try would publish the column once more.
	n.repairs = t.owed.filter(func(cell Cell) bool {
		bare := n.held.filter(func(own Cell) bool { return own.Fields == nil })
		return !n.held.hold(cell.bare()) || bare.count(cell.bare()) < 2 && !t.staysBare
	})

	// After a failure, all that is left to do is to undo our own doubling.
	drop, gaveUp := t.drop, cmp.Or(t.failed, t.stuck) != nil
	if gaveUp {
		drop = nil
	}
	n.staying = n.held.without(drop)
	if n.group.Pinned == "" && t.job.names(t.key) && (!gaveUp && t.isPlanned() || t.written != unwritten) {
		n.stale, n.uncovered = staleRows(n.group, drop, t.drop)
	}
	return n
}

// staleRows keeps what rows it can, so that none has a column of drop and no cell
// is there twice. Rows with a column of older come first: they were there before us.
func staleRows(group Group, drop, older series.Columns) (stale []bundle, uncovered Cells) {
	rank := func(b bundle) [3]int {
		return [3]int{len(b.cells) - len(b.cells.without(older)), len(b.cells.Fields()), len(b.cells)}
	}
	bundles := group.bundles()
	slices.SortStableFunc(bundles, func(a, b bundle) int {
		first, second := rank(b), rank(a)
		return slices.Compare(first[:], second[:])
	})

	var kept Cells
	for _, b := range bundles {
		repeated := func(cell Cell) bool { return kept.hold(cell) || b.cells.count(cell) > 1 }
		if len(b.cells.without(drop)) < len(b.cells) || slices.ContainsFunc(b.cells, repeated) {
			stale = append(stale, b)
		} else {
			kept = append(kept, b.cells...)
		}
	}
	for _, b := range stale {
		uncovered = uncovered.union(b.cells.without(drop).minus(kept))
	}
	// A column that is there with fields and without needs to come back only with them.
	dressed := uncovered.filter(func(cell Cell) bool { return cell.Fields != nil })
	uncovered = uncovered.filter(func(cell Cell) bool { return cell.Fields != nil || !dressed.hold(cell) })
	// Rows that hold none of them go first, so that none is left for them to be merged into.
	slices.SortStableFunc(stale, func(a, b bundle) int {
		return cmp.Compare(len(uncovered.minus(b.cells)), len(uncovered.minus(a.cells)))
	})
	return stale, uncovered
}

// lacks reports whether something must still be added.
func (n need) lacks() bool { return len(n.missing)+len(n.owed) > 0 }

// coverable reports whether a second row can take over the uncovered cells.
// Where rows share an identity it cannot, but one with fields is still posted
// once, to see whether they come back before the old row goes.
func (n need) coverable() bool {
	shared := func(b bundle) bool { return b.cells.doubled() || b.rows > 1 && n.uncovered.Fields() == nil }
	return len(n.uncovered) > 0 && !n.merges && !slices.ContainsFunc(n.stale, shared)
}

// wouldMergeIntoBareRow reports whether a row that stays has an uncovered column
// without its fields. A server that merges would not take that cell back.
func (n need) wouldMergeIntoBareRow() bool {
	var stale Cells
	for _, b := range n.stale {
		stale = append(stale, b.cells...)
	}
	return slices.ContainsFunc(n.uncovered, func(cell Cell) bool { return n.held.count(cell.bare()) > stale.count(cell.bare()) })
}

// deletable reports whether the next thing for the series is a deletion.
func (n need) deletable() bool {
	const maxRefusals = 2 // of the old row, and of the one that was to take its place
	return len(n.stale) > 0 && !n.coverable() && len(n.repairs) == 0 && (len(n.missing) == 0 || n.failed != nil) &&
		n.budget > 0 && n.refusals < maxRefusals
}
