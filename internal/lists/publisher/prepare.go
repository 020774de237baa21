package publisher

import (
	"context"
	"errors"
	"fmt"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

var errUnreadableRow = errors.New("it cannot be posted, because it could not be read as exactly one series")

// nextStep returns a step that is ready to send, with the rows of each POST. What
// gets it ready takes time, and so does a pause after a failure. Others may have
// written meanwhile, so the step is then decided again from a new read.
func (a *applier) nextStep(paused bool) (step reconcile.Step, rows [][]mpclient.Row, err error) {
	if !paused {
		step, rows, err = a.readyStep()
		if err != nil || !step.CanTake() || a.isFresh() {
			return step, rows, err
		}
	}
	if snapshot, err := a.refresh(a.grace); err != nil {
		a.run.Halt(err)
	} else {
		a.snapshot = snapshot
		a.run.See(snapshot.Snapshot)
	}
	return a.readyStep()
}

// readyStep tells the run of each action that cannot be sent, and asks again.
func (a *applier) readyStep() (step reconcile.Step, rows [][]mpclient.Row, err error) {
	for ready := false; !ready; {
		step, ready = a.run.Next(), true
		if err := a.snapshot.Incomplete(); err != nil && step.CanTake() && step.Phase != reconcile.Repair {
			a.run.Stop(err)
			step = a.run.Next()
		}
		ctx := a.contextOf(step)
		rows = make([][]mpclient.Row, len(step.Requests))
		for i, request := range step.Requests {
			for _, action := range request {
				row, ok := a.prepare(ctx, step.Phase, action)
				if ctx.Err() != nil {
					return step, nil, ctx.Err()
				}
				rows[i], ready = append(rows[i], row), ready && ok
			}
			if !ready {
				break
			}
		}
	}
	if step.CanTake() {
		err = a.backUp(a.contextOf(step))
	}
	return step, rows, err
}

func (a *applier) contextOf(step reconcile.Step) context.Context {
	if step.Phase == reconcile.Repair {
		return a.grace
	}
	return a.ctx
}

// prepare looks up what an action needs, and returns its row if it is a post.
func (a *applier) prepare(ctx context.Context, phase reconcile.Phase, action reconcile.Action) (row mpclient.Row, ok bool) {
	err := a.checkReturn(ctx, action)
	tell := a.run.CannotPutBack
	if err == nil && action.Identity == "" {
		row, err = a.rowOf(ctx, phase, action)
		tell = a.run.Fail
	}
	switch {
	case err == nil, ctx.Err() != nil:
	case action.Identity != "" && mpclient.MayPass(err):
		a.run.Stop(err) // the look-ups for the other series would fail as slowly
	default:
		tell(action, err)
	}
	return row, err == nil
}

// checkReturn returns why the server might not take back what is at risk. A post
// takes nothing unless the server accepts its key, so only its columns are in doubt.
func (a *applier) checkReturn(ctx context.Context, action reconcile.Action) error {
	key := action.Series.Key()
	switch {
	case len(action.AtRisk) == 0:
		return nil
	case action.Identity == "" || a.takenBack[key]:
		return a.catalog.LacksColumn(ctx, action.Series.Feed, action.AtRisk)
	}
	err := a.catalog.TakesBack(ctx, action.Series, action.AtRisk)
	a.takenBack[key] = err == nil
	return err
}

func (a *applier) rowOf(ctx context.Context, phase reconcile.Phase, action reconcile.Action) (mpclient.Row, error) {
	name := action.Series
	if name.Kind == reconcile.Ambiguous {
		settled, err := a.catalog.Split(ctx, name.Feed, []string{name.Text})
		if err != nil {
			return mpclient.Row{}, fmt.Errorf("%w: %w", errUnreadableRow, err)
		}
		if len(settled) == 1 {
			name = settled[0]
		}
	}
	if name.Kind != series.Keyed && name.Kind != series.Pattern {
		return mpclient.Row{}, errUnreadableRow
	}
	columns := action.Cells.Columns()
	if phase == reconcile.Repair {
		// A column that has left the feed must not keep the others from coming back.
		current := columns.Filter(func(column string) bool { return a.catalog.LacksColumn(ctx, name.Feed, series.Columns{column}) == nil })
		if len(current) > 0 {
			columns = current
		}
	}
	row, err := a.catalog.Row(ctx, name, columns, action.KeyNames)
	if fields := action.Cells.Fields(); fields != nil {
		row.Extra = fields.Extra()
	}
	return row, err
}
