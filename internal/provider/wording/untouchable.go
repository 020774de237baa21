package wording

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/lists/contract"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/series"
)

// WarnUntouchable names the rows that are never removed or rewritten.
func WarnUntouchable(diags *diag.Diagnostics, list string, rows []reconcile.Untouchable) {
	if len(rows) == 0 {
		return
	}
	var naming string
	if slices.ContainsFunc(rows, hasSeveralKeyValues) {
		naming = `To have Terraform manage a row whose keys could be divided in two ways, name it in the sheet or in rows, with ";" between its key values. ` +
			`For the keys "Washington, DC,US", you would add the key "Washington, DC;US", with the same columns.`
	}
	diags.AddWarning(contract.LeftAloneSummary.For(list), Paragraphs(
		"Terraform cannot tell exactly which key or pattern these rows stand for, so it never removes or rewrites them:",
		Bullets(rows, MaxDiagnostics, func(u reconcile.Untouchable) string {
			return fmt.Sprintf("%s, identity %q: %s", describeRow(u.Row), u.Row.Identity, u.Reason)
		}),
		naming,
		"If a row is not wanted, delete it in the web interface."))
}

// NameUntouchable gives a line for each of the first rows. It goes by neither identity
// nor order, which the server may change while the rows stay as they are.
func NameUntouchable(rows []reconcile.Untouchable) []string {
	lines := make([]string, len(rows))
	for i, u := range rows {
		lines[i] = describeRow(u.Row) + ": " + u.Reason
	}
	if slices.Sort(lines); len(lines) > MaxDiagnostics {
		return append(lines[:MaxDiagnostics], fmt.Sprintf("and %d more", len(lines)-MaxDiagnostics))
	}
	return lines
}

func hasSeveralKeyValues(u reconcile.Untouchable) bool {
	return len(u.Row.KeysMap) > 1 || strings.ContainsAny(u.Row.Keys, ",;")
}

func describeRow(row series.Row) string {
	var selects string
	switch {
	case len(row.KeysMap) > 0:
		selects = "keys " + strings.TrimPrefix(fmt.Sprintf("%q, ", row.KeysMap), "map")
	case row.Keys != "":
		selects = fmt.Sprintf("keys %q, ", row.Keys)
	case row.Pattern != "":
		selects = fmt.Sprintf("pattern %q, ", row.Pattern)
	}
	return fmt.Sprintf("feed %q, %scolumns %q", row.Feed, selects, row.Columns)
}
