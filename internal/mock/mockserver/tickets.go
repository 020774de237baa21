package mockserver

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/google/uuid"
)

const (
	statusPending = "PENDING"
	statusDone    = "DONE"
	statusError   = "ERROR"
)

// worker is the Publisher Worker. Nothing runs: a ticket's output is computed
// when it is submitted, and its status follows from the clock.
type worker struct {
	tickets  []*ticket // oldest first
	issued   int
	duration time.Duration
	failing  bool
}

type ticket struct {
	id, list      string
	created, ends time.Time
	fails         bool
	output        output
}

// SetTicketDuration sets how long new tickets stay PENDING. By default only
// the answer to the submission says so.
func (s *Server) SetTicketDuration(d time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.worker.duration = d
}

// FailTickets sets whether new tickets end in ERROR.
func (s *Server) FailTickets(fail bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.worker.failing = fail
}

// ForgetTickets forgets every ticket, as a server may in time.
func (s *Server) ForgetTickets() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.worker.tickets = nil
}

// StartTicket starts someone else's ticket, which stays PENDING for d and whose
// dates hold no data. It returns the ticket's id, or "" if there is no such list.
func (s *Server) StartTicket(listName string, d time.Duration) string {
	var id string
	s.edit(listName, func(l *list) {
		now := time.Now()
		noData := contentFilter{insertedFrom: instant(now), insertedTo: instant(now)}
		id = s.startTicket(Colleague, l, noData, now, d).id
	})
	return id
}

// TicketIDs returns the ids of a list's tickets, oldest first.
func (s *Server) TicketIDs(listName string) []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	var ids []string
	for _, t := range s.worker.ticketsOf(listName) {
		ids = append(ids, t.id)
	}
	return ids
}

func (s *Server) startTicket(user string, l *list, filter contentFilter, now time.Time, d time.Duration) *ticket {
	s.worker.issued++
	t := &ticket{
		id:      uuid.NewSHA1(uuid.NameSpaceOID, []byte("ticket/"+strconv.Itoa(s.worker.issued))).String(),
		list:    l.name,
		created: now,
		ends:    now.Add(d),
		fails:   s.worker.failing,
		output:  s.publish(l, filter, now),
	}
	s.worker.tickets = append(s.worker.tickets, t)
	s.record(user, EventRunList, l.name, "Started ticket "+t.id)
	return t
}

func (w *worker) ticketsOf(listName string) []*ticket {
	return slices.DeleteFunc(slices.Clone(w.tickets), func(t *ticket) bool { return t.list != listName })
}

func (w *worker) find(id string) *ticket {
	if i := slices.IndexFunc(w.tickets, func(t *ticket) bool { return t.id == id }); i >= 0 {
		return w.tickets[i]
	}
	return nil
}

func (t *ticket) status(now time.Time) string {
	switch {
	case now.Before(t.ends):
		return statusPending
	case t.fails:
		return statusError
	default:
		return statusDone
	}
}

// object takes a layout because the guide's samples give milliseconds only in
// the answer to a submission.
func (t *ticket) object(status, layout string) object {
	return object{
		{"creationTime", text(t.created.In(serverZone()).Format(layout))},
		{"status", text(status)},
		{"ticketId", text(t.id)},
	}
}

func (s *Server) submitTicket(c call, l *list) response {
	p := c.params()
	filter := readContentFilter(p)
	filter.daysBackFrom = filter.insertedFrom.Time
	filter.lastValue = p.boolean("lastValue", true)
	if p.err != nil {
		return badRequest(p.err)
	}
	for _, t := range s.worker.ticketsOf(l.name) {
		if t.status(c.now) == statusPending {
			return s.document("ticket", t.object(statusPending, layoutMillis))
		}
	}
	t := s.startTicket(s.opts.Username, l, filter, c.now, s.worker.duration)
	return s.document("ticket", t.object(statusPending, layoutMillis))
}

func (s *Server) getTicket(c call) response {
	t := s.worker.find(c.args[0])
	if t == nil {
		return unknownTicket(c.args[0])
	}
	return s.document("ticket", t.object(t.status(c.now), layoutSeconds))
}

func (s *Server) getTickets(c call, l *list) response {
	var entries array
	for _, t := range slices.Backward(s.worker.ticketsOf(l.name)) {
		entries = append(entries, t.object(t.status(c.now), layoutSeconds))
	}
	return s.document("ticket", entries)
}

func (s *Server) ticketContent(c call, l *list, id string) response {
	t := s.worker.find(id)
	if t == nil || t.list != l.name {
		return unknownTicket(id)
	}
	if status := t.status(c.now); status != statusDone {
		return badRequest(fmt.Errorf("ticket %s has no content: its status is %s", id, status))
	}
	return t.output.response()
}

func unknownTicket(id string) response {
	return failure(http.StatusNotFound, "No ticket has the id "+id)
}
