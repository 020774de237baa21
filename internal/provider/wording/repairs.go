package wording

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/lists/contract"
	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/text/plaintext"
)

// reportJournal quotes all that an apply has taken and not put back, because
// Terraform drops the private state of a resource that it taints.
func reportJournal(diags *diag.Diagnostics, list string, journal reconcile.Journal, verified bool, backupFile string) {
	lacking := journal.Lacking()
	if len(lacking) == 0 && journal.Unread == nil {
		return
	}
	lead, limit := "The apply removed these columns or fields, which were meant to stay, and has not put them back:", len(lacking)
	if !verified {
		lead, limit = "The list could not be read after the last write, which may have removed these columns or fields:", maxManualSteps
	}
	if len(lacking) == 0 {
		lead = "The list could not be read after a deletion, so it is not known whether other rows went with it."
	}
	diags.AddError(fmt.Sprintf("The list %q has repairs pending", list), Paragraphs(
		lead, Bullets(lacking, limit, reconcile.Record.String),
		"Apply again to put back what is missing. Until then, pending_repairs names the series. "+
			"If the server will not take them, enter them in the web interface, or take that series or column out of the sheet or the configuration. "+
			"The next apply tries once more, and then gives up what the configuration does not want, with a warning that quotes it.",
		NameBackup(backupFile)))
}

// warnGivenUp quotes all of it, as this is its last record.
func warnGivenUp(diags *diag.Diagnostics, list string, givenUp []publisher.GivenUp) {
	if len(givenUp) > 0 {
		diags.AddWarning(fmt.Sprintf("Repairs of the list %q were given up", list), Paragraphs(
			"An earlier apply removed these columns or fields. The server will not take them back, and the configuration does not have them:",
			Bullets(givenUp, len(givenUp), func(g publisher.GivenUp) string { return fmt.Sprintf("%s (%v)", g.Record, g.Err) }),
			"If any of them is still needed, enter it in the web interface."))
	}
}

// WarnPending tells a plan what its change of pending_repairs stands for.
func WarnPending(diags *diag.Diagnostics, list string, journal reconcile.Journal) {
	if journal.IsEmpty() {
		return
	}
	summary := contract.PendingRepairsSummary.For(list)
	if journal.Unread != nil {
		diags.AddWarning(summary, "The list has been missing since that apply deleted a row. "+
			"To make it again, with the rows that it held, run the command that marketplace plan gives, or terraform apply.")
		return
	}
	diags.AddWarning(summary, Paragraphs("The next apply repairs these series:", Bullets(journal.Owed, MaxDiagnostics, reconcile.Record.String)))
}

// WarnDoubled names the series that publish a column twice, which no diff shows.
func WarnDoubled(diags *diag.Diagnostics, list string, doubled []reconcile.Leftover) {
	if len(doubled) > 0 {
		diags.AddWarning(contract.DoubledSummary.For(list), Paragraphs(
			"Each of these series has a column in more than one row, so its values appear twice in the list's output. To correct that, do this in the web interface:",
			Bullets(doubled, maxManualSteps, reconcile.Leftover.String)))
	}
}

// NameBackup says where a list was saved. It is empty if there is no such file.
func NameBackup(file string) string {
	if file == "" {
		return ""
	}
	return Paragraphs("The list was saved first. Should you need it, this command puts back the rows and mappings that the list has lost since, also those that this apply removed on purpose:",
		"  "+plaintext.Command("marketplace restore", file))
}
