package provider

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/lists/contract"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/ownership"
	"terraform-provider-marketplace/internal/provider/private"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/text/words"
)

// planDestroy gets the list's successor in a replacement, or else nil.
func (r *publisherListResource) planDestroy(ctx context.Context, diags *diag.Diagnostics, list, successor *publisherListModel) {
	name := list.Name.ValueString()
	r.checkGuards(ctx, diags, list, successor)
	switch {
	case diags.HasError():
	case list.SkipDestroy.ValueBool():
		warnForgotten(diags, list)
	case r.connected() && !r.isGone(ctx, name):
		r.warnOfDeletion(ctx, diags, list)
	}
}

// checkGuards stops a plan, because by the time the list's own turn came in the apply,
// its row resources would be gone. A list that is gone has nothing left to guard.
func (r *publisherListResource) checkGuards(ctx context.Context, diags *diag.Diagnostics, list, successor *publisherListModel) {
	name := list.Name.ValueString()
	protected, forgets := list.DeletionProtection.ValueBool(), list.SkipDestroy.ValueBool()
	switch {
	case forgets && successor == nil:
	case protected && !r.isGone(ctx, name):
		diags.AddAttributeError(path.Root("deletion_protection"), fmt.Sprintf("The list %q is protected", name), wording.Paragraphs(
			"It has deletion_protection, and would be deleted or replaced. If that is meant, put the list back as it was, and first apply deletion_protection = false on its own. "+
				`For a list with a sheet, that is "deletion_protection: false" in its entry in lists.yaml.`,
			"To stop managing the list and leave it on the server, first apply skip_destroy = true instead. "+
				"After marketplace init --upgrade, any apply does that for each protected list with a sheet.", ifTainted))
	case forgets && successor.Name.Equal(list.Name) && !r.isGone(ctx, name):
		diags.AddAttributeError(path.Root("skip_destroy"), fmt.Sprintf("The list %q cannot be replaced", name),
			"It has skip_destroy, so it would stay on the server, and creating it again would fail. To replace it, first apply skip_destroy = false on its own. "+ifTainted)
	}
}

const ifTainted = "If the plan replaces it only because it is marked as tainted, run terraform untaint with its address to keep it."

func warnForgotten(diags *diag.Diagnostics, list *publisherListModel) {
	var repairs string
	if !list.PendingRepairs.IsNull() {
		repairs = "Its pending repairs are forgotten with it. To have them made, put the list back and apply first."
	}
	diags.AddWarning(contract.ForgottenSummary.For(list.Name.ValueString()), wording.Paragraphs(
		"It has skip_destroy, so the apply stops managing it and leaves the server as it is. To delete it instead, put it back, and first apply it without skip_destroy and deletion_protection. "+
			`For a list with a sheet, that is "deletion_protection: false" in its entry in lists.yaml.`, repairs))
}

func (r *publisherListResource) warnOfDeletion(ctx context.Context, diags *diag.Diagnostics, list *publisherListModel) {
	name := list.Name.ValueString()
	wording.WarnNoRoute(diags, r.client.Routes().DeleteList, "delete_list", fmt.Sprintf("delete the list %q", name))

	rows, attachments, err := r.unmanaged(ctx, list)
	if err != nil && !errors.Is(err, mpclient.ErrListMissing) {
		diags.AddWarning(fmt.Sprintf("The list %q was not checked before its deletion", name),
			wording.Paragraphs("It may hold rows or mappings that this plan does not show. Look at it in the web interface before you apply.", wording.Explain(err)))
	}
	var losses []string
	if len(attachments) > 0 {
		losses = append(losses, "what was made in the web interface ("+strings.Join(slices.Sorted(maps.Keys(attachments)), ", ")+")")
	}
	if len(rows) > 0 {
		losses = append(losses, words.Counted(len(rows), "row")+" that this resource does not manage")
	}
	if len(losses) > 0 {
		diags.AddWarning(fmt.Sprintf("Deleting the list %q deletes more than this resource shows", name),
			"The apply will also delete "+strings.Join(losses, ", and ")+". Check that this is meant. To stop managing the list and keep it, put it back, and first apply skip_destroy = true. "+
				`For a list with a sheet, take "deletion_protection: false" out of its entry in lists.yaml.`)
	}
}

func (r *publisherListResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	var state publisherListModel
	if diags.Append(req.State.Get(ctx, &state)...); diags.HasError() {
		return
	}
	name := state.Name.ValueString()

	notes := private.Load(ctx, req.Private, diags)
	if notes.Gone {
		return
	}

	// Without a refresh, the plan cannot see the guards of a tainted list.
	var successor *publisherListModel
	if notes.Creates != "" {
		successor, notes.Creates = &publisherListModel{Name: types.StringValue(notes.Creates)}, ""
		notes.Save(ctx, resp.Private, diags)
	}
	if r.checkGuards(ctx, diags, &state, successor); diags.HasError() || state.SkipDestroy.ValueBool() || !r.beginApply(diags) {
		return
	}
	if !r.owners.MayDelete(diags, ownership.List(name)) {
		return
	}

	defer r.warnOfRepeats(diags, name)

	// Under -replace, Terraform drops the plan's warning, so this is the only record.
	rows, attachments, _ := r.unmanaged(ctx, &state)
	if err := r.lists.Delete(ctx, name); err != nil {
		diags.AddError(fmt.Sprintf("Cannot delete the list %q", name), wording.ExplainWithManualSteps(err, "delete_list", r.lists.BackupFile(name), fmt.Sprintf("  - delete the list %q", name)))
	} else if len(rows)+len(attachments) > 0 {
		diags.AddWarning(fmt.Sprintf("The list %q held more than this resource showed", name),
			wording.Paragraphs("The following was deleted with the list. If any of it is still needed, enter it again in the web interface:", wording.QuoteLostParts(rows, attachments),
				wording.NameBackup(r.lists.BackupFile(name))))
	}
}

// unmanaged returns what a list holds beside the rows of its resource.
func (r *publisherListResource) unmanaged(ctx context.Context, list *publisherListModel) ([]mpclient.Row, map[string]string, error) {
	snapshot, err := r.lists.Read(ctx, list.Name.ValueString())
	if err != nil {
		return nil, nil, err
	}
	owned, _ := rowsattr.Read(list.Rows)
	rows := snapshot.RowsOutside(owned.Set())
	configuration, err := r.client.ListConfiguration(ctx, snapshot.Name)
	if err != nil {
		return rows, nil, err
	}
	return rows, configuration.Attachments(), nil
}
