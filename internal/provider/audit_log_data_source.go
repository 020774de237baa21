package provider

import (
	"context"
	"fmt"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
	"terraform-provider-marketplace/internal/provider/wording"
)

type auditLogDataSource struct{ dataSourceBase }

func newAuditLogDataSource() datasource.DataSource {
	return &auditLogDataSource{dataSourceBase{name: "audit_log"}}
}

type auditLogModel struct {
	From      types.String `tfsdk:"from"`
	To        types.String `tfsdk:"to"`
	EventType types.String `tfsdk:"event_type"`
	Limit     types.Int64  `tfsdk:"limit"`
	List      types.String `tfsdk:"list"`

	Entries   types.List `tfsdk:"entries"`
	Truncated types.Bool `tfsdk:"truncated"`
}

func (*auditLogDataSource) Schema(_ context.Context, _ datasource.SchemaRequest, resp *datasource.SchemaResponse) {
	resp.Schema = schema.Schema{
		MarkdownDescription: "The Publisher audit log: runs of lists, and changes to lists and their rows.",
		Attributes: map[string]schema.Attribute{
			"from":       attrs.OptionalString("The first day. Default: a month before `to`."+attrs.DateValues, validators.Date(), validators.NotAfter("to")),
			"to":         attrs.OptionalString("The last day. Default: today, in whatever zone the server is."+attrs.DateValues, validators.Date()),
			"event_type": attrs.OptionalChoice("Keep the entries of this type.", mpclient.AuditEventTypes()),
			"limit":      attrs.OptionalCount("Keep this many entries, the newest. Default: all.", 1),
			"list":       attrs.OptionalString("Keep the entries that name this list.", validators.ListName()),

			"entries": attrs.ComputedRecords("The entries, newest first, by the server's own field names, which the API guide does not give."),
			"truncated": schema.BoolAttribute{
				MarkdownDescription: fmt.Sprintf("Whether entries may be missing, because one day has at least the %d that the server gives at once.", mpclient.MaxAuditEntries),
				Computed:            true,
			},
		},
	}
}

func (d *auditLogDataSource) Read(ctx context.Context, req datasource.ReadRequest, resp *datasource.ReadResponse) {
	readModel(ctx, d.providerData, req, resp, func(m *auditLogModel) (string, error) {
		log, err := d.client.AuditLog(ctx, m.query(time.Now()))
		m.Entries, m.Truncated = tfvalue.RecordList(log.Entries), types.BoolValue(len(log.Overflowing) > 0)
		if m.Truncated.ValueBool() {
			resp.Diagnostics.AddWarning("The audit log is incomplete", wording.Paragraphs(
				fmt.Sprintf("The server gives at most %d entries for a day, and these days have at least as many:", mpclient.MaxAuditEntries),
				wording.Bullets(log.Overflowing, wording.MaxDiagnostics, func(day time.Time) string { return day.Format(time.DateOnly) }),
				"To see more of them, read each event_type on its own."))
		}
		return "read the audit log", err
	})
}

func (m *auditLogModel) query(now time.Time) mpclient.AuditQuery {
	q := mpclient.AuditQuery{EventType: m.EventType.ValueString(), List: m.List.ValueString(), Limit: int(m.Limit.ValueInt64())}

	today, tomorrow := mpclient.AuditDays(now, 0)
	q.From, q.To = today.AddDate(0, -1, 0), tomorrow
	if to, err := mpclient.ParseDate(m.To.ValueString()); err == nil {
		q.From, q.To = to.AddDate(0, -1, 0), to
	}
	if from, err := mpclient.ParseDate(m.From.ValueString()); err == nil {
		q.From = from
	}
	if q.From.After(q.To) {
		q.To = q.From
	}
	return q
}
