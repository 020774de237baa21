package health

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"terraform-provider-marketplace/internal/lists/bulk"
	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// mostFaults is how many requests in a row may meet a fault of the server, each
// after its retries, before a feed is left alone. Finding the one key that breaks
// a batch takes fewer.
const mostFaults = 20

// feed is the check of one feed's rows. Within a step, each key belongs to one job.
type feed struct {
	client *mpclient.Client
	name   string
	today  Day
	// stop ends the whole check.
	stop context.CancelCauseFunc

	definition mpclient.Feed
	rows       []*row
	// keys is by folded text.
	keys    map[string]*key
	listing listing

	// mu guards what the answers so far have taught.
	mu          sync.Mutex
	hasAnswered bool
	// largestBatch is zero until the server has shown a limit.
	largestBatch int
	faults       int
	lastFault    error
}

// resolve gives each row its keys, or else its verdict.
func (f *feed) resolve(ctx context.Context, feeds *catalog.Catalog) {
	var err error
	if f.definition, err = feeds.Feed(ctx, f.name); err != nil {
		f.note(err)
		verdict := Verdict{Status: Unknown, Err: err}
		if gone, ok := errors.AsType[*catalog.UnknownFeedError](err); ok {
			verdict = Verdict{Status: FeedGone, NearFeed: gone.Nearest()}
		}
		for _, r := range f.rows {
			r.verdict = verdict
		}
		return
	}

	f.name = cmp.Or(f.definition.Name, f.name)
	for _, r := range f.rows {
		switch err := f.findKeys(ctx, r); {
		case err != nil:
			r.verdict = Verdict{Status: Unknown, Err: err}
		case len(r.keys) == 0 && !r.isPartial:
			r.verdict = Verdict{Status: NoMatch}
		}
	}
	columns := f.definition.Columns
	if len(columns) == 0 {
		columns = f.columnsInAnswers(ctx)
	}
	for _, r := range f.rows {
		if len(columns) > 0 {
			r.goneColumns = r.Columns.Minus(columns)
			r.Columns = r.Columns.Intersect(columns)
		}
		for _, k := range r.keys {
			k.need(r.Columns)
		}
	}
}

func (f *feed) findKeys(ctx context.Context, r *row) error {
	switch r.Series.Kind {
	case series.Keyed:
		values, err := series.SplitKeys(r.Series.Text, f.definition.KeyNames)
		if err == nil {
			r.keys = []*key{f.key(values)}
		}
		return err
	case series.Pattern:
		return f.match(ctx, r)
	}
	return ErrUnreadableRow
}

func (f *feed) key(values []string) *key {
	id := keyID(values)
	if f.keys[id] == nil {
		f.keys[id] = &key{id: id, values: values}
	}
	return f.keys[id]
}

func keyID(values []string) string { return series.Fold(series.JoinKeys(values)) }

// columnsInAnswers stands in for a definition that the server does not give. It
// returns nothing if the first few keys do not tell.
func (f *feed) columnsInAnswers(ctx context.Context) (columns series.Columns) {
	for _, r := range spread(f.rows, samples) {
		if len(r.keys) == 0 {
			continue
		}
		values := r.keys[0].values
		q := mpclient.SeriesQuery{Keys: f.byName(values), Descending: true, MaxResults: 1}
		answer, err := f.client.TimeSeries(ctx, f.name, q)
		f.note(err)
		isOther := func(s mpclient.Series) bool {
			return s.Key != "" && !strings.EqualFold(s.Key, strings.Join(values, ";"))
		}
		if len(answer.Series) > 0 && !slices.ContainsFunc(answer.Series, isOther) {
			for _, s := range answer.Series {
				columns = append(columns, s.Column)
			}
			break
		}
	}
	return columns
}

func (f *feed) byName(values []string) map[string]string {
	named := make(map[string]string, len(values))
	for i, value := range values {
		named[f.definition.KeyNames[i]] = value
	}
	return named
}

// ask reads the days on which keys have a value, unless the feed has been given up.
func (f *feed) ask(ctx context.Context, q mpclient.DaysQuery) (mpclient.Days, error) {
	if err := f.givenUp(); err != nil {
		return mpclient.Days{}, err
	}
	days, err := f.client.Days(ctx, q)
	f.note(err)
	if err == nil {
		f.mu.Lock()
		defer f.mu.Unlock()
		f.hasAnswered = true
	}
	return days, err
}

func (f *feed) givenUp() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.faults < mostFaults {
		return nil
	}
	return fmt.Errorf("the feed was given up after %d failed requests in a row: %w", mostFaults, f.lastFault)
}

// note takes the outcome of each request.
func (f *feed) note(err error) {
	if bulk.IsSignInRefused(err) {
		f.stop(err)
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	switch {
	case f.faults >= mostFaults:
	case mpclient.IsTransient(err):
		f.faults, f.lastFault = f.faults+1, err
	case err == nil:
		f.faults = 0
	}
}

// open returns, for each row without a live key, up to most of its keys that are due.
func (f *feed) open(most int, isDue func(*key) bool) (keys []*key) {
	taken := map[*key]bool{}
	for _, r := range f.rows {
		if len(r.Columns) == 0 || r.hasLiveKey(f.today) {
			continue
		}
		due := slices.DeleteFunc(slices.Clone(r.keys), func(k *key) bool { return k.err != nil || k.isGone || !isDue(k) })
		for _, k := range spread(due, most) {
			if !taken[k] {
				taken[k], keys = true, append(keys, k)
			}
		}
	}
	return keys
}

// spread picks up to most items, evenly from the first to the last. Keys that are
// neighbours in a feed tend to be alike.
func spread[T any](items []T, most int) []T {
	if len(items) <= most {
		return items
	}
	picked := make([]T, most)
	for i := range picked {
		picked[i] = items[i*(len(items)-1)/(most-1)]
	}
	return picked
}

// conclude fills in the verdicts. stopped is why the check ended early, if it did.
func (f *feed) conclude(stopped error) {
	isLive := slices.ContainsFunc(f.rows, func(r *row) bool { return r.livesByItself(f.today) })
	for _, r := range f.rows {
		if r.verdict.Status == "" {
			r.verdict = r.judge(f.today, stopped)
		}
		r.verdict.FeedIsLive = isLive
	}
}
