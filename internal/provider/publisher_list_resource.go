package provider

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/lists/contract"
	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/ownership"
	"terraform-provider-marketplace/internal/provider/private"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/provider/wording"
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
	defer r.warnOfRepeats(diags, name)
	notes := private.Notes{Settings: config.settings()}

	snapshot, created, err := r.lists.Create(ctx, name, state.settings())
	switch {
	case errors.Is(err, reconcile.ErrExists):
		r.owners.CreationRefused(ownership.List(name))
		diags.AddAttributeError(path.Root("name"), contract.ListExistsSummary.For(name), wording.Paragraphs(
			"The list on the server was not changed. Choose another name, or take the list over, as you also must if an earlier apply was killed while it was creating the list.",
			wording.TakeOverList(name)))
	case created && snapshot != nil && len(state.settings().Differing(snapshot.Settings)) > 0:
		wording.ReportRefusedSettings(diags, name, state.settings(), snapshot.Settings)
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
		// The guards would leave no way to replace what was never finished.
		state.DeletionProtection, state.SkipDestroy = types.BoolValue(false), types.BoolValue(false)
		diags.AddError(fmt.Sprintf("The list %q was created, but not finished", name),
			wording.Paragraphs("Correct what the other errors name, and apply again. Terraform has marked the list as tainted, so that apply deletes it and creates it again.",
				"To finish it in place instead, which keeps what others have put in it meanwhile, first "+wording.Untaint(name)))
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
	if r.skipsRefresh(name) && !notes.Imported {
		r.storeList(&state)
		r.owners.Refreshed(ownership.List(name))
		return
	}

	snapshot, err := r.lists.Read(ctx, name)
	if errors.Is(err, mpclient.ErrListMissing) && !notes.Imported {
		r.refreshMissing(ctx, &state, notes, resp)
		return
	}
	if err != nil {
		wording.AddError(diags, fmt.Sprintf("read the list %q", name), err)
		return
	}

	drifted := slices.ContainsFunc(state.settings().Differing(snapshot.Settings), func(setting series.Setting) bool {
		// Until an imported list's first apply, any setting may be configured.
		written, configured := notes.Settings[setting]
		return notes.Settings == nil || configured && !setting.Same(written, snapshot.Settings[setting])
	})
	state.show(snapshot.Settings, notes.Settings)
	if state.Rows.IsNull() {
		state.UnreadableRows = unreadableRows(nil)
	} else {
		drifted = r.refreshRows(ctx, diags, snapshot, &state, &notes) || drifted
	}
	if diags.HasError() {
		return
	}
	if drifted && !notes.Imported {
		r.drift.Report(ctx, diags, name)
	}
	notes.Imported, notes.Journal = false, notes.Journal.Settle(snapshot.Snapshot)
	r.keepRefreshed(ctx, &state, notes, resp)
}

// refreshMissing forgets a list that is gone, unless its journal would go with it.
func (r *publisherListResource) refreshMissing(ctx context.Context, state *publisherListModel, notes private.Notes, resp *resource.ReadResponse) {
	name := state.Name.ValueString()
	r.drift.Report(ctx, &resp.Diagnostics, name)
	if notes.Journal.IsEmpty() {
		private.Notes{}.Save(ctx, resp.Private, &resp.Diagnostics) // Terraform hands these on to the plan of the new list
		resp.State.RemoveResource(ctx)
		return
	}
	r.drift.ReportGone(&resp.Diagnostics, name)
	if stored, _ := rowsattr.Read(state.Rows); stored != nil {
		if state.Rows = stored.Showing(nil).Packed(); notes.Rows == nil {
			notes.Rows = stored
		}
	}
	r.keepRefreshed(ctx, state, notes, resp)
}

func (r *publisherListResource) keepRefreshed(ctx context.Context, state *publisherListModel, notes private.Notes, resp *resource.ReadResponse) {
	diags, name := &resp.Diagnostics, state.Name.ValueString()
	wording.WarnPending(diags, name, notes.Journal)
	state.PendingRepairs = attrs.PendingRepairs(name, notes.Journal)
	r.storeList(state)
	r.owners.Refreshed(ownership.List(name))
	notes.Save(ctx, resp.Private, diags)
	diags.Append(resp.State.Set(ctx, state)...)
}

// refreshRows brings the rows in state up to date, and reports whether they have drifted.
func (r *publisherListResource) refreshRows(ctx context.Context, diags *diag.Diagnostics, snapshot *publisher.Snapshot, state *publisherListModel, notes *private.Notes) (drifted bool) {
	stored, _ := rowsattr.Read(state.Rows)
	owned := stored.Set()
	view := r.lists.SettledView(ctx, snapshot, owned)
	if view.Err != nil {
		wording.AddError(diags, fmt.Sprintf("read the rows of the list %q", snapshot.Name), view.Err)
		return false
	}
	state.UnreadableRows = unreadableRows(view.Untouchable)
	wording.WarnUntouchable(diags, snapshot.Name, view.Untouchable)
	wording.WarnDoubled(diags, snapshot.Name, snapshot.Doubled(view.Series))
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
	defer r.warnOfRepeats(diags, state.Name.ValueString())
	notes := private.Notes{Settings: config.settings(), Journal: private.Load(ctx, req.Private, diags).Journal}
	if !notes.Journal.IsEmpty() && !r.createIfGone(ctx, diags, &prior, &state) {
		return
	}

	if conflicts := r.applySettings(ctx, diags, &prior, &state, &config, &notes); conflicts {
		return
	}
	// Rows go ahead even if the settings fail: that route may not exist.
	r.applyRows(ctx, diags, &prior, &state, &notes)
	notes.Save(ctx, resp.Private, diags)
	diags.Append(resp.State.Set(ctx, &state)...)
}

func (r *publisherListResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	diags := &resp.Diagnostics
	state := listToImport(ctx, diags, req)
	if diags.HasError() || !r.requireConnection(diags) {
		return
	}
	state.identify(resp.Identity)
	r.importing.Store(state.Name.ValueString(), true)
	private.Notes{Imported: true}.Save(ctx, resp.Private, diags)
	diags.Append(resp.State.Set(ctx, state)...)
}
