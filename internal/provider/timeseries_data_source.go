package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework-validators/int64validator"
	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
)

type timeseriesDataSource struct{ dataSourceBase }

var _ datasource.DataSourceWithValidateConfig = (*timeseriesDataSource)(nil)

func newTimeseriesDataSource() datasource.DataSource {
	return &timeseriesDataSource{dataSourceBase{name: "timeseries"}}
}

type timeseriesModel struct {
	attrs.OutputModel
	Feed           types.String `tfsdk:"feed"`
	Keys           types.Map    `tfsdk:"keys"`
	Columns        types.List   `tfsdk:"columns"`
	From           types.String `tfsdk:"from"`
	To             types.String `tfsdk:"to"`
	AsOf           types.String `tfsdk:"as_of"`
	Timezone       types.String `tfsdk:"timezone"`
	DateFormat     types.String `tfsdk:"date_format"`
	Delimiter      types.String `tfsdk:"delimiter"`
	Descending     types.Bool   `tfsdk:"descending"`
	MaxResults     types.Int64  `tfsdk:"max_results"`
	Skip           types.String `tfsdk:"skip"`
	Fill           types.String `tfsdk:"fill"`
	ForceDateRange types.Bool   `tfsdk:"force_date_range"`
	NumUnits       types.Int64  `tfsdk:"num_units"`
	TimeUnits      types.String `tfsdk:"time_units"`
	InsertTimes    types.Bool   `tfsdk:"insert_times"`
	Descriptions   types.Bool   `tfsdk:"descriptions"`

	Dates  types.List   `tfsdk:"dates"`
	Series types.List   `tfsdk:"series"`
	CSV    types.String `tfsdk:"csv"`
}

func (*timeseriesDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	columns := attrs.ColumnsInput("The columns to read. Default: all of the feed's.")
	columns.Optional = true

	resp.Schema = schema.Schema{
		MarkdownDescription: "Time series of a feed: one for each key and column. Values are strings exactly as served, and Terraform converts them in arithmetic.",
		Attributes: attrs.Merge(attrs.Output("`dates`, `series` and `csv`"), map[string]schema.Attribute{
			"feed":        attrs.FeedInput(),
			"keys":        attrs.KeysInput(),
			"columns":     columns,
			"from":        attrs.OptionalString("The first date. The API guide calls it required, but its own samples leave it out."+attrs.MomentValues, validators.Moment(), validators.NotAfter("to")),
			"to":          attrs.OptionalString("The last date."+attrs.MomentValues, validators.Moment()),
			"as_of":       attrs.OptionalString("Show the series as they stood at this time, without later values and corrections."+attrs.MomentValues, validators.Moment()),
			"timezone":    attrs.OptionalString("The time zone of intraday dates, such as `UTC` or `US/Central`.", validators.NotBlank("UTC")),
			"date_format": attrs.OptionalString("A Java date pattern for the dates. Default: ISO 8601.", validators.NotBlank("yyyy-MM-dd"), validators.DateFormat()),
			"delimiter":   attrs.OptionalString("The delimiter of the CSV: "+attrs.DelimiterValues+" Default `comma`.", validators.Delimiter()),
			"descending":  attrs.OptionalBool("Put the newest date first."),
			"max_results": attrs.OptionalCount("Keep only this many dates, the newest.", 1),
			"skip": attrs.OptionalChoice("Leave out dates that have NaN. The API guide's descriptions of the two values look swapped, "+
				"so the value is passed on as it is: try it on known data.", mpclient.SkipModes()),
			"fill":             attrs.OptionalChoice("What replaces NaN. `WITH_NAN` is meant for `force_date_range`.", mpclient.FillModes()),
			"force_date_range": attrs.OptionalBool("Give dates up to the end of the range, even past the last value. Needs `fill`."),
			"num_units":        attrs.OptionalCount("How many `time_units` make one period. Needs `time_units`. Default `1`.", 1, int64validator.AlsoRequires(path.MatchRoot("time_units"))),
			"time_units":       attrs.OptionalChoice("Change the frequency to this unit.", mpclient.TimeUnits()),
			"insert_times":     attrs.OptionalBool("Also read when each value arrived."),
			"descriptions":     attrs.OptionalBool("Also read the description of each key."),

			"dates":  attrs.ComputedStrings("The dates, as served."),
			"series": seriesOutput(),
			"csv":    attrs.ComputedString("The answer, as served."),
		}),
	}
}

