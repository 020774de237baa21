package publisher

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// rowContent is what a row publishes, apart from its columns.
type rowContent struct{ rowType, feed, keys, pattern string }

func contentOf(row mpclient.Row) rowContent {
	return rowContent{row.Type, series.Fold(row.Feed), series.Fold(row.Keys) + sortedValues(row.KeysMap), row.Pattern}
}

// lostRows returns the rows of before that after does not make up for. It goes
// by content, as a server may give rows new identities.
func lostRows(before, after []mpclient.Row) []mpclient.Row {
	held := make(map[rowContent]series.Columns, len(after))
	for _, row := range after {
		content := contentOf(row)
		held[content] = held[content].Union(series.ParseColumns(row.Columns))
	}
	var lost []mpclient.Row
	for _, row := range before {
		if columns, ok := held[contentOf(row)]; !ok || !columns.Covers(series.ParseColumns(row.Columns)) {
			lost = append(lost, row)
		}
	}
	return lost
}

// restore puts back those of rows that a write took away, and the list itself if
// that went too. owned says which series the ambiguous rows are.
func (l *list) restore(ctx context.Context, before *Snapshot, rows []mpclient.Row, owned series.Set) *LossError {
	snapshot, err := l.current(ctx)
	listGone := errors.Is(err, mpclient.ErrListMissing)
	if listGone {
		snapshot, _, err = l.create(ctx, before.Settings.Over(DefaultSettings()))
	}
	if err != nil {
		return &LossError{Lost: len(rows), Unrestored: rows, Cause: err}
	}
	lost := lostRows(rows, snapshot.Rows)
	lostIdentities := map[string]bool{}
	for _, row := range lost {
		lostIdentities[row.Identity] = true
	}

	j := &job{}
	for _, entry := range before.View(owned).Series.Sorted() {
		old := before.Find(entry.Series)
		old.Rows = slices.DeleteFunc(slices.Clone(old.Rows), func(row mpclient.Row) bool { return !lostIdentities[row.Identity] })
		if len(old.Rows) > 0 {
			// Started on the old rows, the task carries their unmanaged fields.
			j.tasks = append(j.tasks, newTask(j, series.Change{Series: entry.Series, From: old.Columns(), To: old.Columns()}, old))
		}
	}

	remembered := l.server.cannotRemove
	l.server.cannotRemove = mpclient.ErrNoRoute // putting back only adds
	r := &run{list: l, ctx: ctx, grace: ctx, jobs: []*job{j}, snapshot: snapshot}
	r.converge()
	l.server.cannotRemove = remembered

	loss := &LossError{Lost: len(lost), Unrestored: lostRows(lost, r.snapshot.Rows), Cause: r.stopped, ListRecreated: listGone}
	for _, t := range j.tasks {
		if loss.Cause = cmp.Or(loss.Cause, t.err); errors.Is(t.err, ErrFieldsLost) {
			loss.Unrestored = append(loss.Unrestored, before.Find(t.series).Rows...)
		}
	}
	return loss
}
