package mpclient

import (
	"context"
	"strings"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/mpclient/transport"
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
	r := transport.Request{Path: transport.Path("feeds", feed) + transport.Path(route...), Query: query, Accept: transport.JSON}
	body, err := c.fetchResult(ctx, r)
	if err != nil {
		return Records{}, err
	}

	b := c.collectRecords(lenient.DecodeText(body))
	firstLine, _, hasMore := strings.Cut(strings.TrimSpace(b.Text), "\n")
	switch {
	case noData.MatchString(b.Text):
	case strings.HasPrefix(firstLine, "{"), strings.HasPrefix(firstLine, "["):
		var doc lenient.Value
		if doc, err = parseResult(r, []byte(b.Text)); err != nil {
			return Records{}, err
		}
		err = lenient.JSONRecords(doc, b.add)
	case strings.Contains(firstLine, ",") && (hasMore || !strings.Contains(firstLine, " ")): // not a sentence
		err = b.readCSV(',', series.Settings{series.Format: "csv", series.Header: "true"})
	default:
		return Records{}, c.transport.Unexpected(r, "it is neither JSON nor a table", body[:min(len(body), transport.SniffLength)])
	}
	if err != nil {
		return Records{}, unreadable(r, err)
	}
	return b.Records, nil
}
