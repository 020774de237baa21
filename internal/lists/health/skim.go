package health

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"sort"

	"terraform-provider-marketplace/internal/mpclient"
)

// samples is how many keys are tried alone to tell a failing feed from a bad key.
const samples = 3

// skims has a job for each batch of keys whose last few days are still to be read.
func (f *feed) skims(mostOfPattern int) (jobs []job) {
	keys := f.open(mostOfPattern, func(k *key) bool { return !k.isSkimmed })
	// Like columns go together, as a batch asks for all its columns of each key.
	slices.SortFunc(keys, func(a, b *key) int { return cmp.Or(slices.Compare(a.columns, b.columns), cmp.Compare(a.id, b.id)) })
	var listable []*key
	for _, k := range keys {
		if k.isSkimmed = true; mpclient.FitsInKeyList(k.values) {
			listable = append(listable, k)
		} else {
			jobs = append(jobs, func(ctx context.Context) { f.skim(ctx, []*key{k}) })
		}
	}
	for len(listable) > 0 {
		batch := listable[:f.batchSize(listable)]
		jobs = append(jobs, func(ctx context.Context) { f.skim(ctx, batch) })
		listable = listable[len(batch):]
	}
	return jobs
}

// batchSize returns how many of the first keys fit into one request, and at least one.
func (f *feed) batchSize(keys []*key) int {
	// No value takes less than a character and a comma.
	keys = keys[:min(len(keys), mpclient.LongestAddress/2)]
	return 1 + sort.Search(len(keys)-1, func(i int) bool { return !f.client.FitsOneRequest(f.recent(keys[:i+2])) })
}

func (f *feed) recent(batch []*key) mpclient.DaysQuery {
	q := mpclient.DaysQuery{Feed: f.name, KeyNames: f.definition.KeyNames, From: (f.today - shortestAlarm).Time()}
	for i, k := range batch {
		if q.Keys = append(q.Keys, k.values); i == 0 || !slices.Equal(k.columns, batch[i-1].columns) {
			q.Columns = q.Columns.Union(k.columns)
		}
	}
	return q
}

// skim reads the newest values of a batch, and reports whether the server took it
// whole. A key that the answer leaves out is just silent, and will be traced.
func (f *feed) skim(ctx context.Context, batch []*key) (wasTaken bool) {
	if len(batch) == 0 || ctx.Err() != nil {
		return false
	}
	if f.isOverLimit(len(batch)) {
		f.skimHalves(ctx, batch)
		return false
	}
	q := f.recent(batch)
	days, err := f.ask(ctx, q)
	if err != nil {
		f.rescue(ctx, batch, err)
		return false
	}

	missing := slices.Clone(batch)
	for _, column := range days.Columns {
		missing[column.Key] = nil
		if len(column.Days) == 0 {
			continue
		}
		newest := slices.MaxFunc(column.Days, func(a, b mpclient.ValueDay) int { return a.Date.Compare(b.Date) })
		// An older value, without its past, would pass for that of a slow series.
		if !newest.Date.Before(q.From) {
			batch[column.Key].add(column.Column, []mpclient.ValueDay{newest})
		}
	}
	// The server may have capped the list without a word.
	if missing = slices.DeleteFunc(missing, func(k *key) bool { return k == nil }); len(missing) > samples && len(missing) < len(batch) {
		f.skim(ctx, missing)
	}
	return true
}

// rescue finds what can be read of a batch that has failed.
func (f *feed) rescue(ctx context.Context, batch []*key, err error) {
	if len(batch) == 1 || mpclient.Status(err) == http.StatusTooManyRequests {
		fail(batch, err)
		return
	}
	// A server may refuse the keys that it lacks, and one listing finds them all.
	all := f.listKeys(ctx)
	present := slices.DeleteFunc(slices.Clone(batch), func(k *key) bool { return all.settle(k) && k.isGone })
	switch {
	case len(present) < len(batch):
		f.skim(ctx, present)
	case !f.answersAny(ctx, batch):
		fail(batch, err)
	case f.skimHalves(ctx, batch):
		f.limitTo((len(batch) + 1) / 2)
	}
}

func fail(batch []*key, err error) {
	for _, k := range batch {
		k.err = err
	}
}

// answersAny keeps a feed that fails as a whole from being asked for each of its keys.
func (f *feed) answersAny(ctx context.Context, batch []*key) bool {
	f.mu.Lock()
	hasAnswered := f.hasAnswered
	f.mu.Unlock()
	return hasAnswered || slices.ContainsFunc(spread(batch, samples), func(k *key) bool {
		_, err := f.ask(ctx, f.recent([]*key{k}))
		return err == nil
	})
}

func (f *feed) skimHalves(ctx context.Context, batch []*key) (bothWereTaken bool) {
	first, second := f.skim(ctx, batch[:len(batch)/2]), f.skim(ctx, batch[len(batch)/2:])
	return first && second
}

func (f *feed) limitTo(size int) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.largestBatch = size
}

func (f *feed) isOverLimit(size int) bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.largestBatch > 0 && size > f.largestBatch
}