func seriesOutput() schema.Attribute {
	return attrs.ComputedObjects("One for each key and column, in the order of the answer. Empty when there is no data.", map[string]schema.Attribute{
		"column":       attrs.ComputedString("The column, spelled as in `columns` if that names it."),
		"key":          attrs.ComputedString("The key's values, joined by `;`."),
		"description":  attrs.ComputedString("The key's description. Null without `descriptions`."),
		"values":       attrs.ComputedStrings("One value for each of `dates`. NaN and blank are null."),
		"insert_times": attrs.ComputedStrings("When each value arrived. Null without `insert_times`."),
		"latest":       attrs.ComputedString("The newest value that is not null, if there is one."),
	})
}

// ValidateConfig does what AlsoRequires cannot: it lets force_date_range be false.
func (*timeseriesDataSource) ValidateConfig(ctx context.Context, req datasource.ValidateConfigRequest, resp *datasource.ValidateConfigResponse) {
	var m timeseriesModel
	if resp.Diagnostics.Append(req.Config.Get(ctx, &m)...); m.ForceDateRange.ValueBool() && m.Fill.IsNull() {
		resp.Diagnostics.AddAttributeError(path.Root("force_date_range"), "Missing fill",
			`force_date_range needs fill to say what the added dates hold. Set one, such as fill = "FORWARD" or fill = "WITH_NAN".`)
	}
}

func (d *timeseriesDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *timeseriesModel) (string, error) {
		return fmt.Sprintf("read time series of the feed %s", m.Feed), d.read(ctx, m)
	})
}

func (d *timeseriesDataSource) read(ctx context.Context, m *timeseriesModel) error {
	feed := m.Feed.ValueString()
	if m.ToFile() {
		return m.Save(func(path string) (mpclient.Digest, error) { return d.client.SaveTimeSeries(ctx, feed, m.query(), path) })
	}
	result, err := d.client.TimeSeries(ctx, feed, m.query())
	if err != nil {
		return err
	}
	m.ShowDigest(mpclient.DigestOf([]byte(result.CSV)))
	m.CSV, m.Dates = types.StringValue(result.CSV), tfvalue.StringList(result.Dates)
	m.Series = tfvalue.ObjectList(seriesOutput(), result.Series, func(series mpclient.Series) map[string]attr.Value {
		insertTimes := types.ListNull(types.StringType)
		if series.InsertTimes != nil {
			insertTimes = tfvalue.ListOf(types.StringType, series.InsertTimes, tfvalue.StringOrNull)
		}
		return map[string]attr.Value{
			"column":       types.StringValue(series.Column),
			"key":          tfvalue.StringOrNull(series.Key),
			"description":  tfvalue.StringOrNull(series.Description),
			"values":       tfvalue.ListOf(types.StringType, series.Values, tfvalue.StringOrNull),
			"insert_times": insertTimes,
			"latest":       tfvalue.StringOrNull(series.Latest),
		}
	})
	return nil
}

func (m *timeseriesModel) query() mpclient.SeriesQuery {
	keys, _ := tfvalue.TextMapOf(m.Keys)
	columns, _ := tfvalue.TextsOf(m.Columns.Elements())
	q := mpclient.SeriesQuery{
		Keys:           keys,
		Columns:        columns,
		From:           tfvalue.MomentOf(m.From),
		To:             tfvalue.MomentOf(m.To),
		AsOf:           tfvalue.MomentOf(m.AsOf),
		Timezone:       m.Timezone.ValueString(),
		DateFormat:     m.DateFormat.ValueString(),
		Delimiter:      tfvalue.DelimiterOf(m.Delimiter),
		Skip:           m.Skip.ValueString(),
		Fill:           m.Fill.ValueString(),
		TimeUnits:      m.TimeUnits.ValueString(),
		MaxResults:     int(m.MaxResults.ValueInt64()),
		NumUnits:       int(m.NumUnits.ValueInt64()),
		Descending:     m.Descending.ValueBool(),
		ForceDateRange: m.ForceDateRange.ValueBool(),
		InsertTimes:    m.InsertTimes.ValueBool(),
		Descriptions:   m.Descriptions.ValueBool(),
	}
	if q.TimeUnits != "" {
		q.NumUnits = max(q.NumUnits, 1) // the guide has the two only together
	}
	return q
}
