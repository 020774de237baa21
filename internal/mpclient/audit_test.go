package mpclient

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/text/moment"
)

func TestAuditLogSplitsFullAnswersAndNamesOverflowingDays(t *testing.T) {
	perDay := map[string]int{"2020-03-01": 2000, "2020-03-02": 1500, "2020-03-04": 3500}
	c, _ := handled(func(r *http.Request) string {
		var entries []string
		for date, count := range perDay {
			if r.URL.Query().Get("startTime") <= date && date <= r.URL.Query().Get("endTime") {
				entries = append(entries, slices.Repeat([]string{`{"at":"` + date + `T10:00:00Z"}`}, count)...)
			}
		}
		return "[" + strings.Join(entries[:min(len(entries), MaxAuditEntries)], ",") + "]"
	})

	log := must(c.AuditLog(t.Context(), AuditQuery{From: must(moment.ParseDate("2020-03-01")), To: must(moment.ParseDate("2020-03-05"))}))
	wantEqual(t, len(log.Entries), 2000+1500+3000)
	wantEqual(t, []string{log.Entries[0]["at"], log.Entries[6499]["at"]}, []string{"2020-03-04T10:00:00Z", "2020-03-01T10:00:00Z"})
	wantEqual(t, log.Overflowing, []time.Time{must(moment.ParseDate("2020-03-04"))})
}

func TestAuditLogKeepsTheNewestEntriesThatNameTheList(t *testing.T) {
	c, _ := scripted(replyOK(`[
		{"when": 1583056800000, "text": "Created desk."},
		{"when": 1583056803000, "text": "Created desk_two"},
		{"when": 1583056802000, "text": "Ran 'desk'"},
		{"when": 1583056804000, "text": "Copied from desk", "listName": "other"},
		{"when": 1583056801000, "listName": "desk"}]`))
	wantEqual(t, must(c.AuditLog(t.Context(), AuditQuery{List: "desk", Limit: 2})).Entries,
		[]AuditEntry{{"when": "1583056802000", "text": "Ran 'desk'"}, {"when": "1583056801000", "listName": "desk"}})
}

// endings are the ways in which a server may read endTime: how long after that
// day's midnight an entry is too late.
var endings = map[string]time.Duration{"inclusive": day, "exclusive": 0, "up to and including midnight": time.Second}

// auditServer serves entries that hold nothing but their time, so many look alike.
func auditServer(ending time.Duration, times []time.Time) (*Client, *script) {
	return handled(func(r *http.Request) string {
		start, end := must(moment.ParseDate(r.URL.Query().Get("startTime"))), must(moment.ParseDate(r.URL.Query().Get("endTime")))
		var entries []string
		for _, at := range times {
			if !at.Before(start) && at.Before(end.Add(ending)) && len(entries) < MaxAuditEntries {
				entries = append(entries, `{"at":"`+at.Format(time.RFC3339)+`"}`)
			}
		}
		return "[" + strings.Join(entries, ",") + "]"
	})
}

func TestAuditLogIsWholeHoweverTheServerReadsTheEndDate(t *testing.T) {
	march := func(n int) time.Time { return time.Date(2020, time.March, n, 0, 0, 0, 0, time.UTC) }
	// The counts are for 1 March onwards, and the query is for the 2nd to the 5th.
	for _, perDay := range [][]int{
		{3, 3, 3, 3, 3, 3},
		{0, 0, 0, 0, 3, 0},
		{0, 3, 0, 0, 0, 3},
		{0, 0, 0, 0, 1, 1},
		{3, 1000, 1000, 1000, 1000, 3},
		{0, 0, 0, 0, 5, 3000},
	} {
		var times []time.Time
		want := map[string]int{}
		for i, count := range perDay {
			for n := range count {
				at := march(i + 1).Add(time.Duration(min(n, 1)) * time.Hour) // each day's first is at midnight
				if times = append(times, at); i >= 1 && i <= 4 {
					want[at.Format(time.RFC3339)]++
				}
			}
		}
		for name, ending := range endings {
			t.Run(fmt.Sprint(name, perDay), func(t *testing.T) {
				c, _ := auditServer(ending, times)
				log := must(c.AuditLog(t.Context(), AuditQuery{From: march(2), To: march(5)}))
				got := map[string]int{}
				for _, entry := range log.Entries {
					got[entry["at"]]++
				}
				wantEqual(t, got, want)
				wantEqual(t, log.Overflowing, nil)
			})
		}
	}
}

func TestOverflowingDayIsNamedHoweverTheServerReadsTheEndDate(t *testing.T) {
	busy := must(moment.ParseDate("2020-03-02"))
	for name, ending := range endings {
		t.Run(name, func(t *testing.T) {
			c, _ := auditServer(ending, slices.Repeat([]time.Time{busy.Add(time.Hour)}, MaxAuditEntries+1))
			log := must(c.AuditLog(t.Context(), AuditQuery{From: busy.Add(-day), To: busy}))
			wantEqual(t, len(log.Entries), MaxAuditEntries)
			wantEqual(t, log.Overflowing, []time.Time{busy})
		})
	}
}

func TestAuditLogUpToNowTakesOneRequest(t *testing.T) {
	from, to := AuditDays(time.Now(), 30)
	for name, ending := range endings {
		t.Run(name, func(t *testing.T) {
			c, s := auditServer(ending, []time.Time{to.Add(time.Hour)}) // on a server whose day is ahead
			wantEqual(t, len(must(c.AuditLog(t.Context(), AuditQuery{From: from, To: to})).Entries), 1)
			wantEqual(t, len(s.URIs()), 1)
		})
	}
}
