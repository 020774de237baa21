package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"

	"terraform-provider-marketplace/internal/provider/attrs"
)

type timeseriesRangeDataSource struct{ dataSourceBase }

func newTimeseriesRangeDataSource() datasource.DataSource {
	return &timeseriesRangeDataSource{dataSourceBase{name: "timeseries_range"}}
}

func (*timeseriesRangeDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{MarkdownDescription: "The dates between which time series have data.", Attributes: attrs.KeyRecords()}
}

func (d *timeseriesRangeDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *attrs.KeyRecordsModel) (string, error) {
		return fmt.Sprintf("read date ranges of the feed %s", m.Feed), m.Fill(ctx, d.client.SeriesRange)
	})
}
