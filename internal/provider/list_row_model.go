package provider

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/catalog"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/publisher"
	"terraform-provider-marketplace/internal/series"
)

type listRowModel struct {
	List       types.String `tfsdk:"list"`
	Feed       types.String `tfsdk:"feed"`
	Keys       types.Map    `tfsdk:"keys"`
	Pattern    types.String `tfsdk:"pattern"`
	Columns    types.Set    `tfsdk:"columns"`
	ID         types.String `tfsdk:"id"`
	Type       types.String `tfsdk:"type"`
	TSID       types.String `tfsdk:"tsid"`
	Identity   types.String `tfsdk:"identity"`
	Identities types.List   `tfsdk:"identities"`
}

// subject is equal for all spellings of the configured series. Unlike the id, it
// needs no look-up of the feed's key order.
func (m *listRowModel) subject() (subject string, known bool) {
	keys, known := tfvalue.TextMapOf(m.Keys)
	folded := map[string]string{}
	for name, value := range keys {
		folded[series.Fold(name)] = series.Fold(value)
	}
	subject = fmt.Sprintf("%q %q %q", series.Fold(m.Feed.ValueString()), folded, m.Pattern.ValueString())
	return subject, known && tfvalue.IsKnown(m.Feed) && !m.Pattern.IsUnknown()
}

// String names the row in a message.
func (m *listRowModel) String() string {
	target := series.Series{Feed: m.Feed.ValueString(), Kind: series.Pattern, Text: m.Pattern.ValueString()}
	if keys, _ := tfvalue.TextMapOf(m.Keys); keys != nil {
		var values []string
		for _, name := range slices.Sorted(maps.Keys(keys)) {
			values = append(values, keys[name])
		}
		target.Kind, target.Text = series.Keyed, series.JoinKeys(values)
	}
	return fmt.Sprintf("the row %s of the list %q", target, m.List.ValueString())
}

// configuredSeries needs feed, keys and pattern to be known.
func (m *listRowModel) configuredSeries(ctx context.Context, feeds *catalog.Catalog) (series.Series, error) {
	if keys, _ := tfvalue.TextMapOf(m.Keys); keys != nil {
		return feeds.Series(ctx, m.Feed.ValueString(), keys)
	}
	return series.Series{Feed: m.Feed.ValueString(), Kind: series.Pattern, Text: m.Pattern.ValueString()}, nil
}

// storedSeries comes from the id, so that a row can be read and deleted even
// when its feed can no longer be looked up.
func (m *listRowModel) storedSeries() series.Series {
	_, target, _ := series.ParseID(m.ID.ValueString())
	return target
}

func (m *listRowModel) columnTexts() []string {
	texts, _ := tfvalue.TextsOf(m.Columns.Elements())
	return texts
}

// columns leaves out those that are unknown.
func (m *listRowModel) columns() series.Columns {
	return series.ParseColumns(strings.Join(m.columnTexts(), ","))
}

func (m *listRowModel) columnsKnown() bool {
	_, known := tfvalue.TextsOf(m.Columns.Elements())
	return known && !m.Columns.IsUnknown()
}

// set is what the row owns.
func (m *listRowModel) set() series.Set {
	set := series.Set{}
	set.Put(m.storedSeries(), m.columns())
	return set
}

func (m *listRowModel) keyNames() []string { return slices.Collect(maps.Keys(m.Keys.Elements())) }

// showColumns takes over the served columns, spelled as written where the meaning
// is the same. It reports whether they are as written.
func (m *listRowModel) showColumns(group publisher.Group, written []string) (same bool) {
	wanted := series.ParseColumns(strings.Join(written, ","))
	served := group.ColumnsFor(wanted)
	if same = served.Equal(wanted); !same {
		written = served.SpelledAs(wanted)
	}
	m.Columns = tfvalue.StringSet(written)
	return same
}

// showIdentities takes over what the server calls the rows.
func (m *listRowModel) showIdentities(group publisher.Group) {
	m.Type = types.StringValue(m.storedSeries().Kind.RowType())
	m.Identities, m.Identity, m.TSID = tfvalue.StringList(group.Identities()), types.StringNull(), types.StringNull()
	if len(group.Rows) == 0 {
		return
	}
	if m.Identity = types.StringValue(group.Rows[0].Identity); group.Rows[0].TSID != "" {
		m.TSID = types.StringValue(group.Rows[0].TSID)
	}
}
