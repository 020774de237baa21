package mpclient

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"terraform-provider-marketplace/internal/mpclient/transport"
)

// Why a ticket gave no output.
var (
	ErrTicketFailed  = errors.New("the Publisher Worker reports ERROR")
	ErrTicketUnknown = errors.New("it is unknown whether the ticket was submitted")
	ErrListBusy      = errors.New("each submission was answered with someone else's ticket")
)

const (
	firstPoll = 250 * time.Millisecond
	maxPoll   = 10 * time.Second
	// maxTurnsLost ends the race against someone who submits without a pause.
	maxTurnsLost = 10
	// maxUnseenPolls lets a new ticket take a moment to show in reads.
	maxUnseenPolls = 5
)

// TicketResult is a ticket of ours that is done.
type TicketResult struct {
	Ticket
	// Doubt, if set, says why the ticket is only very likely ours.
	Doubt string
}

// RunTicket submits a ticket and waits until it is done, telling progress how it
// goes.
//
// A list runs one ticket at a time, and the server answers a submission with the
// running one, whoever ordered it. So RunTicket submits only when the list is
// idle, and again if the ticket that it gets turns out to be someone else's.
func (c *Client) RunTicket(ctx context.Context, list string, order TicketOrder, progress func(string)) (TicketResult, error) {
	run := &ticketRun{client: c, list: list, submission: order.request(list), progress: progress}
	if c.readOnly {
		return TicketResult{}, run.submission.Failure(0, ErrReadOnly)
	}

	// Two of our own that submit together could not tell their tickets apart.
	stored, _ := c.ticketTurns.LoadOrStore(list, make(chan struct{}, 1))
	turn := stored.(chan struct{})
	select {
	case turn <- struct{}{}:
		defer func() { <-turn }()
	case <-ctx.Done():
		return TicketResult{}, fmt.Errorf("another ticket of this run still had the list: %w", context.Cause(ctx))
	}

	for range maxTurnsLost + c.maxRetries {
		result, ours, err := run.attempt(ctx)
		switch {
		case err != nil:
			return TicketResult{}, err
		case ours && result.Status == TicketError:
			return TicketResult{}, fmt.Errorf("%w for the ticket %s", ErrTicketFailed, result.ID)
		case ours:
			return result, nil
		}
	}
	return TicketResult{}, ErrListBusy
}

type ticketRun struct {
	client     *Client
	list       string
	submission transport.Request
	progress   func(string)

	failures int
	// sawOldTicket is set once a submission got a ticket dated before it.
	sawOldTicket bool
}

// attempt submits once. Without an error, ours is false if that started no job.
func (r *ticketRun) attempt(ctx context.Context) (result TicketResult, ours bool, err error) {
	before, err := r.awaitIdle(ctx)
	if err != nil {
		return TicketResult{}, false, err
	}
	sent := time.Now()
	answer, err := r.client.fetchTickets(ctx, r.submission)
	if err == nil && len(answer.tickets) != 1 {
		err = r.submission.NotData("it holds no ticket")
	}

	switch {
	case err == nil:
		return r.settle(ctx, answer.tickets[0], before, sent.Add(answer.clockAhead))
	case ctx.Err() != nil:
		return TicketResult{}, false, fmt.Errorf("the submission had no answer yet: %w", context.Cause(ctx))
	case IsUnclear(err):
		if result, ours, unknown := r.recover(ctx, before, sent, err); ours || unknown != nil {
			return result, ours, unknown
		}
	}
	if r.failures++; !IsTransient(err) || r.failures > r.client.maxRetries {
		return TicketResult{}, false, err
	}
	r.progress("The submission started no job, and will be sent again")
	return TicketResult{}, false, pause(ctx, Backoff(r.failures-1, err))
}

