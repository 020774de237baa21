package reconcile

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/series"
)

// Snapshot is one read of a list, with its rows grouped by series. It never
// changes once made, so callers can share it.
type Snapshot struct {
	served   []series.Row
	settings map[string]string
	feeds    map[string]KeyNames
	// groups holds the rows that are certain to be one series, and doubtful the rest.
	groups, doubtful map[series.Key]*Group
}

// KeyNames are those of a feed. Err is a passing fault that kept them unknown.
type KeyNames struct {
	Names []string
	Err   error
}

// NewSnapshot groups rows. feeds holds, by folded name, the feeds of the rows for
// which NeedsKeyNames is true. settings serve only to make a lost list again.
func NewSnapshot(rows []series.Row, feeds map[string]KeyNames, settings map[string]string) *Snapshot {
	s := &Snapshot{
		served: rows, settings: settings, feeds: feeds,
		groups: make(map[series.Key]*Group, len(rows)), doubtful: map[series.Key]*Group{},
	}
	owners := make(map[string]*Group, len(rows))
	for _, row := range rows {
		group := s.place(row)
		if other, ok := owners[row.Identity]; ok && other != group {
			const reason = "rows of different series share its identity"
			other.whyUntouchable, group.whyUntouchable = cmp.Or(other.whyUntouchable, reason), cmp.Or(group.whyUntouchable, reason)
		}
		owners[row.Identity] = group
	}
	for _, group := range s.all {
		slices.SortStableFunc(group.Rows, func(a, b series.Row) int { return cmp.Compare(a.Identity, b.Identity) })
	}
	return s
}

// place files a row under its series, and returns its group.
func (s *Snapshot) place(row series.Row) *Group {
	var keyNames []string
	if len(s.feeds) > 0 {
		keyNames = s.feeds[series.Fold(row.Feed)].Names
	}
	name := seriesOf(row, keyNames)
	groups, key := s.groups, name.Key()
	if name.Kind == Ambiguous || name.Kind == Unreadable {
		groups = s.doubtful
	}
	group := groups[key]
	if group == nil {
		group = &Group{Series: name}
		groups[key] = group
	}
	if name.Compare(group.Series) < 0 {
		group.Series = name // the same spelling in whatever order rows come
	}

	otherTSID := func(other series.Row) bool { return other.TSID != "" && other.TSID != row.TSID }
	switch {
	case name.Kind == Unreadable:
		group.whyUntouchable = whyUnreadable(row)
	case row.Identity == "":
		group.whyUntouchable = "it has no identity"
	case name.Kind != series.Pattern && row.TSID != "" && slices.ContainsFunc(group.Rows, otherTSID):
		group.whyUntouchable = "a row with the same keys has another tsid"
	}
	group.Rows = append(group.Rows, row)
	return group
}

func (s *Snapshot) all(yield func(series.Key, *Group) bool) {
	for _, groups := range []map[series.Key]*Group{s.groups, s.doubtful} {
		for key, group := range groups {
			if !yield(key, group) {
				return
			}
		}
	}
}

// SeriesCount counts the series that can be read.
func (s *Snapshot) SeriesCount() int { return len(s.groups) }

// Incomplete returns a passing fault that kept rows from being read as series.
// Such rows could not be put back, so nothing that might take them may be sent.
func (s *Snapshot) Incomplete() error {
	for _, feed := range slices.Sorted(maps.Keys(s.feeds)) {
		if err := s.feeds[feed].Err; err != nil {
			return err
		}
	}
	return nil
}

// Find returns the rows of a series, or else ambiguous ones that read as it.
func (s *Snapshot) Find(name series.Series) Group { return s.find(name.Key()) }

func (s *Snapshot) find(key series.Key) Group {
	if group := cmp.Or(s.groups[key], s.doubtful[key]); group != nil {
		return *group
	}
	if key.Kind == Ambiguous { // as a journal has it, from a read without the feed's key names
		row := series.Row{Type: series.TypeTS, Feed: key.Feed, Keys: key.Text, Columns: "any"}
		if group := s.groups[seriesOf(row, s.feeds[key.Feed].Names).Key()]; group != nil {
			return *group
		}
	}
	if key.Kind != series.Keyed || len(s.doubtful) == 0 {
		return Group{}
	}
	spellings := []string{key.Text}
	if values, err := series.SplitEscaped(key.Text); err == nil {
		spellings = append(spellings, strings.Join(values, ";"), strings.Join(values, ","), joinSorted(values))
	}
	for _, text := range spellings {
		if group := s.doubtful[series.Key{Feed: key.Feed, Kind: Ambiguous, Text: text}]; group != nil {
			return *group
		}
	}
	return Group{}
}

// FindIdentity returns the series that holds the row with an identity.
func (s *Snapshot) FindIdentity(identity string) (series.Series, bool) {
	for _, group := range s.groups {
		if slices.Contains(group.Identities(), identity) {
			return group.Series, true
		}
	}
	return series.Series{}, false
}

// RowsOutside returns the rows that belong to none of the given series.
func (s *Snapshot) RowsOutside(owned series.Set) []series.Row {
	inside := map[string]bool{}
	for key := range owned {
		for _, identity := range s.find(key).Identities() {
			inside[identity] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(s.served), func(row series.Row) bool { return inside[row.Identity] })
}

// claims says, by their key, which of the owned series the ambiguous groups are.
func (s *Snapshot) claims(owned ...series.Set) map[series.Key]series.Entry {
	claims := map[series.Key]series.Entry{}
	if len(s.doubtful) == 0 {
		return claims
	}
	for _, set := range owned {
		for key, entry := range set {
			if group := s.find(key); group.Series.Kind == Ambiguous {
				claims[group.Series.Key()] = entry
			}
		}
	}
	return claims
}

// Records returns all the cells of the list, sorted by series. The owned series
// say which the ambiguous rows are.
func (s *Snapshot) Records(owned ...series.Set) []Record {
	claims := s.claims(owned...)
	records := make([]Record, 0, len(s.groups)+len(s.doubtful))
	for key, group := range s.all {
		record := Record{Series: group.Series, Cells: group.cells()}
		if entry, ok := claims[key]; ok {
			record.Series = spelledAsServed(entry.Series, group.Series)
		}
		records = append(records, record)
	}
	sortRecords(records)
	return records
}

// sameCells reports whether two reads show the same list, identities aside.
func (s *Snapshot) sameCells(other *Snapshot) bool {
	same := func(a, b *Group) bool { return a.cells().equal(b.cells()) }
	return maps.EqualFunc(s.groups, other.groups, same) && maps.EqualFunc(s.doubtful, other.doubtful, same)
}
