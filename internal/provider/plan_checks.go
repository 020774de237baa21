package provider

import (
	"fmt"

	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/publisher"
)

// reportFindings turns what the catalog found in a plan into diagnostics. at
// says on which attribute each belongs.
func reportFindings(diags *diag.Diagnostics, findings []publisher.Finding, at func(publisher.Finding) path.Path) {
	var mistakes, doubts []publisher.Finding
	for _, finding := range findings {
		if finding.Problem.Certain() {
			mistakes = append(mistakes, finding)
		} else {
			doubts = append(doubts, finding)
		}
	}
	reportEach(diags, mistakes, func(f publisher.Finding) diag.Diagnostic {
		summary, detail := describeFinding(f)
		return diag.NewAttributeErrorDiagnostic(at(f), summary, detail)
	})
	reportEach(diags, doubts, func(f publisher.Finding) diag.Diagnostic {
		summary, detail := describeFinding(f)
		return diag.NewAttributeWarningDiagnostic(at(f), summary, detail)
	})
}

func describeFinding(f publisher.Finding) (summary, detail string) {
	var next string
	switch f.Problem {
	case publisher.UnknownFeed:
		summary, next = "Unknown feed", "Correct the name, or have the user subscribed. The marketplace_feeds data source lists the feeds."
	case publisher.WrongKeys:
		summary, next = "Wrong keys for "+f.Series.Feed, "The marketplace_keys data source lists a feed's keys."
	case publisher.UnknownColumn:
		summary, next = "Unknown column", fmt.Sprintf("Correct the columns of %s.", f.Series)
	case publisher.AbsentKey:
		summary, next = "Unknown key "+f.Series.String(), "The row will be sent all the same, and publishes nothing until the feed has the key. If that is not meant, correct it."
	case publisher.BadPattern:
		summary, next = "Doubtful pattern", "The row will be sent as written."
	case publisher.NotChecked:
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

func narrows(change publisher.Change) bool { return !change.To.Covers(change.From) }
