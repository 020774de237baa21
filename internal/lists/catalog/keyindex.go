package catalog

import (
	"context"
	"maps"
	"slices"
	"sync"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

const (
	// maxKeyLookups bounds the requests for one feed's keys in a run.
	maxKeyLookups = 20
	// Up to fewKeys are looked up one by one. Past that, listingRequests are
	// spent on trying to list the whole feed.
	fewKeys         = 5
	listingRequests = 6
	// prefixPage is the API's default limit, which no server is likely to cap.
	prefixPage = 10
)

// keyIndex finds out, within a budget, which keys a feed lacks.
type keyIndex struct {
	mu     sync.Mutex
	spent  int
	listed bool
	// known holds folded key text → the feed's spelling. If complete, that is all.
	known    map[string]string
	complete bool
}

// absentKey is a series that the feed has no key for, with keys that it has.
type absentKey struct {
	series series.Series
	nearby []string
}

// absent returns those of the series that the feed is sure to lack.
func (x *keyIndex) absent(ctx context.Context, client *mpclient.Client, feed mpclient.Feed, target []series.Series) ([]absentKey, error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	lookUp := func(q mpclient.KeysQuery) (mpclient.Keys, error) {
		keys, err := client.Keys(ctx, feed.Name, q)
		if x.spent += keys.Requests; err != nil {
			x.spent, x.listed = maxKeyLookups, true
		}
		if x.known == nil {
			x.known = make(map[string]string, len(keys.Values))
		}
		for _, values := range keys.Values {
			text := series.JoinKeys(values)
			x.known[series.Fold(text)] = text
		}
		return keys, err
	}
	listAll := func() error {
		keys, err := lookUp(mpclient.KeysQuery{MaxRequests: listingRequests})
		x.listed, x.complete = true, keys.Complete
		return err
	}

	if !x.listed && x.spent+len(target) > fewKeys {
		if err := listAll(); err != nil {
			return nil, err
		}
	}

	var absent []absentKey
	for _, s := range target {
		sure := x.complete
		if !sure && x.known[series.Fold(s.Text)] == "" && x.spent < maxKeyLookups {
			keys, err := lookUp(mpclient.KeysQuery{Prefixes: prefixesOf(s, feed), Limit: prefixPage, MaxRequests: 1})
			if err != nil {
				return absent, err
			}
			sure = len(keys.Values) < prefixPage
		}
		if sure && x.known[series.Fold(s.Text)] == "" {
			absent = append(absent, absentKey{series: s})
		}
	}
	if len(absent) == 0 {
		return nil, nil
	}

	// A listing is worth its requests once there is a key to suggest another for.
	if !x.listed && x.spent+listingRequests <= maxKeyLookups {
		_ = listAll() // a failure only costs the suggestion
	}
	absent = slices.DeleteFunc(absent, func(a absentKey) bool { return x.known[series.Fold(a.series.Text)] != "" })
	nearby := slices.Collect(maps.Values(x.known))
	for i := range absent {
		absent[i].nearby = nearby
	}
	return absent, nil
}

func prefixesOf(target series.Series, feed mpclient.Feed) map[string]string {
	values, _ := series.SplitKeys(target.Text, feed.KeyNames) // the caller has checked the count
	prefixes := map[string]string{}
	for i, value := range values {
		prefixes[feed.KeyNames[i]] = value
	}
	return prefixes
}
