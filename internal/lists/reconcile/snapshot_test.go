package reconcile

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/series"
)

// hub is a row of a feed that may have several keys.
func hub(identity, keys string) series.Row {
	return series.Row{Identity: identity, Type: series.TypeTS, Feed: "Hubs", Keys: keys, Columns: "Open"}
}

func changed(row series.Row, change func(*series.Row)) series.Row {
	change(&row)
	return row
}

func hubByName(keys map[string]string) series.Row {
	return changed(hub("1", ""), func(r *series.Row) { r.KeysMap = keys })
}

func pattern(identity, text string) series.Row {
	return changed(hub(identity, ""), func(r *series.Row) { r.Type, r.Pattern = series.TypeWild, text })
}

func hubs(keyNames string, rows ...series.Row) *Snapshot {
	return NewSnapshot(rows, map[string]KeyNames{"hubs": {Names: strings.Fields(keyNames)}}, nil)
}

func TestRowsAreReadAsSeries(t *testing.T) {
	nameAndType := map[string]string{"type": "HU", "NAME": "North"}
	for name, c := range map[string]struct {
		row           series.Row
		keyNames      string
		kind          series.Kind
		text          string
		needsKeyNames bool
	}{
		"one key":                        {hub("1", "North"), "", series.Keyed, "North", false},
		"a pattern":                      {pattern("1", "N.{1,2}"), "", series.Pattern, "N.{1,2}", false},
		"a pattern that has keys too":    {changed(pattern("1", "N.*"), func(r *series.Row) { r.Keys = "a,b" }), "", series.Pattern, "N.*", false},
		"one key with a comma":           {hub("1", "Washington, DC"), "Name", series.Keyed, "Washington, DC", true},
		"two with a comma between":       {hub("1", "North,HU"), "Name Type", series.Keyed, "North;HU", true},
		"two with a semicolon":           {hub("1", "North;HU"), "Name Type", series.Keyed, "North;HU", true},
		"a comma within one of three":    {hub("1", "a,b;c;d"), "X Y Z", series.Keyed, "a,b;c;d", true},
		"either could be the separator":  {hub("1", "a,b;c"), "Name Type", Ambiguous, "a,b;c", true},
		"more values than keys":          {hub("1", "Washington, DC,HU"), "Name Type", Ambiguous, "Washington, DC,HU", true},
		"the feed's keys are not known":  {hub("1", "North,HU"), "", Ambiguous, "North,HU", true},
		"one key by name":                {changed(hubByName(map[string]string{"Name": "a,b"}), func(r *series.Row) { r.Keys = "a,b" }), "", series.Keyed, "a,b", false},
		"two by name, in the feed's way": {hubByName(nameAndType), "Name Type", series.Keyed, "North;HU", true},
		"a name that the feed lacks":     {hubByName(nameAndType), "Name Zone", Ambiguous, "hu\x00north", true},
		"more names than the feed has":   {hubByName(nameAndType), "Name", Ambiguous, "hu\x00north", true},
	} {
		got := hubs(c.keyNames, c.row).Records()[0].Series
		if got.Kind != c.kind || got.Text != c.text || NeedsKeyNames(c.row) != c.needsKeyNames {
			t.Errorf("%s: read as %s %q, needing key names: %t", name, got.Kind, got.Text, NeedsKeyNames(c.row))
		}
	}
}

