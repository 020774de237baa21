package provider

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/ownership"
	"terraform-provider-marketplace/internal/provider/private"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/publisher"
	"terraform-provider-marketplace/internal/series"
)

var (
	_ resource.ResourceWithConfigure      = (*publisherListResource)(nil)
	_ resource.ResourceWithValidateConfig = (*publisherListResource)(nil)
	_ resource.ResourceWithModifyPlan     = (*publisherListResource)(nil)
	_ resource.ResourceWithImportState    = (*publisherListResource)(nil)
)

type publisherListResource struct{ resourceBase }

func newPublisherListResource() resource.Resource {
	return &publisherListResource{resourceBase{name: "publisher_list"}}
}

func (r *publisherListResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	var state, config publisherListModel
	diags.Append(req.Plan.Get(ctx, &state)...)
	if diags.Append(req.Config.Get(ctx, &config)...); diags.HasError() || !r.beginApply(diags) {
		return
	}
	state.identify(resp.Identity)
	name := state.Name.ValueString()
	notes := private.Notes{Settings: config.settings()}

	snapshot, created, err := r.lists.Create(ctx, name, state.settings())
	switch {
	case errors.Is(err, publisher.ErrExists):
		r.owners.CreationRefused(ownership.List(name))
		diags.AddAttributeError(path.Root("name"), fmt.Sprintf("The list %q exists already", name), wording.Paragraphs(
			"Nothing is taken over or overwritten silently. Choose another name, or import the list. "+
				"Import it too if an apply was killed while it created the list:", wording.ImportBlock(name)))
	case err != nil:
		wording.AddError(diags, fmt.Sprintf("create the list %q", name), err)
	}
	if !created {
		return
	}

	state.ID = state.Name
	if err == nil {
		r.applyRows(ctx, diags, &publisherListModel{Rows: rowsattr.Written{}.Packed()}, &state, &notes)
	} else {
		notes.Rows, _ = rowsattr.Read(state.Rows)
		if snapshot != nil {
			state.show(snapshot.Settings, notes.Settings)
		}
		if notes.Rows != nil {
			state.Rows = notes.Rows.Showing(nil).Packed()
		}
	}
	if diags.HasError() {
		// Protection would leave no way to replace what was never finished.
		state.DeletionProtection = types.BoolValue(false)
		diags.AddError(fmt.Sprintf("The list %q was created, but not finished", name),
			"Terraform has marked it as tainted, so the next apply would delete it and create it again. "+
				"To finish it in place instead, run terraform untaint with this resource's address, and then apply.")
	}
	notes.Save(ctx, resp.Private, diags)
	diags.Append(resp.State.Set(ctx, &state)...)
}

func (r *publisherListResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	var state publisherListModel
	if diags.Append(req.State.Get(ctx, &state)...); diags.HasError() {
		return
	}
	if state.identify(resp.Identity); !r.beginRefresh(diags) {
		return
	}
	name := state.Name.ValueString()
	notes := private.Load(ctx, req.Private, diags)

	snapshot, err := r.lists.Read(ctx, name)
	if errors.Is(err, mpclient.ErrListMissing) && !notes.Imported {
		r.drift.Report(ctx, diags, name)
		private.Notes{}.Save(ctx, resp.Private, diags) // Terraform hands these on to the plan of the new list
		resp.State.RemoveResource(ctx)
		return
	}
	if err != nil {
		wording.AddError(diags, fmt.Sprintf("read the list %q", name), err)
		return
	}

	drifted := slices.ContainsFunc(state.settings().Differing(snapshot.Settings), func(setting mpclient.Setting) bool {
		// Until an imported list's first apply, any setting may be configured.
		written, configured := notes.Settings[setting]
		return notes.Settings == nil || configured && !setting.Same(written, snapshot.Settings[setting])
	})
	state.show(snapshot.Settings, notes.Settings)
	if !state.Rows.IsNull() {
		drifted = r.refreshRows(ctx, diags, snapshot, &state, &notes) || drifted
	}
	if diags.HasError() {
		return
	}
	if drifted && !notes.Imported {
		r.drift.Report(ctx, diags, name)
	}

	r.storeList(&state)
	r.owners.Refreshed(ownership.List(name))
	notes.Imported = false
	notes.Save(ctx, resp.Private, diags)
	diags.Append(resp.State.Set(ctx, &state)...)
}

// refreshRows brings the rows in state up to date, and reports whether they have drifted.
func (r *publisherListResource) refreshRows(ctx context.Context, diags *diag.Diagnostics, snapshot *publisher.Snapshot, state *publisherListModel, notes *private.Notes) (drifted bool) {
	stored, _ := rowsattr.Read(state.Rows)
	owned := stored.Set()
	view := snapshot.View(owned)
	if notes.Imported {
		view = r.lists.SettledView(ctx, snapshot, owned)
	}
	if view.Err != nil {
		wording.AddError(diags, fmt.Sprintf("read the rows of the list %q", snapshot.Name), view.Err)
		return false
	}
	wording.WarnUntouchable(diags, snapshot.Name, view.Untouchable)
	if len(series.Diff(owned, view.Series)) == 0 {
		return false
	}

	if notes.Rows == nil {
		notes.Rows = stored
	}
	state.Rows = notes.Rows.Showing(view.Series).Packed()
	if notes.Imported || len(series.Diff(notes.Rows.Set(), view.Series)) == 0 {
		notes.Rows = nil
	}
	return notes.Rows != nil
}

