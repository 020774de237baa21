package health

import (
	"cmp"
	"slices"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// row is a distinct target. Once it is resolved, Columns holds those that the feed has.
type row struct {
	Target
	goneColumns series.Columns
	keys        []*key
	// isPartial marks a pattern that may match more keys than these.
	isPartial bool
	verdict   Verdict
}

// key is what is known of one key of a feed.
type key struct {
	id     string
	values []string
	// needs holds the columns of each row that names the key, and columns all of them.
	needs   []series.Columns
	columns series.Columns
	// pasts goes with columns. Until the key is traced, each has at most its newest value.
	pasts [][]Value

	isSkimmed, isTraced bool
	// isListed and isGone are both false until the feed's keys have told.
	isListed, isGone bool
	// err is why the past could not be read, and searchErr why the feed's keys could not.
	err, searchErr error
}

func (k *key) need(columns series.Columns) {
	if len(columns) > 0 && !slices.ContainsFunc(k.needs, columns.Equal) {
		k.needs, k.columns = append(k.needs, columns), k.columns.Union(columns)
	}
}

// add takes in the days of a column, if it is one that the key needs.
func (k *key) add(column string, days []mpclient.ValueDay) {
	i := slices.IndexFunc(k.columns, series.Columns{column}.Has)
	if i < 0 {
		return
	}
	if k.pasts == nil {
		k.pasts = make([][]Value, len(k.columns))
	}
	for _, day := range days {
		k.pasts[i] = append(k.pasts[i], Value{Date: DayOf(day.Date), Inserted: DayOf(day.Inserted)})
	}
}

// past returns the dates on which any of the columns has a value, oldest first.
func (k *key) past(columns series.Columns) []Value {
	var values []Value
	for i, past := range k.pasts {
		if columns.Has(k.columns[i]) {
			values = append(values, past...)
		}
	}
	slices.SortFunc(values, func(a, b Value) int { return cmp.Or(cmp.Compare(a.Date, b.Date), cmp.Compare(b.Inserted, a.Inserted)) })
	return slices.CompactFunc(values, func(a, b Value) bool { return a.Date == b.Date })
}

func (r *row) hasLiveKey(today Day) bool { return r.hasKeyWithin(r.StaleAfter, today) }

// livesByItself leaves out the desk's word, which proves nothing about the feed.
func (r *row) livesByItself(today Day) bool { return r.hasKeyWithin(0, today) }

func (r *row) hasKeyWithin(staleAfter int, today Day) bool {
	return slices.ContainsFunc(r.keys, func(k *key) bool { return verdictOn(k.past(r.Columns), staleAfter, today).Status == Live })
}

func (r *row) judge(today Day, stopped error) Verdict {
	best := Verdict{Status: Unknown, Err: stopped}
	for i, k := range r.keys {
		if v := r.judgeKey(k, today, stopped); i == 0 || isBetter(v, best) {
			best = v
		}
	}
	if r.isPartial && best.Status != Live {
		best = Verdict{Status: Unknown, Err: ErrTooManyKeys}
	}
	if len(r.goneColumns) > 0 && best.Status != KeyGone {
		best.Status, best.GoneColumns, best.Err = ColumnGone, r.goneColumns, nil
	}
	return best
}

func (r *row) judgeKey(k *key, today Day, stopped error) Verdict {
	v := verdictOn(k.past(r.Columns), r.StaleAfter, today)
	switch {
	case k.isGone:
		v.Status = KeyGone
	case v.Status == Live:
	case !k.isTraced:
		return Verdict{Status: Unknown, Err: cmp.Or(stopped, k.err)}
	case v.Status == NoValues && !k.isListed:
		return Verdict{Status: Unknown, Err: cmp.Or(stopped, k.searchErr)}
	}
	return v
}

// isBetter orders the keys of a pattern. One that is unknown may be live.
func isBetter(a, b Verdict) bool {
	hope := []Status{KeyGone, NoValues, Stale, Unknown, Live}
	return cmp.Or(cmp.Compare(slices.Index(hope, a.Status), slices.Index(hope, b.Status)), a.LastValue.Compare(b.LastValue)) > 0
}
