package provider

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/lists/contract"
	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/ownership"
	"terraform-provider-marketplace/internal/provider/private"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/plaintext"
)

func (r *publisherListResource) ModifyPlan(ctx context.Context, req resource.ModifyPlanRequest, resp *resource.ModifyPlanResponse) {
	diags := &resp.Diagnostics
	defer r.failIfSignInRefused(ctx, diags)
	var prior, plan, config *publisherListModel
	diags.Append(req.State.Get(ctx, &prior)...)
	diags.Append(req.Plan.Get(ctx, &plan)...)
	if plan != nil {
		diags.Append(req.Config.Get(ctx, &config)...)
	}
	if diags.HasError() || r.providerData == nil || prior == nil && plan == nil {
		return
	}
	if req.Plan.Raw.IsNull() {
		r.forgetEarlierApply()
	}

	if prior != nil {
		r.storeList(prior)
		switch list := ownership.List(prior.Name.ValueString()); {
		case plan != nil && plan.Name.Equal(prior.Name):
			r.owners.Keep(diags, list)
		case prior.SkipDestroy.ValueBool():
			r.owners.Forget(diags, prior.Name.ValueString(), prior.DeletionProtection.ValueBool())
		case plan == nil && r.isGone(ctx, prior.Name.ValueString()):
			// Terraform plans a destroy from the state before its refresh.
			private.Notes{Gone: true}.Save(ctx, resp.Private, diags)
			return
		default:
			r.owners.Destroy(diags, list)
		}
	}
	if plan == nil {
		r.planDestroy(ctx, diags, prior, nil)
		return
	}
	if tfvalue.IsKnown(plan.Name) && !plan.Rows.IsNull() {
		r.owners.SetRows(diags, plan.Name.ValueString())
	}

	notes := private.Load(ctx, req.Private, diags)
	if prior == nil {
		plan.ID, plan.UnreadableRows = types.StringUnknown(), unreadableRows(nil)
		plan.listSettingsModel = config.planned(nil, publisher.WithDefaults(nil))
		r.planCreation(ctx, diags, plan, notes.Replaces)
		notes.Creates = plan.Name.ValueString()
	} else {
		plan.ID, plan.UnreadableRows = prior.ID, prior.UnreadableRows
		plan.listSettingsModel = config.planned(&prior.listSettingsModel, nil)
		if plan.Name.Equal(prior.Name) {
			r.planUpdate(ctx, diags, prior, plan, config)
		} else {
			// Terraform drops the warnings of a replacement's second plan.
			r.planDestroy(ctx, diags, prior, plan)
			r.checkNameIsFree(ctx, diags, plan)
			r.checkNewRows(ctx, diags, plan)
		}
		// Should this become a replacement, as by -replace, only the second plan knows.
		notes.Replaces = prior.Name.ValueString()
	}
	notes.Save(ctx, resp.Private, diags)
	diags.Append(resp.Plan.Set(ctx, plan)...)
}

// planCreation gets the name of the list that this one replaces, if it is known.
func (r *publisherListResource) planCreation(ctx context.Context, diags *diag.Diagnostics, plan *publisherListModel, replaces string) {
	name := plan.Name.ValueString()
	replacesTainted := tfvalue.IsKnown(plan.Name) && r.owners.Create(diags, ownership.List(name))
	switch replaced := r.storedList(cmp.Or(replaces, name)); {
	case diags.HasError():
	case replaces == "" && !replacesTainted:
		r.checkNameIsFree(ctx, diags, plan)
	case replaced == nil:
	case replaces == "":
		// A tainted list is replaced without a first plan, but it was refreshed.
		r.planDestroy(ctx, diags, replaced, plan)
	default:
		r.checkGuards(ctx, diags, replaced, plan)
	}
	r.checkNewRows(ctx, diags, plan)
}

func (r *publisherListResource) checkNameIsFree(ctx context.Context, diags *diag.Diagnostics, plan *publisherListModel) {
	if !tfvalue.IsKnown(plan.Name) {
		return
	}
	name := plan.Name.ValueString()
	r.warnIfExists(diags, ownership.List(name), func() (bool, error) {
		_, err := r.client.PeekList(ctx, name) // the apply proves an absence, so a warning need not
		return err == nil, err
	})
}

func (r *publisherListResource) checkNewRows(ctx context.Context, diags *diag.Diagnostics, plan *publisherListModel) {
	rows, _ := rowsattr.Read(plan.Rows)
	r.checkRows(ctx, diags, series.Diff(nil, rows.Set()))
}

