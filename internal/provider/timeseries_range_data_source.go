package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
)

type timeseriesRangeDataSource struct{ dataSourceBase }

func newTimeseriesRangeDataSource() datasource.DataSource {
	return &timeseriesRangeDataSource{dataSourceBase{name: "timeseries_range"}}
}

func (*timeseriesRangeDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads the first and the last date for which a feed has values of some keys. Use it to find keys that are no longer updated.",
		Attributes:          attrs.KeyRecords(mpclient.CheckKeys),
	}
}

func (d *timeseriesRangeDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *attrs.KeyRecordsModel) (string, error) {
		return fmt.Sprintf("read date ranges of the feed %s", m.Feed), m.Fill(ctx, &resp.Diagnostics, d.client.SeriesRange)
	})
}
