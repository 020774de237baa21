package reconcile

import "slices"

// gap is how a series differs from its goal in one snapshot.
type gap struct {
	*task
	group Group
	// held are the series' cells, and staying those that are not going.
	held, staying Cells
	// missing are the wanted columns that it lacks, and repairs the owed cells that
	// are worth posting.
	missing, repairs Cells
	stale            []target
	stranded         Cells
}

func (t *task) gap(snapshot *Snapshot) gap {
	g := gap{task: t, group: snapshot.find(t.key)}
	g.held = g.group.cells()
	g.missing, g.repairs = g.missingCells(), t.owed.cells.filter(g.isWorthRepairing)

	// After giving up, all that is left to do is to undo our own doubling.
	going := t.plan.going
	if t.hasGivenUp() {
		going = nil
	}
	g.staying = g.held.without(going)
	if t.mayHaveStaleRows() && !g.group.IsUntouchable() {
		g.stale, g.stranded = staleRows(g.group.mostWorthKeepingFirst(t.plan.going), going)
	}
	return g
}

// missingCells gives each column the series' fields, in case its row replaces the old one.
func (g gap) missingCells() Cells {
	if rowsMayBeOfAnotherSeries := g.group.Series.Kind == Ambiguous && g.isStillToCreate(); rowsMayBeOfAnotherSeries {
		return cellsOf(g.plan.wanted, g.held.Fields())
	}
	return cellsOf(g.plan.wanted.Minus(g.held.Columns()), g.held.Fields())
}

// isWorthRepairing bounds the tries for a cell of which only the fields are owed,
// since each vain one publishes its column once more.
func (g gap) isWorthRepairing(cell Cell) bool {
	withoutFields := g.held.filter(func(own Cell) bool { return !own.hasFields() })
	triedInVain := g.server.dropsFields || withoutFields.countColumn(cell) > 1
	return !g.held.holdColumn(cell) || !triedInVain
}

func (g gap) untriedRepairs() Cells { return g.repairs.without(g.owed.failedColumns) }

func (g gap) isDoubledByUs() bool { return g.writes.doubled && g.held.doubled() }

// need is the kind of write that a series is to get next.
type need int

const (
	// needsNothing is as wanted, or can be brought no closer.
	needsNothing need = iota
	needsRepair
	needsAddition
	needsCopy
	needsDeletion
)

// need takes the kinds in the order that loses nothing: a series that cannot have
// an earlier one does not get a later one.
func (g gap) need() need {
	switch {
	case len(g.repairs) > 0:
		return needsRepair.onlyIf(g.mayRepair())
	case len(g.missing) > 0 && g.givenUp.posting == nil:
		return needsAddition.onlyIf(g.mayPost())
	case g.canCopy():
		return needsCopy.onlyIf(g.mayPost())
	case len(g.stale) > 0:
		return needsDeletion.onlyIf(g.mayDelete())
	}
	return needsNothing
}

func (n need) onlyIf(allowed bool) need {
	if allowed {
		return n
	}
	return needsNothing
}

// lacksCells reports whether something must still be posted.
func (g gap) lacksCells() bool { return len(g.missing) > 0 || len(g.owed.cells) > 0 }

// canCopy reports whether a new row can take over the stranded cells. Where rows
// share an identity it cannot. But cells with fields are still copied once, to see
// whether the server keeps those before the old row goes.
func (g gap) canCopy() bool {
	copyWouldShareIdentity := func(row target) bool {
		return row.cells.doubled() || row.sharedBy > 1 && g.stranded.Fields() == nil
	}
	return len(g.stranded) > 0 && !g.server.mergesCopies && !slices.ContainsFunc(g.stale, copyWouldShareIdentity)
}
