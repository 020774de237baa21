package provider

import (
	"cmp"
	"context"
	"errors"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/identityschema"
	"github.com/hashicorp/terraform-plugin-framework/tfsdk"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
)

var _ resource.ResourceWithIdentity = (*listRowResource)(nil)

// listRowIdentity is Terraform's identity of the resource. The attribute named
// identity is another thing: the server's name for one of the series' rows.
type listRowIdentity struct {
	List    types.String `tfsdk:"list"`
	Feed    types.String `tfsdk:"feed"`
	Key     types.String `tfsdk:"key"`
	Pattern types.String `tfsdk:"pattern"`
}

func (*listRowResource) IdentitySchema(_ context.Context, _ resource.IdentitySchemaRequest, resp *resource.IdentitySchemaResponse) {
	resp.IdentitySchema = identityschema.Schema{Attributes: map[string]identityschema.Attribute{
		"list": identityschema.StringAttribute{Description: "The list's name.", RequiredForImport: true},
		"feed": identityschema.StringAttribute{Description: "The feed's name.", RequiredForImport: true},
		"key": identityschema.StringAttribute{
			Description:       "The key, as a list's `rows` spells it: a feed with several keys takes their values in its key order, joined by `;`. Set this or `pattern`.",
			OptionalForImport: true,
		},
		"pattern": identityschema.StringAttribute{Description: "The regular expression on the feed's keys. Set this or `key`.", OptionalForImport: true},
	}}
}

// identify comes first in each operation, as it does for a list. It goes by the id,
// which keeps its first spelling whatever the configuration or the server say later.
func (m *listRowModel) identify(identity *tfsdk.ResourceIdentity) {
	target, attribute := m.storedSeries(), "key"
	if target.Kind == series.Pattern {
		attribute = "pattern"
	}
	tfvalue.SetIdentity(identity, map[string]string{"list": m.List.ValueString(), "feed": target.Feed, attribute: target.Text})
}

// rowImportID returns the id that an import gives, or that its identity stands for.
func rowImportID(ctx context.Context, diags *diag.Diagnostics, req resource.ImportStateRequest) string {
	if req.Identity.Raw.IsNull() {
		return req.ID
	}
	var identity listRowIdentity
	if diags.Append(req.Identity.Get(ctx, &identity)...); diags.HasError() {
		return ""
	}
	list := identity.List.ValueString()
	target := series.Series{Feed: identity.Feed.ValueString(), Kind: series.Keyed, Text: identity.Key.ValueString()}
	if identity.Key.IsNull() {
		target.Kind, target.Text = series.Pattern, identity.Pattern.ValueString()
	}

	err := cmp.Or(series.CheckListName(list), series.CheckFeedName(target.Feed))
	if identity.Key.IsNull() == identity.Pattern.IsNull() || series.IsBlank(target.Text) {
		err = errors.New("it needs either a key or a pattern, and that cannot be blank")
	}
	if err != nil {
		diags.AddError("Invalid import identity", wording.Paragraphs(wording.Sentence(err), "Write the identity of a row as one of:",
			`  { list = "desk_prices", feed = "ECB_EuroFxRef", key = "AUD" }`+"\n"+`  { list = "desk_prices", feed = "ECB_EuroFxRef", pattern = "C.*" }`))
	}
	return target.ID(list)
}
