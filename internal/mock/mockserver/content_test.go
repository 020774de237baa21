package mockserver

import (
	"encoding/csv"
	"net/http"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

var usdRow = Row{Feed: feedECB, Keys: []string{"USD"}, Columns: "Rate"}

// field returns one field of each record of list content, joined by spaces.
func (f fixture) field(content, name string) string {
	f.t.Helper()
	records, err := csv.NewReader(strings.NewReader(content)).ReadAll()
	if err != nil {
		f.t.Fatal(err)
	}
	var values []string
	for _, record := range records[1:] {
		values = append(values, record[slices.Index(records[0], name)])
	}
	return strings.Join(values, " ")
}

func TestContentFilters(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(time.Until(mustMoment("2011-10-19T12:00Z").Time))
		f := start(t)
		f.PutRow("desk", Row{Feed: feedECB, Keys: []string{"ZAR"}, Columns: "Rate"})
		for _, v := range []struct{ date, value, inserted string }{
			{"2011-10-10", "1", "2011-10-10T12:00Z"},
			{"2011-10-10", "2", "2011-10-17T12:00Z"},
			{"2011-10-18", "3", "2011-10-18T12:00Z"},
			{"2001-01-01", "4", "2011-10-18T12:00Z"},
		} {
			equal(t, f.AddValues(Value{
				Feed: feedECB, Keys: []string{"ZAR"}, Column: "Rate",
				Date: v.date, Value: v.value, Inserted: mustMoment(v.inserted).Time, Backfill: v.value == "4",
			}), nil)
		}

		for query, want := range map[string]string{
			"2011-10-01":                            "1 2 3",
			"2011-10-17T12:00:00Z":                  "2 3",
			"2011-10-01&toDateTime=2011-10-18":      "1 2",
			"2011-10-01&corrections=update":         "2",
			"2011-10-01&corrections=insert":         "1 3",
			"2011-10-01&fromPubDateTime=2011-10-18": "3",
			"2011-10-01&toPubDateTime=2011-10-18":   "1 2",
			"2011-10-01&backDateTime=2011-10-10":    "3",
			"2011-10-01&daysBack=1":                 "3",
			"2011-10-18&history=true":               "4 3",
		} {
			equal(t, query+": "+f.field(f.get("/lists/desk/content?fromDateTime="+query), "PUBVAL"), query+": "+want)
		}
		f.refused(http.MethodGet, "/lists/desk/content", "", "fromDateTime is required")
	})
}

func TestContentFollowsTheRows(t *testing.T) {
	const path = "/lists/desk/content?fromDateTime=2014-05-05&toDateTime=2014-05-06"
	f := start(t)
	f.post(audRow)
	wild := f.PutRow("desk", Row{Feed: feedECB, Pattern: "C.*", Columns: "Rate"})
	equal(t, f.field(f.get(path), "Keys"), "AUD CAD")
	chosen := f.ok(http.MethodPost, path, `{"includeRows":["`+wild.Identity+`"]}`)
	equal(t, f.field(chosen, "PUBVAL")+" "+f.field(chosen, "MATCHPATTERN"), "1.5242 C.*")

	f.PutRow("desk", Row{Feed: feedERCOT, Keys: []string{"hb_north", "hu"}, Columns: "SettlementPointPrice"})
	contains(t, f.get("/lists/desk/content?fromDateTime=2015-07-19"), `,"HB_NORTH,HU",`)
}

func TestContentFollowsTheSettings(t *testing.T) {
	for _, tc := range []struct {
		settings             Settings
		query, prefix, holds string
	}{
		{Settings{}, "", "Type,TSID,Keys,", ",Rate,1.3593,2011-10-10,"},
		{Settings{}, "&delim=%7C", "Type|TSID|", "|1.3593|"},
		{Settings{Delimiter: "\t", DateFormat: "dd/MM/yyyy", NumberFormat: "###.##"}, "", "insert\t", "\t1.36\t10/10/2011\t"},
		{Settings{Format: "csvnoheader", Header: true}, "", "insert,", ",1.3593,"},
		{Settings{Format: "xml"}, "", "<?xml", "<PUBVAL>1.3593</PUBVAL>"},
	} {
		f := start(t)
		f.PutList(List{Name: "desk", Settings: tc.settings, Rows: []Row{usdRow}})
		got := f.get("/lists/desk/content?fromDateTime=2011-10-10&toDateTime=2011-10-11" + tc.query)
		equal(t, got[:len(tc.prefix)], tc.prefix)
		contains(t, got, tc.holds)
	}
}

func TestContentOfAGivenSizeIsStreamed(t *testing.T) {
	const path = "/lists/desk/content?fromDateTime=2011-10-10"
	f := start(t)
	f.SetContentSize("desk", 100_001)
	equal(t, f.get(path), strings.Repeat(FillerLine, 2000)[:100_001])

	f.SetContentSize("desk", 1<<50) // more than any memory holds
	resp, err := f.client.Do(f.request(http.MethodGet, path, ""))
	if err != nil {
		t.Fatal(err)
	}
	equal(t, resp.ContentLength, 1<<50)
	equal(t, resp.Body.Close(), nil)
}
