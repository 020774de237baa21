package health

import (
	"cmp"
	"slices"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/series"
)

// TargetsOf returns every series of a list, and each row that cannot be read as one.
// The settled series say which the rows with ambiguous keys are.
func TargetsOf(list *publisher.Snapshot, settled series.Set) []Target {
	records := list.Records(settled)
	targets := make([]Target, len(records))
	for i, record := range records {
		targets[i] = Target{Series: record.Series, Columns: record.Cells.Columns()}
	}
	return targets
}

// Finding is a series of one list that is not live. For FeedGone it stands for all
// the list's rows of that feed, and its series has only the feed.
type Finding struct {
	Target
	*Verdict
	Rows int
}

// KeyOrPattern returns the series' text as one or the other.
func (f Finding) KeyOrPattern() (key, pattern string) {
	if f.Series.Kind == series.Pattern {
		return "", f.Series.Text
	}
	return f.Series.Text, ""
}

// FindingsOf takes the targets of one list with their verdicts. The findings go by
// feed, and the worst feed and series come first.
func FindingsOf(targets []Target, verdicts []*Verdict) []Finding {
	byFeed := map[string][]Finding{}
	for i, target := range targets {
		feed := series.Fold(target.Series.Feed)
		switch v, found := verdicts[i], byFeed[feed]; {
		case v.Status == Live:
		case v.Status != FeedGone:
			byFeed[feed] = append(found, Finding{target, v, 1})
		case len(found) == 0:
			byFeed[feed] = []Finding{{Target{Series: series.Series{Feed: target.Series.Feed}}, v, 1}}
		default:
			found[0].Rows++
		}
	}

	worstFirst := func(a, b Finding) int {
		return cmp.Or(cmp.Compare(a.Status.Rank(), b.Status.Rank()), a.Series.Compare(b.Series))
	}
	var feeds [][]Finding
	for _, found := range byFeed {
		slices.SortFunc(found, worstFirst)
		feeds = append(feeds, found)
	}
	slices.SortFunc(feeds, func(a, b []Finding) int { return worstFirst(a[0], b[0]) })
	return slices.Concat(feeds...)
}

// CountChecked counts the distinct series whose health is known.
func CountChecked(targets []Target, verdicts []*Verdict) int {
	known := map[series.Key]bool{}
	for i, target := range targets {
		if verdicts[i].Status != Unknown {
			known[target.Series.Key()] = true
		}
	}
	return len(known)
}
