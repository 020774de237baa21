package reconcile

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/series"
)

// Journal is what our own writes took from a list, or may have. Releases store it
// in private state, so its JSON names stay.
type Journal struct {
	// Owed cells are put back where the list lacks them. A record without cells
	// is a series that was left half rewritten, and may publish a column twice.
	Owed []Record `json:"owed,omitempty"`
	// Unread are deletions that could not be read back.
	Unread *Deletions `json:"unread,omitempty"`
}

// Record is cells of one series.
type Record struct {
	Series series.Series `json:"series"`
	Cells  Cells         `json:"cells,omitempty"`
}

func (r Record) String() string {
	var rows []string
	for cells := r.Cells; len(cells) > 0; cells = cells.minus(cells.firstRow()) {
		text := cells.firstRow().Columns().String()
		if fields := cells[0].Fields; fields != nil {
			text += " with " + fields.String()
		}
		rows = append(rows, text)
	}
	return fmt.Sprintf("%s: %s", r.Series, cmp.Or(strings.Join(rows, "; "), "a column may be published twice"))
}

func sortRecords(records []Record) {
	slices.SortStableFunc(records, func(a, b Record) int { return a.Series.Compare(b.Series) })
}

// IsEmpty reports whether there is nothing to finish.
func (j Journal) IsEmpty() bool { return len(j.Owed) == 0 && j.Unread == nil }

// Pending returns the series that the journal is about, sorted.
func (j Journal) Pending() []series.Series {
	pending := series.Set{}
	records := j.Owed
	if j.Unread != nil {
		records = slices.Concat(records, j.Unread.Targets)
	}
	for _, record := range records {
		pending.Put(record.Series, nil)
	}
	var names []series.Series
	for _, entry := range pending.Sorted() {
		names = append(names, entry.Series)
	}
	return names
}

// Lacking returns the records that owe cells.
func (j Journal) Lacking() []Record {
	return slices.DeleteFunc(slices.Clone(j.Owed), func(r Record) bool { return len(r.Cells) == 0 })
}

// Owing returns the journal with more cells to put back.
func (j Journal) Owing(records ...Record) Journal {
	j.Owed = slices.Concat(j.Owed, records)
	return j
}

// Settle returns what is left of the journal when the list is as snapshot shows.
func (j Journal) Settle(snapshot *Snapshot) (left Journal) {
	if j.Unread != nil {
		j = j.Owing(j.Unread.damage(snapshot)...)
	}
	for _, record := range j.Owed {
		group := snapshot.Find(record.Series)
		if record.Series.Kind == Ambiguous && len(group.Rows) > 0 {
			record.Series = group.Series
		}
		lacking := record.Cells.minus(group.cells())
		if len(lacking) > 0 || len(record.Cells) == 0 && group.doubled() {
			left.Owed = append(left.Owed, Record{record.Series, lacking})
		}
	}
	return left
}
