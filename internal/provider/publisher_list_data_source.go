package provider

import (
	"context"
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
)

type publisherListDataSource struct{ dataSourceBase }

func newPublisherListDataSource() datasource.DataSource {
	return &publisherListDataSource{dataSourceBase{name: "publisher_list"}}
}

type publisherListDataModel struct {
	listSettingsModel
	Name       types.String `tfsdk:"name"`
	Rows       types.Map    `tfsdk:"rows"`
	Identities types.Map    `tfsdk:"identities"`
	JSON       types.String `tfsdk:"json"`
}

func (*publisherListDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	columnsBy := func(description string) schema.Attribute {
		return schema.MapAttribute{MarkdownDescription: "A map from each " + description + " to its columns, joined by commas. It is null if the list has none for this feed.", ElementType: types.StringType, Computed: true}
	}

	resp.Schema = schema.Schema{
		MarkdownDescription: "Reads a publisher list's settings and rows. A setting that the server leaves out is null.",
		Attributes: map[string]schema.Attribute{
			"name": attrs.ListInput(),

			"description":   attrs.ComputedString("The list's description."),
			"format":        attrs.ComputedString("The format of the list's output: `csv`, `csvnoheader` or `xml`."),
			"delimiter":     attrs.ComputedString("The character between the cells of the output: `comma`, `pipe`, `colon`, `space` or `tab`."),
			"header":        schema.BoolAttribute{MarkdownDescription: "Whether the output has a header.", Computed: true},
			"date_format":   attrs.ComputedString("How the output writes dates, as a Java date pattern such as `yyyy-MM-dd`."),
			"number_format": attrs.ComputedString("How the output writes values, as a Java number pattern such as `###.##`."),
			"rows": schema.MapNestedAttribute{
				MarkdownDescription: "What the list publishes, by feed name, in the form that `rows` of the resource takes. Each entry is a series: one key or one pattern of a feed, with its columns.",
				Computed:            true,
				NestedObject: schema.NestedAttributeObject{Attributes: map[string]schema.Attribute{
					"keys":     columnsBy("key"),
					"patterns": columnsBy("pattern, which is a regular expression on the feed's keys,"),
				}},
			},
			"identities": schema.MapAttribute{
				MarkdownDescription: "The server's ids of the rows, which it calls identities, and which `marketplace_list_content` takes as `include_rows`. " +
					"It is a map from `<list>/<feed>/keys/<key>` or `<list>/<feed>/patterns/<pattern>`, spelled as in `rows`, " +
					"to a sorted list, because the server may keep one key in several rows.",
				ElementType: tfvalue.StringsType,
				Computed:    true,
			},
			"json": attrs.ComputedString("The server's whole answer as JSON, with its fields and rows sorted. It also holds any row that is missing from `rows` because its key or pattern is unclear."),
		},
	}
}

func (d *publisherListDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *publisherListDataModel) (string, error) {
		return fmt.Sprintf("read the list %s", m.Name), d.read(ctx, m, &resp.Diagnostics)
	})
}

func (d *publisherListDataSource) read(ctx context.Context, m *publisherListDataModel, diags *diag.Diagnostics) error {
	name := m.Name.ValueString()
	snapshot, err := d.currentList(ctx, name)
	if err != nil {
		return err
	}
	view := d.lists.SettledView(ctx, snapshot, nil)
	if view.Err != nil {
		return view.Err
	}
	wording.WarnUntouchable(diags, name, view.Untouchable)

	rows, json := rowsattr.Written{}.Showing(view.Series), d.client.Redact(snapshot.JSON())
	identities := make(map[string]attr.Value, len(view.Series))
	size := len(json)
	for series, columns := range rows.All {
		id, held := series.ID(name), snapshot.Find(series).Identities()
		identities[id] = tfvalue.StringList(held)
		size += len(series.Text) + len(columns) + len(id) + len(held)*len(held[0])
	}
	if err := new(mpclient.Tally).Add(4*len(identities), size); err != nil {
		return err
	}

	settings := series.Settings{}
	for setting, text := range snapshot.Settings {
		settings[setting] = d.client.Redact(text)
	}
	m.show(settings, nil)
	m.Rows, m.Identities, m.JSON = rows.Value(), types.MapValueMust(tfvalue.StringsType, identities), types.StringValue(json)
	return nil
}
