package attrs

import (
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
)

// ContentFilterModel holds the inputs that list content and tickets share.
type ContentFilterModel struct {
	From          types.String `tfsdk:"from"`
	To            types.String `tfsdk:"to"`
	Delimiter     types.String `tfsdk:"delimiter"`
	DaysBack      types.Int64  `tfsdk:"days_back"`
	BackDateTime  types.String `tfsdk:"back_date_time"`
	Corrections   types.String `tfsdk:"corrections"`
	PublishedFrom types.String `tfsdk:"published_from"`
	PublishedTo   types.String `tfsdk:"published_to"`
	History       types.Bool   `tfsdk:"history"`
}

// ContentFilters is the schema of ContentFilterModel in a data source.
// The ticket resource derives its own from it.
func ContentFilters() map[string]schema.Attribute {
	const inUTC = " A date or an ISO 8601 date-time, in UTC unless it has an offset."
	return map[string]schema.Attribute{
		"from":           OptionalString("Keep the values that arrived since this time."+inUTC, validators.Moment(), validators.NotAfterInUTC("to")),
		"to":             OptionalString("Keep the values that arrived before this time."+inUTC, validators.Moment()),
		"delimiter":      OptionalString("The delimiter of the CSV: "+DelimiterValues+" Default: the list's.", validators.Delimiter()),
		"days_back":      OptionalCount("Keep the values dated at most this many days back: from today for list content, and from `from` for a ticket.", 0),
		"back_date_time": OptionalString("Keep the records that occurred after this time."+inUTC, validators.Moment()),
		"corrections":    OptionalChoice("Keep only corrections (`update`) or only new values (`insert`).", mpclient.CorrectionKinds()),
		"published_from": OptionalString("Keep the values dated after this time, whenever they arrived."+inUTC, validators.Moment(), validators.NotAfterInUTC("published_to")),
		"published_to":   OptionalString("Keep the values dated before this time, whenever they arrived."+inUTC, validators.Moment()),
		"history":        OptionalBool("Also give the values that were backfilled."),
	}
}

// Filter returns the inputs as the client takes them.
func (m *ContentFilterModel) Filter() mpclient.ContentFilter {
	return mpclient.ContentFilter{
		From:          tfvalue.MomentOf(m.From),
		To:            tfvalue.MomentOf(m.To),
		PublishedFrom: tfvalue.MomentOf(m.PublishedFrom),
		PublishedTo:   tfvalue.MomentOf(m.PublishedTo),
		BackDateTime:  tfvalue.MomentOf(m.BackDateTime),
		DaysBack:      m.DaysBack.ValueInt64Pointer(),
		Delimiter:     tfvalue.DelimiterOf(m.Delimiter),
		Corrections:   m.Corrections.ValueString(),
		History:       m.History.ValueBool(),
	}
}
