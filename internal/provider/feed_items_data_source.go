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
)

type feedItemsDataSource struct{ dataSourceBase }

func newFeedItemsDataSource() datasource.DataSource {
	return &feedItemsDataSource{dataSourceBase{name: "feed_items"}}
}

type feedItemsModel struct {
	Feed  types.String `tfsdk:"feed"`
	Type  types.String `tfsdk:"type"`
	From  types.String `tfsdk:"from"`
	To    types.String `tfsdk:"to"`
	Limit types.Int64  `tfsdk:"limit"`
	Skip  types.Int64  `tfsdk:"skip"`

	Items types.List `tfsdk:"items"`
}

func (*feedItemsDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists the files that a feed offers for download, which the API calls items. Use `marketplace_feed_item` to download one.",
		Attributes: map[string]schema.Attribute{
			"feed":  attrs.FeedInput(),
			"type":  attrs.OptionalChoice("Keep only the files of this type. The default is `all`.", mpclient.ItemTypes()),
			"from":  attrs.OptionalString("Leave out the files that arrived on the server before this time."+attrs.MomentValues, validators.Moment(), validators.NotAfter("to")),
			"to":    attrs.OptionalString("Leave out the files that arrived on the server after this time."+attrs.MomentValues, validators.Moment()),
			"limit": attrs.OptionalCount("Keep only the first files in the server's order, up to this many. The default is to read all, however many requests that takes.", 1),
			"skip":  attrs.OptionalCount("Leave out this many files from the start of the server's order. The default is `0`.", 0),
			"items": itemsOutput(),
		},
	}
}

func itemsOutput() schema.Attribute {
	return attrs.ComputedObjects("The files, oldest first.", map[string]schema.Attribute{
		"id":         attrs.ComputedString("The file's name, which `marketplace_feed_item` takes as `item_id`."),
		"type":       attrs.ComputedString("The file's type: `src`, `cf` or `delta`."),
		"length":     schema.Int64Attribute{MarkdownDescription: "The file's size, in bytes.", Computed: true},
		"md5":        attrs.ComputedString("The file's MD5 checksum, in hexadecimal."),
		"store_time": attrs.ComputedString("The time at which the file arrived on the server."),
		"url":        attrs.ComputedString("The address of the file, built from the provider's `endpoint`."),
	})
}

func (d *feedItemsDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *feedItemsModel) (string, error) {
		items, err := d.client.Items(ctx, m.Feed.ValueString(), mpclient.ItemsQuery{
			Type: m.Type.ValueString(), From: tfvalue.MomentOf(m.From), To: tfvalue.MomentOf(m.To),
			Limit: int(m.Limit.ValueInt64()), Skip: int(m.Skip.ValueInt64()),
		})
		m.Items = tfvalue.ObjectList(itemsOutput(), items, itemAttributes)
		return fmt.Sprintf("list the files of the feed %s", m.Feed), err
	})
}

func itemAttributes(item mpclient.Item) map[string]attr.Value {
	length := types.Int64Null()
	if item.Length >= 0 {
		length = types.Int64Value(item.Length)
	}
	return map[string]attr.Value{
		"id":         types.StringValue(item.ID),
		"type":       tfvalue.StringOrNull(item.Type),
		"length":     length,
		"md5":        tfvalue.StringOrNull(item.MD5),
		"store_time": tfvalue.StringOrNull(item.StoreTime),
		"url":        types.StringValue(item.URL),
	}
}
