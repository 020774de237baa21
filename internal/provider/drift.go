package provider

import (
	"context"
	"fmt"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/wording"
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
	diags.AddWarning(fmt.Sprintf("The list %q was changed outside Terraform", list), wording.Paragraphs(
		"Its latest entries in the audit log, newest first:",
		wording.Bullets(log.Entries, driftEntries, mpclient.AuditEntry.String),
		"To keep the change, put it in the configuration. To undo it, apply."))
}
