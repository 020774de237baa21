package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
)

type timeseriesChangesDataSource struct{ dataSourceBase }

func newTimeseriesChangesDataSource() datasource.DataSource {
	return &timeseriesChangesDataSource{dataSourceBase{name: "timeseries_changes"}}
}

type timeseriesChangesModel struct {
	attrs.KeyRecordsModel
	From        types.String `tfsdk:"from"`
	To          types.String `tfsdk:"to"`
	InsertTimes types.Bool   `tfsdk:"insert_times"`
}

func (*timeseriesChangesDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads the changes to some keys of a feed during a period: the values that were added, and those that were corrected.",
		Attributes: attrs.Merge(attrs.KeyRecords(mpclient.CheckChangesKeys), map[string]schema.Attribute{
			"from":         attrs.OptionalString("The start of the period in which the changes were made."+attrs.MomentValues, validators.Moment(), validators.NotAfter("to")),
			"to":           attrs.OptionalString("The end of that period. The API guide shows this call without an end, so a server may ignore or refuse it."+attrs.MomentValues, validators.Moment()),
			"insert_times": attrs.OptionalBool("Whether to also read the time at which each value arrived on the server."),
		}),
	}
}

func (d *timeseriesChangesDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *timeseriesChangesModel) (string, error) {
		changes := func(ctx context.Context, feed string, keys map[string]string) (mpclient.Records, error) {
			return d.client.SeriesChanges(ctx, feed, mpclient.ChangesQuery{
				Keys: keys, From: tfvalue.MomentOf(m.From), To: tfvalue.MomentOf(m.To), InsertTimes: m.InsertTimes.ValueBool(),
			})
		}
		return fmt.Sprintf("read changes of the feed %s", m.Feed), m.Fill(ctx, &resp.Diagnostics, changes)
	})
}
