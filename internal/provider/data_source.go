package provider

import (
	"context"
	"fmt"
	"maps"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework-validators/listvalidator"
	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/validators"
	"terraform-provider-marketplace/internal/provider/wording"
)

// readModel is the Read of every data source: fill adds the outputs to the
// configuration's model. Terraform validates again once all values are known, so
// fill can rely on the validators.
func readModel[M any](ctx context.Context, data *providerData, req datasource.ReadRequest, resp *datasource.ReadResponse, fill func(*M) (doing string, err error)) {
	var model M
	if resp.Diagnostics.Append(req.Config.Get(ctx, &model)...); resp.Diagnostics.HasError() || !data.requireConnection(&resp.Diagnostics) {
		return
	}
	if doing, err := fill(&model); err != nil {
		wording.AddError(&resp.Diagnostics, doing, err)
		return
	}
	resp.Diagnostics.Append(resp.State.Set(ctx, &model)...)
}

// merged returns the attributes of all the maps.
func merged[A any](parts ...map[string]A) map[string]A {
	all := map[string]A{}
	for _, part := range parts {
		maps.Copy(all, part)
	}
	return all
}

func requiredString(description string, checks ...validator.String) schema.Attribute {
	return schema.StringAttribute{MarkdownDescription: description, Required: true, Validators: checks}
}

func optionalString(description string, checks ...validator.String) schema.Attribute {
	return schema.StringAttribute{MarkdownDescription: description, Optional: true, Validators: checks}
}

func optionalBool(description string) schema.Attribute {
	return schema.BoolAttribute{MarkdownDescription: description + " Default `false`.", Optional: true}
}

func optionalCount(description string, least int64, checks ...validator.Int64) schema.Attribute {
	return schema.Int64Attribute{MarkdownDescription: description, Optional: true, Validators: append(checks, validators.Count(least))}
}

func optionalChoice(description string, values mpclient.Enumeration) schema.Attribute {
	return optionalString(description+" "+oneOf(values), stringvalidator.OneOfCaseInsensitive(values...))
}

// oneOf describes an enumeration.
func oneOf(values mpclient.Enumeration) string {
	last := len(values) - 1
	return fmt.Sprintf("One of `%s` or `%s`, in any letter case.", strings.Join(values[:last], "`, `"), values[last])
}

func computedString(description string) schema.Attribute {
	return schema.StringAttribute{MarkdownDescription: description, Computed: true}
}

func computedStrings(description string) schema.Attribute {
	return schema.ListAttribute{MarkdownDescription: description, ElementType: types.StringType, Computed: true}
}

func computedObjects(description string, attributes map[string]schema.Attribute) schema.Attribute {
	return schema.ListNestedAttribute{MarkdownDescription: description, Computed: true, NestedObject: schema.NestedAttributeObject{Attributes: attributes}}
}

func feedInput() schema.Attribute { return requiredString("The feed's name.", validators.FeedName()) }
func listInput() schema.Attribute { return requiredString("The list's name.", validators.ListName()) }

func columnsInput(description string) schema.ListAttribute {
	return schema.ListAttribute{
		MarkdownDescription: description,
		ElementType:         types.StringType,
		Validators: []validator.List{
			listvalidator.SizeAtLeast(1), listvalidator.NoNullValues(), listvalidator.UniqueValues(), listvalidator.ValueStringsAre(validators.Column()),
		},
	}
}

const delimiterValues = "`comma`, `pipe`, `colon`, `space`, `tab` or one character."
