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
	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/ownership"
	"terraform-provider-marketplace/internal/provider/private"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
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
				"After marketplace init --upgrade, any apply does that for each protected list with a sheet.", ifTainted(list, successor)))
	case forgets && successor.Name.Equal(list.Name) && !r.isGone(ctx, name):
		diags.AddAttributeError(path.Root("skip_destroy"), fmt.Sprintf("The list %q cannot be replaced", name), wording.Paragraphs(
			"It has skip_destroy, so it would stay on the server, and creating it again would fail. To replace it, first apply skip_destroy = false on its own.", ifTainted(list, successor)))
	}
}

func ifTainted(list, successor *publisherListModel) string {
	if successor == nil || !successor.Name.Equal(list.Name) {
		return ""
	}
	return "To keep a list that is replaced only because it is marked as tainted, " + wording.Untaint(list.Name.ValueString())
}

func warnForgotten(diags *diag.Diagnostics, list *publisherListModel) {
	name := list.Name.ValueString()
	diags.AddWarning(contract.ForgottenSummary.For(name),
		"It has skip_destroy, so the apply stops managing it and leaves the server as it is. To delete it instead, put it back, and first apply it without skip_destroy and deletion_protection. "+
			`For a list with a sheet, that is "deletion_protection: false" in its entry in lists.yaml.`)
	// This is a warning of its own, because the command's report leaves the other out.
	if !list.PendingRepairs.IsNull() {
		diags.AddWarning(fmt.Sprintf("The pending repairs of the list %q will not be made", name),
			"This plan stops managing the list, and its repairs are forgotten with it. To have them made, put the list back and apply first.")
	}
}

func (r *publisherListResource) warnOfDeletion(ctx context.Context, diags *diag.Diagnostics, list *publisherListModel) {
	name := list.Name.ValueString()
	wording.WarnNoRoute(diags, r.client.Routes().DeleteList, "delete_list", fmt.Sprintf("delete the list %q", name))

	lost, err := r.unmanaged(ctx, list)
	if err != nil && !errors.Is(err, mpclient.ErrListMissing) {
		diags.AddWarning(fmt.Sprintf("The list %q was not checked before its deletion", name),
			wording.Paragraphs("It may hold rows or mappings that this plan does not show. Look at it in the web interface before you apply.", wording.Explain(err)))
	}
	var losses []string
	if len(lost.attachments) > 0 {
		losses = append(losses, "what was made in the web interface ("+strings.Join(slices.Sorted(maps.Keys(lost.attachments)), ", ")+")")
	}
	if len(lost.rows) > 0 {
		losses = append(losses, words.Counted(len(lost.rows), "row")+" that this resource does not manage")
	}
	if len(lost.withFields) > 0 {
		losses = append(losses, "the fields, such as companyMdColumns, that were entered for "+words.Counted(len(lost.withFields), "row"))
	}
	if len(losses) > 0 {
		diags.AddWarning(fmt.Sprintf("Deleting the list %q deletes more than this resource shows", name),
			"The apply will also delete "+strings.Join(losses, ", and ")+". Check that this is meant. "+wording.KeepList)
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
	lost, _ := r.unmanaged(ctx, &state)
	if err := r.lists.Delete(ctx, name); err != nil {
		diags.AddError(fmt.Sprintf("Cannot delete the list %q", name), wording.ExplainWithManualSteps(err, "delete_list", r.lists.BackupFile(name), fmt.Sprintf("  - delete the list %q", name)))
	} else if quoted := wording.QuoteLostParts(slices.Concat(lost.rows, lost.withFields), lost.attachments); quoted != "" {
		diags.AddWarning(fmt.Sprintf("The list %q held more than this resource showed", name),
			wording.Paragraphs("The following was deleted with the list. If any of it is still needed, enter it again in the web interface:", quoted,
				wording.NameBackup(r.lists.BackupFile(name))))
	}
}

// unmanagedParts are what a list holds and its resource could not make again.
type unmanagedParts struct {
	// rows are other people's, and withFields the resource's own.
	rows, withFields []mpclient.Row
	attachments      map[string]string
}

func (r *publisherListResource) unmanaged(ctx context.Context, list *publisherListModel) (parts unmanagedParts, err error) {
	snapshot, err := r.lists.Read(ctx, list.Name.ValueString())
	if err != nil {
		return parts, err
	}
	written, _ := rowsattr.Read(list.Rows)
	owned := written.Set()
	parts.rows = snapshot.RowsOutside(owned)
	for _, entry := range owned.Sorted() {
		parts.withFields = append(parts.withFields, rowsWithFields(snapshot, entry.Series)...)
	}
	configuration, err := r.client.ListConfiguration(ctx, snapshot.Name)
	if err == nil {
		parts.attachments = configuration.Attachments()
	}
	return parts, err
}

// rowsWithFields returns the rows of a series for which people have entered fields.
func rowsWithFields(list *publisher.Snapshot, name series.Series) []mpclient.Row {
	return slices.DeleteFunc(slices.Clone(list.Find(name).Rows), func(row mpclient.Row) bool { return len(row.Extra) == 0 })
}
