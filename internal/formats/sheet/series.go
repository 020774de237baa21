package sheet

import (
	"fmt"
	"strings"

	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/celltext"
)

// mergedEntry is the first line that named a series, and the columns of the later ones.
type mergedEntry struct {
	entry
	moreColumns []byte
}

// seriesSet merges the lines of a sheet. The first spelling of a name wins.
type seriesSet struct {
	feeds   map[string]string // by folded name
	columns map[string]bool   // each columns cell as it is, and each name in one, folded
	byKey   map[series.Key]*mergedEntry
	ordered []*mergedEntry
}

func newSeriesSet() *seriesSet {
	return &seriesSet{feeds: map[string]string{}, columns: map[string]bool{}, byKey: map[series.Key]*mergedEntry{}}
}

func (s *seriesSet) add(e entry) {
	if !s.columns[e.columns] {
		s.columns[e.columns] = true
		for name := range strings.SplitSeq(e.columns, ",") {
			s.columns[series.Fold(celltext.Trim(name))] = true
		}
	}
	key := e.Key()
	if known, ok := s.byKey[key]; ok {
		known.moreColumns = append(append(known.moreColumns, ','), e.columns...)
		return
	}
	if spelling, ok := s.feeds[key.Feed]; ok {
		e.Feed = spelling
	} else {
		s.feeds[key.Feed] = e.Feed
	}
	added := &mergedEntry{entry: e}
	s.byKey[key] = added
	s.ordered = append(s.ordered, added)
}

func (s *seriesSet) has(one series.Series) bool { return s.byKey[one.Key()] != nil }

// hasColumn reports whether some series has the first of these comma-separated columns.
func (s *seriesSet) hasColumn(columns string) bool {
	first, _, _ := strings.Cut(columns, ",")
	return first != "" && s.columns[series.Fold(celltext.Trim(first))]
}

func (s *seriesSet) hasFeed(name string) bool {
	_, ok := s.feeds[series.Fold(normalize(name))]
	return ok
}

// rows returns the series by feed, and reports those with too many columns.
func (s *seriesSet) rows(p *problems) Rows {
	rows := make(Rows, len(s.feeds))
	for _, one := range s.ordered {
		columns, ok := distinctColumns(one.columns + string(one.moreColumns))
		if !ok {
			p.report(one.line, fmt.Sprintf("%s has more than the limit of %d columns; keep those that the list needs", celltext.Quote(one.Text), maxSeriesColumns))
		}
		rows.put(one.Series, columns)
	}
	return rows
}

// distinctColumns tidies a comma-separated list, or fails if it passes the limit.
func distinctColumns(list string) (string, bool) {
	var names []string
	seen := map[string]bool{}
	for name := range strings.SplitSeq(list, ",") {
		name = celltext.Trim(name)
		if id := series.Fold(name); !series.IsBlank(name) && !seen[id] {
			if len(names) == maxSeriesColumns {
				return "", false
			}
			seen[id] = true
			names = append(names, name)
		}
	}
	return strings.Join(names, ","), true
}
