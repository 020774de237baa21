package provider

import (
	"context"
	"encoding/base64"
	"fmt"
	"regexp"

	"github.com/hashicorp/terraform-plugin-framework-validators/stringvalidator"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/validators"
)

type feedItemDataSource struct{ dataSourceBase }

func newFeedItemDataSource() datasource.DataSource {
	return &feedItemDataSource{dataSourceBase{name: "feed_item"}}
}

type feedItemModel struct {
	attrs.OutputModel
	Feed   types.String `tfsdk:"feed"`
	ItemID types.String `tfsdk:"item_id"`
	MD5    types.String `tfsdk:"md5"`

	ContentBase64 types.String `tfsdk:"content_base64"`
}

var md5Syntax = regexp.MustCompile(`^[[:xdigit:]]{32}$`)

func (*feedItemDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Downloads one file of a feed. `marketplace_feed_items` lists the files that there are.",
		Attributes: attrs.Merge(attrs.Output("`content_base64`"), map[string]schema.Attribute{
			"feed":    attrs.FeedInput(),
			"item_id": attrs.RequiredString("The name of the file, which `marketplace_feed_items` gives as its `id`.", validators.NotBlank("prices.zip")),
			"md5": attrs.OptionalString("The MD5 checksum that the file must have, as `marketplace_feed_items` gives it. "+
				"Without it, a download that was cut short is still noticed, but a damaged one is not.",
				stringvalidator.RegexMatches(md5Syntax, "must be 32 hex digits, as marketplace_feed_items gives them")),
			"content_base64": attrs.ComputedString("The content of the file, encoded in base64."),
		}),
	}
}

func (d *feedItemDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *feedItemModel) (string, error) {
		return fmt.Sprintf("download %s from the feed %s", m.ItemID, m.Feed), d.read(ctx, m)
	})
}

func (d *feedItemDataSource) read(ctx context.Context, m *feedItemModel) error {
	feed, id, md5 := m.Feed.ValueString(), m.ItemID.ValueString(), m.MD5.ValueString()
	if m.ToFile() {
		return m.Save(func(path string) (mpclient.Digest, error) { return d.client.SaveItem(ctx, feed, id, md5, path) })
	}
	content, err := d.client.Item(ctx, feed, id, md5)
	m.ShowDigest(mpclient.DigestOf(content))
	m.ContentBase64 = types.StringValue(base64.StdEncoding.EncodeToString(content))
	return err
}
