package provider

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/private"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
)

// createIfGone is for a list with a journal, which stays in state when it is gone.
func (r *publisherListResource) createIfGone(ctx context.Context, diags *diag.Diagnostics, prior, state *publisherListModel) (exists bool) {
	name := state.Name.ValueString()
	switch _, _, err := r.lists.Create(ctx, name, publisher.WithDefaults(state.settings())); {
	case err == nil:
		prior.listSettingsModel = state.listSettingsModel
	case !errors.Is(err, reconcile.ErrExists):
		wording.AddError(diags, fmt.Sprintf("finish the repairs of the list %q", name), err)
		return false
	}
	return true
}

// applySettings leaves state as planned, or with the prior settings if it fails. After
// a conflict the plan is out of date, and nothing more of it is to be applied.
func (r *publisherListResource) applySettings(ctx context.Context, diags *diag.Diagnostics, prior, state, config *publisherListModel, notes *private.Notes) (conflicts bool) {
	changed := r.settingsToSend(ctx, prior, state, config)
	if len(changed) == 0 {
		return false
	}
	name := state.Name.ValueString()
	unshown := r.unshownSettings(ctx, name) // now, while the read is shared
	owned, _ := rowsattr.Read(prior.Rows)
	result := r.lists.UpdateSettings(ctx, name, publisher.SettingsChange{Changed: changed, Known: prior.settings(), Owned: owned.Set()})
	if conflict, ok := errors.AsType[*publisher.SettingsConflictError](result.Err); ok && result.Journal.IsEmpty() {
		wording.ReportSettingsConflict(diags, name, conflict)
		return true
	}
	notes.Journal = notes.Journal.Owing(result.Journal.Owed...)

	if result.Applied {
		wording.ReportSettings(diags, name, result, r.lists.BackupFile(name))
		return false
	}
	state.listSettingsModel = prior.listSettingsModel
	steps := wording.SettingSteps(changed, unshown)
	diags.AddError(fmt.Sprintf("Cannot change the settings of the list %q", name), wording.ExplainWithManualSteps(result.Err, "update_list", r.lists.BackupFile(name), steps))
	return false
}

// unshownSettings returns those that the server leaves out of its answer for a list.
func (r *publisherListResource) unshownSettings(ctx context.Context, name string) []series.Setting {
	snapshot, err := r.lists.Read(ctx, name)
	if err != nil {
		return nil
	}
	return slices.DeleteFunc(series.AllSettings(), func(setting series.Setting) bool {
		_, isShown := snapshot.Settings[setting]
		return isShown
	})
}

// applyRows leaves state as planned, or with how far it got if it fails.
func (r *publisherListResource) applyRows(ctx context.Context, diags *diag.Diagnostics, prior, state *publisherListModel, notes *private.Notes) {
	name := state.Name.ValueString()
	priorRows, _ := rowsattr.Read(prior.Rows)
	rows, _ := rowsattr.Read(state.Rows)
	if changesRows := rows != nil && (priorRows == nil || len(priorRows.ChangesTo(rows)) > 0); !changesRows && notes.Journal.IsEmpty() {
		return
	}
	goal := reconcile.Goal{Journal: notes.Journal}
	if rows != nil {
		goal.Before, goal.After = priorRows.Set(), rows.Set()
	}

	result := r.lists.Apply(ctx, name, goal)
	wording.ReportResult(diags, name, result, rowsattr.Path)
	notes.Journal, state.PendingRepairs = result.Journal, attrs.PendingRepairs(name, result.Journal)

	switch {
	case rows == nil:
	case !result.OK() && !result.Wrote:
		state.Rows, notes.Rows = prior.Rows, rows
	case !result.OK():
		state.Rows, notes.Rows = rows.Showing(result.Reached).Packed(), rows
	case priorRows == nil:
		if others := series.Diff(goal.After, r.lists.SettledView(ctx, result.Snapshot, goal.After).Series); len(others) > 0 {
			diags.AddWarning(fmt.Sprintf("The list %q holds series or columns that are not in rows", name), fmt.Sprintf(
				"This apply only added, because its plan could not show what the list held. The next plan takes %d series, or some of their columns, for edits made elsewhere. "+
					"To remove them, undo those edits: marketplace plan gives the command. %s",
				len(others), wording.KeepAnEdit))
		}
	}
}
