package mockserver

import (
	"encoding/json"
	"net/http"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func (f fixture) auditLog(query string) []map[string]string {
	f.t.Helper()
	var entries []map[string]string
	if err := json.Unmarshal([]byte(f.get("/publisher/auditLog?"+query)), &entries); err != nil {
		f.t.Fatal(err)
	}
	return entries
}

func TestAuditLogRecordsWhatWasDone(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		f := start(t)
		f.post(audRow, bgnRow)
		f.refused(http.MethodPost, "/lists/desk/rows", "[{}]", "invalid row")
		f.ok(http.MethodDelete, "/lists/desk/rows/"+f.desk().Rows[1].Identity, "")
		f.get("/lists/desk/content?fromDateTime=2014-05-05")
		f.ok(http.MethodDelete, "/lists/desk", "")

		var got []string
		for _, e := range f.auditLog("endTime=2000-01-01") {
			equal(t, e["time"]+" "+e["listName"], "2000-01-01T00:00:00.000+00:00 desk")
			got = append(got, e["user"]+" "+e["eventType"]+" "+e["detail"])
		}
		equal(t, got, []string{
			"desk@example.com publisher.deletelistorder Deleted the list",
			"desk@example.com lds.list Ran the list",
			"desk@example.com publisher.delete_rows Deleted ECB_EuroFxRef BGN",
			"desk@example.com publisher.add_rows Added ECB_EuroFxRef AUD and 1 more",
			"colleague@example.com publisher.addlistorder Created the list",
		})
	})
}

func TestAuditLogParameters(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // today is 2000-01-01
		f := start(t)
		f.AddAuditEntries(AuditEntry{Time: time.Now().AddDate(0, -1, 0), EventType: EventRunList})
		f.AddAuditEntries(slices.Repeat([]AuditEntry{{Time: time.Now().Add(-time.Millisecond)}}, 3001)...)
		for query, want := range map[string]int{
			"":                                      1,
			"endTime=1999-12-30":                    1,
			"endTime=1999-12-31":                    500,
			"endTime=1999-12-31&rowsLimit=5000":     3000,
			"endTime=2000-01-01&eventType=lds.list": 1,
			"startTime=2000-01-01&endTime=2000-01-01": 1,
		} {
			equal(t, len(f.auditLog(query)), want)
		}
		f.refused(http.MethodGet, "/publisher/auditLog?startTime=2000-01-01T00:00:00", "", "yyyy-MM-dd")
	})
}

func TestAuditLogMayLeaveOutItsEndDate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) { // today is 2000-01-01, and the list's creation is logged
		f := start(t, "audit-end-exclusive")
		equal(t, len(f.auditLog("startTime=2000-01-01&endTime=2000-01-01")), 0)
		equal(t, len(f.auditLog("startTime=2000-01-01&endTime=2000-01-02")), 1)
	})
}
