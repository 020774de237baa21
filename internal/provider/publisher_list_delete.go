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

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/ownership"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/provider/wording"
)

// planDeletion stops a protected list here, because by the time its own turn
// came in the apply, its row resources would be gone.
func (r *publisherListResource) planDeletion(ctx context.Context, diags *diag.Diagnostics, list *publisherListModel) {
	name := list.Name.ValueString()
	if list.DeletionProtection.ValueBool() {
		addProtectionError(diags, name)
	}
	if diags.HasError() || !r.connected() {
		return
	}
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
		losses = append(losses, wording.Counted(len(rows), "row")+" that this resource does not manage")
	}
	if len(losses) > 0 {
		diags.AddWarning(fmt.Sprintf("Deleting the list %q deletes more than this resource shows", name),
			"The apply will also delete "+strings.Join(losses, ", and ")+". Check that this is meant. To stop managing the list and keep it, use a removed block with destroy = false.")
	}
}

func (r *publisherListResource) Delete(ctx context.Context, req resource.DeleteRequest, resp *resource.DeleteResponse) {
	diags := &resp.Diagnostics
	var state publisherListModel
	if diags.Append(req.State.Get(ctx, &state)...); diags.HasError() || !r.beginApply(diags) {
		return
	}
	name := state.Name.ValueString()
	if state.DeletionProtection.ValueBool() {
		addProtectionError(diags, name)
		return
	}
	if !r.owners.MayDelete(diags, ownership.List(name)) {
		return
	}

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

func addProtectionError(diags *diag.Diagnostics, name string) {
	diags.AddAttributeError(path.Root("deletion_protection"), fmt.Sprintf("The list %q is protected", name),
		"It has deletion_protection, and would be destroyed or replaced. If that is meant, first apply deletion_protection = false on its own. "+
			"If the plan replaces it only because it is marked as tainted, run terraform untaint to keep it.")
}
