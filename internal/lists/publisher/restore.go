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

// RestoreResult says how a restore went.
type RestoreResult struct {
	// Left is what the last read did not show. That includes whatever else a write
	// of the restore has taken, and could not put back.
	Left Missing
	// Settings are those that a new list was made without.
	Settings series.Settings
	// Failed says why rows are left, and AttachmentsErr why mappings are.
	Failed         []reconcile.RowError
	AttachmentsErr error
	// Err ended the restore early.
	Err error

	Duplicates     []reconcile.Leftover
	AddedMeanwhile []mpclient.AuditEntry
}

// OK reports whether all is back.
func (r RestoreResult) OK() bool {
	return r.Left.IsEmpty() && len(r.Settings) == 0 && r.Err == nil && r.AttachmentsErr == nil
}

// Restore carries out a plan. It sends no deletion.
func (m *Manager) Restore(ctx context.Context, plan RestorePlan) RestoreResult {
	result := RestoreResult{Left: plan.Missing}
	result.Err = m.with(ctx, plan.saved.Name, func(l *list) error {
		r := restoration{list: l, plan: plan, RestoreResult: &result}
		if err := r.createIfGone(ctx); err != nil {
			return err
		}
		if err := r.putRowsBack(ctx); err != nil {
			return err
		}
		if len(plan.Attachments) > 0 {
			r.AttachmentsErr = r.putAttachmentsBack(ctx)
		}
		return cmp.Or(r.Err, ctx.Err())
	})
	return result
}

type restoration struct {
	*list
	plan RestorePlan
	*RestoreResult
}

func (r restoration) createIfGone(ctx context.Context) error {
	_, err := r.refresh(ctx)
	if !r.plan.List || !errors.Is(err, mpclient.ErrListMissing) {
		r.Left.List = r.plan.List && err != nil
		return err
	}
	wanted := r.plan.saved.Settings
	made, _, err := r.create(ctx, wanted.Over(DefaultSettings()))
	if err != nil {
		return err
	}
	r.Left.List, r.Settings = false, series.Settings{}
	for _, setting := range wanted.Differing(made.Settings) {
		r.Settings[setting] = wanted[setting]
	}
	return nil
}

func (r restoration) putRowsBack(ctx context.Context) error {
	now, err := r.current(ctx)
	if err != nil {
		return err
	}
	rows, fields := lackedBy(now, slices.Concat(r.plan.Rows, r.plan.Fields))
	result := r.apply(ctx, reconcile.Goal{Journal: reconcile.Journal{Owed: rows}})[0]
	r.Left.Rows, r.Left.Fields = lackedBy(cmp.Or(result.Snapshot, now), slices.Concat(result.Journal.Lacking(), fields))
	r.Failed, r.Duplicates = result.Failed, result.Duplicates
	return result.Err
}
