package publisher

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// lateWriteWait is how long a restore that has repeated a write waits for the first.
const lateWriteWait = 20 * time.Second

// RestoreResult says how a restore went.
type RestoreResult struct {
	// Left is what the last read did not show. That includes whatever else a write
	// of the restore has taken, and could not put back.
	Left Missing
	// Settings are those that a new list was made without, and Guessed those that it
	// was given although the backup does not know them.
	Settings, Guessed series.Settings
	// Failed says why rows are left, and AttachmentsErr why mappings are.
	Failed         []reconcile.RowError
	AttachmentsErr error
	// Err ended the restore early.
	Err error

	// Duplicates are series that the restore has made publish a column twice.
	Duplicates     []reconcile.Leftover
	AddedMeanwhile []mpclient.AuditEntry
	Repeated       []Repeated
	// BackupFile is where the list was saved first, if it was.
	BackupFile string
}

// IsAllBack reports whether the list holds all that the backup does.
func (r RestoreResult) IsAllBack() bool {
	return r.Left.IsEmpty() && len(r.Settings) == 0 && r.Err == nil && r.AttachmentsErr == nil
}

// OK reports whether all is back, and nothing is left for a person to mend.
func (r RestoreResult) OK() bool { return r.IsAllBack() && len(r.Guessed)+len(r.Duplicates) == 0 }

// Restore carries out a plan. It sends no deletion.
func (m *Manager) Restore(ctx context.Context, plan RestorePlan) RestoreResult {
	result := RestoreResult{Left: plan.Missing}
	if !plan.CanBeSent() {
		return result
	}
	result.Err = m.with(ctx, plan.saved.Name, func(l *list) error {
		r := restoration{list: l, plan: plan, RestoreResult: &result}
		r.Err = r.putBack(ctx)
		if r.Repeated = l.repeats.take(); len(r.Repeated) > 0 && r.IsAllBack() {
			return r.awaitLateWrites(ctx)
		}
		return r.Err
	})
	result.BackupFile = m.BackupFile(plan.saved.Name)
	return result
}

type restoration struct {
	*list
	plan RestorePlan
	*RestoreResult
}

func (r restoration) putBack(ctx context.Context) error {
	madeWith, err := r.createIfGone(ctx)
	if err != nil {
		return err
	}
	if err := r.putRowsBack(ctx); err != nil {
		return err
	}
	if len(r.plan.Attachments) > 0 {
		r.AttachmentsErr = r.putAttachmentsBack(ctx, madeWith)
	}
	return cmp.Or(r.Err, ctx.Err())
}

// createIfGone returns the settings of the list that it made, if it made one.
func (r restoration) createIfGone(ctx context.Context) (series.Settings, error) {
	_, err := r.refresh(ctx)
	if !r.plan.List || !errors.Is(err, mpclient.ErrListMissing) {
		r.Left.List = r.plan.List && err != nil
		return nil, err
	}
	saved := r.plan.saved.Settings
	settings := saved.Over(r.plan.Guessed)
	made, _, err := r.create(ctx, settings)
	if err != nil {
		return nil, err
	}
	r.Left.List, r.Settings, r.Guessed = false, series.Settings{}, r.plan.Guessed
	for _, setting := range saved.Differing(made.Settings) {
		r.Settings[setting] = saved[setting]
	}
	return settings, nil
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

// awaitLateWrites judges the restore again, once a write that was held up has had time to arrive.
func (r restoration) awaitLateWrites(ctx context.Context) error {
	if err := mpclient.Sleep(ctx, lateWriteWait); err != nil {
		return err
	}
	now, err := r.refresh(ctx)
	if err != nil {
		return err
	}
	r.Left.Rows, r.Left.Fields = lackedBy(now, r.plan.Rows)
	if doubled := now.Doubled(publishedOnce(r.plan.Rows)); len(doubled) > 0 {
		r.Duplicates = doubled
	}
	configuration, err := r.client.ListConfiguration(ctx, r.name)
	if err == nil {
		r.Left.Attachments = itemsLackedBy(configuration, r.plan.Attachments)
	}
	return err
}
