package provider

import (
	"context"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
)

type feedsDataSource struct{ dataSourceBase }

func newFeedsDataSource() datasource.DataSource {
	return &feedsDataSource{dataSourceBase{name: "feeds"}}
}

type feedsModel struct {
	Feeds types.List `tfsdk:"feeds"`
}

func (*feedsDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists the feeds that you subscribe to. A feed is one vendor's set of data, such as the exchange rates of the European Central Bank.",
		Attributes:          map[string]schema.Attribute{"feeds": feedsOutput()},
	}
}

func feedsOutput() schema.Attribute {
	return attrs.ComputedObjects("The feeds, sorted by name.", map[string]schema.Attribute{
		"name":        attrs.ComputedString("The feed's name."),
		"data_source": attrs.ComputedString("The vendor of the feed's data."),
	})
}

func (d *feedsDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *feedsModel) (string, error) {
		feeds, err := d.client.Feeds(ctx)
		m.Feeds = tfvalue.ObjectList(feedsOutput(), feeds, func(feed mpclient.Feed) map[string]attr.Value {
			return map[string]attr.Value{"name": types.StringValue(feed.Name), "data_source": tfvalue.StringOrNull(feed.DataSource)}
		})
		return "list the user's feeds", err
	})
}
