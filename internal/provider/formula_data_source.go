package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
)

type formulaDataSource struct{ dataSourceBase }

func newFormulaDataSource() datasource.DataSource {
	return &formulaDataSource{dataSourceBase{name: "formula"}}
}

type formulaModel struct {
	Script types.String `tfsdk:"script"`
	CSV    types.String `tfsdk:"csv"`
	Rows   types.List   `tfsdk:"rows"`
}

func (*formulaDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Runs a JavaScript formula on the server. A formula changes nothing, so it is retried after a failure, and works when the provider is `read_only`. " +
			"An empty answer is an error, because a formula that fails may give one.",
		Attributes: map[string]schema.Attribute{
			"script": attrs.RequiredString("The text of the formula. Its last expression must give CSV, as `curve.toCsv(true)` does.", validators.NotBlank("curve.toCsv(true)")),
			"csv":    attrs.ComputedString("The server's answer, unchanged."),
			"rows":   schema.ListAttribute{MarkdownDescription: "The lines of the answer, each a list of its cells. If the formula writes a header, that is the first line.", ElementType: tfvalue.StringsType, Computed: true},
		},
	}
}

func (d *formulaDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *formulaModel) (string, error) {
		result, err := d.client.RunFormula(ctx, m.Script.ValueString())
		m.CSV, m.Rows = types.StringValue(result.CSV), tfvalue.ListOf(tfvalue.StringsType, result.Rows, tfvalue.StringList)
		return "run the formula", err
	})
}
