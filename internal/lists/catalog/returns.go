package catalog

import (
	"context"
	"fmt"
	"slices"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// LacksColumn returns an error if the feed is known to lack one of the columns.
func (c *Catalog) LacksColumn(ctx context.Context, feedName string, columns series.Columns) error {
	feed, _ := c.Feed(ctx, feedName) // without a definition, no column is known to be lacking
	return unknownColumn(feed, columns)
}

// TakesBack returns why the server might not take a series again once it has been
// deleted. A list keeps its rows after their key or column has left the feed.
func (c *Catalog) TakesBack(ctx context.Context, target series.Series, columns series.Columns) error {
	feed, err := c.Feed(ctx, target.Feed)
	if err != nil {
		return err
	}
	if len(feed.Columns) == 0 {
		return fmt.Errorf("the server does not say which columns the feed %q has", target.Feed)
	}
	if err := unknownColumn(feed, columns); err != nil || target.Kind == series.Pattern {
		return err
	}
	if _, err := series.SplitKeys(target.Text, feed.KeyNames); err != nil {
		return err
	}

	isTarget := func(values []string) bool { return series.Fold(series.JoinKeys(values)) == series.Fold(target.Text) }
	// The key is nearly always on the first page, and the end of a listing costs requests.
	for _, requests := range []int{1, 0} {
		keys, err := c.client.Keys(ctx, feed.Name, mpclient.KeysQuery{Prefixes: prefixesOf(target, feed), MaxRequests: requests})
		if err != nil || slices.ContainsFunc(keys.Values, isTarget) {
			return err
		}
	}
	return fmt.Errorf("the feed %q no longer has the key %q", target.Feed, target.Text)
}
