package provider

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-marketplace/internal/catalog"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// reportFindings turns what the catalog found in a plan into diagnostics. at
// says on which attribute each belongs.
func reportFindings(diags *diag.Diagnostics, findings []catalog.Finding, at func(catalog.Finding) path.Path) {
	var mistakes, doubts []catalog.Finding
	for _, finding := range findings {
		if finding.Problem.Certain() {
			mistakes = append(mistakes, finding)
		} else {
			doubts = append(doubts, finding)
		}
	}
	reportEach(diags, mistakes, func(f catalog.Finding) diag.Diagnostic {
		summary, detail := describeFinding(f)
		return diag.NewAttributeErrorDiagnostic(at(f), summary, detail)
	})
	reportEach(diags, doubts, func(f catalog.Finding) diag.Diagnostic {
		summary, detail := describeFinding(f)
		return diag.NewAttributeWarningDiagnostic(at(f), summary, detail)
	})
}

func describeFinding(f catalog.Finding) (summary, detail string) {
	var next string
	switch f.Problem {
	case catalog.UnknownFeed:
		summary, next = "Unknown feed", "Correct the name, or have the user subscribed. The marketplace_feeds data source lists the feeds."
	case catalog.WrongKeys:
		summary, next = "Wrong keys for "+f.Series.Feed, "The marketplace_keys data source lists a feed's keys."
	case catalog.UnknownColumn:
		summary, next = "Unknown column", fmt.Sprintf("Correct the columns of %s.", f.Series)
	case catalog.AbsentKey:
		summary, next = "Unknown key "+f.Series.String(), "The row will be sent all the same, and publishes nothing until the feed has the key. If that is not meant, correct it."
	case catalog.BadPattern:
		summary, next = "Doubtful pattern", "The row will be sent as written."
	case catalog.NotChecked:
		summary, next = "Rows of "+f.Series.Feed+" were not checked", paragraphs("The plan goes on, and a mistake in them would show at apply.", advice(f.Err))
	}
	return summary, paragraphs(sentence(f.Err), next)
}

// warnNoRoute tells a plan ahead that its apply will need a hand.
func warnNoRoute(diags *diag.Diagnostics, route mpclient.Route, name, what string) {
	if route == mpclient.NoRoute {
		diags.AddWarning("The apply cannot "+what, fmt.Sprintf(
			`The provider's routes.%s is "none", so the apply will make its additions and then fail at this. `+
				"Make the change in the web interface first, and it leaves the plan.", name))
	}
}

func narrows(change series.Change) bool { return !change.To.Covers(change.From) }
