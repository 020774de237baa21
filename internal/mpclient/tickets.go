package mpclient

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/mpclient/transport"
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
	r := transport.Request{Path: transport.Path("lists", "tickets", id)}
	answer, err := c.fetchTickets(ctx, r)
	if err != nil {
		return Ticket{}, err
	}
	if len(answer.tickets) != 1 || answer.tickets[0].ID != id {
		return Ticket{}, r.NotData("it does not describe this ticket")
	}
	return answer.tickets[0], nil
}

func ticketsRequest(list string) transport.Request {
	return transport.Request{Path: transport.Path("lists", list, "tickets")}
}

// TicketOrder is what a ticket is to publish.
type TicketOrder struct {
	ContentFilter
	// LastValue leaves out values that were corrected later.
	LastValue bool
}

func (o TicketOrder) request(list string) transport.Request {
	r := ticketsRequest(list)
	r.Method, r.ContentType, r.Write = http.MethodPost, transport.JSON, true
	r.Query = o.query()
	r.Query.Set("lastValue", strconv.FormatBool(o.LastValue))
	return r
}

// ticketAnswer is what any of the ticket routes gives.
type ticketAnswer struct {
	tickets []Ticket
	// clockAhead is how far the server's clock is ahead of ours, at the least.
	clockAhead time.Duration
}

func (c *Client) fetchTickets(ctx context.Context, r transport.Request) (ticketAnswer, error) {
	var answer ticketAnswer
	r.OnHeader = func(header http.Header) {
		if date, err := http.ParseTime(header.Get("Date")); err == nil {
			answer.clockAhead = time.Until(date)
		}
	}
	doc, err := c.fetchJSON(ctx, r)
	if err != nil {
		return ticketAnswer{}, err
	}
	entries, ok := doc.Objects("ticketId")
	if !ok || slices.ContainsFunc(entries, func(entry lenient.Value) bool { return entry.Field("ticketId").Text() == "" }) {
		return ticketAnswer{}, r.NotData("it holds no tickets")
	}
	for _, entry := range entries {
		answer.tickets = append(answer.tickets, Ticket{
			ID:           entry.Field("ticketId").Text(),
			Status:       strings.ToUpper(entry.Field("status").Text()),
			CreationTime: entry.Field("creationTime").Text(),
		})
	}
	slices.SortFunc(answer.tickets, func(a, b Ticket) int {
		return cmp.Or(instantOf(b.CreationTime).Compare(instantOf(a.CreationTime)), cmp.Compare(a.ID, b.ID))
	})
	return answer, nil
}
