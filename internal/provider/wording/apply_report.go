package wording

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/words"
)

// maxManualSteps bounds a list of things to do by hand. The next plan shows the rest.
const maxManualSteps = 100

// ReportResult turns the outcome of a change to a list's rows into diagnostics.
// at says where a series stands in the configuration.
func ReportResult(diags *diag.Diagnostics, list string, result publisher.Result, at func(series.Series) path.Path) {
	changing := fmt.Sprintf("change the rows of the list %q", list)
	switch loss, isLoss := errors.AsType[*publisher.LossError](result.Err); {
	case isLoss:
		diags.AddError("Cannot "+changing, ExplainLoss(loss, "delete_row", result.BackupFile))
	case errors.Is(result.Err, reconcile.ErrTookMore):
		diags.AddError("Cannot "+changing, "The apply stopped, because deleting another row removed more than that row. The error of that row says what to do.")
	case errors.Is(result.Err, mpclient.ErrListMissing):
		diags.AddError("Cannot "+changing, Paragraphs(Explain(result.Err),
			"If this configuration has only row resources on the list, nothing creates it: make it in the web interface, or take those out.", stateAfter(result)))
	case result.Err != nil:
		diags.AddError("Cannot "+changing, Paragraphs(Explain(result.Err), stateAfter(result)))
	}

	ReportEach(diags, result.Failed, func(failed reconcile.RowError) diag.Diagnostic {
		return diag.NewAttributeErrorDiagnostic(at(failed.Series),
			fmt.Sprintf("Cannot put %s in the list %q", failed.Series, list),
			Paragraphs(Sentence(failed.Err), rowAdvice(list, failed), ifExpired(failed, result.Snapshot)))
	})
	if result.NotTried > 0 {
		diags.AddError("Not tried: "+words.Counted(result.NotTried, "more row"),
			fmt.Sprintf("So many rows of the list %q were refused that the rest were not sent. Correct the rows that the other errors name, and apply again.", list))
	}
	if result.HeldBack > 0 {
		diags.AddError("Removals were held back", fmt.Sprintf(
			"The list %q keeps %d series that the plan removes. A new row could not be added, and it may be meant to take their place. Correct that row, and apply again.",
			list, result.HeldBack))
	}

	if len(result.Leftovers) > 0 {
		diags.AddError(fmt.Sprintf("Cannot remove rows from the list %q", list),
			ExplainWithManualSteps(result.RemoveErr, "delete_row", result.BackupFile, Bullets(result.Leftovers, maxManualSteps, reconcile.Leftover.String)))
	}
	reportJournal(diags, list, result.Journal, !result.Unverified && result.Snapshot != nil, result.BackupFile)
	warnGivenUp(diags, list, result.GivenUp)
	WarnDoubled(diags, list, result.Duplicates)
	WarnUntouchable(diags, list, result.Untouchable)
}

// WarnRepeated says what to check after writes that were sent twice.
func WarnRepeated(diags *diag.Diagnostics, list string, writes []publisher.Repeated) {
	for _, write := range writes {
		diags.AddWarning(fmt.Sprintf("A request to the list %q was sent twice", list), write.String())
	}
}

func stateAfter(result publisher.Result) string {
	switch {
	case result.Unverified:
		return "The last write could not be read back. The next plan reads the list again, and the next apply does what is left."
	case result.Wrote:
		return "The state holds what this apply has changed so far. The next apply does what is left."
	}
	return ""
}

