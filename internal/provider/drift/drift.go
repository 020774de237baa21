// Package drift tells a plan who has changed a list outside Terraform.
package drift

import (
	"context"
	"sync"
	"time"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/lists/contract"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/wording"
)

const (
	lookBackDays  = 30
	quotedEntries = 5
	timeLimit     = 15 * time.Second
)

// Reporter says each thing once for each list. It is safe for concurrent use.
type Reporter struct {
	client         *mpclient.Client
	reported, gone sync.Map
}

// NewReporter returns a reporter that has said nothing yet.
func NewReporter(client *mpclient.Client) *Reporter { return &Reporter{client: client} }

// Report quotes the list's latest audit-log entries. The log is a courtesy: if it
// cannot be had, the plan goes on without a word.
func (r *Reporter) Report(ctx context.Context, diags *diag.Diagnostics, list string) {
	if _, done := r.reported.LoadOrStore(list, true); done {
		return
	}
	ctx, cancel := context.WithTimeout(ctx, timeLimit)
	defer cancel()

	from, to := mpclient.AuditDays(time.Now(), lookBackDays)
	log, err := r.client.AuditLog(ctx, mpclient.AuditQuery{From: from, To: to, List: list, Limit: quotedEntries})
	if err != nil || len(log.Entries) == 0 {
		return
	}
	diags.AddWarning(contract.EditedSummary.For(list), wording.Paragraphs(
		"Its latest entries in the audit log, newest first:",
		wording.Bullets(log.Entries, quotedEntries, mpclient.AuditEntry.String),
		wording.KeepAnEdit))
}

// ReportGone says that a whole list is gone, for resources whose own drift does not show that.
func (r *Reporter) ReportGone(diags *diag.Diagnostics, list string) {
	if _, done := r.gone.LoadOrStore(list, true); !done {
		diags.AddWarning(contract.ListGoneSummary.For(list),
			"The server has no list of that name, so its rows are gone too. If nobody deleted it, check the endpoint and the account.")
	}
}
