package provider

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/private"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
)

var (
	_ resource.ResourceWithConfigure      = (*listRowResource)(nil)
	_ resource.ResourceWithValidateConfig = (*listRowResource)(nil)
	_ resource.ResourceWithModifyPlan     = (*listRowResource)(nil)
	_ resource.ResourceWithImportState    = (*listRowResource)(nil)
)

type listRowResource struct{ resourceBase }

func newListRowResource() resource.Resource {
	return &listRowResource{resourceBase{name: "list_row"}}
}

func (r *listRowResource) Create(ctx context.Context, req resource.CreateRequest, resp *resource.CreateResponse) {
	diags := &resp.Diagnostics
	var state listRowModel
	if diags.Append(req.Plan.Get(ctx, &state)...); diags.HasError() || !r.beginApply(diags) {
		return
	}
	list := state.List.ValueString()
	series, err := state.configuredSeries(ctx, r.lists.Catalog)
	if err != nil {
		wording.AddError(diags, "add "+state.subject().String(), err)
		return
	}
	state.ID = types.StringValue(series.ID(list))
	state.identify(resp.Identity)

	result := r.apply(ctx, diags, &state, reconcile.Goal{After: state.set(), Exclusive: true})
	if len(result.Failed) > 0 && errors.Is(result.Failed[0].Err, reconcile.ErrExists) {
		r.owners.CreationRefused(state.subject())
	}
	if !result.Wrote {
		return
	}
	// A row that may be there goes into state, or the next apply would call it someone else's.
	if group := result.Snapshot.Find(series); len(group.Rows) > 0 || result.Unverified {
		state.showIdentities(group)
		keepJournal(ctx, diags, &state, private.Notes{Journal: result.Journal}, resp.Private)
		diags.Append(resp.State.Set(ctx, &state)...)
	}
}

func (r *listRowResource) apply(ctx context.Context, diags *diag.Diagnostics, row *listRowModel, goal reconcile.Goal) publisher.Result {
	goal.KeyNames = row.keyNames()
	result := r.lists.ApplyShared(ctx, row.List.ValueString(), goal)
	r.warnOfRepeats(diags, row.List.ValueString())
	if len(goal.After) == 0 && errors.Is(result.Err, mpclient.ErrListMissing) && result.Journal.Unread == nil {
		return publisher.Result{} // the row went with its list
	}
	wording.ReportResult(diags, row.List.ValueString(), result, func(target series.Series) path.Path {
		if target.Kind == series.Pattern {
			return path.Root("pattern")
		}
		return path.Root("keys")
	})
	return result
}

func (r *listRowResource) Read(ctx context.Context, req resource.ReadRequest, resp *resource.ReadResponse) {
	diags := &resp.Diagnostics
	var state listRowModel
	if diags.Append(req.State.Get(ctx, &state)...); diags.HasError() {
		return
	}
	if state.identify(resp.Identity); !r.beginRefresh(diags) {
		return
	}
	list := state.List.ValueString()
	if r.skipsRefresh(list) { // an import has read the row already
		r.owners.Refreshed(state.subject())
		return
	}

	notes := private.Load(ctx, req.Private, diags)
	journalled := !notes.Journal.IsEmpty()

	var group reconcile.Group
	snapshot, err := r.lists.Read(ctx, list)
	switch {
	case err == nil:
		group, notes.Journal = snapshot.Find(state.storedSeries()), notes.Journal.Settle(snapshot.Snapshot)
	case errors.Is(err, mpclient.ErrListMissing):
		r.drift.ReportGone(diags, list)
	default:
		wording.AddError(diags, fmt.Sprintf("read the list %q", list), err)
		return
	}
	// The journal would go with the resource.
	if len(group.Rows) == 0 && notes.Journal.IsEmpty() {
		r.drift.Report(ctx, diags, list)
		resp.State.RemoveResource(ctx)
		return
	}
	r.owners.Refreshed(state.subject())
	wording.WarnUntouchable(diags, list, group.Untouchable())
	wording.WarnPending(diags, list, notes.Journal)
	if len(group.Rows) > 1 {
		wording.WarnDoubled(diags, list, snapshot.Doubled(state.set()))
	}

	before := state.columns()
	if !journalled && notes.Columns == nil && group.Columns().Equal(before) && state.Identities.Equal(tfvalue.StringList(group.Identities())) {
		return
	}
	if notes.Columns == nil {
		notes.Columns = state.columnTexts()
	}
	if state.showColumns(group.ColumnsFor(columnsIn(notes.Columns)), notes.Columns) {
		notes.Columns = nil
	} else if !state.columns().Equal(before) && !journalled {
		r.drift.Report(ctx, diags, list)
	}
	state.showIdentities(group)
	keepJournal(ctx, diags, &state, notes, resp.Private)
	diags.Append(resp.State.Set(ctx, &state)...)
}

// keepJournal stores the notes, and shows their journal in the row.
func keepJournal(ctx context.Context, diags *diag.Diagnostics, row *listRowModel, notes private.Notes, store private.Store) {
	row.PendingRepairs = attrs.PendingRepairs(row.List.ValueString(), notes.Journal)
	notes.Save(ctx, store, diags)
}

