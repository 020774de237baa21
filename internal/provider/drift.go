package provider

import (
	"context"
	"fmt"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/publisher"
)

const (
	driftLookBack   = 30 // days
	driftEntries    = 5
	driftAuditLimit = 15 * time.Second
)

// reportDrift quotes the list's latest audit-log entries, once in a run. The log
// is a courtesy: if it cannot be had, the plan goes on without a word.
func (d *providerData) reportDrift(ctx context.Context, diags *diag.Diagnostics, list string) {
	if d.claims.make(driftReported, driftReported, list, "") {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, driftAuditLimit)
	defer cancel()

	from, to := mpclient.AuditDays(time.Now(), driftLookBack)
	log, err := d.client.AuditLog(ctx, mpclient.AuditQuery{From: from, To: to, List: list, Limit: driftEntries})
	if err != nil || len(log.Entries) == 0 {
		return
	}
	diags.AddWarning(fmt.Sprintf("The list %q was changed outside Terraform", list), paragraphs(
		"Its latest entries in the audit log, newest first:",
		bullets(log.Entries, driftEntries, mpclient.AuditEntry.String),
		"To keep the change, put it in the configuration. To undo it, apply."))
}

func warnUntouchable(diags *diag.Diagnostics, list string, rows []publisher.Untouchable) {
	if len(rows) == 0 {
		return
	}
	diags.AddWarning(fmt.Sprintf("The list %q has rows that Terraform leaves alone", list), paragraphs(
		"These rows cannot be read as exactly one series, so they are never removed or rewritten:",
		bullets(rows, maxDiagnostics, func(u publisher.Untouchable) string {
			return fmt.Sprintf("identity %q of feed %q: %s", u.Row.Identity, u.Row.Feed, u.Reason)
		}),
		"If they are not wanted, delete them in the web interface."))
}
