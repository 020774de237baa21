package mpclient

import (
	"context"
	"regexp"
	"slices"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/text/moment"
)

// A ticket says neither who submitted it nor with which filters. This file has
// the evidence that there is.

const (
	// clockSlack covers times that are given in whole seconds.
	clockSlack = 2 * time.Second
	// arrivalWindow is how soon after it was sent a submission starts its job.
	arrivalWindow  = 5 * time.Second
	submitterLimit = 15 * time.Second
)

func (t Ticket) among(tickets []Ticket) bool {
	return slices.ContainsFunc(tickets, func(other Ticket) bool { return other.ID == t.ID })
}

// age is how long before an instant the ticket was created, if it says so.
func (t Ticket) age(at time.Time) (age time.Duration, known bool) {
	created, _ := moment.Parse(t.CreationTime)
	return at.Sub(created.Instant()), created.HasOffset()
}

func (t Ticket) createdBefore(sent time.Time) bool {
	age, known := t.age(sent)
	return known && age > clockSlack
}

func (t Ticket) createdAround(sent time.Time) bool {
	age, known := t.age(sent)
	return known && age <= clockSlack && age >= -arrivalWindow
}

type submitter int

const (
	submitterUnknown submitter = iota
	submittedByUs
	submittedByOther
)

var mailAddress = regexp.MustCompile(`[\pL\pN_%+-][\pL\pN_%+'.-]*@[\pL\pN-]+(\.[\pL\pN-]+)*`)

// submitterOf looks for users in the audit entries that name the ticket. The log
// may name none, or fail: that is no evidence either way.
func (c *Client) submitterOf(ctx context.Context, ticket Ticket) submitter {
	ctx, cancel := context.WithTimeout(ctx, submitterLimit)
	defer cancel()
	from, to := AuditDays(time.Now(), 1)
	entries, _, _ := c.auditRange(ctx, AuditQuery{From: from, To: to, EventType: auditListRun})

	found := submitterUnknown
	for _, entry := range entries {
		text := string(lenient.EncodeJSON(entry))
		if !strings.Contains(text, ticket.ID) {
			continue
		}
		users := mailAddress.FindAllString(text, -1)
		if slices.ContainsFunc(users, func(user string) bool { return strings.EqualFold(user, c.username) }) {
			found = submittedByUs
		} else if len(users) > 0 {
			return submittedByOther
		}
	}
	return found
}
