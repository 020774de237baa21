package provider

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"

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

// listToImport returns the list that an import names, by its id or by its identity.
func listToImport(ctx context.Context, diags *diag.Diagnostics, req resource.ImportStateRequest) *publisherListModel {
	if req.Identity.Raw.IsNull() {
		list, err := parseListImportID(req.ID)
		if err != nil {
			diags.AddError("Invalid import id", wording.Paragraphs(`The import id of a list is its name alone, as in "desk_prices", `+
				`or its name and its guards, as in desk_prices/{"deletion_protection":true,"skip_destroy":true,"max_removed_rows":25}.`, wording.Sentence(err)))
		}
		return list
	}
	var name types.String
	diags.Append(req.Identity.GetAttribute(ctx, path.Root("name"), &name)...)
	if err := series.CheckListName(name.ValueString()); err != nil {
		diags.AddError("Invalid import identity", wording.Paragraphs(`The identity of a list is its name, as in { name = "desk_prices" }.`, wording.Sentence(err)))
	}
	return importedList(name.ValueString())
}

// parseListImportID takes the guards from the id, because an import is not shown the
// configuration. Without them an update follows each import, and Terraform writes
// the whole state after each update.
func parseListImportID(id string) (*publisherListModel, error) {
	name, text, hasGuards := strings.Cut(id, "/")
	if err := series.CheckListName(name); err != nil || !hasGuards {
		return importedList(name), err
	}
	var guards struct {
		DeletionProtection bool   `json:"deletion_protection"`
		SkipDestroy        bool   `json:"skip_destroy"`
		MaxRemovedRows     *int64 `json:"max_removed_rows"`
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if !strings.HasPrefix(text, "{") || !json.Valid([]byte(text)) || decoder.Decode(&guards) != nil {
		return nil, fmt.Errorf(`a list's name cannot hold "/", and %q is not a JSON object of those three guards`, text)
	}
	list := importedList(name)
	list.DeletionProtection, list.SkipDestroy = types.BoolValue(guards.DeletionProtection), types.BoolValue(guards.SkipDestroy)
	list.MaxRemovedRows = types.Int64PointerValue(guards.MaxRemovedRows)
	return list, nil
}
