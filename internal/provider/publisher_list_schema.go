package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework-validators/int64validator"
	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/resource"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/booldefault"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/planmodifier"
	"github.com/hashicorp/terraform-plugin-framework/resource/schema/stringplanmodifier"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/provider/validators"
	"terraform-provider-marketplace/internal/series"
)

func (*publisherListResource) Schema(_ context.Context, _ resource.SchemaRequest, resp *resource.SchemaResponse) {
	setting := func(description string, checks ...validator.String) schema.Attribute {
		return schema.StringAttribute{MarkdownDescription: description, Optional: true, Computed: true, Validators: checks}
	}

	resp.Schema = schema.Schema{
		MarkdownDescription: "Manages a publisher list, which says what the server publishes and in which format. If you set `rows`, it manages all of the list's rows too. " +
			"A setting that you leave out keeps the value that it has on the server.",
		Attributes: map[string]schema.Attribute{
			"id": schema.StringAttribute{
				MarkdownDescription: "The list's name. Use it as the `list` of a `marketplace_list_row`, so that Terraform adds the row again whenever it creates or replaces the list.",
				Computed:            true,
			},
			"pending_repairs": attrs.PendingRepairsAttribute(),
			"unreadable_rows": schema.ListAttribute{
				MarkdownDescription: "Normally null. If `rows` is set and the last refresh found [rows that are left alone](../guides/behaviour.md#rows-that-are-left-alone), " +
					"this describes the first ten and counts the rest. It never makes a plan show a change.",
				ElementType: types.StringType,
				Computed:    true,
			},
			"name": schema.StringAttribute{
				MarkdownDescription: "The list's name. Changing it deletes the list and creates a new one.",
				Required:            true,
				Validators:          []validator.String{validators.ListName()},
				PlanModifiers:       []planmodifier.String{stringplanmodifier.RequiresReplace()},
			},
			"description": setting("Any text about the list. A new list gets none."),
			"format": setting("The format of the list's output: `csv`, `csvnoheader` or `xml`. A new list gets `csv`.",
				stringvalidator.OneOfCaseInsensitive(series.Formats()...)),
			"delimiter": setting("The character between the cells of the output. Write `comma`, `pipe`, `colon`, `space` or `tab`, or that character itself. A new list gets `comma`.",
				validators.CheckedBy("Unknown delimiter", checkListDelimiter)),
			"header": schema.BoolAttribute{
				MarkdownDescription: "Whether the output has a header. If you leave it out, it is set when the list is created and when `format` changes: to `false` for `csvnoheader`, and otherwise to `true`.",
				Optional:            true,
				Computed:            true,
			},
			"date_format": setting("How the output writes dates, as a Java date pattern. A new list gets `yyyy-MM-dd`. "+
				"A pattern that Java refuses or is likely to misread, such as `yyyy-mm-dd`, gives a warning that shows what it would print.",
				validators.NotBlank("yyyy-MM-dd"), validators.DateFormat()),
			"number_format": setting("How the output writes values, as a Java number pattern. A new list gets `###.##########`, because `###.##` would round 1.3593 to 1.36. "+
				"A pattern that Java refuses or is likely to misread, such as `###,##`, gives a warning.",
				validators.NotBlank("###.##########"), validators.NumberFormat()),

			"rows": schema.MapNestedAttribute{
				MarkdownDescription: "What the list publishes, by feed name. Each entry is a series: one key or one pattern of a feed, with its columns. " +
					"When you set `rows`, it is the whole list, so the plan removes a series that was added elsewhere, and `{}` means no rows. " +
					"When you leave it out, the rows are never touched. " + attrs.SensitiveKeys,
				Optional: true,
				NestedObject: schema.NestedAttributeObject{Attributes: map[string]schema.Attribute{
					"keys": schema.MapAttribute{
						MarkdownDescription: "A map from each key to its columns, joined by commas, such as `{ NG5F = \"Open,Settlement_Price\" }`. " +
							"In a feed with several key names, join a key's values with `;` in the feed's order, as in `HB_NORTH;HU`. " +
							"Put a backslash before a semicolon or backslash within such a value.",
						ElementType: types.StringType,
						Optional:    true,
					},
					"patterns": schema.MapAttribute{
						MarkdownDescription: "A map from each pattern to its columns, joined by commas. A pattern is a regular expression on the feed's keys, " +
							"so write `C.*` for the keys that start with C, and not the wildcard `C*`.",
						ElementType: types.StringType,
						Optional:    true,
					},
				}},
			},

			"deletion_protection": schema.BoolAttribute{
				MarkdownDescription: "While this is `true`, a plan that deletes or replaces the list fails. To do either, first set it to `false` and apply that on its own. The default is `false`.",
				Optional:            true,
				Computed:            true,
				Default:             booldefault.StaticBool(false),
			},
			"skip_destroy": schema.BoolAttribute{
				MarkdownDescription: "While this is `true`, destroying the resource only forgets the list, which stays on the server. Apply it before you take the resource out of the configuration. " +
					"`deletion_protection` lets that pass, unless the same plan destroys row resources on the list. The default is `false`.",
				Optional: true,
				Computed: true,
				Default:  booldefault.StaticBool(false),
			},
			"max_removed_rows": schema.Int64Attribute{
				MarkdownDescription: "A plan that removes more series than this from `rows` fails. Choose a number well below the size of the list. The default is no limit. " +
					"It does not stop the deletion of the whole list, which is what `deletion_protection` is for.",
				Optional:   true,
				Validators: []validator.Int64{int64validator.AtLeast(0)},
			},
		},
	}
}

func checkListDelimiter(text string) error {
	if _, ok := series.DelimiterName(text); !ok {
		return fmt.Errorf("a list cannot have the delimiter %q: write one of %q, or that character itself", text, series.DelimiterNames())
	}
	return nil
}

func (*publisherListResource) ValidateConfig(ctx context.Context, req resource.ValidateConfigRequest, resp *resource.ValidateConfigResponse) {
	var config publisherListModel
	if resp.Diagnostics.Append(req.Config.Get(ctx, &config)...); resp.Diagnostics.HasError() {
		return
	}
	for feed, element := range config.Rows.Elements() {
		if element.IsNull() {
			resp.Diagnostics.AddAttributeError(path.Root("rows").AtMapKey(feed), "Invalid feed",
				fmt.Sprintf(`The feed %q is null: leave it out, or write its rows, as in { keys = { AUD = "Rate" } }.`, feed))
		}
	}
	rows, _ := rowsattr.Read(config.Rows)
	rows.Validate(&resp.Diagnostics)
}
