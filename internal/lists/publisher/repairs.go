package publisher

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// GivenUp is a part of an earlier apply's journal that the server has refused again,
// and that its resource does not want. Kept, it would fail every apply for ever.
type GivenUp struct {
	Record reconcile.Record
	Err    error
}

// repairUnwanted puts back the cells that the goals' journals owe although the goals
// do not want them: other people's, and those that have left the configuration. They
// get a run of their own, so that their refusal keeps no goal from being reached.
// It leaves in each goal's journal what is still owed.
func (l *list) repairUnwanted(ctx context.Context, first *Snapshot, goals []reconcile.Goal) (givenUp [][]GivenUp, err error) {
	givenUp, repairs := make([][]GivenUp, len(goals)), make([]reconcile.Goal, len(goals))
	for i, goal := range goals {
		goals[i].Journal, repairs[i].Journal = l.history.splitJournal(goal.Journal.Settle(first.Snapshot), goal.After)
	}
	if !slices.ContainsFunc(repairs, func(repair reconcile.Goal) bool { return !repair.Journal.IsEmpty() }) {
		return givenUp, nil
	}

	for i, result := range l.apply(ctx, repairs...) {
		err = cmp.Or(err, result.Err)
		for _, name := range repairs[i].Journal.Pending() {
			if len(first.Find(name).Rows) == 0 {
				l.history.putBack[name.Key()] = true
			}
		}
		causes := map[series.Key]error{}
		for _, failed := range result.Failed {
			causes[failed.Series.Key()] = failed.Err
		}
		for _, record := range result.Journal.Owed {
			key := record.Series.Key()
			isUnwanted := len(record.Cells.Columns().Intersect(goals[i].After[key].Columns)) == 0
			if cause := causes[key]; isUnwanted && l.isRefusedForGood(ctx, record, cause) {
				givenUp[i] = append(givenUp[i], GivenUp{record, cause})
			} else {
				goals[i].Journal.Owed = append(goals[i].Journal.Owed, record)
			}
		}
	}
	return givenUp, err
}

// splitJournal parts the cells that the goal's own run puts back from the unwanted
// ones, and leaves out those that a goal has dropped. Each series keeps a record in
// own, even without cells, for that run to mend a column that is published twice.
func (h history) splitJournal(journal reconcile.Journal, wanted series.Set) (own, unwanted reconcile.Journal) {
	for _, record := range journal.Owed {
		key := record.Series.Key()
		var ownCells, unwantedCells reconcile.Cells
		for _, cell := range record.Cells {
			switch {
			// Nobody has been told yet of what a rewrite took, so it is too early to give that up.
			case wanted[key].Columns.Has(cell.Column), h.takenByRewrite[key]:
				ownCells = append(ownCells, cell)
			case !h.dropped[key].Columns.Has(cell.Column):
				unwantedCells = append(unwantedCells, cell)
			}
		}
		own.Owed = append(own.Owed, reconcile.Record{Series: record.Series, Cells: ownCells})
		if len(unwantedCells) > 0 {
			unwanted.Owed = append(unwanted.Owed, reconcile.Record{Series: record.Series, Cells: unwantedCells})
		}
	}
	return own, unwanted
}

// isRefusedForGood tells a row that the server will not take from an outage or
// someone else's writes. Where the answer leaves that open, the feed has to confirm it.
func (l *list) isRefusedForGood(ctx context.Context, record reconcile.Record, cause error) bool {
	crashed := errors.Is(cause, reconcile.ErrRejected) && mpclient.MayPass(cause)
	if crashed || errors.Is(cause, reconcile.ErrDropped) || errors.Is(cause, reconcile.ErrUnsettled) {
		cause = l.catalog.TakesBack(ctx, record.Series, record.Cells.Columns())
	}
	return cause != nil && !mpclient.MayPass(cause) && !mpclient.IsCancelled(cause)
}
