package mpclient

import (
	"testing"

	"terraform-provider-marketplace/internal/series"
)

func TestLineWithSurplusCellsIsMendedOnlyWhereThatIsCertain(t *testing.T) {
	type record = map[string]string
	for name, c := range map[string]struct {
		settings     series.Settings
		header, line string
		want         record // nil if the line must be left out
	}{
		"several key values": {nil, "Keys,PUBCOL,PUBVAL,PUBDATE", "HB_NORTH,HU,Price,22.52,2015-07-19",
			record{"Keys": "HB_NORTH,HU", "PUBCOL": "Price", "PUBVAL": "22.52", "PUBDATE": "2015-07-19"}},
		"keys last": {nil, "pubdate,pubval,keys", "2015-07-19,NaN,Washington, DC,US",
			record{"pubdate": "2015-07-19", "pubval": "NaN", "keys": "Washington, DC,US"}},
		"a key that is a number": {nil, "Keys,PUBVAL", "WEST,51288,22.5", record{"Keys": "WEST,51288", "PUBVAL": "22.5"}},
		"free text beyond the value": {nil, "Keys,PUBCOL,PUBVAL,Desk", "HB_NORTH,HU,Price,22.5,Power, West",
			record{"Keys": "HB_NORTH,HU", "PUBCOL": "Price", "PUBVAL": "22.5", "Desk": "Power, West"}},
		"a date with a comma": {series.Settings{series.DateFormat: "MMM d, yyyy"}, "PUBVAL,PUBDATE", "1.5,Oct 10, 2011", record{"PUBVAL": "1.5", "PUBDATE": "Oct 10, 2011"}},
		"a time between colons": {series.Settings{series.Delimiter: ":"}, "Keys:PUBVAL:NVInsertionDT", "AUD:1.5:2014-05-05T07:34",
			record{"Keys": "AUD", "PUBVAL": "1.5", "NVInsertionDT": "2014-05-05T07:34"}},
		"grouped digits":         {series.Settings{series.NumberFormat: "#,##0.00"}, "PUBCOL,PUBVAL", "Rate,1,234.50", record{"PUBCOL": "Rate", "PUBVAL": "1,234.50"}},
		"a delimiter at the end": {nil, "Keys,PUBCOL,PUBVAL,Type", "AUD,Rate,1.5,insert,", record{"Keys": "AUD", "PUBCOL": "Rate", "PUBVAL": "1.5", "Type": "insert"}},

		"keys or grouped digits":     {series.Settings{series.NumberFormat: "#,##0.00"}, "Keys,PUBVAL", "WEST,1,234.50", nil},
		"keys or a unit's digits":    {series.Settings{series.NumberFormat: "USD #,##0"}, "Keys,PUBCOL,PUBVAL", "AUD,Rate,USD 1,234", nil},
		"keys or their names":        {nil, "Keys,KEY_NAMES,PUBVAL", "HB_NORTH,HU,Name,Type,22.52", nil},
		"fields of the list's own":   {nil, "Node,Column,Price", "HB_NORTH,HU,Price,22.52", nil},
		"a value that is text":       {nil, "Keys,PUBCOL,PUBVAL", "AUD,Comment,up, sharply", nil},
		"no field can hold the rest": {nil, "PUBCOL,PUBVAL", "Rate,1,5", nil},
	} {
		t.Run(name, func(t *testing.T) {
			settings := c.settings.Over(series.Settings{series.Format: "csv", series.Header: "true", series.Delimiter: ",", series.DateFormat: "yyyy-MM-dd", series.NumberFormat: "###.##"})
			client, _ := scripted(replyOK(c.header + "\n" + c.line + "\n"))
			got := must(client.Content(t.Context(), &List{Name: "desk", Settings: settings}, ContentQuery{}))
			if c.want == nil {
				wantEqual(t, got.Records, nil)
				wantEqual(t, got.LeftOut, []string{c.line})
			} else {
				wantEqual(t, got.Records, []record{c.want})
				wantEqual(t, got.LeftOut, nil)
			}
		})
	}
}

func TestWithoutAHeaderALineWiderThanOthersIsLeftOut(t *testing.T) {
	client, _ := scripted(replyOK("HB_NORTH,HU,22.52\nAUD,1.5\n"))
	got := must(client.Content(t.Context(), &List{Name: "desk", Settings: series.Settings{series.Format: "csvnoheader"}}, ContentQuery{}))
	wantEqual(t, got.Records, []map[string]string{{"1": "AUD", "2": "1.5"}})
	wantEqual(t, got.LeftOut, []string{"HB_NORTH,HU,22.52"})
}

func TestMetadataWithSurplusCellsIsLeftOut(t *testing.T) {
	client, _ := scripted(replyOK("Currency,Description,Unit\nAUD,Dollar, Australian,AUD/EUR\nCAD,Dollar,CAD/EUR\n"))
	got := must(client.Metadata(t.Context(), "f", nil))
	wantEqual(t, got.Records, []map[string]string{{"Currency": "CAD", "Description": "Dollar", "Unit": "CAD/EUR"}})
	wantEqual(t, got.LeftOut, []string{"AUD,Dollar, Australian,AUD/EUR"})
}
