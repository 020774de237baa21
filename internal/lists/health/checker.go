// Package health finds the rows of a list that have gone dead.
//
// A check has four steps, each over all feeds at once:
//
//   - It looks up each feed, and turns patterns into keys.
//   - It skims the last few days of hundreds of keys in one request. That settles most rows.
//   - It traces the past of each key that is still silent, for [Judge].
//   - It asks whether the feed still has the keys that seem dead.
//
// Each key is asked for once, however many rows name it. Nothing is written.
package health

import (
	"context"
	"maps"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"terraform-provider-marketplace/internal/lists/bulk"
	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

const parallelRequests = 10

// A pattern is live with its first live key, so each step starts with a few of its
// keys, and takes growth times as many in each further round.
const (
	firstSkimmed = 100
	firstTraced  = 2
	growth       = 4
)

// Checker checks series on a server.
type Checker struct {
	// Progress may be nil.
	Progress bulk.Progress

	client  *mpclient.Client
	catalog *catalog.Catalog
}

// NewChecker returns a checker that is safe for concurrent use.
func NewChecker(client *mpclient.Client, feeds *catalog.Catalog) Checker {
	return Checker{client: client, catalog: feeds}
}

// Check returns a verdict for each target; like targets share one. Only a refused
// sign-in or the end of ctx is an error. What was not reached by then is Unknown.
func (c Checker) Check(ctx context.Context, targets []Target) ([]*Verdict, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	feeds, verdicts := c.group(targets, stop)
	c.examine(ctx, feeds)
	err := context.Cause(ctx)
	for _, f := range feeds {
		f.conclude(err)
	}
	return verdicts, err
}

// group sorts the distinct targets into feeds. The verdicts are still to be filled in.
func (c Checker) group(targets []Target, stop context.CancelCauseFunc) ([]*feed, []*Verdict) {
	type identity struct {
		series     series.Key
		columns    string
		staleAfter int
	}
	today, feeds, rows := DayOf(time.Now()), map[string]*feed{}, map[identity]*row{}
	verdicts := make([]*Verdict, len(targets))
	for i, target := range targets {
		id := identity{target.Series.Key(), target.Columns.String(), target.StaleAfter}
		if feeds[id.series.Feed] == nil {
			feeds[id.series.Feed] = &feed{client: c.client, name: target.Series.Feed, today: today, stop: stop, keys: map[string]*key{}}
		}
		if f := feeds[id.series.Feed]; rows[id] == nil {
			rows[id] = &row{Target: target}
			f.rows = append(f.rows, rows[id])
		}
		verdicts[i] = &rows[id].verdict
	}
	sorted := make([]*feed, 0, len(feeds))
	for _, name := range slices.Sorted(maps.Keys(feeds)) {
		sorted = append(sorted, feeds[name])
	}
	return sorted, verdicts
}

// job does a part of a step, and notes its own failures.
type job func(context.Context)

func (c Checker) examine(ctx context.Context, feeds []*feed) {
	step := func(title string, jobsOf func(*feed) []job) (hadWork bool) {
		var jobs []job
		for _, f := range feeds {
			jobs = append(jobs, jobsOf(f)...)
		}
		return c.run(ctx, title, jobs)
	}

	step("Looking up feeds", func(f *feed) []job {
		return []job{func(ctx context.Context) { f.resolve(ctx, c.catalog) }}
	})
	for most := firstSkimmed; step("Reading recent values", func(f *feed) []job { return f.skims(most) }); {
		most *= growth
	}
	for most := firstTraced; step("Reading silent series", func(f *feed) []job { return f.traces(most) }); {
		most *= growth
	}
	step("Listing keys", (*feed).listings)
	step("Looking for keys", (*feed).searches)
}

func (c Checker) run(ctx context.Context, title string, jobs []job) (hadWork bool) {
	if len(jobs) == 0 || ctx.Err() != nil {
		return false
	}
	advance, end := c.Progress.Start(title, len(jobs))
	defer end()
	var group errgroup.Group
	group.SetLimit(parallelRequests)
	for _, do := range jobs {
		group.Go(func() error {
			defer advance()
			if ctx.Err() == nil {
				do(ctx)
			}
			return nil
		})
	}
	_ = group.Wait() // no job returns an error
	return true
}
