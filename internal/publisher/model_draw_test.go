package publisher

import (
	"net/http"
	"slices"
	"strings"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-marketplace/internal/mockserver"
	"terraform-provider-marketplace/internal/series"
)

var futureColumns = []string{"Open", "High", "Low", "Settlement_Price"}

// candidate is a series that the model may want, with the columns of its feed.
type candidate struct {
	row     mockserver.Row
	columns []string
}

// ambiguous has a comma in a key value, so its served keys split in two ways.
var ambiguous = candidate{mockserver.Row{Feed: weather, Keys: []string{"Washington, DC", "US"}}, []string{"HighTemp", "LowTemp"}}

var candidates = []candidate{
	{mockserver.Row{Feed: ecb, Keys: []string{"AUD"}}, []string{"Rate"}},
	{mockserver.Row{Feed: ecb, Pattern: "C.*"}, []string{"Rate"}},
	{mockserver.Row{Feed: ercot, Keys: []string{"HB_NORTH", "HU"}}, []string{"SettlementPointPrice"}},
	{mockserver.Row{Feed: nymex, Keys: []string{"NG5F"}}, futureColumns},
	{mockserver.Row{Feed: nymex, Keys: []string{"NG5G"}}, futureColumns},
	{mockserver.Row{Feed: nymex, Pattern: "CL.*"}, futureColumns},
	{mockserver.Row{Feed: weather, Keys: []string{"Zürich", "ZH"}}, []string{"HighTemp", "LowTemp"}},
	ambiguous,
}

// oddRows cannot be read as one series, so nobody may ever touch them.
var oddRows = []mockserver.Row{
	{Type: "FORMULA", Feed: ecb, Keys: []string{"ZAR"}, Columns: "Rate"},
	{Feed: weather, Keys: []string{"a,b", "c"}, Columns: "HighTemp"},
}

func (c candidate) series() series.Series {
	if c.row.Pattern != "" {
		return series.Series{Feed: c.row.Feed, Kind: series.Pattern, Text: c.row.Pattern}
	}
	return keyed(c.row.Feed, strings.Join(c.row.Keys, ";"))
}

func oneOf[T any](t *rapid.T, label string, choices ...T) T {
	return rapid.SampledFrom(choices).Draw(t, label)
}

func drawVariations(t *rapid.T) mockserver.Variations {
	flip := func(label string) bool { return rapid.Bool().Draw(t, label) }
	route := func(label string) mockserver.RouteStyle {
		if rapid.IntRange(0, 4).Draw(t, label) < 4 {
			return mockserver.RouteWorks
		}
		return oneOf(t, label, mockserver.Route404, mockserver.Route405, mockserver.Route501, mockserver.RouteIgnored)
	}
	return mockserver.Variations{
		Missing: oneOf(t, "missing", mockserver.Missing404, mockserver.MissingTomcatPage, mockserver.Missing204,
			mockserver.MissingNull, mockserver.Missing400, mockserver.Missing500),
		LooseJSON:            flip("loose JSON"),
		Empty:                oneOf(t, "empty", mockserver.EmptyArray, mockserver.EmptyAbsent, mockserver.EmptyNull, mockserver.EmptyString),
		RootKey:              flip("root key"),
		Respell:              flip("respell"),
		Keys:                 oneOf(t, "keys", mockserver.KeysComma, mockserver.KeysSemicolon, mockserver.KeysMap),
		SecondRow:            oneOf(t, "second row", mockserver.Append, mockserver.Replace, mockserver.Merge),
		SplitColumns:         flip("split"),
		SharedIdentity:       flip("shared identity"),
		UpdateList:           route("update route"),
		DeleteRow:            route("delete route"),
		PutReplaces:          flip("PUT replaces"),
		DropBadRows:          flip("drop bad rows"),
		OmitSettings:         oneOf(t, "omitted", nil, []string{"description"}, []string{"delimiter"}),
		DelimiterNames:       flip("delimiter names"),
		LoseConcurrentWrites: flip("lose concurrent writes"),
		Lag:                  oneOf(t, "lag", 0, 2*time.Second),
	}
}

// drawWanted may respell, and may ask for a column that the server refuses.
func drawWanted(t *rapid.T, mistakes bool) series.Set {
	wanted := series.Set{}
	for _, c := range candidates {
		mask := rapid.IntRange(0, 1<<len(c.columns)-1).Draw(t, "columns of "+c.series().Text)
		var columns series.Columns
		for i, column := range c.columns {
			if mask&(1<<i) != 0 {
				columns = append(columns, column)
			}
		}
		if len(columns) == 0 {
			continue
		}
		target := c.series()
		switch rapid.IntRange(0, 11).Draw(t, "quirk") {
		case 10:
			target, columns = series.Series(target.Key()), series.ParseColumns(strings.ToUpper(columns.String()))
		case 11:
			if mistakes {
				columns = append(columns, "Bogus")
			}
		}
		wanted.Put(target, columns)
	}
	return wanted
}

// editElsewhere adds or removes rows as a colleague would. It publishes no
// column twice, as that is not ours to mend.
func editElsewhere(t *rapid.T, w *world) {
	for range rapid.IntRange(0, 2).Draw(t, "edits") {
		c := candidates[rapid.IntRange(0, len(candidates)-1).Draw(t, "edited")]
		row := c.row
		row.Columns, row.CompanyMdColumns = oneOf(t, "column", c.columns...), oneOf(t, "company columns", "", "book")
		if i := slices.IndexFunc(w.rows(), func(held mockserver.Row) bool {
			return slices.Contains(cellsOfRow(held), cellsOfRow(row)[0])
		}); i >= 0 {
			w.RemoveRow(desk, w.rows()[i].Identity)
		} else {
			w.PutRow(desk, row)
		}
	}
}

func injectFaults(t *rapid.T, w *world) {
	for range rapid.IntRange(0, 3).Draw(t, "faults") {
		w.Inject(mockserver.Fault{
			Kind: oneOf(t, "fault", mockserver.FaultThrottle, mockserver.FaultErrorBefore, mockserver.FaultErrorAfter,
				mockserver.FaultDropBefore, mockserver.FaultDropAfter, mockserver.FaultCutBody,
				mockserver.FaultStallBefore, mockserver.FaultStallAfter, mockserver.FaultLoginPage),
			Method:     oneOf(t, "method", http.MethodPost, http.MethodDelete, http.MethodGet, http.MethodPut, ""),
			Skip:       rapid.IntRange(0, 4).Draw(t, "skip"),
			Times:      oneOf(t, "times", 1, 1, 2, -1),
			Status:     oneOf(t, "status", http.StatusServiceUnavailable, http.StatusInternalServerError),
			RetryAfter: time.Second,
		})
	}
}
