package provider

import (
	"context"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tftypes"

	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/ownership"
	"terraform-provider-marketplace/internal/provider/tfvalue"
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

	PendingRepairs types.List `tfsdk:"pending_repairs"`
}

// importedRow is a series as the list holds it.
func importedRow(ctx context.Context, feeds *catalog.Catalog, list *publisher.Snapshot, target series.Series) (*listRowModel, error) {
	group := list.Find(target)
	row := &listRowModel{
		ID:      types.StringValue(target.ID(list.Name)),
		List:    types.StringValue(list.Name),
		Feed:    types.StringValue(target.Feed),
		Keys:    tfvalue.StringMap(nil),
		Columns: tfvalue.StringSet(group.Columns()),

		PendingRepairs: attrs.NoPendingRepairs(),
	}
	row.showIdentities(group)
	if target.Kind == series.Pattern {
		row.Pattern = types.StringValue(target.Text)
		return row, nil
	}
	keys, err := feeds.KeysOf(ctx, target)
	row.Keys = tfvalue.StringMap(keys)
	return row, err
}

// subject is the configured series. Unlike the id, it needs no look-up of the
// feed's key order.
func (m *listRowModel) subject() ownership.Subject {
	keys, _ := tfvalue.TextMapOf(m.Keys)
	subject := ownership.Row(m.List.ValueString(), m.Feed.ValueString(), keys, m.Pattern.ValueString())
	subject.ImportID = m.ID.ValueString()
	return subject
}

// storedSubject is subject for a state that has not been decoded.
func storedSubject(state tftypes.Value) ownership.Subject {
	var attributes, elements map[string]tftypes.Value
	_ = state.As(&attributes) // state has the schema's types, and nothing unknown
	_ = attributes["keys"].As(&elements)
	text := func(value tftypes.Value) (text string) {
		_ = value.As(&text)
		return text
	}
	keys := make(map[string]string, len(elements))
	for name, value := range elements {
		keys[name] = text(value)
	}
	subject := ownership.Row(text(attributes["list"]), text(attributes["feed"]), keys, text(attributes["pattern"]))
	subject.ImportID = text(attributes["id"])
	return subject
}

func (m *listRowModel) seriesKnown() bool {
	_, known := tfvalue.TextMapOf(m.Keys)
	return known && tfvalue.IsKnown(m.Feed) && !m.Pattern.IsUnknown()
}

func (m *listRowModel) subjectKnown() bool { return tfvalue.IsKnown(m.List) && m.seriesKnown() }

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
	return columnsIn(m.columnTexts())
}

func columnsIn(texts []string) series.Columns { return series.ParseColumns(strings.Join(texts, ",")) }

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
func (m *listRowModel) showColumns(served series.Columns, written []string) (same bool) {
	wanted := columnsIn(written)
	if same = served.Equal(wanted); !same {
		written = served.SpelledAs(wanted)
	}
	m.Columns = tfvalue.StringSet(written)
	return same
}

// showIdentities takes over what the server calls the rows.
func (m *listRowModel) showIdentities(group reconcile.Group) {
	m.Type = types.StringValue(m.storedSeries().Kind.RowType())
	m.Identities, m.Identity, m.TSID = tfvalue.StringList(group.Identities()), types.StringNull(), types.StringNull()
	if len(group.Rows) == 0 {
		return
	}
	if m.Identity = types.StringValue(group.Rows[0].Identity); group.Rows[0].TSID != "" {
		m.TSID = types.StringValue(group.Rows[0].TSID)
	}
}