// awaitIdle returns the list's tickets, once none of them is running.
func (r *ticketRun) awaitIdle(ctx context.Context) ([]Ticket, error) {
	var running Ticket
	for wait := firstPoll; ; wait = min(wait*3/2, maxPoll) {
		tickets, err := r.client.Tickets(ctx, r.list)
		if err == nil {
			i := slices.IndexFunc(tickets, func(t Ticket) bool { return t.Status == TicketPending })
			if i < 0 {
				return tickets, nil
			}
			running = tickets[i]
			r.progress(fmt.Sprintf("Waiting for the earlier ticket %s, which is %s", running.ID, running.Status))
			err = Sleep(ctx, wait)
		}
		if err != nil && running.ID != "" {
			return nil, fmt.Errorf("nothing was submitted, as the earlier ticket %s was still %s: %w", running.ID, running.Status, cmp.Or(context.Cause(ctx), err))
		}
		if err != nil {
			return nil, err
		}
	}
}

// await returns the ticket once it has finished.
func (r *ticketRun) await(ctx context.Context, ticket Ticket) (Ticket, error) {
	for poll, wait := 0, firstPoll; !ticket.finished(); poll, wait = poll+1, min(wait*3/2, maxPoll) {
		latest, err := r.client.Ticket(ctx, ticket.ID)
		if err == nil {
			ticket.Status, ticket.CreationTime = latest.Status, cmp.Or(ticket.CreationTime, latest.CreationTime)
			r.progress(fmt.Sprintf("The ticket %s is %s", ticket.ID, ticket.Status))
		}
		if !ticket.finished() && (err == nil || Status(err) == http.StatusNotFound && poll < maxUnseenPolls) {
			err = Sleep(ctx, wait)
		}
		if err != nil {
			return Ticket{}, fmt.Errorf("the ticket %s was still %s: %w", ticket.ID, ticket.Status, cmp.Or(context.Cause(ctx), err))
		}
	}
	return ticket, nil
}

// settle waits for the ticket with which a submission was answered, and judges
// it. sent is on the server's clock.
func (r *ticketRun) settle(ctx context.Context, ticket Ticket, before []Ticket, sent time.Time) (TicketResult, bool, error) {
	ticket, err := r.await(ctx, ticket)
	if err != nil {
		return TicketResult{}, false, err
	}
	result, old := TicketResult{Ticket: ticket}, ticket.createdBefore(sent)
	switch {
	case ticket.among(before), old && !r.sawOldTicket, r.client.submitterOf(ctx, ticket) == submittedByOther:
		r.sawOldTicket = r.sawOldTicket || old && !ticket.among(before)
		r.progress(fmt.Sprintf("The ticket %s was someone else's, so ours is still to be submitted", ticket.ID))
		return TicketResult{}, false, nil
	case old:
		result.Doubt = "two submissions in a row got a new ticket dated before them, which suggests that the worker's clock is behind the server's"
	}
	return result, true, ctx.Err()
}

// recover looks for our ticket after a submission with an unclear result. With
// neither a ticket nor an error, the submission is known to have started no job.
func (r *ticketRun) recover(ctx context.Context, before []Ticket, sent time.Time, cause error) (TicketResult, bool, error) {
	var after ticketAnswer
	found, err := lookFor(ctx, func() (found bool, err error) {
		after, err = r.client.fetchTickets(ctx, ticketsRequest(r.list))
		after.tickets = slices.DeleteFunc(after.tickets, func(t Ticket) bool { return t.among(before) })
		return len(after.tickets) > 0, err
	})
	if err != nil {
		return TicketResult{}, false, fmt.Errorf("%w: %w; reading the list's tickets then failed too: %w", ErrTicketUnknown, cause, err)
	}
	if !found {
		return TicketResult{}, false, nil
	}

	sent = sent.Add(after.clockAhead)
	var unknown error
	for _, ticket := range slices.Backward(after.tickets) {
		if ticket, err = r.await(ctx, ticket); err != nil {
			return TicketResult{}, false, err
		}
		switch submitter := r.client.submitterOf(ctx, ticket); {
		case submitter == submittedByOther, ticket.createdBefore(sent):
		case len(after.tickets) == 1 && submitter == submittedByUs:
			return TicketResult{Ticket: ticket}, true, nil
		case len(after.tickets) == 1 && ticket.createdAround(sent):
			return TicketResult{ticket, "the answer to the submission was lost, and this is the only new ticket, created at that moment"}, true, nil
		default:
			unknown = fmt.Errorf("%w: %w; the ticket %s is new, but nothing shows whose it is", ErrTicketUnknown, cause, ticket.ID)
		}
	}
	return TicketResult{}, false, unknown
}
