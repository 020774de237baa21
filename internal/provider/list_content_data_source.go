package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework-validators/listvalidator"
	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/schema/validator"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
	"terraform-provider-marketplace/internal/provider/wording"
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
		MarkdownDescription: "Reads the values that a publisher list publishes. Set `from` to run the list now, " +
			"or `ticket_id` to read the output of a ticket, which is a run that the server made in the background.",
		Attributes: attrs.Merge(attrs.ContentFilters(), attrs.Output("`content` and `records`"), map[string]schema.Attribute{
			"list": attrs.ListInput(),
			"ticket_id": attrs.OptionalString("The id of a finished ticket of this list. The ticket has run already, so `from` and the other filters cannot be set with it. "+
				"If the ticket was given a `delimiter`, you may repeat that here.",
				validators.NotBlank("38e1f907-c956-42b1-bd10-83e9697f50d1"), stringvalidator.ConflictsWith(filters...)),
			"include_rows": schema.ListAttribute{
				MarkdownDescription: "Run only the rows with these identities. An identity is the server's id of a row, and the `marketplace_publisher_list` data source gives them. " +
					"The default is all rows. An empty list is refused, because the server might take it to mean all rows.",
				ElementType: types.StringType,
				Optional:    true,
				Validators: []validator.List{
					listvalidator.SizeAtLeast(1), listvalidator.NoNullValues(), listvalidator.ValueStringsAre(validators.NotBlank("df80d7316e46a442f7b4d4b424faca15f9d0f0ef")),
				},
			},

			"content": attrs.ComputedString("The output of the list, unchanged. It is CSV or XML, depending on the list's format."),
			"records": attrs.ComputedRecords("The lines of the output, each a map from the names in the header to the line's cells. " +
				"Without a header, the names are the positions `\"1\"`, `\"2\"` and so on. In XML, each child of the root element is a record. " +
				"A line with too many cells, such as one with an unquoted `HB_NORTH,HU`, is read correctly where the header leaves no doubt. Otherwise it is left out with a warning."),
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
		return fmt.Sprintf("read the content of the list %s", m.List), d.read(ctx, m, &resp.Diagnostics)
	})
}

func (d *listContentDataSource) read(ctx context.Context, m *listContentModel, diags *diag.Diagnostics) error {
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
	run := "Run the list"
	if q.TicketID != "" {
		run = "Run a new ticket" // here, delimiter only says how to read the old one
	}
	wording.WarnLeftOut(diags, result.LeftOut, run+` with a delimiter that no value holds, such as delimiter = "pipe". The attribute content holds every line.`)
	return err
}