func (r *listRowResource) Update(ctx context.Context, req resource.UpdateRequest, resp *resource.UpdateResponse) {
	diags := &resp.Diagnostics
	var prior, state listRowModel
	diags.Append(req.State.Get(ctx, &prior)...)
	if diags.Append(req.Plan.Get(ctx, &state)...); diags.HasError() || !r.beginApply(diags) {
		return
	}
	state.identify(resp.Identity)

	notes := private.Notes{Journal: private.Load(ctx, req.Private, diags).Journal}
	// The plan leaves the identity known when only spelling changes.
	if state.Identity.IsUnknown() {
		result := r.apply(ctx, diags, &state, reconcile.Goal{Before: prior.set(), After: state.set(), Journal: notes.Journal})
		if result.Snapshot == nil {
			return
		}
		notes = state.showResult(result)
	}
	keepJournal(ctx, diags, &state, notes, resp.Private)
	diags.Append(resp.State.Set(ctx, &state)...)
}

// showResult takes over how far an apply got, and returns the notes for the next.
func (m *listRowModel) showResult(result publisher.Result) private.Notes {
	if m.showIdentities(result.Snapshot.Find(m.storedSeries())); result.OK() {
		return private.Notes{}
	}
	notes := private.Notes{Columns: m.columnTexts(), Journal: result.Journal}
	m.showColumns(result.Reached[m.storedSeries().Key()].Columns, notes.Columns)
	return notes
}

func (r *listRowResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	var state listRowModel
	if diags.Append(req.State.Get(ctx, &state)...); diags.HasError() || !r.beginApply(diags) {
		return
	}
	notes := private.Load(ctx, req.Private, diags)
	if notes.Gone || !r.owners.MayDelete(diags, state.subject()) {
		return
	}
	goal := reconcile.Goal{Before: state.set(), Journal: notes.Journal}
	if !notes.Journal.IsEmpty() {
		// Its own columns that an earlier apply took are not to come back.
		goal.Before.Put(state.storedSeries(), state.columns().Union(columnsIn(notes.Columns)))
	}
	var withFields []mpclient.Row
	if notes.CreatesRow {
		if snapshot, err := r.lists.Read(ctx, state.List.ValueString()); err == nil {
			withFields = rowsWithFields(snapshot, state.storedSeries())
		}
	}
	result := r.apply(ctx, diags, &state, goal)
	// Under -replace, Terraform drops the plan's warnings, so only the apply can say this.
	if len(withFields) > 0 && (result.OK() || result.Wrote) {
		diags.AddWarning(fmt.Sprintf("A replaced row of the list %q held more than its resource showed", state.List.ValueString()), wording.Paragraphs(
			"The new row does not get the fields that were entered for the old one. If they are still needed, enter them again in the web interface:",
			wording.QuoteLostParts(withFields, nil)))
	}
	if !result.OK() && result.Snapshot != nil {
		notes = state.showResult(result)
		keepJournal(ctx, diags, &state, notes, resp.Private)
		diags.Append(resp.State.Set(ctx, &state)...)
	}
}

func (r *listRowResource) ImportState(ctx context.Context, req resource.ImportStateRequest, resp *resource.ImportStateResponse) {
	diags := &resp.Diagnostics
	id := rowImportID(ctx, diags, req)
	if diags.HasError() {
		return
	}
	list, target, byID := series.ParseID(id)
	var identity string
	if !byID {
		list, identity, _ = strings.Cut(id, "/")
	}
	if !byID && (series.CheckListName(list) != nil || identity == "" || strings.Contains(identity, "/")) {
		diags.AddError("Invalid import id", wording.Paragraphs(fmt.Sprintf("%q is not the id of a row. Write one of:", id),
			"  <list>/<feed>/keys/<values joined by ;>\n  <list>/<feed>/patterns/<pattern>\n  <list>/<identity>"))
	}
	if diags.HasError() || !r.requireConnection(diags) {
		return
	}

	state, err := r.find(ctx, list, target, identity)
	if err != nil {
		wording.AddError(diags, fmt.Sprintf("import %q", id), err)
		return
	}
	state.identify(resp.Identity)
	diags.Append(resp.State.Set(ctx, state)...)
}

// find returns the row of a list that has the identity, or else the series.
func (r *listRowResource) find(ctx context.Context, list string, target series.Series, identity string) (*listRowModel, error) {
	snapshot, err := r.lists.Read(ctx, list)
	if err != nil {
		return nil, err
	}
	if identity != "" {
		target, _ = snapshot.FindIdentity(identity)
	}
	if len(snapshot.Find(target).Rows) == 0 {
		return nil, fmt.Errorf("the list %q has no such row that can be read as one series. The identities attribute of the marketplace_publisher_list data source gives the ids that can be imported", list)
	}
	return importedRow(ctx, r.lists.Catalog, snapshot, target)
}
