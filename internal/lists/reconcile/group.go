package reconcile

import (
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// Group is the server's rows for one series. The zero value is an absent series.
type Group struct {
	// Series has the server's spelling.
	Series series.Series
	// Rows are sorted by identity.
	Rows []series.Row
	// whyUntouchable is empty if the rows may be removed and rewritten.
	whyUntouchable string
}

// IsUntouchable reports whether the rows must never be removed or rewritten.
func (g Group) IsUntouchable() bool { return g.whyUntouchable != "" }

// Columns returns the union over the rows, sorted so that reads agree.
func (g Group) Columns() series.Columns {
	var columns series.Columns
	for _, row := range g.Rows {
		columns = columns.Union(series.ParseColumns(row.Columns))
	}
	slices.Sort(columns)
	return columns
}

// ColumnsFor returns the columns as an owner who wants the given ones should
// see them. Extra columns of untouchable rows are no drift: no apply could mend that.
func (g Group) ColumnsFor(wanted series.Columns) series.Columns {
	columns := g.Columns()
	if g.IsUntouchable() && len(wanted) > 0 && columns.Covers(wanted) {
		return wanted
	}
	return columns
}

// Identities returns those of the rows, sorted and free of repeats.
func (g Group) Identities() []string {
	identities := make([]string, len(g.Rows))
	for i, row := range g.Rows {
		identities[i] = row.Identity
	}
	return slices.Compact(identities)
}

// Untouchable is a row that cannot be read as exactly one series, and so is
// never removed or rewritten.
type Untouchable struct {
	Row    series.Row
	Reason string
}

// Untouchable returns a note for each row if the rows are untouchable.
func (g Group) Untouchable() []Untouchable {
	if !g.IsUntouchable() {
		return nil
	}
	return g.untouchableBecause(g.whyUntouchable)
}

func (g Group) untouchableBecause(reason string) []Untouchable {
	notes := make([]Untouchable, len(g.Rows))
	for i, row := range g.Rows {
		notes[i] = Untouchable{Row: row, Reason: reason}
	}
	return notes
}

func (g Group) cells() (cells Cells) {
	for _, row := range g.Rows {
		cells = append(cells, cellsOfRow(row)...)
	}
	return cells
}

// doubled reports whether a column is published twice. Untouchable rows may belong
// to different series, so they do not count.
func (g Group) doubled() bool { return len(g.Rows) > 1 && !g.IsUntouchable() && g.cells().doubled() }