func TestRowsThatAreUntouchable(t *testing.T) {
	withTSID := func(row series.Row, id string) series.Row { return changed(row, func(r *series.Row) { r.TSID = id }) }
	a, again := hub("1", "A"), hub("2", "A")
	for name, c := range map[string]struct {
		rows []series.Row
		why  string
	}{
		"an unknown type":        {[]series.Row{changed(a, func(r *series.Row) { r.Type = "FORMULA" })}, `its type "FORMULA" is unknown`},
		"no feed":                {[]series.Row{changed(a, func(r *series.Row) { r.Feed = "" })}, "it names no feed"},
		"no pattern":             {[]series.Row{pattern("1", " ")}, "it has no pattern"},
		"no keys":                {[]series.Row{hub("1", "")}, "it has no keys"},
		"no columns":             {[]series.Row{changed(hub("1", "a,b"), func(r *series.Row) { r.Columns = " , " })}, "it has no columns"},
		"no identity":            {[]series.Row{hub("", "A")}, "it has no identity"},
		"one identity for two":   {[]series.Row{a, hub("1", "B")}, "rows of different series share its identity"},
		"another tsid":           {[]series.Row{withTSID(a, "7"), withTSID(again, "8")}, "a row with the same keys has another tsid"},
		"ambiguous keys":         {[]series.Row{hub("1", "a,b")}, "its keys cannot be matched to the feed's in exactly one way"},
		"the same tsid":          {[]series.Row{withTSID(a, "7"), withTSID(again, "7")}, ""},
		"a tsid on the first":    {[]series.Row{withTSID(a, "7"), again}, ""},
		"a tsid on the second":   {[]series.Row{a, withTSID(again, "7")}, ""},
		"patterns and their ids": {[]series.Row{withTSID(pattern("1", "A.*"), "7"), withTSID(pattern("2", "A.*"), "8")}, ""},
	} {
		view := hubs("", c.rows...).View(nil)
		var reasons []string
		for _, untouchable := range view.Untouchable {
			reasons = append(reasons, untouchable.Reason)
		}
		want, wantSeries := slices.Repeat([]string{c.why}, len(c.rows)), 0
		if c.why == "" {
			want, wantSeries = nil, 1
		}
		if !slices.Equal(reasons, want) || len(view.Series) != wantSeries || c.why == "it has no columns" && NeedsKeyNames(c.rows[0]) {
			t.Errorf("%s: the view has %v, and leaves out rows because %q", name, view.Series, reasons)
		}
	}
}

func TestViewOfAnOwner(t *testing.T) {
	rows := list("5 x,y Open|3 B Open,Low|3 C Open|1 A Low|2 a High|4 p,q Open")
	for owned, want := range map[string]string{
		"":           "A=High,Low; left out 3 3 4 5",
		"A=Low":      "A=High,Low; left out 3 3 4 5",
		"B=Open":     "A=High,Low B=Open; left out 3 3 4 5",
		"B=Open,Bid": "A=High,Low B=Low,Open; left out 3 3 4 5",
		"X;Y=Low":    "A=High,Low X;Y=Open; left out 3 3 4",
	} {
		view := rows.View(goal("", owned).After)
		got := describeSet(view.Series) + "; left out"
		for _, untouchable := range view.Untouchable {
			got += " " + untouchable.Row.Identity
		}
		if got != want {
			t.Errorf("the owner of %q sees %q, want %q", owned, got, want)
		}
	}
	if got := rows.Find(named("B")).ColumnsFor(nil).String(); got != "Low,Open" {
		t.Errorf("an import sees the columns %q", got)
	}
}

func TestReadsAgreeWhateverTheOrderOfRows(t *testing.T) {
	for _, rows := range []string{"1 a Open|2 A Low|1 a High", "2 A Low|1 a High|1 a Open"} {
		group := list(rows).Find(named("a"))
		if got := fmt.Sprint(group.Series.Text, group.Identities(), group.Columns()); got != "A[1 2] High,Low,Open" {
			t.Errorf("%q is read as %s", rows, got)
		}
	}
}

func TestFaultThatKeptKeyNamesUnknown(t *testing.T) {
	feeds := map[string]KeyNames{"gas": {Names: []string{"Symbol"}}, "hubs": {Err: errOutage}}
	snapshot := NewSnapshot([]series.Row{hub("1", "a,b")}, feeds, nil)
	if !errors.Is(snapshot.Incomplete(), errOutage) || !errors.Is(snapshot.View(nil).Err, errOutage) {
		t.Errorf("the read says %v, and its view %v", snapshot.Incomplete(), snapshot.View(nil).Err)
	}
	if err := hubs("Name Type", hub("1", "a,b")).Incomplete(); err != nil {
		t.Errorf("a whole read says %v", err)
	}
}

