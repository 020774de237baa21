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
		MarkdownDescription: "Runs a JavaScript formula on the server. It counts as a read, so it is retried and works under `read_only`. " +
			"An empty answer is an error, because that is how a formula may fail.",
		Attributes: map[string]schema.Attribute{
			"script": attrs.RequiredString("The formula. Its last expression gives the CSV.", validators.NotBlank("curve.toCsv(true)")),
			"csv":    attrs.ComputedString("The answer, as served."),
			"rows":   schema.ListAttribute{MarkdownDescription: "The cells of each line, as served. No line is taken as a header.", ElementType: tfvalue.StringsType, Computed: true},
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
