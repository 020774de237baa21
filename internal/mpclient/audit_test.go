package mpclient

import (
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"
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

	log := must(c.AuditLog(t.Context(), AuditQuery{From: must(ParseDate("2020-03-01")), To: must(ParseDate("2020-03-05"))}))
	wantEqual(t, len(log.Entries), 2000+1500+3000)
	wantEqual(t, []string{log.Entries[0]["at"], log.Entries[6499]["at"]}, []string{"2020-03-04T10:00:00Z", "2020-03-01T10:00:00Z"})
	wantEqual(t, log.Overflowing, []time.Time{must(ParseDate("2020-03-04"))})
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
