package publisher

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/catalog"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// Snapshot is one read of a list, with its rows grouped by series. It never
// changes once made, so callers can share it.
type Snapshot struct {
	*mpclient.List
	groups map[series.Key]*Group
	// ambiguous holds rows whose keys split in several ways, by their keys as
	// served. Only someone who owns such a series can say which it is.
	ambiguous map[series.Key]*Group
	odd       []Untouchable
	// lookupErrs holds, by folded feed, a passing fault that left rows ambiguous.
	lookupErrs map[string]error
}

func newSnapshot(ctx context.Context, list *mpclient.List, feeds *catalog.Catalog) (*Snapshot, error) {
	s := &Snapshot{
		List:       list,
		groups:     make(map[series.Key]*Group, min(len(list.Rows), mpclient.MaxSeries)),
		ambiguous:  map[series.Key]*Group{},
		lookupErrs: map[string]error{},
	}
	keyNames := func(feed string) []string {
		definition, err := feeds.Feed(ctx, feed)
		if mpclient.IsUnclear(err) || mpclient.IsTransient(err) {
			s.lookupErrs[series.Fold(feed)] = err
		}
		return definition.KeyNames
	}

	owners := make(map[string]*Group, len(list.Rows))
	for _, row := range list.Rows {
		group := s.place(row, keyNames)
		if other, ok := owners[row.Identity]; ok && other != group {
			const reason = "rows of different series share its identity"
			other.Pinned, group.Pinned = reason, reason
		}
		owners[row.Identity] = group
		if len(s.groups) > mpclient.MaxSeries {
			return nil, fmt.Errorf("%w: the server holds more", mpclient.ErrTooManySeries)
		}
	}
	for _, groups := range []map[series.Key]*Group{s.groups, s.ambiguous} {
		for _, group := range groups {
			slices.SortStableFunc(group.Rows, func(a, b mpclient.Row) int { return cmp.Compare(a.Identity, b.Identity) })
		}
	}
	return s, nil
}

// place files a row under its series, and returns its group.
func (s *Snapshot) place(row mpclient.Row, keyNames func(feed string) []string) *Group {
	if reason := oddity(row); reason != "" {
		s.odd = append(s.odd, Untouchable{Row: row, Reason: reason})
		return &Group{}
	}

	target, certain := seriesOf(row, keyNames)
	groups := s.groups
	if !certain {
		groups = s.ambiguous
	}
	key := target.Key()
	group := groups[key]
	if group == nil {
		group = &Group{Series: target, ambiguous: !certain}
		groups[key] = group
	}
	if target.Compare(group.Series) < 0 {
		group.Series = target // the same spelling in whatever order rows come
	}

	if row.Identity == "" {
		group.Pinned = "it has no identity"
	}
	otherTSID := func(other mpclient.Row) bool { return other.TSID != "" && other.TSID != row.TSID }
	if target.Kind == series.Keyed && row.TSID != "" && slices.ContainsFunc(group.Rows, otherTSID) {
		group.Pinned = "a row with the same keys has another tsid"
	}
	group.Rows = append(group.Rows, row)
	return group
}

func oddity(row mpclient.Row) string {
	switch {
	case row.Type != mpclient.TypeTS && row.Type != mpclient.TypeWild:
		return fmt.Sprintf("its type %q is unknown", row.Type)
	case series.CheckFeedName(row.Feed) != nil:
		return "it names no feed"
	case row.Type == mpclient.TypeWild && strings.TrimSpace(row.Pattern) == "":
		return "it has no pattern"
	case row.Type == mpclient.TypeTS && strings.TrimSpace(row.Keys+sortedValues(row.KeysMap)) == "":
		return "it has no keys"
	case strings.Trim(row.Columns, ", \t") == "":
		return "it has no columns"
	}
	return ""
}

