package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
)

type feedDataSource struct{ dataSourceBase }

func newFeedDataSource() datasource.DataSource { return &feedDataSource{dataSourceBase{name: "feed"}} }

type feedModel struct {
	Name       types.String `tfsdk:"name"`
	DataSource types.String `tfsdk:"data_source"`
	KeyNames   types.List   `tfsdk:"key_names"`
	Columns    types.List   `tfsdk:"columns"`
}

func (*feedDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "The keys and columns of a feed.",
		Attributes: map[string]schema.Attribute{
			"name":        attrs.FeedInput(),
			"data_source": attrs.ComputedString("The vendor of the feed's data."),
			"key_names":   attrs.ComputedStrings("The names of the keys, in the feed's key order."),
			"columns":     attrs.ComputedStrings("The value columns, in the feed's order. Null, with a warning, if the server gives only the keys."),
		},
	}
}

func (d *feedDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *feedModel) (string, error) {
		feed, err := d.lists.Catalog.Feed(ctx, m.Name.ValueString())
		m.DataSource, m.KeyNames = tfvalue.StringOrNull(feed.DataSource), tfvalue.StringList(feed.KeyNames)
		if len(feed.Columns) > 0 {
			m.Columns = tfvalue.StringList(feed.Columns)
		} else if err == nil {
			resp.Diagnostics.AddWarning(fmt.Sprintf("The columns of the feed %s are not known", m.Name),
				"The server gave the feed's keys but not its definition, so columns is null. "+
					"A marketplace_timeseries without columns shows them in its series.")
		}
		return fmt.Sprintf("read the feed %s", m.Name), err
	})
}
