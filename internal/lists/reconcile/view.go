package reconcile

import (
	"cmp"
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// View is a list as a set of series.
type View struct {
	Series series.Set
	// Untouchable rows are sorted by identity.
	Untouchable []Untouchable
	// Err is set when a passing fault kept rows from being read as series.
	Err error
}

// View reads the whole list for someone who owns the given series, if any.
func (s *Snapshot) View(owned series.Set) View {
	view := View{Series: make(series.Set, len(s.groups))}
	for key, group := range s.groups {
		entry, isOwned := owned[key]
		if isOwned || !group.IsUntouchable() {
			view.Series[key] = series.Entry{Series: group.Series, Columns: group.ColumnsFor(entry.Columns)}
		}
		view.Untouchable = append(view.Untouchable, group.Untouchable()...)
	}

	claims := s.claims(owned)
	for key, group := range s.doubtful {
		notes := group.Untouchable()
		if entry, ok := claims[key]; ok {
			view.Series.Put(entry.Series, group.ColumnsFor(entry.Columns))
		} else if key.Kind == Ambiguous {
			notes = group.untouchableBecause("its keys cannot be matched to the feed's in exactly one way")
			view.Err = cmp.Or(view.Err, s.feeds[key.Feed].Err)
		}
		view.Untouchable = append(view.Untouchable, notes...)
	}
	slices.SortFunc(view.Untouchable, func(a, b Untouchable) int { return cmp.Compare(a.Row.Identity, b.Row.Identity) })
	return view
}

// Doubled says how to mend each of the owned series that publishes a column twice.
func (s *Snapshot) Doubled(owned series.Set) (doubled []Leftover) {
	for key, entry := range owned {
		if group := s.find(key); group.doubled() {
			doubled = append(doubled, leftoverOf(entry.Series, group, entry.Columns, nil))
		}
	}
	slices.SortFunc(doubled, func(a, b Leftover) int { return a.Series.Compare(b.Series) })
	return doubled
}
