package catalog

import (
	"context"
	"strings"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// Split reads key values that the server has joined by commas or semicolons, where
// a value may hold one too. It returns the series of each text that exactly one of
// the feed's keys fits. A look-up that the server refuses settles nothing.
func (c *Catalog) Split(ctx context.Context, feedName string, joined []string) ([]series.Series, error) {
	feed, err := c.Feed(ctx, feedName)
	if err != nil || len(feed.KeyNames) == 0 {
		return nil, onlyIfPassing(err)
	}

	var whole keysByJoining
	if len(joined) > fewKeys {
		if whole, err = c.joinings(ctx, feed, nil); err != nil {
			return nil, onlyIfPassing(err)
		}
	}
	var settled []series.Series
	for _, text := range joined {
		keys := whole
		if keys == nil {
			start := text[:strings.IndexAny(text+",", ",;")]
			if keys, err = c.joinings(ctx, feed, map[string]string{feed.KeyNames[0]: start}); onlyIfPassing(err) != nil {
				return nil, err
			}
		}
		if fits := keys[series.Fold(text)]; len(fits) == 1 {
			settled = append(settled, series.Series{Feed: feedName, Kind: series.Keyed, Text: fits[0]})
		}
	}
	return settled, nil
}

func onlyIfPassing(err error) error {
	if mpclient.MayPass(err) {
		return err
	}
	return nil
}

// keysByJoining holds keys as rows spells them, by each folded text that a server may give for them.
type keysByJoining map[string][]string

// joinings gives nil unless the listing is complete: a key that it lacks could fit too.
func (c *Catalog) joinings(ctx context.Context, feed mpclient.Feed, prefixes map[string]string) (keysByJoining, error) {
	keys, err := c.client.Keys(ctx, feed.Name, mpclient.KeysQuery{Prefixes: prefixes, MaxRequests: listingRequests})
	if err != nil || !keys.Complete {
		return nil, err
	}
	found := keysByJoining{}
	for _, values := range keys.Values {
		for _, separator := range []string{",", ";"} {
			text := series.Fold(strings.Join(values, separator))
			found[text] = append(found[text], series.JoinKeys(values))
		}
	}
	return found, nil
}
