package reconcile

import (
	"fmt"
	"slices"
)

// obstacle returns why a post or a swap could lose something for good.
func (s situation) obstacle(a Action, g gap) error {
	switch {
	case g.group.IsUntouchable() && !g.held.holdAllOf(a.Cells):
		return fmt.Errorf("%w: %s", ErrUntouchable, g.group.whyUntouchable)
	case len(a.AtRisk) > 0 && g.server.cannotPutBack != nil:
		return fmt.Errorf("%w: %w", ErrCannotPutBack, g.server.cannotPutBack)
	case len(g.repairs) == 0 && s.wouldLoseFields(a, g): // owed columns matter more than fields
		return fmt.Errorf("%w: %s", ErrFieldsKept, g.staying.Fields())
	}
	return nil
}

// wouldLoseFields reports whether an action may take a staying row with fields,
// which the row that takes its place would lack.
func (s situation) wouldLoseFields(a Action, g gap) bool {
	withFields := g.staying.filter(Cell.hasFields)
	mayTakeTheirRow := a.deletes() || !s.keepsFirstRow.seemsTrue()
	if len(withFields) == 0 || !mayTakeTheirRow {
		return false
	}
	serverDropsThem := s.keepsFields.seemsFalse()
	oneRowCannotHoldThem := s.replaces() && len(withFields.firstRow()) < len(withFields)
	repairWouldBeMerged := a.deletes() && g.server.mergesCopies && g.keepsStrandedColumnElsewhere()
	return serverDropsThem || oneRowCannotHoldThem || repairWouldBeMerged
}

// keepsStrandedColumnElsewhere reports whether a row that is not stale has the column
// of a stranded cell, and so has it without that cell's fields.
func (g gap) keepsStrandedColumnElsewhere() bool {
	var stale Cells
	for _, row := range g.stale {
		stale = append(stale, row.cells...)
	}
	return slices.ContainsFunc(g.stranded, func(cell Cell) bool { return g.held.countColumn(cell) > stale.countColumn(cell) })
}
