package mpclient

import (
	"context"
	"net/url"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/mpclient/transport"
)

// KeysPageSize is the most keys that one request asks for.
const KeysPageSize = 10_000

// KeysQuery chooses among a feed's keys.
type KeysQuery struct {
	// Prefixes holds key name → the start of its value.
	Prefixes map[string]string
	// Limit and MaxRequests end the listing early. Zero is no bound.
	Limit, MaxRequests int
}

// Keys are a feed's keys, free of repeats and in the server's order.
type Keys struct {
	// Names is empty when the answer does not give them.
	Names []string
	// Values has one entry for each key, in the feed's key order.
	Values [][]string
	// Complete says that no key matching the query was left out.
	Complete bool
	Requests int
}

// CheckKeyPrefixes refuses key names that the keys route could not tell from its
// own parameters.
func CheckKeyPrefixes(prefixes map[string]string) error {
	_, err := keysQuery(prefixes)
	return err
}

func keysQuery(prefixes map[string]string) (url.Values, error) {
	return keyQuery(prefixes, map[string]string{"limit": "", "page": ""})
}

// Keys lists a feed's keys. The server may cap a page without saying so and may
// count pages from 0 or 1, so only a page with nothing new ends the listing.
func (c *Client) Keys(ctx context.Context, feed string, q KeysQuery) (Keys, error) {
	query, err := keysQuery(q.Prefixes)
	if err != nil {
		return Keys{}, err
	}
	size := KeysPageSize
	if q.Limit > 0 {
		size = min(size, q.Limit)
	}
	query.Set("limit", strconv.Itoa(size))

	var keys Keys
	var tally Tally
	seen := map[string]bool{}
	for page := 0; q.MaxRequests == 0 || page < q.MaxRequests; page++ {
		// Leaving the number out gives the first page on either kind of server.
		if page > 0 {
			query.Set("page", strconv.Itoa(page))
		}
		keys.Requests++
		got, err := c.keysPage(ctx, transport.Request{Path: transport.Path("feeds", feed, "keys"), Query: query})
		if err != nil {
			return keys, err
		}
		if len(got.names) > 0 {
			keys.Names = got.names
		}

		before := len(keys.Values)
		for _, values := range got.values {
			if id := strings.Join(values, "\x00"); !seen[id] {
				if err := tally.Add(1, len(id)); err != nil {
					return keys, err
				}
				seen[id] = true
				keys.Values = append(keys.Values, values)
			}
		}
		if q.Limit > 0 && len(keys.Values) >= q.Limit {
			keys.Values = keys.Values[:q.Limit]
			break
		}
		// Page 1 repeats the first page on a server that counts from 1.
		if len(got.values) == 0 || len(keys.Values) == before && page > 1 {
			keys.Complete = true
			break
		}
	}
	return keys, nil
}

// KeysPage reads one page of a feed's keys. For the number 0 it sends none, which
// gives the first page on any server.
func (c *Client) KeysPage(ctx context.Context, feed string, size, number int) ([][]string, error) {
	query := withParameters(url.Values{}, map[string]string{"limit": positive(size), "page": positive(number)})
	page, err := c.keysPage(ctx, transport.Request{Path: transport.Path("feeds", feed, "keys"), Query: query})
	return page.values, err
}

type keysPage struct {
	names  []string
	values [][]string
}

func (c *Client) keysPage(ctx context.Context, r transport.Request) (keysPage, error) {
	doc, err := c.fetchJSON(ctx, r)
	if err != nil {
		return keysPage{}, err
	}
	entries, ok := doc.Objects("keys", "desc")
	if !ok {
		return keysPage{}, r.NotData("it is no list of keys")
	}

	var page keysPage
	for _, entry := range entries {
		if entry.Field("desc").Text() == "totalRecords" {
			continue
		}
		parts, ok := entry.Field("keys").Objects("value")
		if !ok || len(parts) == 0 {
			return keysPage{}, r.NotData("it has a key without a value")
		}
		var names, values []string
		for _, part := range parts {
			values = append(values, part.Field("value").Text())
			if name := part.Field("key").Text(); name != "" {
				names = append(names, name)
			}
		}
		if len(names) == len(values) {
			page.names = names
		}
		page.values = append(page.values, values)
	}
	return page, nil
}
