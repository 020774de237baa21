package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework-validators/listvalidator"
	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
)

type listContentDataSource struct{ dataSourceBase }

var _ datasource.DataSourceWithValidateConfig = (*listContentDataSource)(nil)

func newListContentDataSource() datasource.DataSource {
	return &listContentDataSource{dataSourceBase{name: "list_content"}}
}

type listContentModel struct {
	attrs.ContentFilterModel
	attrs.OutputModel
	List        types.String `tfsdk:"list"`
	TicketID    types.String `tfsdk:"ticket_id"`
	IncludeRows types.List   `tfsdk:"include_rows"`

	Content types.String `tfsdk:"content"`
	Records types.List   `tfsdk:"records"`
}

func (*listContentDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	// A ticket has run already, so nothing can filter it.
	filters := []path.Expression{path.MatchRoot("include_rows")}
	for name := range attrs.ContentFilters() {
		if name != "delimiter" {
			filters = append(filters, path.MatchRoot(name))
		}
	}

	resp.Schema = schema.Schema{
		MarkdownDescription: "What a list publishes: a run with the given filters, or the output of a finished ticket. It needs `from` or `ticket_id`.",
		Attributes: attrs.Merge(attrs.ContentFilters(), attrs.Output("`content` and `records`"), map[string]schema.Attribute{
			"list": attrs.ListInput(),
			"ticket_id": attrs.OptionalString("A finished ticket of the list, in place of the filters. Only `delimiter` may stand beside it, to say which one the ticket was given.",
				validators.NotBlank("38e1f907-c956-42b1-bd10-83e9697f50d1"), stringvalidator.ConflictsWith(filters...)),
			"include_rows": schema.ListAttribute{
				MarkdownDescription: "The identities of the rows to run. Default: all rows. It cannot be empty, as the server might take that for all.",
				ElementType:         types.StringType,
				Optional:            true,
				Validators: []validator.List{
					listvalidator.SizeAtLeast(1), listvalidator.NoNullValues(), listvalidator.ValueStringsAre(validators.NotBlank("df80d7316e46a442f7b4d4b424faca15f9d0f0ef")),
				},
			},

			"content": attrs.ComputedString("The CSV or XML, as served."),
			"records": attrs.ComputedRecords("Each line by the names in the header or, where there is none, by position from `\"1\"`. For XML, each child of the root by the names of its elements."),
		}),
	}
}

func (*listContentDataSource) ValidateConfig(ctx context.Context, req datasource.ValidateConfigRequest, resp *datasource.ValidateConfigResponse) {
	var m listContentModel
	if resp.Diagnostics.Append(req.Config.Get(ctx, &m)...); !resp.Diagnostics.HasError() && m.From.IsNull() && m.TicketID.IsNull() {
		resp.Diagnostics.AddError("Missing from", `Set from, as in from = "2024-03-31", to run the list, or ticket_id to read the output of a ticket.`)
	}
}

func (d *listContentDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *listContentModel) (string, error) {
		return fmt.Sprintf("read the content of the list %s", m.List), d.read(ctx, m)
	})
}

func (d *listContentDataSource) read(ctx context.Context, m *listContentModel) error {
	list, err := d.currentList(ctx, m.List.ValueString())
	if err != nil {
		return err
	}
	identities, _ := tfvalue.TextsOf(m.IncludeRows.Elements())
	q := mpclient.ContentQuery{ContentFilter: m.Filter(), TicketID: m.TicketID.ValueString(), IncludeRows: identities}
	if m.ToFile() {
		return m.Save(func(path string) (mpclient.Digest, error) { return d.client.SaveContent(ctx, list.List, q, path) })
	}
	result, err := d.client.Content(ctx, list.List, q)
	m.ShowDigest(mpclient.DigestOf([]byte(result.Text)))
	m.Content, m.Records = types.StringValue(result.Text), tfvalue.RecordList(result.Records)
	return err
}
