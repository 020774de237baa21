// Package catalog knows the feeds: their keys and columns, and what a plan gets
// wrong about them.
package catalog

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// Catalog looks up each feed at most once in a run. It is safe for concurrent use.
type Catalog struct {
	client     *mpclient.Client
	subscribed memo[[]mpclient.Feed]

	mu    sync.Mutex
	feeds map[string]*catalogEntry
}

type catalogEntry struct {
	definition memo[mpclient.Feed]
	keys       keyIndex
}

// memo keeps the outcome of a look-up, unless its caller was cancelled.
type memo[T any] struct {
	mu    sync.Mutex
	done  bool
	value T
	err   error
}

func (m *memo[T]) get(ctx context.Context, lookUp func(context.Context) (T, error)) (T, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if !m.done {
		m.value, m.err = lookUp(ctx)
		m.done = ctx.Err() == nil
	}
	return m.value, m.err
}

// UnknownFeedError is a feed that is not among the user's subscriptions.
type UnknownFeedError struct {
	Name       string
	Subscribed []string
}

func (e *UnknownFeedError) Error() string {
	return fmt.Sprintf("the feed %q does not exist, or the user does not subscribe to it%s", e.Name, didYouMean(e.Name, e.Subscribed))
}

// Nearest returns the subscribed feed that was probably meant, or "".
func (e *UnknownFeedError) Nearest() string { return nearest(e.Name, e.Subscribed) }

// LookupError is a feed whose definition could not be had.
type LookupError struct {
	Feed string
	Err  error
}

func (e *LookupError) Error() string {
	return fmt.Sprintf("the feed %q could not be looked up: %v", e.Feed, e.Err)
}

func (e *LookupError) Unwrap() error { return e.Err }

// New returns a catalog that has looked nothing up yet.
func New(client *mpclient.Client) *Catalog {
	return &Catalog{client: client, feeds: map[string]*catalogEntry{}}
}

func (c *Catalog) entry(feed string) *catalogEntry {
	c.mu.Lock()
	defer c.mu.Unlock()
	name := series.Fold(feed)
	if c.feeds[name] == nil {
		c.feeds[name] = &catalogEntry{}
	}
	return c.feeds[name]
}

// Feed returns a feed's definition, or an *UnknownFeedError or a *LookupError.
// Columns is empty when only the key names could be had.
func (c *Catalog) Feed(ctx context.Context, name string) (mpclient.Feed, error) {
	return c.entry(name).definition.get(ctx, func(ctx context.Context) (mpclient.Feed, error) {
		feed, err := c.lookUp(ctx, name)
		if err == nil {
			return feed, nil
		}
		failure := &LookupError{Feed: name, Err: err}
		if mpclient.Status(err) == 0 || mpclient.Status(err) == http.StatusUnauthorized {
			return feed, failure
		}

		subscribed, listErr := c.subscribed.get(ctx, c.client.Feeds)
		if listErr != nil || len(subscribed) == 0 {
			return feed, failure
		}
		unknown := &UnknownFeedError{Name: name}
		for _, other := range subscribed {
			if series.Fold(other.Name) != series.Fold(name) {
				unknown.Subscribed = append(unknown.Subscribed, other.Name)
				continue
			}
			if other.Name != name { // in case the server minds letter case in a path
				if feed, failure.Err = c.lookUp(ctx, other.Name); failure.Err == nil {
					return feed, nil
				}
			}
			return feed, failure
		}
		return feed, unknown
	})
}

// lookUp falls back on the keys route, which the guide documents in full.
func (c *Catalog) lookUp(ctx context.Context, name string) (mpclient.Feed, error) {
	feed, err := c.client.Feed(ctx, name)
	if err == nil || ctx.Err() != nil || mpclient.Status(err) == http.StatusUnauthorized {
		return feed, err
	}
	keys, keysErr := c.client.Keys(ctx, name, mpclient.KeysQuery{Limit: 1})
	switch {
	case keysErr == nil && len(keys.Names) > 0:
		return mpclient.Feed{Name: name, KeyNames: keys.Names}, nil
	case keysErr != nil && !mpclient.MayPass(err):
		err = keysErr
	}
	return mpclient.Feed{}, err
}

// Series returns the series with the given key name → value. The feed is needed
// only to order several keys.
func (c *Catalog) Series(ctx context.Context, feed string, keys map[string]string) (series.Series, error) {
	definition, err := c.Feed(ctx, feed)
	if _, ok := errors.AsType[*LookupError](err); ok && len(keys) == 1 {
		definition.KeyNames, err = slices.Collect(maps.Keys(keys)), nil
	}
	if err != nil {
		return series.Series{}, err
	}
	values, err := OrderKeys(keys, definition.KeyNames)
	return series.Series{Feed: feed, Kind: series.Keyed, Text: series.JoinKeys(values)}, err
}

// KeysOf returns the key name → value of a series.
func (c *Catalog) KeysOf(ctx context.Context, target series.Series) (map[string]string, error) {
	row, err := c.Row(ctx, target, nil, nil)
	return row.KeysMap, err
}

// OrderKeys returns the values of key name → value in the order of names.
func OrderKeys(keys map[string]string, names []string) ([]string, error) {
	values := make([]string, len(names))
	for _, given := range slices.Sorted(maps.Keys(keys)) {
		i := slices.IndexFunc(names, func(name string) bool { return series.Fold(name) == series.Fold(given) })
		if i < 0 {
			return nil, fmt.Errorf("the feed has no key named %q (its keys are %s)%s", given, strings.Join(names, ", "), didYouMean(given, names))
		}
		values[i] = keys[given]
	}
	if len(keys) != len(names) {
		return nil, fmt.Errorf("the feed has %d keys but %d are given: give a value for each of %s", len(names), len(keys), strings.Join(names, ", "))
	}
	return values, nil
}

// Row returns the row that posts columns for a series. keyNames stand in for the
// one key of a feed that cannot be looked up.
func (c *Catalog) Row(ctx context.Context, target series.Series, columns series.Columns, keyNames []string) (mpclient.Row, error) {
	row := mpclient.Row{Type: target.Kind.RowType(), Feed: target.Feed, Columns: columns.String()}
	if target.Kind == series.Pattern {
		row.Pattern = target.Text
		return row, nil
	}

	if feed, err := c.Feed(ctx, target.Feed); err == nil {
		keyNames = feed.KeyNames
	} else if len(keyNames) != 1 {
		return row, err
	}
	values, err := series.SplitKeys(target.Text, keyNames)
	if err != nil {
		return row, err
	}
	row.KeysMap = make(map[string]string, len(values))
	for i, value := range values {
		row.KeysMap[keyNames[i]] = value
	}
	return row, nil
}
