package provider

import (
	"strconv"

	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
)

type publisherListModel struct {
	listSettingsModel
	ID                 types.String `tfsdk:"id"`
	Name               types.String `tfsdk:"name"`
	Rows               types.Map    `tfsdk:"rows"`
	DeletionProtection types.Bool   `tfsdk:"deletion_protection"`
	SkipDestroy        types.Bool   `tfsdk:"skip_destroy"`
	MaxRemovedRows     types.Int64  `tfsdk:"max_removed_rows"`
	PendingRepairs     types.List   `tfsdk:"pending_repairs"`
	UnreadableRows     types.List   `tfsdk:"unreadable_rows"`
}

// importedList is a list whose settings and rows are yet to be read.
func importedList(name string) *publisherListModel {
	return &publisherListModel{
		ID:                 types.StringValue(name),
		Name:               types.StringValue(name),
		Rows:               rowsattr.Written{}.Packed(),
		DeletionProtection: types.BoolValue(false),
		SkipDestroy:        types.BoolValue(false),
		PendingRepairs:     attrs.NoPendingRepairs(),
		UnreadableRows:     unreadableRows(nil),
	}
}

// unreadableRows puts into a saved plan what the warning about them cannot.
func unreadableRows(rows []reconcile.Untouchable) types.List {
	if len(rows) == 0 {
		return types.ListNull(types.StringType)
	}
	return tfvalue.StringList(wording.NameUntouchable(rows))
}

type listSettingsModel struct {
	Description  types.String `tfsdk:"description"`
	Format       types.String `tfsdk:"format"`
	Delimiter    types.String `tfsdk:"delimiter"`
	Header       types.Bool   `tfsdk:"header"`
	DateFormat   types.String `tfsdk:"date_format"`
	NumberFormat types.String `tfsdk:"number_format"`
}

// texts returns the settings that are strings, which is all but the header.
func (m *listSettingsModel) texts() map[series.Setting]*types.String {
	return map[series.Setting]*types.String{
		series.Description:  &m.Description,
		series.Format:       &m.Format,
		series.Delimiter:    &m.Delimiter,
		series.DateFormat:   &m.DateFormat,
		series.NumberFormat: &m.NumberFormat,
	}
}

// settings returns those that have a value, as they are spelled.
func (m *listSettingsModel) settings() series.Settings {
	settings := series.Settings{}
	for setting, value := range m.texts() {
		if tfvalue.IsKnown(*value) {
			settings[setting] = value.ValueString()
		}
	}
	if tfvalue.IsKnown(m.Header) {
		settings[series.Header] = strconv.FormatBool(m.Header.ValueBool())
	}
	return settings
}

// show takes over the served settings, spelled as written or as they were where
// the meaning is the same. One that the server leaves out keeps its value.
func (m *listSettingsModel) show(served, written series.Settings) {
	spellings := written.Over(m.settings())
	for setting, value := range m.texts() {
		text, ok := served[setting]
		if !ok {
			continue
		}
		if spelling, ok := spellings[setting]; ok && setting.Same(spelling, text) {
			text = spelling
		} else if setting == series.Delimiter {
			text, _ = series.DelimiterName(text)
		}
		*value = types.StringValue(text)
	}
	if header, err := strconv.ParseBool(served[series.Header]); err == nil {
		m.Header = types.BoolValue(header)
	}
}

// planned returns the configured settings, with those that are left out filled
// in from prior, which is nil for a new list.
func (m listSettingsModel) planned(prior *listSettingsModel, defaults series.Settings) listSettingsModel {
	var base listSettingsModel
	if prior != nil {
		base = *prior
	} else {
		base.show(defaults, nil)
	}

	for setting, value := range m.texts() {
		if value.IsNull() {
			*value = *base.texts()[setting]
		}
	}
	switch {
	case !m.Header.IsNull():
	case m.Format.IsUnknown():
		m.Header = types.BoolUnknown()
	case !base.Format.IsNull() && !series.Format.Same(m.Format.ValueString(), base.Format.ValueString()):
		m.Header = types.BoolValue(series.HasHeaderByDefault(m.Format.ValueString()))
	default:
		m.Header = base.Header
	}
	return m
}

// changedFrom returns the settings that prior lacks or has another value for.
func (m *listSettingsModel) changedFrom(prior *listSettingsModel) series.Settings {
	changed, before := m.settings(), prior.settings()
	for setting, text := range changed {
		if old, ok := before[setting]; ok && setting.Same(old, text) {
			delete(changed, setting)
		}
	}
	return changed
}
