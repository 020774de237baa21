package report

import (
	"slices"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/words"
)

// Facts are what the server can add to a plan. None enters the fingerprint.
type Facts struct {
	// Account is the one that was asked, if any was.
	Account Account
	// Matches are of the patterns that are added or removed.
	Matches map[Subject]Match
	// Health is of the keys that are added or removed. Skipped counts those beyond the limit.
	Health  map[Subject]*health.Verdict
	Skipped int
	// Edits are the latest changes to each list that was edited elsewhere, newest first.
	Edits map[tfplan.ListID][]mpclient.AuditChange
	// Existing holds the lists that are to be created, but exist.
	Existing map[tfplan.ListID]bool
}

// Subject is a series that is added or removed, in whatever lists of one account.
type Subject struct {
	account, columns string
	series           series.Key
}

// subjectOf is false for any other change, and for one that may not be shown.
func subjectOf(list tfplan.List, c tfplan.Change) (Subject, bool) {
	if c.Effect != tfplan.Addition && c.Effect != tfplan.Removal || c.Sensitive >= tfplan.Keys {
		return Subject{}, false
	}
	s := Subject{account: list.Account, series: c.Series.Key()}
	if s.series.Kind == series.Keyed {
		s.columns = c.From.Union(c.To).String()
	}
	return s, true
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

func (f Facts) patternBullets(list tfplan.List) page.Group {
	matched := filter(list.Changes, func(c tfplan.Change) bool {
		if c.Series.Kind != series.Pattern {
			return false
		}
		subject, _ := subjectOf(list, c)
		_, ok := f.Matches[subject]
		return ok
	})
	g := newBullets(matched, notable, func(c tfplan.Change) page.Phrase {
		subject, _ := subjectOf(list, c)
		return page.Say("{} in {} {}", page.Value(c.Series.Text), page.Value(c.Series.Feed), describeMatch(f.Matches[subject]))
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
		return page.Say("matches at least "+words.Counted(m.Count, "key")+": {}.", page.Enumerate(page.Each(m.Examples, page.Value), m.Count))
	}
	return page.Say("matches "+words.Counted(m.Count, "key")+": {}.", page.Enumerate(page.Each(m.Examples, page.Value), m.Count))
}

func (f Facts) editorBullets(list tfplan.List) page.Group {
	g := newBullets(f.Edits[list.ID()], notable, func(e mpclient.AuditChange) page.Phrase { return describeEntry(list, e) })
	g.Caption = page.Say("Who changed this list last, by the audit log:")
	return g
}

// lastEditorBullets has one entry for each list. It passes over our own applies if it can.
func (f Facts) lastEditorBullets(lists []tfplan.List) page.Group {
	logged := filter(lists, func(list tfplan.List) bool { return len(f.Edits[list.ID()]) > 0 })
	g := newBullets(logged, ordinary, func(list tfplan.List) page.Phrase {
		entries := f.Edits[list.ID()]
		last := slices.IndexFunc(entries, func(e mpclient.AuditChange) bool { return series.Fold(e.Who) != series.Fold(f.Account.Username) })
		return page.Say("{}: {}", listName(list), describeEntry(list, entries[max(last, 0)]))
	})
	g.Caption = page.Say("Who edited last, by the audit log:")
	return g
}

func describeEntry(list tfplan.List, e mpclient.AuditChange) page.Phrase {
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
}
