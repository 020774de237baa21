package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework-validators/mapvalidator"
	"github.com/hashicorp/terraform-plugin-framework-validators/setvalidator"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
	"terraform-provider-marketplace/internal/series"
)

func (*listRowResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	computed := func(description string) schema.Attribute {
		return schema.StringAttribute{MarkdownDescription: description, Computed: true}
	}

	resp.Schema = schema.Schema{
		MarkdownDescription: "Manages one series of a publisher list, which is one key or one pattern of a feed, with its columns. It leaves the rest of the list alone, so several teams can share a list. " +
			"If a `marketplace_publisher_list` manages that list, it must not set `rows`.",
		Attributes: map[string]schema.Attribute{
			"list": schema.StringAttribute{
				MarkdownDescription: "The list's name. Refer to the `id` of a `marketplace_publisher_list`, so that the row is added again whenever the list is created or replaced. Changing it replaces the row.",
				Required:            true,
				Validators:          []validator.String{validators.ListName()},
			},
			"feed": schema.StringAttribute{
				MarkdownDescription: "The feed's name. Changing it replaces the row.",
				Required:            true,
				Validators:          []validator.String{validators.FeedName()},
			},
			"keys": schema.MapAttribute{
				MarkdownDescription: "The key, as a map from each of the feed's key names to its value, such as `{ Currency = \"AUD\" }`. " +
					"Set this or `pattern`. Changing it replaces the row. " + attrs.SensitiveKeys,
				ElementType: types.StringType,
				Optional:    true,
				Validators: []validator.Map{
					mapvalidator.SizeAtLeast(1), mapvalidator.NoNullValues(),
					mapvalidator.KeysAre(validators.NotBlank("Currency")), mapvalidator.ValueStringsAre(validators.NotBlank("AUD")),
				},
			},
			"pattern": schema.StringAttribute{
				MarkdownDescription: "A regular expression on the feed's keys, such as `C.*` for those that start with C. Set this or `keys`. Changing it replaces the row.",
				Optional:            true,
				Validators:          []validator.String{validators.NotBlank("C.*")},
			},
			"columns": schema.SetAttribute{
				MarkdownDescription: "The columns to publish, such as `[\"Open\", \"Settlement_Price\"]`. Changing them does not replace the resource.",
				ElementType:         types.StringType,
				Required:            true,
				Validators:          []validator.Set{setvalidator.NoNullValues(), setvalidator.ValueStringsAre(validators.Column())},
			},

			"id":              computed("The id of the series, which an import also takes: `<list>/<feed>/keys/<values>` or `<list>/<feed>/patterns/<pattern>`."),
			"type":            computed("The server's type of the row: `TS` for a row with keys, and `WILD` for one with a pattern."),
			"tsid":            computed("The server's id of the time series, if it gives one."),
			"identity":        computed("The first of `identities`. It is the server's id, and has nothing to do with the `identity` of an `import` block."),
			"pending_repairs": attrs.PendingRepairsAttribute(),
			"identities": schema.ListAttribute{
				MarkdownDescription: "The server's ids of the rows that hold this series, sorted. There is usually one. They can change when `columns` changes, and on some servers with any write to the list.",
				ElementType:         types.StringType,
				Computed:            true,
			},
		},
	}
}

func (*listRowResource) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	diags := &resp.Diagnostics
	var config listRowModel
	if diags.Append(req.Config.Get(ctx, &config)...); diags.HasError() {
		return
	}

	const choose = `Write keys = { Currency = "AUD" } for one series, or pattern = "C.*" for all whose keys match.`
	switch {
	case tfvalue.IsKnown(config.Keys) && tfvalue.IsKnown(config.Pattern):
		diags.AddAttributeError(path.Root("pattern"), "Both keys and pattern are set", "A row has one of the two. "+choose)
	case config.Keys.IsNull() && config.Pattern.IsNull():
		diags.AddAttributeError(path.Root("keys"), "Neither keys nor pattern is set", choose)
	}
	if tfvalue.IsKnown(config.Columns) && len(config.Columns.Elements()) == 0 {
		diags.AddAttributeError(path.Root("columns"), "No columns", `A row publishes at least one column: write them as in ["Open", "High"].`)
	}

	seen := map[string]bool{}
	for name := range config.Keys.Elements() {
		folded := series.Fold(name)
		if seen[folded] {
			diags.AddAttributeError(path.Root("keys"), "A key is given twice", fmt.Sprintf("Key names ignore letter case, and %q is given in two spellings. Keep one.", folded))
		}
		seen[folded] = true
	}
}
