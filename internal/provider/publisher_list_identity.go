package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/identityschema"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
)

var _ resource.ResourceWithIdentity = (*publisherListResource)(nil)

func (*publisherListResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = identityschema.Schema{Attributes: map[string]identityschema.Attribute{
		"name": identityschema.StringAttribute{Description: "The list's name.", RequiredForImport: true},
	}}
}

// identify comes first in each operation: the framework wants an identity even
// from a read that removes the resource, and older state has none.
func (m *publisherListModel) identify(identity *tfsdk.ResourceIdentity) {
	tfvalue.SetIdentity(identity, map[string]string{"name": m.Name.ValueString()})
}

// listToImport returns the name that an import gives, as its id or as its identity.
func listToImport(ctx context.Context, diags *diag.Diagnostics, req resource.ImportStateRequest) string {
	if req.Identity.Raw.IsNull() {
		if err := series.CheckListName(req.ID); err != nil {
			diags.AddError("Invalid import id", wording.Paragraphs(`The import id of a list is its name alone, as in "desk_prices".`, wording.Sentence(err)))
		}
		return req.ID
	}
	var name types.String
	diags.Append(req.Identity.GetAttribute(ctx, path.Root("name"), &name)...)
	if err := series.CheckListName(name.ValueString()); err != nil {
		diags.AddError("Invalid import identity", wording.Paragraphs(`The identity of a list is its name, as in { name = "desk_prices" }.`, wording.Sentence(err)))
	}
	return name.ValueString()
}