func TestAmbiguousRowIsFoundAndSpelledByTheSeriesThatOwnsIt(t *testing.T) {
	owned := series.Series{Feed: "hubs", Kind: series.Keyed, Text: "washington, dc;hu"}
	set := series.Set{}
	set.Put(owned, series.Columns{"Open"})
	for want, row := range map[string]series.Row{
		"Washington, DC;HU": hub("1", "Washington, DC,HU"),
		"WASHINGTON, DC;Hu": hub("1", "WASHINGTON, DC;Hu"),
		"washington, dc;hu": hubByName(map[string]string{"Name": "Washington, DC", "Type": "HU"}),
	} {
		snapshot := hubs("", row, hub("2", "other,row"))
		if records := snapshot.Records(set); len(snapshot.Find(owned).Rows) != 1 || !slices.ContainsFunc(records, func(r Record) bool { return r.Series.Text == want }) {
			t.Errorf("%s is found in %v, and recorded as %v", want, snapshot.Find(owned).Rows, records)
		}
		if outside := snapshot.RowsOutside(set); len(outside) != 1 || outside[0].Identity != "2" {
			t.Errorf("the rows outside %s are %v", want, outside)
		}
	}
	if rows := hubs("", hub("1", "a,b")).Find(series.Series{Feed: "Hubs", Kind: series.Pattern, Text: "a,b"}).Rows; len(rows) > 0 {
		t.Errorf("a pattern finds %v", rows)
	}
}

func TestJournalOfAnAmbiguousRowIsSettledOnceItsKeysAreKnown(t *testing.T) {
	wide := changed(hub("1", "North,HU"), func(r *series.Row) { r.Columns = "Open,Low" })
	journal := Journal{Owed: hubs("", wide).Records()}
	for want, later := range map[string]*Snapshot{
		`keys North;HU Low`:           hubs("Name Type", hub("2", "North,HU")),
		`ambiguous North,HU Open,Low`: hubs("Name Type"),
	} {
		left := journal.Settle(later).Owed[0]
		if got := fmt.Sprintf("%s %s %s", left.Series.Kind, left.Series.Text, left.Cells.Columns()); got != want {
			t.Errorf("%q is left, want %q", got, want)
		}
	}
}

func TestOnlyReadableSeriesAreCountedAndFoundByIdentity(t *testing.T) {
	snapshot := hubs("", hub("1", "A"), hub("2", "A"), hub("3", "a,b"), hub("4", ""))
	name, found := snapshot.FindIdentity("2")
	_, foundAmbiguous := snapshot.FindIdentity("3")
	if snapshot.SeriesCount() != 1 || !found || name.Text != "A" || foundAmbiguous {
		t.Errorf("%d series; identity 2 is %v, and 3 is found: %t", snapshot.SeriesCount(), name, foundAmbiguous)
	}
}

func TestSeriesKeepsItsKindBesideAmbiguousRows(t *testing.T) {
	snapshot := hubs("", pattern("1", "N.*"), hub("2", "a,b"))
	for _, record := range []Record{
		{Series: series.Series{Feed: "Hubs", Kind: series.Pattern, Text: "N.*"}},
		{Series: series.Series{Feed: "Hubs", Kind: Ambiguous, Text: "a,b"}},
		{Series: series.Series{Feed: "Hubs", Kind: series.Keyed, Text: "a;b"}},
	} {
		record.Cells = Cells{{Column: "Low"}}
		step := Start([]Goal{{Journal: Journal{Owed: []Record{record}}}}, snapshot, trusted()).Next()
		if got := step.Requests[0][0].Series; got != record.Series {
			t.Errorf("%#v is repaired as %#v", record.Series, got)
		}
	}

	owned := series.Set{}
	owned.Put(series.Series{Feed: "Hubs", Kind: series.Pattern, Text: "N.*"}, series.Columns{"Open"})
	if records := snapshot.Records(owned); !slices.ContainsFunc(records, func(r Record) bool { return r.Series.Kind == series.Pattern }) {
		t.Errorf("the pattern is not among %v", records)
	}
}

func TestOneKeyWithACommaIsNotTwoKeys(t *testing.T) {
	if rows := hubs("Name Type", hub("1", "North,HU")).Find(series.Series{Feed: "Hubs", Kind: series.Keyed, Text: "North,HU"}).Rows; len(rows) > 0 {
		t.Errorf("it finds %v", rows)
	}
}

func TestKeysByUnknownNamesAreReadAlikeEachTime(t *testing.T) {
	keys := map[string]string{}
	for _, key := range "jihgfedcba" {
		keys[string(key)] = string(key)
	}
	if got := hubs("", hubByName(keys)).Records()[0].Series.Text; strings.ReplaceAll(got, "\x00", "") != "abcdefghij" {
		t.Errorf("they are read as %q", got)
	}
}
