package report

import (
	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// Facts are what the server can add to a plan.
type Facts struct {
	// Matches are by pattern.
	Matches map[series.Key]Match
	// Edits are the latest changes to each list that was edited elsewhere, newest first.
	Edits map[string][]mpclient.AuditChange
	// Existing holds the lists that are to be created, but exist.
	Existing map[string]bool
}

// Match is what a pattern takes in today.
type Match struct {
	Count int
	// Examples are the first few keys.
	Examples []string
	// Partial says that the feed has more keys than were looked at.
	Partial bool
	// Unreadable says that the pattern is none in the dialect that we assume.
	Unreadable bool
}

// isLookedUp reports whether a change adds or removes a pattern that may be shown.
func isLookedUp(c tfplan.Change) bool {
	return c.Series.Kind == series.Pattern && (c.Effect == tfplan.Addition || c.Effect == tfplan.Removal) && c.Sensitive < tfplan.Keys
}

func patternBullets(list tfplan.List, facts Facts) page.Group {
	var patterns []series.Series
	for _, c := range list.Changes {
		if !isLookedUp(c) {
			continue
		}
		if _, ok := facts.Matches[c.Series.Key()]; ok {
			patterns = append(patterns, c.Series)
		}
	}
	g := newBullets(patterns, notable, func(s series.Series) page.Phrase {
		return page.Say("{} in {} {}", page.Value(s.Text), page.Value(s.Feed), describeMatch(facts.Matches[s.Key()]))
	})
	g.Caption = page.Say("What the patterns match today, assuming that the server reads each as a regular expression for a whole key:")
	return g
}

func describeMatch(m Match) page.Phrase {
	switch {
	case m.Unreadable:
		return page.Say("cannot be read as one here, so its keys are not known.")
	case m.Count == 0 && m.Partial:
		return page.Say("matches none of the keys that were looked at, but the feed has more.")
	case m.Count == 0:
		return page.Strong("matches no key.").In(page.Yellow)
	case m.Partial:
		return page.Say("matches at least "+page.Counted(m.Count, "key")+": {}.", page.Enumerate(page.Each(m.Examples, page.Value), m.Count))
	}
	return page.Say("matches "+page.Counted(m.Count, "key")+": {}.", page.Enumerate(page.Each(m.Examples, page.Value), m.Count))
}

func editorBullets(list tfplan.List, facts Facts) page.Group {
	g := newBullets(facts.Edits[list.Name], notable, func(e mpclient.AuditChange) page.Phrase {
		entry := page.Say("At an unknown time")
		if !e.When.IsZero() {
			entry = page.Say(e.When.UTC().Format("2006-01-02 15:04 UTC"))
		}
		if e.Who != "" {
			entry = page.Say("{}, {}", entry, page.Value(e.Who))
		}
		// The log may quote what the plan hides.
		if e.What != "" && !list.HoldsSecrets {
			entry = page.Say("{}: {}", entry, page.Value(e.What))
		}
		return entry
	})
	g.Caption = page.Say("Who changed this list last, by the audit log:")
	return g
}
