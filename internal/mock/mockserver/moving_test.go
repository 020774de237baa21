package mockserver

import (
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// onThursday runs a test at noon on 5 November 2026, in the server's zone.
func onThursday(t *testing.T, test func(*testing.T)) {
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(time.Until(time.Date(2026, time.November, 5, 12, 0, 0, 0, serverZone())))
		test(t)
	})
}

// newest returns the date and the insert time of a currency's last two rates.
func (f fixture) newest(currency string) (lines []string) {
	for _, line := range f.csv("ECB_EuroFxRef/ts?insertTimes=true&maxResults=2&Currency=" + currency)[1:] {
		cells := strings.Split(line, ",")
		lines = append(lines, cells[0]+" "+cells[1][:len("2026-11-05T12:00")])
	}
	return lines
}

func TestMovingSeriesKeepTheirRhythm(t *testing.T) {
	for _, tc := range []struct {
		rhythm   Rhythm
		daysLate int
		want     []string
	}{
		{QuarterHourly, 0, []string{"2026-11-05T11:30-0600 2026-11-05T11:45", "2026-11-05T11:45-0600 2026-11-05T12:00"}},
		{Hourly, -1, []string{"2026-11-06T10:00-0600 2026-11-05T11:00", "2026-11-06T11:00-0600 2026-11-05T12:00"}},
		{Daily, 3, []string{"2026-11-01 2026-11-04T07:45", "2026-11-02 2026-11-05T07:45"}},
		{BusinessDays, 3, []string{"2026-10-30 2026-11-02T07:45", "2026-11-02 2026-11-05T07:45"}},
		{Weekly, 0, []string{"2026-10-23 2026-10-23T07:45", "2026-10-30 2026-10-30T07:45"}},
		{Monthly, 60, []string{"2026-08-01 2026-09-30T07:45", "2026-09-01 2026-10-31T07:45"}},
		{Quarterly, 0, []string{"2026-07-01 2026-07-01T07:45", "2026-10-01 2026-10-01T07:45"}},
	} {
		onThursday(t, func(t *testing.T) {
			f := start(t)
			equal(t, f.AddMovingSeries(MovingSeries{Feed: feedECB, Keys: [][]string{{"NEW"}}, Rhythm: tc.rhythm, DaysLate: tc.daysLate}), nil)
			equal(t, f.newest("NEW"), tc.want)
		})
	}
}

func TestSeriesMovesWithTheClockUntilItEnds(t *testing.T) {
	onThursday(t, func(t *testing.T) {
		f := start(t)
		equal(t, f.AddMovingSeries(MovingSeries{Feed: feedECB, Keys: [][]string{{"USD"}}, Rhythm: BusinessDays}), nil)
		time.Sleep(4 * day)
		equal(t, f.newest("USD"), []string{"2026-11-06 2026-11-06T07:45", "2026-11-09 2026-11-09T07:45"})
		equal(t, f.csv(usd)[1], "2011-10-10,1.3593")

		equal(t, f.EndSeries(feedECB, []string{"usd"}, time.Date(2026, time.October, 26, 0, 0, 0, 0, time.UTC)), nil)
		equal(t, f.newest("USD"), []string{"2026-10-23 2026-10-23T07:45", "2026-10-26 2026-10-26T07:45"})
	})
}

func TestVariationsOfTimeSeries(t *testing.T) {
	const may = "ECB_EuroFxRef/ts?cols=Rate&toDateTime=2014-05-05&insertTimes=true&Currency="
	for _, tc := range []struct{ variation, path, header, refusal string }{
		{"key-lists-reversed", may + "AUD,CAD", "Date,InsertTime,Rate(CAD),InsertTime,Rate(AUD)", ""},
		{"key-list-cap=2", may + "CAD,BGN,AUD", "Date,InsertTime,Rate(CAD),InsertTime,Rate(BGN)", ""},
		{"key-list-limit=2", may + "CAD,BGN,AUD", "", "more than 2 values"},
		{"key-lists-refused", may + "AUD,CAD", "", "more than 1 values"},
		{"key-lists-refused", "user_weather/ts?City=Washington,+DC&State=US&cols=HighTemp", "Date,HighTemp(Washington, DC;US)", ""},
		{"refused-key=cad", may + "AUD,CAD", "", "not available"},
		{"unknown-keys-refused", may + "AUD,XXX", "", "not available"},
		{"lone-key-named", may + "AUD", "Date,InsertTime,Rate(AUD)", ""},
		{"lone-key-unnamed", zurich, "Date,hightemp,lowtemp", ""},
		{"no-data-object", may + "ZAR", "{}", ""},
		{"no-insert-times", may + "AUD", "Date,Rate", ""},
	} {
		if f := start(t, tc.variation); tc.refusal != "" {
			f.refused(http.MethodGet, "/feeds/"+tc.path, "", tc.refusal)
		} else {
			equal(t, f.csv(tc.path)[0], tc.header)
		}
	}
	equal(t, start(t, "no-data-empty").get("/feeds/"+may+"ZAR"), "")
}
