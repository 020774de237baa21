package mpclient

import (
	"cmp"
	"context"
	"slices"
	"strings"
)

// Feed describes a feed. KeyNames are in the feed's key order.
type Feed struct {
	Name, DataSource  string
	KeyNames, Columns []string
}

func (c *Client) userFeedsPath() string { return pathOf("users", c.username, "feeds") }

// Feeds returns the name and data source of each subscribed feed, sorted.
func (c *Client) Feeds(ctx context.Context) ([]Feed, error) {
	r := request{path: c.userFeedsPath()}
	doc, err := c.fetchJSON(ctx, r)
	if err != nil {
		return nil, err
	}
	items, ok := doc.objects("name")
	if !ok {
		return nil, r.notData("it is no list of feeds")
	}
	feeds := make([]Feed, len(items))
	for i, item := range items {
		feeds[i] = Feed{Name: item.field("name").text(), DataSource: item.field("dataSource").text()}
	}
	slices.SortFunc(feeds, func(a, b Feed) int { return strings.Compare(a.Name, b.Name) })
	return feeds, nil
}

// Feed returns a feed's definition.
func (c *Client) Feed(ctx context.Context, name string) (Feed, error) {
	r := request{path: pathOf("feeds", name)}
	doc, err := c.fetchJSON(ctx, r)
	if err != nil {
		return Feed{}, err
	}
	doc = doc.unwrap("name", "fields")
	feed := Feed{Name: cmp.Or(doc.field("name").text(), name), DataSource: doc.field("dataSource").text()}
	fields, _ := doc.field("fields").objects("fieldName")
	for _, field := range fields {
		switch name := field.field("fieldName").text(); strings.ToLower(field.field("type").text()) {
		case "k":
			feed.KeyNames = append(feed.KeyNames, name)
		case "v":
			feed.Columns = append(feed.Columns, name)
		}
	}
	if len(feed.KeyNames) == 0 {
		return Feed{}, r.notData("it names no key of the feed")
	}
	return feed, nil
}
