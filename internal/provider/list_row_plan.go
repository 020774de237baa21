package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/provider/private"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
)

func (r *listRowResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	defer r.failIfSignInRefused(ctx, diags)
	if r.providerData == nil {
		return
	}
	if req.Plan.Raw.IsNull() {
		r.forgetEarlierApply()
	}
	// Most rows are unchanged, and decoding them whole is slow by the thousand.
	if !req.State.Raw.IsNull() && req.Plan.Raw.Equal(req.State.Raw) {
		r.owners.Keep(diags, storedSubject(req.State.Raw))
		return
	}

	var prior, plan *listRowModel
	diags.Append(req.State.Get(ctx, &prior)...)
	if diags.Append(req.Plan.Get(ctx, &plan)...); diags.HasError() {
		return
	}

	switch {
	case prior != nil && plan != nil && sameRow(prior, plan):
		r.owners.Keep(diags, prior.subject())
		r.planUpdate(ctx, diags, prior, plan)
		diags.Append(resp.Plan.Set(ctx, plan)...)
	case prior != nil && plan == nil && prior.PendingRepairs.IsNull() && r.rowIsGone(ctx, prior):
		// Terraform plans a destroy from the state before its refresh.
		private.Notes{Gone: true}.Save(ctx, resp.Private, diags)
	case prior != nil:
		// Terraform keeps the paths that differ. It then asks for the plan of a new
		// row, and drops the warnings of that one.
		if plan != nil {
			r.compareWithList(ctx, diags, plan)
			r.check(ctx, diags, nil, plan)
			resp.RequiresReplace = path.Paths{path.Root("list"), path.Root("feed"), path.Root("keys"), path.Root("pattern")}
		}
		r.owners.Destroy(diags, prior.subject())
		if len(r.rowCaughtUp(ctx, prior, nil)) > 0 {
			r.owners.DeleteRow(diags, prior.List.ValueString())
			r.warnNoRemoval(diags, prior)
		}
	case plan != nil:
		r.planCreation(ctx, diags, plan)
		notes := private.Load(ctx, req.Private, diags)
		notes.CreatesRow = true
		notes.Save(ctx, resp.Private, diags)
	}
}

// sameRow compares by meaning, so that respelling replaces nothing.
func sameRow(prior, plan *listRowModel) bool {
	return plan.subjectKnown() && plan.subject().Equal(prior.subject())
}

func (r *listRowResource) planCreation(ctx context.Context, diags *diag.Diagnostics, plan *listRowModel) {
	switch {
	case plan.subjectKnown():
		if replacesTainted := r.owners.Create(diags, plan.subject()); !replacesTainted {
			r.compareWithList(ctx, diags, plan)
		}
	case tfvalue.IsKnown(plan.List):
		r.owners.AddUnknownRow(diags, plan.List.ValueString())
	}
	r.check(ctx, diags, nil, plan)
}

// compareWithList warns if the list has a new resource's series already, or has more for its neighbours.
func (r *listRowResource) compareWithList(ctx context.Context, diags *diag.Diagnostics, plan *listRowModel) {
	if !plan.subjectKnown() || !r.connected() {
		return
	}
	target, err := plan.configuredSeries(ctx, r.lists.Catalog)
	if err != nil {
		return // check reports it
	}
	list, subject := plan.List.ValueString(), plan.subject()
	subject.ImportID = target.ID(list)
	r.warnIfExists(diags, subject, func() (bool, error) {
		snapshot, err := r.lists.Read(ctx, list)
		return err == nil && len(snapshot.Find(target).Rows) > 0, err
	})
	r.warnOfBareRows(ctx, diags, list, []series.Change{{Series: target, To: plan.columns()}})
}

func (r *listRowResource) planUpdate(ctx context.Context, diags *diag.Diagnostics, prior, plan *listRowModel) {
	plan.ID, plan.Type = prior.ID, prior.Type
	before, after := prior.columns(), plan.columns()
	if plan.columnsKnown() && before.Equal(after) && prior.PendingRepairs.IsNull() {
		plan.TSID, plan.Identity, plan.Identities = prior.TSID, prior.Identity, prior.Identities
		return
	}
	plan.TSID, plan.Identity, plan.Identities = types.StringUnknown(), types.StringUnknown(), types.ListUnknown(types.StringType)
	before = r.rowCaughtUp(ctx, prior, after)
	r.check(ctx, diags, before, plan)
	if plan.columnsKnown() && !after.Covers(before) {
		r.warnNoRemoval(diags, prior)
	}
}

func (r *listRowResource) warnNoRemoval(diags *diag.Diagnostics, row *listRowModel) {
	if r.connected() {
		wording.WarnNoRoute(diags, r.client.Routes().DeleteRow, "delete_row", fmt.Sprintf("remove rows or columns from the list %q", row.List.ValueString()))
	}
}

// check compares what the plan adds to the columns before with the feed.
func (r *listRowResource) check(ctx context.Context, diags *diag.Diagnostics, before series.Columns, plan *listRowModel) {
	if !plan.seriesKnown() || !r.validateOnPlan || before.Covers(plan.columns()) {
		return
	}
	target, err := plan.configuredSeries(ctx, r.lists.Catalog)
	var findings []catalog.Finding
	if err != nil {
		findings = []catalog.Finding{{Problem: catalog.ProblemOf(err), Series: series.Series{Feed: plan.Feed.ValueString()}, Err: err}}
	} else {
		findings = r.lists.Catalog.Check(ctx, []series.Change{{Series: target, From: before, To: plan.columns()}})
	}
	wording.ReportFindings(diags, findings, func(f catalog.Finding) path.Path { return path.Root(rowAttributes[f.Problem]) })
}

// rowAttributes says which attribute of a row each problem is about.
var rowAttributes = map[catalog.Problem]string{
	catalog.UnknownFeed:   "feed",
	catalog.NotChecked:    "feed",
	catalog.WrongKeys:     "keys",
	catalog.AbsentKey:     "keys",
	catalog.BadPattern:    "pattern",
	catalog.UnknownColumn: "columns",
}
