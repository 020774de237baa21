package provider

import (
	"net/http"
	"slices"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestAuditLogIsCompleteOrSaysThatItIsNot(t *testing.T) {
	t.Parallel()
	onEachServer(t, func(_ *testing.T, s *server) {
		march := func(day int) time.Time { return time.Date(2020, time.March, day, 12, 0, 0, 0, time.UTC) }
		s.AddAuditEntries(
			mockserver.AuditEntry{Time: march(1), User: "a@example.com", EventType: mockserver.EventCreateList, List: "desk"},
			mockserver.AuditEntry{Time: march(2), User: "b@example.com", EventType: mockserver.EventAddRows, List: "desk"},
			mockserver.AuditEntry{Time: time.Now(), EventType: mockserver.EventRunList, List: "today"})
		s.AddAuditEntries(slices.Repeat([]mockserver.AuditEntry{{Time: march(4), List: "busy"}}, 3001)...)

		w := s.workspace().configure(`
data "marketplace_audit_log" "desk" {
  from = "2020-03-01"
  to   = "2020-03-04"
  list = "desk"
}
data "marketplace_audit_log" "added" {
  to         = "2020-03-20"
  event_type = "Publisher.Add_Rows"
  limit      = 1
}
data "marketplace_audit_log" "recent" {}
output "desk" { value = [data.marketplace_audit_log.desk.entries[*].user, data.marketplace_audit_log.desk.truncated] }
output "added" { value = [data.marketplace_audit_log.added.entries, data.marketplace_audit_log.added.truncated] }
output "recent" { value = data.marketplace_audit_log.recent.entries[*].listName }`)
		w.apply().succeeds().says("The audit log is incomplete", "- 2020-03-04")

		w.wantOutput("desk", `[["b@example.com", "a@example.com"], true]`)
		w.wantOutput("added", `[[{"time": "2020-03-02T12:00:00.000+00:00", "user": "b@example.com", "eventType": "publisher.add_rows", "listName": "desk"}], false]`)
		w.wantOutput("recent", `["today"]`)
		s.wantQuery(http.MethodGet, "/publisher/auditLog", "startTime=2020-02-20&endTime=2020-03-20&rowsLimit=3000&eventType=publisher.add_rows")
	})
}

func TestAuditLogIsCompleteWhereItsEndDateIsExclusive(t *testing.T) {
	t.Parallel()
	s := newServer(t, "audit-end-exclusive")
	for day := 1; day <= 5; day++ {
		entry := mockserver.AuditEntry{Time: time.Date(2020, time.March, day, 12, 0, 0, 0, time.UTC), EventType: mockserver.EventRunList, List: "busy"}
		s.AddAuditEntries(slices.Repeat([]mockserver.AuditEntry{entry}, 1000)...)
		entry.EventType, entry.List = mockserver.EventDeleteRows, "desk"
		s.AddAuditEntries(entry)
	}
	const march = `from = "2020-03-01" | to = "2020-03-04" | `
	w := s.workspace().configure(
		dataBlock("audit_log", "desk", march+`list = "desk"`),
		dataBlock("audit_log", "deleted", march+`event_type = "publisher.delete_rows"`),
		dataBlock("audit_log", "slip", march+`event_type = "add_rows"`),
		`output "counts" { value = [for log in [data.marketplace_audit_log.desk, data.marketplace_audit_log.deleted] : length(log.entries)] }`)
	w.apply().succeeds().says(`No entry has the event type "add_rows"`).omits("incomplete", `event type "publisher.delete_rows"`)
	w.wantOutput("counts", `[4, 4]`)
}
