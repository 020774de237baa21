package mockserver

import (
	"fmt"
	"slices"
	"time"
)

// The event types of the audit log. The guide names the first three.
const (
	EventRunList    = "lds.list"
	EventCreateList = "publisher.addlistorder"
	EventAddRows    = "publisher.add_rows"
	EventUpdateList = "publisher.updatelistorder"
	EventDeleteList = "publisher.deletelistorder"
	EventDeleteRows = "publisher.delete_rows"
)

const (
	defaultAuditLimit = 500
	maxAuditLimit     = 3000
)

// AuditEntry is an entry of the audit log. It is served with the fields time,
// user, eventType, listName and detail.
type AuditEntry struct {
	Time                          time.Time
	User, EventType, List, Detail string
}

// AddAuditEntries plants entries in the audit log, in any order.
func (s *Server) AddAuditEntries(entries ...AuditEntry) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.audit = append(s.audit, entries...)
}

func (s *Server) record(user, eventType, listName, detail string) {
	s.audit = append(s.audit, AuditEntry{time.Now(), user, eventType, listName, detail})
}

func rowsDetail(verb string, first Row, count int) string {
	if count == 1 {
		return fmt.Sprintf("%s %s", verb, first)
	}
	return fmt.Sprintf("%s %s and %d more", verb, first, count-1)
}

// getAuditLog serves the newest entries first. Days are those of UTC.
func (s *Server) getAuditLog(c call) response {
	// The guide gives both dates this default, so a client must send the end.
	monthAgo := c.now.UTC().Truncate(day).AddDate(0, -1, 0)
	p := c.params()
	start, end := p.date("startTime", monthAgo), p.date("endTime", monthAgo)
	if !s.vary.AuditEndExclusive {
		end = end.Add(day)
	}
	limit := min(p.integer("rowsLimit", defaultAuditLimit, 1), maxAuditLimit)
	eventType := p.text("eventType")
	if p.err != nil {
		return badRequest(p.err)
	}

	var found []AuditEntry
	for _, e := range slices.Backward(s.audit) {
		if !e.Time.Before(start) && e.Time.Before(end) && (eventType == "" || e.EventType == eventType) {
			found = append(found, e)
		}
	}
	slices.SortStableFunc(found, func(a, b AuditEntry) int { return b.Time.Compare(a.Time) })

	var entries array
	for _, e := range window(found, 0, limit) {
		entries = append(entries, object{}.
			with("time", e.Time.UTC().Format(layoutMillis)).
			with("user", e.User).
			with("eventType", e.EventType).
			with("listName", e.List).
			with("detail", e.Detail))
	}
	return s.document("auditEntry", entries)
}
