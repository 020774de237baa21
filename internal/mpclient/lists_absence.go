package mpclient

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/mpclient/transport"
)

// ErrListMissing is the server's word that a list does not exist.
var ErrListMissing = errors.New("the list does not exist")

// ErrAbsenceUnproven is a list that seems missing on a server that gives no
// sign of being the API.
var ErrAbsenceUnproven = errors.New("the list seems to be missing, but the rest of the API does not answer either")

// GetList reads a list. It gives ErrListMissing only when the server says so
// twice and answers another route properly in between: a gateway that says 404
// to everything must not make Terraform forget a list.
func (c *Client) GetList(ctx context.Context, name string) (*List, error) {
	list, err := c.PeekList(ctx, name)
	if !errors.Is(err, ErrListMissing) {
		return list, err
	}
	// A server that says "nothing" to every path proves nothing by saying it again.
	saidNothing := Status(err) < http.StatusMultipleChoices
	if err := c.proveAlive(ctx, saidNothing); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrAbsenceUnproven, err)
	}
	return c.PeekList(ctx, name)
}

// signsOfLife are two reads that depend on no list and no subscription. The
// second stands in for the first, to which a user may have no right.
func (c *Client) signsOfLife() []transport.Request {
	return []transport.Request{
		{Path: auditPath, Query: url.Values{"rowsLimit": {"1"}}, Accept: transport.JSON},
		{Path: c.userFeedsPath(), Accept: transport.JSON},
	}
}

func (c *Client) proveAlive(ctx context.Context, distrustNull bool) error {
	check := func(r transport.Request) error {
		body, _, err := c.transport.Fetch(ctx, r)
		if err != nil {
			return err
		}
		doc, err := lenient.ParseJSON(body)
		if _, ok := doc.Objects(); err != nil || !ok || len(body) == 0 || distrustNull && doc.IsNull() {
			return r.NotData("it holds no records")
		}
		return nil
	}

	signs := c.signsOfLife()
	err := check(signs[0])
	if err == nil || ctx.Err() != nil || Status(err) == http.StatusUnauthorized {
		return err
	}
	if check(signs[1]) == nil {
		return nil
	}
	return err
}

var (
	notFound   = regexp.MustCompile(`(?i)not\s+(be\s+)?found|does\s*n.?t\s+exist|no\s+such|(cannot|could\s+not|unable\s+to)\s+find`)
	aboutList  = regexp.MustCompile(`(?i)list\b|^\W*(\d+\W*)?not\s+found\W*$`)
	aboutOther = regexp.MustCompile(`(?i)\b(feed|column|key|user|account|table|class|file)s?\b`)
)

func saysListMissing(err error, name string) bool {
	e, ok := errors.AsType[*Error](err)
	if !ok {
		return false
	}
	if e.Status != http.StatusBadRequest && e.Status != http.StatusInternalServerError {
		return e.Status == http.StatusNotFound
	}
	// "Feed not found" while the server loads a list is no word on the list.
	ownName := regexp.MustCompile(`(?i)(^|\W)` + regexp.QuoteMeta(name) + `($|\W)`)
	message := ownName.ReplaceAllString(e.Message, " list ")
	return notFound.MatchString(e.Message) && aboutList.MatchString(message) && !aboutOther.MatchString(message)
}
