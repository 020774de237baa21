package mpclient

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/mpclient/transport"
)

// Feed describes a feed. KeyNames are in the feed's key order.
type Feed struct {
	Name, DataSource  string
	KeyNames, Columns []string
}

func (c *Client) userFeedsPath() string { return transport.Path("users", c.username, "feeds") }

// Feeds returns the name and data source of each subscribed feed, sorted.
func (c *Client) Feeds(ctx context.Context) ([]Feed, error) {
	r := transport.Request{Path: c.userFeedsPath()}
	doc, err := c.fetchJSON(ctx, r)
	if err != nil {
		return nil, err
	}
	items, ok := doc.Objects("name")
	if !ok {
		return nil, r.NotData("it is no list of feeds")
	}
	feeds := make([]Feed, len(items))
	for i, item := range items {
		feeds[i] = Feed{Name: item.Field("name").Text(), DataSource: item.Field("dataSource").Text()}
	}
	slices.SortFunc(feeds, func(a, b Feed) int { return strings.Compare(a.Name, b.Name) })
	return feeds, nil
}

// Feed returns a feed's definition.
func (c *Client) Feed(ctx context.Context, name string) (Feed, error) {
	r := transport.Request{Path: transport.Path("feeds", name)}
	doc, err := c.fetchJSON(ctx, r)
	if err != nil {
		return Feed{}, err
	}
	doc = doc.Unwrap("name", "fields")
	feed := Feed{Name: cmp.Or(doc.Field("name").Text(), name), DataSource: doc.Field("dataSource").Text()}
	fields, _ := doc.Field("fields").Objects("fieldName")
	for _, field := range fields {
		switch name := field.Field("fieldName").Text(); strings.ToLower(field.Field("type").Text()) {
		case "k":
			feed.KeyNames = append(feed.KeyNames, name)
		case "v":
			feed.Columns = append(feed.Columns, name)
		}
	}
	if len(feed.KeyNames) == 0 {
		return Feed{}, r.NotData("it names no key of the feed")
	}
	return feed, nil
}
