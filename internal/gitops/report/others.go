package report

import (
	"strings"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

func (l *layout) othersSection() []section {
	return newSection(page.Say("Other resources"), page.Bullets(l.plan().Others, otherPriority, describeOther))
}

func otherPriority(other tfplan.Resource) page.Priority {
	switch {
	case !other.Action.IsKnown():
		return listLost
	case other.Action == tfplan.Delete || other.Action == tfplan.Replace:
		return narrowing
	}
	return notable
}

var otherVerbs = map[tfplan.Action]string{
	tfplan.Create: "is created", tfplan.Update: "is changed", tfplan.Replace: "is destroyed and created again", tfplan.Delete: "is destroyed",
	tfplan.Forget: "is no longer managed", tfplan.ForgetAndCreate: "is created again, and the old one is left as it is",
	tfplan.Import: "is imported", tfplan.Invoke: "is run",
}

// jobs are what our own other resources do when they are created.
var jobs = map[string]string{
	"marketplace_list_ticket": ", which runs a list",
	"marketplace_feed_upload": ", which uploads data to a feed",
}

func describeOther(other tfplan.Resource) page.Phrase {
	verb := page.Say(otherVerbs[other.Action])
	if !other.Action.IsKnown() {
		verb = page.Say("gets the action {}, {}", page.Value(string(other.Action)), page.Strong("which this release does not know and may do anything").In(page.Red))
	}
	if len(other.Attributes) > 0 {
		verb = page.Say("{} in {}", verb, page.Values(other.Attributes, 5))
	}
	runs := other.Action == tfplan.Create || other.Action == tfplan.Replace || other.Action == tfplan.ForgetAndCreate || other.Action == tfplan.Invoke
	for kind, job := range jobs {
		if runs && strings.Contains("."+other.Address, "."+kind+".") {
			verb = page.Say("{}"+job, verb)
		}
	}
	return page.Say("{} {}.", page.Value(other.Address), verb)
}
