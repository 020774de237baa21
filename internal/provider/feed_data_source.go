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
		MarkdownDescription: "Reads how a feed is laid out. A feed is like a table: its key names, such as `Currency`, say what a value is about, " +
			"and its columns, such as `Rate`, hold the values.",
		Attributes: map[string]schema.Attribute{
			"name":        attrs.FeedInput(),
			"data_source": attrs.ComputedString("The vendor of the feed's data."),
			"key_names":   attrs.ComputedStrings("The feed's key names. Where there are several, this is the order in which their values are joined in the `rows` of a list."),
			"columns":     attrs.ComputedStrings("The names of the feed's columns, in its own order. If the server does not give them, this is null and there is a warning."),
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