func (r *publisherListResource) planUpdate(ctx context.Context, diags *diag.Diagnostics, prior, plan, config *publisherListModel) {
	name := plan.Name.ValueString()
	if changed := r.settingsToSend(ctx, prior, plan, config); len(changed) > 0 && r.connected() {
		r.warnOfSettingsChange(ctx, diags, plan, changed)
	}
	if plan.Rows.IsNull() && !prior.Rows.IsNull() {
		diags.AddWarning(fmt.Sprintf("The rows of the list %q stay as they are", name),
			"The plan shows them leaving Terraform's state, because rows is left out. None is removed from the list. "+
				`To remove them all instead, do not apply this plan, and write rows = {}, or "rows: none" in place of "rows: unmanaged" in lists.yaml.`)
	}
	if plan.Rows.IsNull() || plan.Rows.Equal(prior.Rows) {
		return
	}

	priorRows, _ := rowsattr.Read(prior.Rows)
	rows, known := rowsattr.Read(plan.Rows)
	changes, size := r.changesLeft(ctx, name, priorRows, rows)
	r.checkRows(ctx, diags, changes)
	r.warnOfBareRows(ctx, diags, name, withoutRepairs(changes, prior))
	if !known {
		return // what is unknown would count as removed; Terraform plans again at apply
	}

	if r.connected() && slices.ContainsFunc(changes, narrows) {
		wording.WarnNoRoute(diags, r.client.Routes().DeleteRow, "delete_row", fmt.Sprintf("remove rows or columns from the list %q", name))
	}
	removed := series.Removals(changes)
	counts := fmt.Sprintf("This plan removes %d of the %d series of the list %q.", removed, size, name)
	limit := plan.MaxRemovedRows
	isPastLimit := tfvalue.IsKnown(limit) && int64(removed) > limit.ValueInt64()
	switch _, isImport := r.importing.Load(name); {
	case isPastLimit && isImport:
		add := diags.AddAttributeError
		if contract.IsRunByCommand(os.Getenv) {
			add = diags.AddAttributeWarning // the command stops at any import that differs, and shows how
		}
		add(path.Root("max_removed_rows"), contract.TooManyRemovedSummary.For(name),
			fmt.Sprintf("The list is being imported, and has %d series that the configuration lacks. Its max_removed_rows allows %d. "+
				"To keep them, add them to the sheet or to rows, or run %s, which also drops what only the sheet has. "+
				"To remove them, raise that limit to %[1]d, in the list's entry in lists.yaml or in its resource.", removed, limit.ValueInt64(), plaintext.Command("marketplace pull", name)))
	case isPastLimit:
		diags.AddAttributeError(path.Root("max_removed_rows"), contract.TooManyRemovedSummary.For(name),
			fmt.Sprintf("%s Its max_removed_rows allows %d. If you mean to remove them, raise that limit to %d, in the list's entry in lists.yaml or in its resource. "+
				"If someone else added them and they should stay, run marketplace pull --edits, or add them to rows.", counts, limit.ValueInt64(), removed))
	case series.IsLargeRemoval(removed, size):
		diags.AddWarning(fmt.Sprintf("Much of the list %q would be removed", name),
			counts+" Check that this is meant before you apply. To make such a plan fail, give max_removed_rows a lower number, in the list's entry in lists.yaml or in its resource.")
	}
}

func (r *publisherListResource) warnOfSettingsChange(ctx context.Context, diags *diag.Diagnostics, plan *publisherListModel, changed series.Settings) {
	name := plan.Name.ValueString()
	unshown := r.unshownSettings(ctx, name)
	if route := r.client.Routes().UpdateList; route == mpclient.NoRoute {
		wording.WarnNoRoute(diags, route, "update_list", fmt.Sprintf("change the settings of the list %q", name), wording.SettingSteps(changed, unshown))
		return
	}
	wording.WarnUnshownSettings(diags, name, slices.DeleteFunc(unshown, func(setting series.Setting) bool {
		_, isChanged := changed[setting]
		return isChanged
	}), plan.settings())
}

// withoutRepairs leaves out the series that come back from the journal, with their fields.
func withoutRepairs(changes []series.Change, prior *publisherListModel) []series.Change {
	ids, _ := tfvalue.TextsOf(prior.PendingRepairs.Elements())
	if len(ids) == 0 {
		return changes
	}
	pending := map[series.Key]bool{}
	for _, id := range ids {
		_, name, _ := series.ParseID(id)
		pending[name.Key()] = true
	}
	return slices.DeleteFunc(slices.Clone(changes), func(change series.Change) bool { return pending[change.Series.Key()] })
}

func (r *publisherListResource) checkRows(ctx context.Context, diags *diag.Diagnostics, changes []series.Change) {
	if !r.validateOnPlan || diags.HasError() {
		return
	}
	wording.ReportFindings(diags, r.lists.Catalog.Check(ctx, changes), func(f catalog.Finding) path.Path {
		// Terraform prints the whole of a feed that a diagnostic points at.
		if f.Problem == catalog.UnknownFeed && len(changes) <= wording.MaxDiagnostics {
			return path.Root("rows").AtMapKey(f.Series.Feed)
		}
		return rowsattr.Path(f.Series)
	})
}

func narrows(change series.Change) bool { return !change.To.Covers(change.From) }
