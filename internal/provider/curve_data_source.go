package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/moment"
)

type curveDataSource struct{ dataSourceBase }

func newCurveDataSource() datasource.DataSource {
	return &curveDataSource{dataSourceBase{name: "curve"}}
}

type curveModel struct {
	Feed         types.String `tfsdk:"feed"`
	Root         types.String `tfsdk:"root"`
	Columns      types.List   `tfsdk:"columns"`
	Date         types.String `tfsdk:"date"`
	KeyFilter    types.String `tfsdk:"key_filter"`
	DeliveryType types.String `tfsdk:"delivery_type"`

	Contracts types.List `tfsdk:"contracts"`
}

func (*curveDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	columns := attrs.ColumnsInput("The columns to read, such as `[\"Settlement_Price\"]`.")
	columns.Required = true

	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads a forward curve: the prices that all contracts of one product had on one trading day.",
		Attributes: map[string]schema.Attribute{
			"feed":          attrs.FeedInput(),
			"root":          attrs.RequiredString("The root symbol that the product's contracts share, such as `NG` for natural gas.", validators.NotBlank("NG")),
			"columns":       columns,
			"date":          attrs.RequiredString("The trading day."+attrs.DateValues, validators.Date()),
			"key_filter":    attrs.OptionalString("Keep only the contracts whose key starts with a match of this regular expression, such as `@` or `C.*`.", validators.NotBlank("C.*")),
			"delivery_type": attrs.OptionalChoice("Keep only the contracts with this delivery period.", mpclient.DeliveryTypes()),
			"contracts":     contractsOutput(),
		},
	}
}

func contractsOutput() schema.Attribute {
	return attrs.ComputedObjects("The contracts, starting with the one that expires first. The list is empty on a day without prices.", map[string]schema.Attribute{
		"key":             attrs.ComputedString("The contract's key, such as `NG5F`."),
		"expiration_date": attrs.ComputedString("The day on which the contract expires."),
		"delivery_start":  attrs.ComputedString("The first day of delivery."),
		"delivery_end":    attrs.ComputedString("The last day of delivery."),
		"values": schema.MapAttribute{
			MarkdownDescription: "A map from each of `columns` to the contract's value, as a string. A missing value (NaN or blank) is null.",
			ElementType:         types.StringType,
			Computed:            true,
		},
	})
}

func (d *curveDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *curveModel) (string, error) {
		columns, _ := tfvalue.TextsOf(m.Columns.Elements())
		date, _ := moment.ParseDate(m.Date.ValueString())
		contracts, err := d.client.Curve(ctx, m.Feed.ValueString(), mpclient.CurveQuery{
			Root: m.Root.ValueString(), Columns: columns, Date: date,
			KeyFilter: m.KeyFilter.ValueString(), DeliveryType: m.DeliveryType.ValueString(),
		})
		m.Contracts = tfvalue.ObjectList(contractsOutput(), contracts, contractAttributes)
		return fmt.Sprintf("read the curve %s of the feed %s", m.Root, m.Feed), err
	})
}

func contractAttributes(contract mpclient.Contract) map[string]attr.Value {
	values := make(map[string]attr.Value, len(contract.Values))
	for column, point := range contract.Values {
		values[column] = tfvalue.StringOrNull(point)
	}
	return map[string]attr.Value{
		"key":             tfvalue.StringOrNull(series.JoinKeys(contract.Keys)),
		"expiration_date": tfvalue.StringOrNull(contract.Expiration),
		"delivery_start":  tfvalue.StringOrNull(contract.DeliveryStart),
		"delivery_end":    tfvalue.StringOrNull(contract.DeliveryEnd),
		"values":          types.MapValueMust(types.StringType, values),
	}
}
