package provider

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/datasource"
	"github.com/hashicorp/terraform-plugin-framework/datasource/schema"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/attrs"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/validators"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/text/moment"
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
		MarkdownDescription: "Reads the audit log, in which the server records who ran, created or deleted a publisher list, and who added or deleted its rows.",
		Attributes: map[string]schema.Attribute{
			"from": attrs.OptionalString("The first day to include. The default is one month before `to`."+attrs.DateValues, validators.Date(), validators.NotAfter("to")),
			"to":   attrs.OptionalString("The last day to include. The default is today, in whichever time zone the server is."+attrs.DateValues, validators.Date()),
			"event_type": attrs.OptionalString("Keep only the entries of this type. The API guide names `"+strings.Join(mpclient.AuditEventTypes(), "`, `")+
				"`, which you can write in any letter case. The log has other types too, such as those for deletions. Write these exactly as its entries spell them.",
				validators.NotBlank("publisher.add_rows")),
			"limit": attrs.OptionalCount("Keep only the newest entries, up to this many. The default is to keep all.", 1),
			"list":  attrs.OptionalString("Keep only the entries that name this publisher list.", validators.ListName()),

			"entries": attrs.ComputedRecords("The entries, newest first. Each is a map from field name to value. The API guide does not say which fields there are, so they keep the server's names."),
			"truncated": schema.BoolAttribute{
				MarkdownDescription: fmt.Sprintf("Whether entries may be missing. The server gives at most %d entries for one day, and this is true if a day has reached that number.", mpclient.MaxAuditEntries),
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
		if eventType := m.EventType.ValueString(); err == nil && len(log.Entries) == 0 && eventType != "" && !mpclient.AuditEventTypes().Has(eventType) {
			resp.Diagnostics.AddAttributeWarning(path.Root("event_type"), fmt.Sprintf("No entry has the event type %q", eventType),
				fmt.Sprintf("It is none of the types that the API guide names (%s), so it may be misspelled. "+
					"To see which types the log has, read it without event_type.", strings.Join(mpclient.AuditEventTypes(), ", ")))
		}
		return "read the audit log", err
	})
}

func (m *auditLogModel) query(now time.Time) mpclient.AuditQuery {
	q := mpclient.AuditQuery{EventType: m.EventType.ValueString(), List: m.List.ValueString(), Limit: int(m.Limit.ValueInt64())}

	today, tomorrow := mpclient.AuditDays(now, 0)
	q.From, q.To = today.AddDate(0, -1, 0), tomorrow
	if to, err := moment.ParseDate(m.To.ValueString()); err == nil {
		q.From, q.To = to.AddDate(0, -1, 0), to
	}
	if from, err := moment.ParseDate(m.From.ValueString()); err == nil {
		q.From = from
	}
	if q.From.After(q.To) {
		q.To = q.From
	}
	return q
}
