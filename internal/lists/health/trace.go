package health

import (
	"context"
	"fmt"
)

// The newest lines of a series may all be NaN, so each further request reads ten
// times as many, up to mostLines.
const (
	firstLines = 1_000
	mostLines  = 1_000_000
)

// traces has a job for each silent key whose past is still to be read.
func (f *feed) traces(mostOfPattern int) (jobs []job) {
	for _, k := range f.open(mostOfPattern, func(k *key) bool { return !k.isTraced }) {
		jobs = append(jobs, func(ctx context.Context) {
			// Half a past would be judged wrongly, so it goes into a copy first.
			traced := key{values: k.values, needs: k.needs, columns: k.columns}
			if k.err = f.trace(ctx, &traced); k.err == nil {
				k.pasts, k.isTraced = traced.pasts, true
			}
		})
	}
	return jobs
}

// trace reads a key's past from the newest line back, until each row has what Judge needs.
func (f *feed) trace(ctx context.Context, k *key) error {
	q := f.recent([]*key{k})
	q.From, q.Newest = dayZero, firstLines
	for q.Newest <= mostLines {
		days, err := f.ask(ctx, q)
		if err != nil {
			return err
		}
		for _, column := range days.Columns {
			k.add(column.Column, column.Days)
		}
		start, isKnown := k.startOfNeededPast()
		if q.Newest == 0 || days.Lines < q.Newest || isKnown && DayOf(days.Oldest) <= start {
			return nil
		}

		// The oldest day may have come in part, and the server may end a day at its start.
		q.To, q.Newest = days.Oldest.AddDate(0, 0, 1), 10*q.Newest
		if isKnown {
			q.From, q.Newest = start.Time(), 0
		}
	}
	return fmt.Errorf("its newest %d lines have no value", mostLines)
}

// startOfNeededPast is known once the columns of each row have shown their last value.
func (k *key) startOfNeededPast() (start Day, isKnown bool) {
	for i, columns := range k.needs {
		past := k.past(columns)
		if len(past) == 0 {
			return 0, false
		}
		if needed := past[len(past)-1].Date - lookBack; i == 0 || needed < start {
			start = needed
		}
	}
	return start, true
}