// seriesOf reads a row. When that is not certain, Text is the keys as served.
func seriesOf(row mpclient.Row, keyNames func(feed string) []string) (target series.Series, certain bool) {
	target = series.Series{Feed: row.Feed, Kind: series.Keyed, Text: row.Keys}
	switch {
	case row.Type == mpclient.TypeWild:
		return series.Series{Feed: row.Feed, Kind: series.Pattern, Text: row.Pattern}, true
	case len(row.KeysMap) == 1:
		target.Text = slices.Collect(maps.Values(row.KeysMap))[0]
		return target, true
	case len(row.KeysMap) > 1:
		values, err := catalog.OrderKeys(row.KeysMap, keyNames(row.Feed))
		if target.Text = series.JoinKeys(values); err != nil {
			target.Text = sortedValues(row.KeysMap)
		}
		return target, err == nil
	case !strings.ContainsAny(row.Keys, ",;"):
		return target, true
	}

	count := len(keyNames(row.Feed))
	if count <= 1 {
		return target, count == 1
	}
	values, other := strings.Split(row.Keys, ";"), strings.Split(row.Keys, ",")
	if len(other) > len(values) {
		values, other = other, values
	}
	if len(values) != count || len(other) >= count {
		return target, false
	}
	target.Text = series.JoinKeys(values)
	return target, true
}

func sortedValues(keys map[string]string) string {
	return joinSorted(slices.Collect(maps.Values(keys)))
}

func joinSorted(values []string) string {
	folded := make([]string, len(values))
	for i, value := range values {
		folded[i] = series.Fold(value)
	}
	slices.Sort(folded)
	return strings.Join(folded, "\x00")
}

// Find returns the rows of a series, and ambiguous ones that read as it.
func (s *Snapshot) Find(target series.Series) Group {
	if group := s.find(target.Key()); group != nil {
		return *group
	}
	return Group{}
}

func (s *Snapshot) find(key series.Key) *Group {
	if group := s.groups[key]; group != nil || key.Kind == series.Pattern || len(s.ambiguous) == 0 {
		return group
	}
	spellings := []string{key.Text}
	if values, err := series.SplitEscaped(key.Text); err == nil {
		spellings = append(spellings, strings.Join(values, ";"), strings.Join(values, ","), joinSorted(values))
	}
	for _, key.Text = range spellings {
		if group := s.ambiguous[key]; group != nil {
			return group
		}
	}
	return nil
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
func (s *Snapshot) RowsOutside(owned series.Set) []mpclient.Row {
	inside := map[string]bool{}
	for _, entry := range owned {
		for _, identity := range s.Find(entry.Series).Identities() {
			inside[identity] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(s.Rows), func(row mpclient.Row) bool { return inside[row.Identity] })
}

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
	view := View{Series: make(series.Set, len(s.groups)), Untouchable: slices.Clone(s.odd)}
	for key, group := range s.groups {
		entry, isOwned := owned[key]
		if isOwned || group.Pinned == "" {
			view.Series[key] = series.Entry{Series: group.Series, Columns: group.ColumnsFor(entry.Columns)}
		}
		view.Untouchable = append(view.Untouchable, group.Untouchable()...)
	}

	claimed := map[*Group]bool{}
	for key, entry := range owned {
		if group := s.find(key); group != nil && group.ambiguous {
			claimed[group] = true
			view.Series[key] = series.Entry{Series: entry.Series, Columns: group.ColumnsFor(entry.Columns)}
			view.Untouchable = append(view.Untouchable, group.Untouchable()...)
		}
	}
	for key, group := range s.ambiguous {
		if !claimed[group] {
			view.Untouchable = append(view.Untouchable, group.notes("its keys cannot be matched to the feed's in exactly one way")...)
			view.Err = cmp.Or(view.Err, s.lookupErrs[key.Feed])
		}
	}
	slices.SortFunc(view.Untouchable, func(a, b Untouchable) int { return cmp.Compare(a.Row.Identity, b.Row.Identity) })
	return view
}
