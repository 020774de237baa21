package publisher

import (
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// Group is the server's rows for one series. The zero value is an absent series.
type Group struct {
	// Series has the server's spelling.
	Series series.Series
	// Rows are sorted by identity.
	Rows []mpclient.Row
	// Pinned, if set, says why the rows must never be removed or rewritten.
	Pinned string
	// ambiguous rows could also be read as another series.
	ambiguous bool
}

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
// see them. Extra columns of pinned rows are no drift: no apply could mend that.
func (g Group) ColumnsFor(wanted series.Columns) series.Columns {
	columns := g.Columns()
	if g.Pinned != "" && len(wanted) > 0 && columns.Covers(wanted) {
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

// Untouchable returns a note for each row if the group is pinned.
func (g Group) Untouchable() []Untouchable {
	if g.Pinned == "" {
		return nil
	}
	return g.notes(g.Pinned)
}

func (g Group) notes(reason string) []Untouchable {
	notes := make([]Untouchable, len(g.Rows))
	for i, row := range g.Rows {
		notes[i] = Untouchable{Row: row, Reason: reason}
	}
	return notes
}

// repeats reports whether a column is published twice.
func (g Group) repeats() bool {
	cells := 0
	for _, row := range g.Rows {
		cells += len(series.ParseColumns(row.Columns))
	}
	return cells > len(g.Columns())
}

// fingerprint changes with the rows, and not with their order or spelling.
func (g Group) fingerprint() string {
	lines := make([]string, len(g.Rows))
	for i, row := range g.Rows {
		columns := series.ParseColumns(series.Fold(row.Columns))
		slices.Sort(columns)
		lines[i] = row.Identity + " " + columns.String()
	}
	slices.Sort(lines)
	return strings.Join(lines, "\n")
}

// Untouchable is a row that cannot be read as exactly one series, and so is
// never removed or rewritten.
type Untouchable struct {
	Row    mpclient.Row
	Reason string
}
