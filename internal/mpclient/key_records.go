package mpclient

import (
	"context"
	"strings"

	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/moment"
)

// Metadata reads what the feed holds about keys.
func (c *Client) Metadata(ctx context.Context, feed string, keys map[string]string) (Records, error) {
	return c.keyRecords(ctx, keys, nil, feed, "md")
}

// SeriesRange reads the dates between which keys have data.
func (c *Client) SeriesRange(ctx context.Context, feed string, keys map[string]string) (Records, error) {
	return c.keyRecords(ctx, keys, nil, feed, "ts", "range")
}

// ChangesQuery chooses changes to time series.
type ChangesQuery struct {
	Keys        map[string]string
	From, To    moment.Moment
	InsertTimes bool
}

func (q ChangesQuery) parameters() map[string]string {
	return map[string]string{"fromDateTime": q.From.String(), "toDateTime": q.To.String(), "insertTimes": flag(q.InsertTimes)}
}

// CheckChangesKeys refuses key names that the route for changes could not tell
// from its own parameters.
func CheckChangesKeys(keys map[string]string) error {
	_, err := keyQuery(keys, ChangesQuery{}.parameters())
	return err
}

// CheckKeys refuses key names that a route without parameters could not tell
// from each other.
func CheckKeys(keys map[string]string) error {
	_, err := keyQuery(keys, nil)
	return err
}

// SeriesChanges reads the changes to time series.
func (c *Client) SeriesChanges(ctx context.Context, feed string, q ChangesQuery) (Records, error) {
	return c.keyRecords(ctx, q.Keys, q.parameters(), feed, "ts", "changes")
}

// keyRecords asks for JSON, which every route has, but takes CSV too.
func (c *Client) keyRecords(ctx context.Context, keys, parameters map[string]string, feed string, route ...string) (Records, error) {
	query, err := keyQuery(keys, parameters)
	if err != nil {
		return Records{}, err
	}
	r := request{path: pathOf("feeds", feed) + pathOf(route...), query: query, accept: mimeJSON}
	body, err := c.fetchResult(ctx, r)
	if err != nil {
		return Records{}, err
	}

	b := c.collectRecords(decodeText(body))
	firstLine, _, hasMore := strings.Cut(strings.TrimSpace(b.Text), "\n")
	switch {
	case noData.MatchString(b.Text):
	case strings.HasPrefix(firstLine, "{"), strings.HasPrefix(firstLine, "["):
		var doc value
		if doc, err = r.parseResult([]byte(b.Text)); err != nil {
			return Records{}, err
		}
		err = b.readJSON(doc)
	case strings.Contains(firstLine, ",") && (hasMore || !strings.Contains(firstLine, " ")): // not a sentence
		err = b.readCSV(',', series.Settings{series.Format: "csv", series.Header: "true"})
	default:
		return Records{}, c.unexpected(r, "it is neither JSON nor a table", body[:min(len(body), sniffLength)])
	}
	if err != nil {
		return Records{}, r.unreadable(err)
	}
	return b.Records, nil
}
