package provider

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
	"terraform-provider-marketplace/internal/series"
)

type keysDataSource struct{ dataSourceBase }

func newKeysDataSource() datasource.DataSource { return &keysDataSource{dataSourceBase{name: "keys"}} }

type keysModel struct {
	Feed   types.String `tfsdk:"feed"`
	Filter types.Map    `tfsdk:"filter"`
	Limit  types.Int64  `tfsdk:"limit"`

	KeyNames types.List `tfsdk:"key_names"`
	Keys     types.List `tfsdk:"keys"`
}

func (*keysDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "Lists the keys of a feed. A key names one thing that the feed has values for, such as the currency `USD` or the contract `NG5F`. " +
			"The keys are spelled so that you can use them in the `rows` of a publisher list.",
		Attributes: map[string]schema.Attribute{
			"feed": attrs.FeedInput(),
			"filter": schema.MapAttribute{
				MarkdownDescription: "Keep only the keys that start with some text. It is a map from key name to that text, such as `{ Symbol = \"NG\" }`.",
				ElementType:         types.StringType,
				Optional:            true,
				Validators:          validators.KeyNames(mpclient.CheckKeyPrefixes),
			},
			"limit": attrs.OptionalCount("Keep only the first keys in the server's order, up to this many. The default is to read all, however many requests that takes.", 1),

			"key_names": attrs.ComputedStrings("The feed's key names, in the order in which `keys` joins their values. It is null if the server does not give them."),
			"keys": attrs.ComputedStrings("The keys, sorted. In a feed with several key names, the values of a key are joined by `;`, as in `HB_NORTH;HU`. " +
				"A semicolon or backslash within such a value has a backslash before it."),
		},
	}
}

func (d *keysDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *keysModel) (string, error) {
		return fmt.Sprintf("list the keys of the feed %s", m.Feed), d.read(ctx, m)
	})
}

func (d *keysDataSource) read(ctx context.Context, m *keysModel) error {
	prefixes, _ := tfvalue.TextMapOf(m.Filter)
	keys, err := d.client.Keys(ctx, m.Feed.ValueString(), mpclient.KeysQuery{Prefixes: prefixes, Limit: int(m.Limit.ValueInt64())})
	if err != nil {
		return err
	}
	joined := make([]string, len(keys.Values))
	for i, values := range keys.Values {
		joined[i] = series.JoinKeys(values)
	}
	slices.Sort(joined)
	m.Keys = tfvalue.StringList(joined)

	// An empty answer names no keys, and nor do later servers.
	if len(keys.Names) == 0 {
		feed, err := d.lists.Catalog.Feed(ctx, m.Feed.ValueString())
		if _, failed := errors.AsType[*catalog.LookupError](err); failed && !mpclient.IsTransient(err) {
			return ctx.Err()
		}
		if err != nil {
			return err
		}
		keys.Names = feed.KeyNames
	}
	m.KeyNames = tfvalue.StringList(keys.Names)
	return nil
}