func (r *publisherListResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	var prior, state, config publisherListModel
	diags.Append(req.State.Get(ctx, &prior)...)
	diags.Append(req.Plan.Get(ctx, &state)...)
	if diags.Append(req.Config.Get(ctx, &config)...); diags.HasError() || !r.beginApply(diags) {
		return
	}
	state.identify(resp.Identity)
	notes := private.Notes{Settings: config.settings(), Unfinished: private.Load(ctx, req.Private, diags).Unfinished}

	// Rows go ahead even if the settings fail: that route may not exist.
	r.applySettings(ctx, diags, &prior, &state)
	r.applyRows(ctx, diags, &prior, &state, &notes)
	notes.Save(ctx, resp.Private, diags)
	diags.Append(resp.State.Set(ctx, &state)...)
}

// applySettings leaves state as planned, or with the prior settings if it fails.
func (r *publisherListResource) applySettings(ctx context.Context, diags *diag.Diagnostics, prior, state *publisherListModel) {
	changed := state.changedFrom(&prior.listSettingsModel)
	if len(changed) == 0 {
		return
	}
	name := state.Name.ValueString()
	owned, _ := rowsattr.Read(prior.Rows)
	result := r.lists.UpdateSettings(ctx, name, publisher.SettingsChange{Changed: changed, Known: prior.settings(), Owned: owned.Set()})

	summary := fmt.Sprintf("Cannot change the settings of the list %q", name)
	if !result.Applied {
		state.listSettingsModel = prior.listSettingsModel
		steps := wording.Bullets(slices.Sorted(maps.Keys(changed)), len(changed), func(setting mpclient.Setting) string {
			return fmt.Sprintf("set %s to %q", settingAttributes[setting], changed[setting])
		})
		diags.AddError(summary, wording.ExplainWithManualSteps(result.Err, "update_list", steps))
	} else if loss, ok := errors.AsType[*publisher.LossError](result.Err); ok {
		diags.AddError(fmt.Sprintf("Changing the settings of the list %q lost parts of it", name), wording.ExplainLoss(loss, "update_list"))
	} else if result.Unconfirmed {
		diags.AddWarning(fmt.Sprintf("The new settings of the list %q could not be read back", name),
			"The server accepted the change, but leaves these settings out of its answers. Check them in the web interface.")
	}
	if result.Restored > 0 {
		diags.AddWarning(fmt.Sprintf("Rows of the list %q were put back", name), fmt.Sprintf(
			`The server dropped %d rows when the settings changed. They are in the list again, with new identities. `+
				`To avoid this, set routes.update_list = "none" and change settings in the web interface.`, result.Restored))
	}
}

// applyRows leaves state as planned, or with the rows last seen if it fails.
func (r *publisherListResource) applyRows(ctx context.Context, diags *diag.Diagnostics, prior, state *publisherListModel, notes *private.Notes) {
	if state.Rows.IsNull() {
		return
	}
	name := state.Name.ValueString()
	priorRows, _ := rowsattr.Read(prior.Rows)
	rows, _ := rowsattr.Read(state.Rows)
	goal := publisher.Goal{Before: priorRows.Set(), After: rows.Set(), Unfinished: notes.Unfinished}

	result := r.lists.Apply(ctx, name, goal)
	wording.ReportResult(diags, name, result, rowsattr.Path)
	if result.Snapshot == nil {
		state.Rows = prior.Rows
		notes.Rows = rows
		return
	}
	notes.Unfinished = result.Unfinished

	switch {
	case !result.OK():
		owned := maps.Clone(goal.After)
		maps.Copy(owned, goal.Before)
		state.Rows, notes.Rows = rows.Showing(result.Snapshot.View(owned).Series).Packed(), rows
	case priorRows == nil:
		if others := series.Diff(goal.After, result.Snapshot.View(goal.After).Series); len(others) > 0 {
			diags.AddWarning(fmt.Sprintf("The list %q holds more than rows gives", name), fmt.Sprintf(
				"This apply only added, because its plan could not show what the list held. The next plan will show %d series to remove or narrow. "+
					"Put those that should stay in rows.", len(others)))
		}
	}
}

func (r *publisherListResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	diags := &resp.Diagnostics
	state := importedList(listToImport(ctx, diags, req))
	if diags.HasError() || !r.requireConnection(diags) {
		return
	}
	state.identify(resp.Identity)
	private.Notes{Imported: true}.Save(ctx, resp.Private, diags)
	diags.Append(resp.State.Set(ctx, state)...)
}
