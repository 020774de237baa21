package reconcile

import (
	"cmp"
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// target is what one deletion takes: a row, or all those that share its identity.
type target struct {
	identity string
	sharedBy int
	cells    Cells
}

func (g Group) targets() (targets []target) {
	for _, row := range g.Rows {
		if len(targets) == 0 || targets[len(targets)-1].identity != row.Identity {
			targets = append(targets, target{identity: row.Identity})
		}
		last := &targets[len(targets)-1]
		last.sharedBy, last.cells = last.sharedBy+1, append(last.cells, cellsOfRow(row)...)
	}
	return targets
}

// staleRows returns the rows that must go, so that none has a going column and no
// cell is there twice, and the cells that are stranded in them. Of two rows with the
// same cell, it keeps the earlier.
func staleRows(rows []target, going series.Columns) (stale []target, stranded Cells) {
	var kept Cells
	for _, row := range rows {
		isDoubled := func(cell Cell) bool { return kept.hold(cell) || row.cells.count(cell) > 1 }
		if row.cells.holdAnyOf(going) || slices.ContainsFunc(row.cells, isDoubled) {
			stale = append(stale, row)
		} else {
			kept = append(kept, row.cells...)
		}
	}
	for _, row := range stale {
		stranded = stranded.union(row.cells.without(going).minus(kept))
	}
	stranded = stranded.preferringFields()
	// Rows that hold no stranded cell go first, so that none is left for a repair to be merged into.
	slices.SortStableFunc(stale, func(a, b target) int {
		return cmp.Compare(len(stranded.minus(b.cells)), len(stranded.minus(a.cells)))
	})
	return stale, stranded
}

// mostWorthKeepingFirst returns the rows from before our copies first, which are known
// by the columns that the plan has as going. Then come those with fields, then the wider.
func (g Group) mostWorthKeepingFirst(going series.Columns) []target {
	goingCells := func(row target) int { return len(row.cells) - len(row.cells.without(going)) }
	rows := g.targets()
	slices.SortStableFunc(rows, func(a, b target) int {
		return cmp.Or(
			cmp.Compare(goingCells(b), goingCells(a)),
			cmp.Compare(len(b.cells.Fields()), len(a.cells.Fields())),
			cmp.Compare(len(b.cells), len(a.cells)),
		)
	})
	return rows
}
