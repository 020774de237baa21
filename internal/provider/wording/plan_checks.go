package wording

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// ReportFindings turns what the catalog found in a plan into diagnostics. at
// says on which attribute each belongs.
func ReportFindings(diags *diag.Diagnostics, findings []catalog.Finding, at func(catalog.Finding) path.Path) {
	var mistakes, doubts []catalog.Finding
	for _, finding := range findings {
		if finding.Problem.Certain() {
			mistakes = append(mistakes, finding)
		} else {
			doubts = append(doubts, finding)
		}
	}
	ReportEach(diags, mistakes, func(f catalog.Finding) diag.Diagnostic {
		summary, detail := describeFinding(f)
		return diag.NewAttributeErrorDiagnostic(at(f), summary, detail)
	})
	ReportEach(diags, doubts, func(f catalog.Finding) diag.Diagnostic {
		summary, detail := describeFinding(f)
		return diag.NewAttributeWarningDiagnostic(at(f), summary, detail)
	})
}

func describeFinding(f catalog.Finding) (summary, detail string) {
	var next string
	switch f.Problem {
	case catalog.UnknownFeed:
		summary, next = "Unknown feed", Paragraphs("Correct the name, or get a subscription to the feed.", nameFeeds(f.Err))
	case catalog.WrongKeys:
		key := "the key"
		if f.Series.Text != "" { // a row resource with wrong key names has none
			key = f.Series.String()
		}
		summary, next = "Wrong keys for "+f.Series.Feed, "Correct "+key+". Look it up in the web interface, or with the marketplace_keys data source."
	case catalog.UnknownColumn:
		summary, next = "Unknown column", fmt.Sprintf("Correct the columns of %s.", f.Series)
	case catalog.AbsentKey:
		summary, next = "Unknown key "+f.Series.String(), "The row will be sent all the same, and publishes nothing until the feed has the key. If that is not meant, correct it."
	case catalog.BadPattern:
		summary, next = "Doubtful pattern", "The row will be sent as written."
	case catalog.NotChecked:
		summary, next = "Rows of "+f.Series.Feed+" were not checked", Paragraphs("The plan goes on, and a mistake in them would show only in the apply.", advice(f.Err))
	}
	if f.Problem.Certain() {
		next = Paragraphs(next, "If you are sure that this check is wrong, set validate_on_plan = false in "+providerBlock+".")
	}
	return summary, Paragraphs(Sentence(f.Err), next)
}

func nameFeeds(err error) string {
	const most = 20
	unknown, ok := errors.AsType[*catalog.UnknownFeedError](err)
	if !ok {
		return ""
	}
	return Paragraphs("The account has these feeds:", Bullets(slices.Sorted(slices.Values(unknown.Subscribed)), most, func(name string) string { return name }))
}

// WarnNoRoute tells a plan ahead that its apply will need a hand.
// steps, if there are any, say what to do in the web interface.
func WarnNoRoute(diags *diag.Diagnostics, route mpclient.Route, name, what string, steps ...string) {
	if route == mpclient.NoRoute {
		diags.AddWarning("The apply cannot "+what, Paragraphs(fmt.Sprintf(
			`The provider's routes.%s is "none", so the apply will make its additions and then fail at this. `+
				"Make the change in the web interface first, and the plan will no longer show it.", name), Paragraphs(steps...)))
	}
}

// WarnBareRows names the fields that new series will lack, unlike the list's other rows of their feed.
func WarnBareRows(diags *diag.Diagnostics, list, feed string, fields []string, added []series.Series) {
	if len(fields) == 0 {
		return
	}
	names := strings.Join(fields, " and ")
	diags.AddWarning(fmt.Sprintf("New rows of the list %q get no %s", list, names), Paragraphs(
		fmt.Sprintf("Every row of %s in this list has %s, which the configuration cannot give. Whatever relies on that, such as a mapping, will miss these series:", feed, names),
		Bullets(added, MaxDiagnostics, series.Series.String),
		fmt.Sprintf("After the apply, enter %s for them in the web interface. Later applies keep it.", names)))
}
