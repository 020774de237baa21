package mpclient

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"
)

// The statuses of a ticket.
const (
	TicketPending = "PENDING"
	TicketDone    = "DONE"
	TicketError   = "ERROR"
)

// Ticket is a job of the Publisher Worker.
type Ticket struct {
	ID string
	// Status is in upper case.
	Status       string
	CreationTime string
}

func (t Ticket) finished() bool { return t.Status == TicketDone || t.Status == TicketError }

// Tickets lists a list's tickets, newest first.
func (c *Client) Tickets(ctx context.Context, list string) ([]Ticket, error) {
	answer, err := c.fetchTickets(ctx, ticketsRequest(list))
	return answer.tickets, err
}

// Ticket reads one ticket.
func (c *Client) Ticket(ctx context.Context, id string) (Ticket, error) {
	r := request{path: pathOf("lists", "tickets", id)}
	answer, err := c.fetchTickets(ctx, r)
	if err != nil {
		return Ticket{}, err
	}
	if len(answer.tickets) != 1 || answer.tickets[0].ID != id {
		return Ticket{}, r.notData("it does not describe this ticket")
	}
	return answer.tickets[0], nil
}

func ticketsRequest(list string) request { return request{path: pathOf("lists", list, "tickets")} }

// TicketOrder is what a ticket is to publish.
type TicketOrder struct {
	ContentFilter
	// LastValue leaves out values that were corrected later.
	LastValue bool
}

func (o TicketOrder) request(list string) request {
	r := ticketsRequest(list)
	r.method, r.contentType, r.write = http.MethodPost, mimeJSON, true
	r.query = o.query()
	r.query.Set("lastValue", strconv.FormatBool(o.LastValue))
	return r
}

// ticketAnswer is what any of the ticket routes gives.
type ticketAnswer struct {
	tickets []Ticket
	// clockAhead is how far the server's clock is ahead of ours, at the least.
	clockAhead time.Duration
}

func (c *Client) fetchTickets(ctx context.Context, r request) (ticketAnswer, error) {
	var answer ticketAnswer
	r.onHeader = func(header http.Header) {
		if date, err := http.ParseTime(header.Get("Date")); err == nil {
			answer.clockAhead = time.Until(date)
		}
	}
	doc, err := c.fetchJSON(ctx, r)
	if err != nil {
		return ticketAnswer{}, err
	}
	entries, ok := doc.objects("ticketId")
	if !ok || slices.ContainsFunc(entries, func(entry value) bool { return entry.field("ticketId").text() == "" }) {
		return ticketAnswer{}, r.notData("it holds no tickets")
	}
	for _, entry := range entries {
		answer.tickets = append(answer.tickets, Ticket{
			ID:           entry.field("ticketId").text(),
			Status:       strings.ToUpper(entry.field("status").text()),
			CreationTime: entry.field("creationTime").text(),
		})
	}
	slices.SortFunc(answer.tickets, func(a, b Ticket) int {
		return cmp.Or(instantOf(b.CreationTime).Compare(instantOf(a.CreationTime)), cmp.Compare(a.ID, b.ID))
	})
	return answer, nil
}
