package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
)

type metadataDataSource struct{ dataSourceBase }

func newMetadataDataSource() datasource.DataSource {
	return &metadataDataSource{dataSourceBase{name: "metadata"}}
}

func (*metadataDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads what a feed records about some of its keys, such as their descriptions and units.",
		Attributes:          attrs.KeyRecords(mpclient.CheckKeys),
	}
}

func (d *metadataDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *attrs.KeyRecordsModel) (string, error) {
		return fmt.Sprintf("read metadata of the feed %s", m.Feed), m.Fill(ctx, &resp.Diagnostics, d.client.Metadata)
	})
}
