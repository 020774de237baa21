package health

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"sync"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

const (
	// mostKeyPages bounds the listing of a feed, which may have millions of options.
	mostKeyPages = 25
	// fewKeys are cheaper to search for than to list their feed.
	fewKeys = 3
)

// These leave a series unknown however often it is checked.
var (
	ErrTooManyKeys       = errors.New("the feed has too many keys to list")
	ErrUnreadablePattern = errors.New("only the server can tell what this pattern matches")
	ErrUnreadableRow     = errors.New("the row cannot be read as one key or pattern of its feed")
)

// Matching returns the keys that a pattern matches. It assumes that the server takes
// a regular expression for a whole key: one of its values, or all of them joined.
func Matching(pattern string, keys [][]string) ([][]string, error) {
	// Alone first, as "a)(b" is no pattern but compiles in a group.
	_, aloneErr := regexp.Compile(pattern)
	whole, err := regexp.Compile("^(?:" + pattern + ")$")
	if err = cmp.Or(aloneErr, err); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrUnreadablePattern, err)
	}
	var matched [][]string
	for _, values := range keys {
		if slices.ContainsFunc(values, whole.MatchString) || len(values) > 1 && whole.MatchString(series.JoinKeys(values)) {
			matched = append(matched, values)
		}
	}
	return matched, nil
}

// listing is a feed's keys, which are read at most once.
type listing struct {
	once sync.Once
	mpclient.Keys
	ids map[string]bool
	err error
}

func (f *feed) listKeys(ctx context.Context) *listing {
	l := &f.listing
	l.once.Do(func() { l.read(ctx, f, mpclient.KeysQuery{MaxRequests: mostKeyPages}) })
	return l
}

func (l *listing) read(ctx context.Context, f *feed, q mpclient.KeysQuery) {
	if l.err = f.givenUp(); l.err != nil {
		return
	}
	l.Keys, l.err = f.client.Keys(ctx, f.name, q)
	f.note(l.err)
	l.ids = make(map[string]bool, len(l.Values))
	for _, values := range l.Values {
		l.ids[keyID(values)] = true
	}
}

// settle notes whether the feed has the key, and reports whether the listing could tell.
func (l *listing) settle(k *key) bool {
	k.isListed = k.isListed || l.ids[k.id]
	k.isGone = !k.isListed && l.Complete
	return k.isListed || k.isGone
}

// match gives a pattern its keys.
func (f *feed) match(ctx context.Context, r *row) error {
	all := f.listKeys(ctx)
	if all.err != nil {
		return all.err
	}
	matched, err := Matching(r.Series.Text, all.Values)
	r.isPartial = !all.Complete
	for _, values := range matched {
		if len(values) != len(f.definition.KeyNames) {
			return fmt.Errorf("the feed's key %q does not fit its key names", series.JoinKeys(values))
		}
		k := f.key(values)
		k.isListed, r.keys = true, append(r.keys, k)
	}
	return err
}

// doubtful returns the keys that seem dead, and may have left the feed.
func (f *feed) doubtful() (keys []*key) {
	taken := map[*key]bool{}
	for _, r := range f.rows {
		if r.Series.Kind != series.Keyed || len(r.keys) == 0 {
			continue
		}
		if k := r.keys[0]; !k.isListed && !k.isGone && !taken[k] && !r.livesByItself(f.today) {
			taken[k], keys = true, append(keys, k)
		}
	}
	return keys
}

// listings has a job if listing the feed is the cheaper way to settle its doubtful keys.
func (f *feed) listings() []job {
	keys := f.doubtful()
	if len(keys) == 0 || len(keys) <= fewKeys && f.listing.ids == nil {
		return nil
	}
	return []job{func(ctx context.Context) {
		all := f.listKeys(ctx)
		for _, k := range keys {
			all.settle(k)
			k.searchErr = all.err
		}
	}}
}

// searches has a job for each key that is still in doubt, unless the route has failed.
func (f *feed) searches() (jobs []job) {
	for _, k := range f.doubtful() {
		if k.searchErr == nil || errors.Is(k.searchErr, mpclient.ErrTooLarge) {
			jobs = append(jobs, func(ctx context.Context) { k.searchErr = f.search(ctx, k) })
		}
	}
	return jobs
}

// search lists the keys that start like k. One page nearly always tells.
func (f *feed) search(ctx context.Context, k *key) error {
	for _, pages := range []int{1, mostKeyPages} {
		var near listing
		near.read(ctx, f, mpclient.KeysQuery{Prefixes: f.byName(k.values), MaxRequests: pages})
		if near.settle(k) || near.err != nil {
			return near.err
		}
	}
	return ErrTooManyKeys
}