func rowAdvice(list string, failed reconcile.RowError) string {
	switch err := failed.Err; {
	case errors.Is(err, reconcile.ErrExists):
		return Paragraphs("Terraform does not take over a row unless you import it. If another marketplace_list_row manages the series, take this one out. Otherwise import it:",
			ImportBlock(failed.Series.ID(list)))
	case errors.Is(err, reconcile.ErrFieldsLost):
		return "Enter these fields for the row again in the web interface."
	case errors.Is(err, reconcile.ErrFieldsKept), errors.Is(err, reconcile.ErrUntouchable), errors.Is(err, reconcile.ErrUnsettled), errors.Is(err, reconcile.ErrCannotPutBack):
		return "Give this series its planned columns in the web interface. After that, the plan no longer shows the change."
	case errors.Is(err, reconcile.ErrDropped):
		return "Check the feed, keys and columns, and that the user subscribes to the feed. Then apply again."
	case errors.Is(err, reconcile.ErrRejected) && mpclient.IsTransient(err):
		return "The server may be failing, or may fail on this row. Check the feed, keys and columns, and apply again later."
	case errors.Is(err, reconcile.ErrRejected):
		return "Check the feed, keys and columns. The status can also mean a missing subscription, or credentials that may not write. Then apply again."
	case advice(err) != "":
		return advice(err)
	}
	return "Correct the row, and apply again."
}

// ifExpired is for a series that the list holds and the server no longer takes. Nothing
// in its row can be corrected.
func ifExpired(failed reconcile.RowError, list *publisher.Snapshot) string {
	isRefused := errors.Is(failed.Err, reconcile.ErrRejected) || errors.Is(failed.Err, reconcile.ErrDropped)
	if !isRefused || list == nil || len(list.Find(failed.Series).Rows) == 0 {
		return ""
	}
	return "If its key has left the feed, take the series out of the sheet or the configuration, or change its columns in the web interface."
}

// ExplainWithManualSteps is for a write by an assumed route that failed. steps are what a
// person can do instead.
func ExplainWithManualSteps(err error, route, backupFile, steps string) string {
	byHand := Paragraphs("To finish by hand, do this in the web interface, and then plan again:", steps)
	switch {
	case errors.Is(err, mpclient.ErrReadOnly), errors.Is(err, publisher.ErrNoBackup), mpclient.IsCancelled(err):
		return Explain(err)
	case errors.Is(err, mpclient.ErrNoRoute):
		return Paragraphs(fmt.Sprintf(`The provider's routes.%s is "none", so nothing was sent.`, route), byHand)
	case publisher.IsUnsupported(err):
		return Paragraphs(Sentence(err),
			"The API guide documents no route for this, and the server does not seem to have the one that was tried. If you learn the real one, give it as routes."+route+" in "+providerBlock+":",
			routeLine(route, "METHOD /path"), `If there is none, write "none" as its value, and the plan will warn you before the apply.`, byHand)
	}
	if errors.Is(err, reconcile.ErrTookMore) {
		return Paragraphs(Sentence(err), NameBackup(backupFile), unsafeRoute(route), byHand)
	}
	if loss, ok := errors.AsType[*publisher.LossError](err); ok {
		return Paragraphs(ExplainLoss(loss, route, backupFile), byHand)
	}
	return Paragraphs(Explain(err), byHand)
}

// ExplainLoss says what a write by an assumed route has taken with it.
func ExplainLoss(loss *publisher.LossError, route, backupFile string) string {
	text := Paragraphs(Sentence(loss), NameLostSeries(loss.Lost))
	if lost := QuoteLostParts(nil, loss.Attachments); lost != "" {
		text = Paragraphs(text, "Enter these again in the web interface:", lost)
	}
	return Paragraphs(text, NameBackup(backupFile), unsafeRoute(route))
}

// NameLostSeries lists what went with a write. A colleague's removal at the same
// moment can look the same, and only a person can tell.
func NameLostSeries(lost []series.Series) string {
	if len(lost) == 0 {
		return ""
	}
	return Paragraphs("These series were removed too. If someone removed one of them on purpose at that very moment, remove it again:",
		Bullets(lost, MaxDiagnostics, series.Series.String))
}

func unsafeRoute(route string) string {
	return Paragraphs("This route is not safe on this server. Make such changes in the web interface, and turn the route off in "+providerBlock+":", routeLine(route, "none"))
}

// QuoteLostParts quotes rows and attachments that are gone. It quotes them all, as
// this may be the only record of them.
func QuoteLostParts(rows []mpclient.Row, attachments map[string]string) string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(attachments)) {
		parts = append(parts, name+": "+attachments[name])
	}
	for _, row := range rows {
		parts = append(parts, row.String())
	}
	return Bullets(parts, len(parts), func(part string) string { return part })
}
