package simulation

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

const (
	desk      = "desk"
	firstBook = "book <0>"
	// ambiguous is the series whose keys, served with commas, split in two ways.
	ambiguous = 8
	// bogusColumn is a bit for a column that no feed has, and retiredColumn for one
	// that a list may hold all the same.
	bogusColumn   = 1 << 4
	retiredColumn = 1 << 5
	retired       = "retired"
)

var columns = []string{"Open", "High", "Low", "Close"}

// oddRow is of a type that cannot be posted.
var oddRow = mockserver.Row{Type: "FORMULA", Feed: "Gas", Keys: []string{"F"}, Columns: "Open"}

func columnNames(mask uint8) (names []string) {
	for i, name := range append(slices.Clip(columns), "Bogus", "Retired") {
		if mask&(1<<i) != 0 {
			names = append(names, name)
		}
	}
	return names
}

// rowOf returns the series with an index, without columns.
func rowOf(i int) mockserver.Row {
	switch {
	case i == ambiguous:
		return mockserver.Row{Feed: "Hubs", Keys: []string{"Washington, DC", "HU"}}
	case i%7 == 5:
		return mockserver.Row{Feed: "Gas", Pattern: fmt.Sprintf("P%02d.*", i)}
	case i%4 == 3:
		return mockserver.Row{Feed: "Hubs", Keys: []string{fmt.Sprintf("H%02d", i), "HU"}}
	}
	return mockserver.Row{Feed: "Gas", Keys: []string{fmt.Sprintf("K%02d", i)}}
}

func keyText(row mockserver.Row) string { return strings.Join(row.Keys, ";") + row.Pattern }

// world is the mock, with the person in its web interface.
type world struct {
	scenario
	ctx    context.Context
	mock   *mockserver.Server
	server mockserver.Variations
	oracle *oracle

	// mu guards the oracle and the rest. It is never held while time passes.
	mu       sync.Mutex
	requests int
	calm     bool
}

func newWorld(ctx context.Context, s scenario, counts *tally) *world {
	variations, err := mockserver.ParseVariations(s.variations...)
	if err != nil {
		panic(err)
	}
	w := &world{scenario: s, ctx: ctx, server: variations}
	w.mock = mockserver.New(mockserver.Options{Variations: variations, DiscardRequests: true, KeepVersions: true})

	gas := mockserver.Feed{Name: "Gas", KeyNames: []string{"Symbol"}, Columns: columns}
	hubs := mockserver.Feed{Name: "Hubs", KeyNames: []string{"Name", "Type"}, Columns: columns}
	list := mockserver.List{Name: desk, Mappings: []string{"made by hand"}}
	for i := range s.size {
		switch row := rowOf(i); {
		case i == s.expired:
		case len(row.Keys) == 1:
			gas.Keys = append(gas.Keys, row.Keys)
		case len(row.Keys) == 2:
			hubs.Keys = append(hubs.Keys, row.Keys)
		}
	}
	for n, b := range s.blocks {
		for i := b.from; i < b.from+b.count; i++ {
			mask := b.columns
			if n == 0 && i == s.retired {
				mask |= retiredColumn
			}
			if mask != 0 {
				list.Rows = append(list.Rows, w.handMadeRow(i, columnNames(mask), b.withFields, n))
			}
		}
	}
	if s.hasOddRow {
		list.Rows = append(list.Rows, oddRow)
	}
	w.mock.AddFeed(gas)
	w.mock.AddFeed(hubs)
	w.mock.PutList(list)
	w.oracle = newOracle(w, counts)
	return w
}

// handMadeRow gives rows of one series different fields only on a server that can
// keep them apart.
func (w *world) handMadeRow(i int, columns []string, withFields bool, book int) mockserver.Row {
	row := rowOf(i)
	row.Columns = strings.Join(columns, ",")
	switch {
	case withFields && book > 0 && w.server.SecondRow == mockserver.Append:
		row.CompanyMdColumns = fmt.Sprintf("book <%d>", book)
	case withFields:
		row.CompanyMdColumns = firstBook
	}
	return row
}

// editByHand lets the person make the edits that are due before the next request.
func (w *world) editByHand() {
	w.requests++
	for _, edit := range w.edits {
		if edit.before != w.requests || w.calm {
			continue
		}
		list, _ := w.mock.List(desk)
		row := w.handMadeRow(edit.series, columns[edit.column:edit.column+1], edit.withFields, 0)
		own := slices.DeleteFunc(list.Rows, func(other mockserver.Row) bool { return seriesOf(other) != seriesOf(row) })
		switch {
		case edit.kind == "remove" && len(own) > 0:
			w.mock.RemoveRow(desk, own[edit.column%len(own)].Identity)
		case edit.kind == "double", edit.kind == "add" && viewOf(own).count(cellsOf(row)[0].withoutFields()) == 0:
			w.mock.PutRow(desk, row)
		}
	}
}

// calmDown ends the faults and the edits.
func (w *world) calmDown() {
	w.mock.ClearFaults()
	w.calm = true
}
