package mpclient

import (
	"slices"
	"strings"
	"testing"
)

func TestSeriesWithoutDataIsEmptyAndAnErrorTextIsNot(t *testing.T) {
	for body, want := range map[string]error{
		"": nil, "{}": nil, "\n": nil, "null": nil,
		"Feed is not available":                 ErrNotData,
		"Date format is wrong":                  ErrNotData,
		`{"series":[{"dates":["2015-07-07"]}]}`: ErrNotData,
		"Date,Rate\n2020-01-01,1\n2020-01-02\n": ErrNotData,
	} {
		c, _ := scripted(replyOK(body))
		got, err := c.TimeSeries(t.Context(), "f", SeriesQuery{})
		wantError(t, err, want)
		wantEqual(t, got, TimeSeries{})
	}
}

func TestLatestIsTheNewestValueInEitherOrder(t *testing.T) {
	for _, descending := range []bool{false, true} {
		lines := []string{"1,1.0", "2,2.0", "3,NaN", "4,"}
		if descending {
			slices.Reverse(lines)
		}
		got := must(parseTimeSeries("Date,Rate\n"+strings.Join(lines, "\n"), SeriesQuery{Descending: descending}))
		wantEqual(t, got.Series[0].Latest, "2.0")
	}
}

func TestDateMayHoldTheDelimiterWithoutQuotes(t *testing.T) {
	wantEqual(t, must(parseTimeSeries("Date,Rate\nOct 10, 2011,1.3593\n", SeriesQuery{DateFormat: "MMM d, yyyy"})).Dates, []string{"Oct 10, 2011"})
	wantEqual(t, must(parseTimeSeries("Date:Rate\n2015-07-19T00:15-0500:24.81\n", SeriesQuery{Delimiter: ':'})).Dates, []string{"2015-07-19T00:15-0500"})
}
