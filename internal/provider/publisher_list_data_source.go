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
		return schema.MapAttribute{MarkdownDescription: description + " → columns joined by commas. Null if the feed has none.", ElementType: types.StringType, Computed: true}
	}

	resp.Schema = schema.Schema{
		MarkdownDescription: "A publisher list's settings and rows. A setting that the server leaves out is null.",
		Attributes: map[string]schema.Attribute{
			"name": attrs.ListInput(),

			"description":   attrs.ComputedString("Free text."),
			"format":        attrs.ComputedString("`csv`, `csvnoheader` or `xml`."),
			"delimiter":     attrs.ComputedString("`comma`, `pipe`, `colon`, `space` or `tab`."),
			"header":        schema.BoolAttribute{MarkdownDescription: "Whether the output has a header.", Computed: true},
			"date_format":   attrs.ComputedString("A Java date pattern."),
			"number_format": attrs.ComputedString("A Java number pattern."),
			"rows": schema.MapNestedAttribute{
				MarkdownDescription: "The list's series, by feed name, as the resource takes them.",
				Computed:            true,
				NestedObject: schema.NestedAttributeObject{Attributes: map[string]schema.Attribute{
					"keys":     columnsBy("Key"),
					"patterns": columnsBy("Regular expression on the feed's keys"),
				}},
			},
			"identities": schema.MapAttribute{
				MarkdownDescription: "Series id → the identities of its rows, sorted. An id is `<list>/<feed>/keys/<values>` or `<list>/<feed>/patterns/<pattern>`, spelled as in `rows`.",
				ElementType:         tfvalue.StringsType,
				Computed:            true,
			},
			"json": attrs.ComputedString("The server's answer, with fields and rows sorted. It also holds the rows that cannot be read as a series."),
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
	view := snapshot.View(nil)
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

	settings := mpclient.Settings{}
	for setting, text := range snapshot.Settings {
		settings[setting] = d.client.Redact(text)
	}
	m.show(settings, nil)
	m.Rows, m.Identities, m.JSON = rows.Value(), types.MapValueMust(tfvalue.StringsType, identities), types.StringValue(json)
	return nil
}
