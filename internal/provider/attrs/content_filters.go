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
	const (
		inUTC = " Write a date such as `2024-03-31`, or a time such as `2024-03-31T17:00:00`, which is in UTC unless it has an offset."
		// The guide's example has 19 to 20 April give what arrived on the 19th.
		exclusive = " A date means the start of that day, so the day itself is left out."
	)
	return map[string]schema.Attribute{
		"from": OptionalString("Keep the values that arrived on the server at or after this time, whichever date they are for. "+
			"To choose by that date, use `published_from`."+inUTC, validators.Moment(), validators.NotAfterInUTC("to")),
		"to": OptionalString("Keep the values that arrived on the server before this time."+exclusive+
			" This differs from `marketplace_timeseries`, whose `to` is the last date to include."+inUTC, validators.Moment()),
		"published_from": OptionalString("Keep the values that are for this date or time or a later one, whenever they arrived."+inUTC,
			validators.Moment(), validators.NotAfterInUTC("published_to")),
		"published_to":   OptionalString("Keep the values that are for a date or time before this one, whenever they arrived."+exclusive+inUTC, validators.Moment()),
		"back_date_time": OptionalString("Keep only the records that occurred after this time. The API guide says no more about it."+inUTC, validators.Moment()),
		"days_back": OptionalCount("Leave out the values that are for a date more than this many days back, such as late corrections of old prices. "+
			"`marketplace_list_content` counts back from today, and a ticket counts back from its `from`.", 0),
		"corrections": OptionalChoice("With `update`, keep only the corrections of earlier values. With `insert`, keep only new values. The default is to keep both.", mpclient.CorrectionKinds()),
		"history":     OptionalBool("Whether to include backfilled values, which the vendor loaded as history and not as a regular update."),
		"delimiter":   OptionalString("The character between the cells of CSV output. "+DelimiterValues+" The default is the list's own delimiter.", validators.Delimiter()),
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
