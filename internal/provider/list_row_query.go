package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/list"
	"github.com/hashicorp/terraform-plugin-framework/list/schema"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/query"
	"terraform-provider-marketplace/internal/provider/validators"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
)

var _ list.ListResourceWithConfigure = (*listRowQuery)(nil)

// listRowQuery finds the series of one list for terraform query.
type listRowQuery struct{ resourceBase }

func newListRowQuery() list.ListResource { return &listRowQuery{resourceBase{name: "list_row"}} }

type listRowQueryModel struct {
	List types.String `tfsdk:"list"`
	Feed types.String `tfsdk:"feed"`
}

func (*listRowQuery) ListResourceConfigSchema(_ context.Context, _ list.ListResourceSchemaRequest, resp *list.ListResourceSchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Finds the series of one publisher list, so that `terraform query -generate-config-out` can write a `marketplace_list_row` and an import for each. " +
			"Terraform takes at most 100 results unless the block sets `limit`, and the provider warns when there are more.",
		Attributes: map[string]schema.Attribute{
			"list": schema.StringAttribute{
				MarkdownDescription: "The list's name.",
				Required:            true,
				Validators:          []validator.String{validators.ListName()},
			},
			"feed": schema.StringAttribute{
				MarkdownDescription: "Keep only the series of this feed. Letter case is ignored. The default is to keep those of every feed.",
				Optional:            true,
				Validators:          []validator.String{validators.FeedName()},
			},
		},
	}
}

func (q *listRowQuery) List(ctx context.Context, req list.ListRequest, stream *list.ListResultsStream) {
	var config listRowQueryModel
	var rows []*listRowModel
	diags := req.Config.Get(ctx, &config)
	if !diags.HasError() && q.requireConnection(&diags) {
		rows = q.find(ctx, &diags, config.List.ValueString(), config.Feed.ValueString())
	}
	stream.Results = query.Results(ctx, req, diags, "row", rows, func(row *listRowModel, result *list.ListResult) {
		result.DisplayName = row.storedSeries().String()
		if row.identify(result.Identity); req.IncludeResource {
			result.Diagnostics.Append(result.Resource.Set(ctx, row)...)
		}
	})
}

// find returns the rows that can be imported, sorted. A blank feed stands for all.
func (q *listRowQuery) find(ctx context.Context, diags *diag.Diagnostics, name, feed string) (rows []*listRowModel) {
	snapshot, err := q.lists.Read(ctx, name)
	if err != nil {
		wording.AddError(diags, fmt.Sprintf("read the list %q", name), err)
		return nil
	}
	var leftOut []string
	for _, entry := range q.viewToImport(ctx, diags, snapshot).Series.Sorted() {
		if feed != "" && series.Fold(feed) != series.Fold(entry.Series.Feed) {
			continue
		}
		switch row, err := importedRow(ctx, q.lists.Catalog, snapshot, entry.Series); {
		case err == nil:
			rows = append(rows, row)
		case ctx.Err() != nil || mpclient.MayPass(err):
			wording.AddError(diags, fmt.Sprintf("read the rows of the list %q", name), err)
			return nil
		default:
			leftOut = append(leftOut, fmt.Sprintf("%s: %v", entry.Series, err))
		}
	}
	if len(leftOut) > 0 {
		diags.AddWarning(fmt.Sprintf("Rows of the list %q are left out", name), wording.Paragraphs(
			"A marketplace_list_row names each key of its feed, and that cannot be done for these:",
			wording.Bullets(leftOut, wording.MaxDiagnostics, func(line string) string { return line }),
			"They stay in the list. To manage them, import the whole list as a marketplace_publisher_list."))
	}
	return rows
}
