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
	columns := attrs.ColumnsInput("The columns to read, such as `[\"Open\", \"Settlement_Price\"]`. The default is all columns of the feed.")
	columns.Optional = true

	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads a feed's values over a range of dates. The answer has one time series for each key and column, such as the `Rate` of `USD`. " +
			"Values are strings, exactly as the server gives them, and Terraform converts them to numbers when you calculate with them.",
		Attributes: attrs.Merge(attrs.Output("`dates`, `series` and `csv`"), map[string]schema.Attribute{
			"feed":    attrs.FeedInput(),
			"keys":    attrs.KeysInput(mpclient.CheckSeriesKeys),
			"columns": columns,
			"from": attrs.OptionalString("The first date to include. This is the date that a value is for, not the time at which it arrived. "+
				"The API guide calls it required, although its own samples leave it out."+attrs.MomentValues, validators.Moment(), validators.NotAfter("to")),
			"to":       attrs.OptionalString("The last date to include. This differs from `marketplace_list_content`, whose `to` is a time of arrival and is left out."+attrs.MomentValues, validators.Moment()),
			"as_of":    attrs.OptionalString("Show the values as they stood at this time, without what was added or corrected later."+attrs.MomentValues, validators.Moment()),
			"timezone": attrs.OptionalString("The time zone in which to give the times of hourly or other intraday values, such as `UTC` or `US/Central`.", validators.NotBlank("UTC")),
			"date_format": attrs.OptionalString("How to write the dates, as a Java date pattern such as `dd/MM/yyyy`. The default is ISO 8601, as in `2024-03-31`. "+
				"A pattern that Java refuses or is likely to misread gives a warning.", validators.NotBlank("yyyy-MM-dd"), validators.DateFormat()),
			"delimiter":   attrs.OptionalString("The character between the cells of `csv`. "+attrs.DelimiterValues+" The default is `comma`.", validators.Delimiter()),
			"descending":  attrs.OptionalBool("Whether to put the newest date first."),
			"max_results": attrs.OptionalCount("Keep only the newest dates, up to this many.", 1),
			"skip": attrs.OptionalChoice("Leave out the dates on which values are missing, which the server shows as NaN. One choice drops a date when any column is missing, "+
				"and the other when all are. The API guide seems to describe them the wrong way round, "+
				"so try yours on data that you know.", mpclient.SkipModes()),
			"fill": attrs.OptionalChoice("What to put in place of a missing value: a blank, zero, the value before it (`FORWARD`) or the value after it (`BACKWARD`). "+
				"`WITH_NAN` leaves it missing, and is meant for use with `force_date_range`.", mpclient.FillModes()),
			"force_date_range": attrs.OptionalBool("Whether to give dates up to the end of the range, even after the last value. Set `fill` too, to say what they hold."),
			"num_units":        attrs.OptionalCount("The number of `time_units` in one period, such as `15` with `MINUTE`. It needs `time_units`, and the default is `1`.", 1, int64validator.AlsoRequires(path.MatchRoot("time_units"))),
			"time_units":       attrs.OptionalChoice("Give one value for each period of this unit, in place of the feed's own frequency.", mpclient.TimeUnits()),
			"insert_times":     attrs.OptionalBool("Whether to also read the time at which each value arrived on the server."),
			"descriptions":     attrs.OptionalBool("Whether to also read the description of each key."),

			"dates":  attrs.ComputedStrings("The dates of the answer, as the server writes them. All time series share them."),
			"series": seriesOutput(),
			"csv":    attrs.ComputedString("The server's answer, unchanged."),
		}),
	}
}

func seriesOutput() schema.Attribute {
	return attrs.ComputedObjects("The time series, one for each key and column, in the order of the answer. The list is empty when there is no data.", map[string]schema.Attribute{
		"column":        attrs.ComputedString("The name of the column. It is spelled as in `columns` if you named it there, and otherwise as the server spells it."),
		"key":           attrs.ComputedString("The key, usually in the server's letter case. In a feed with several key names, its values are joined by `;`, as in `HB_NORTH;HU`."),
		"requested_key": attrs.ComputedString("The same key, with each value spelled as you wrote it in `keys`. Use it to look up a time series by the key that you asked for."),
		"description":   attrs.ComputedString("The description of the key. It is null unless you set `descriptions`."),
		"values":        attrs.ComputedStrings("The values, one for each of `dates` and in the same order. A missing value (NaN or blank) is null."),
		"insert_times":  attrs.ComputedStrings("The time at which each value arrived on the server. It is null unless you set `insert_times`."),
		"latest":        attrs.ComputedString("The newest value that is not missing. It is null if all are."),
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
	feed, q := m.Feed.ValueString(), m.query()
	if m.ToFile() {
		return m.Save(func(path string) (mpclient.Digest, error) { return d.client.SaveTimeSeries(ctx, feed, q, path) })
	}
	result, err := d.client.TimeSeries(ctx, feed, q)
	if err != nil {
		return err
	}
	m.ShowDigest(mpclient.DigestOf([]byte(result.CSV)))
	m.CSV, m.Dates = types.StringValue(result.CSV), tfvalue.StringList(result.Dates)
	requested := q.RequestedKeys()
	m.Series = tfvalue.ObjectList(seriesOutput(), result.Series, func(series mpclient.Series) map[string]attr.Value {
		insertTimes := types.ListNull(types.StringType)
		if series.InsertTimes != nil {
			insertTimes = tfvalue.ListOf(types.StringType, series.InsertTimes, tfvalue.StringOrNull)
		}
		return map[string]attr.Value{
			"column":        types.StringValue(series.Column),
			"key":           tfvalue.StringOrNull(series.Key),
			"requested_key": tfvalue.StringOrNull(requested.Respell(series.Key)),
			"description":   tfvalue.StringOrNull(series.Description),
			"values":        tfvalue.ListOf(types.StringType, series.Values, tfvalue.StringOrNull),
			"insert_times":  insertTimes,
			"latest":        tfvalue.StringOrNull(series.Latest),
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
