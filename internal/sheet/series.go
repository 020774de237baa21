package sheet

import (
	"fmt"
	"strings"
)

// seriesID is equal for all spellings of one series.
type seriesID struct {
	feed      string
	selector  string
	isPattern bool
}

// series is the first line that named a series, and the columns of the later ones.
type series struct {
	entry
	line        int
	moreColumns []byte
}

// seriesSet merges the lines of a sheet. The first spelling of a name wins.
type seriesSet struct {
	feeds   map[string]string // by lower-case name
	byID    map[seriesID]*series
	ordered []*series
}

func newSeriesSet() *seriesSet {
	return &seriesSet{feeds: map[string]string{}, byID: map[seriesID]*series{}}
}

func (s *seriesSet) add(e entry, line int) {
	id := seriesID{feed: strings.ToLower(e.feed), selector: e.selector, isPattern: e.isPattern}
	if !e.isPattern {
		id.selector = strings.ToLower(e.selector)
	}
	if known, ok := s.byID[id]; ok {
		known.moreColumns = append(append(known.moreColumns, ','), e.columns...)
		return
	}
	if spelling, ok := s.feeds[id.feed]; ok {
		e.feed = spelling
	} else {
		s.feeds[id.feed] = e.feed
	}
	added := &series{entry: e, line: line}
	s.byID[id] = added
	s.ordered = append(s.ordered, added)
}

func (s *seriesSet) hasFeed(name string) bool {
	_, ok := s.feeds[strings.ToLower(normalize(name))]
	return ok
}

// rows returns the series by feed, and reports those with too many columns.
func (s *seriesSet) rows(p *problems) Rows {
	rows := make(Rows, len(s.feeds))
	for _, one := range s.ordered {
		columns, ok := distinctColumns(one.columns + string(one.moreColumns))
		if !ok {
			p.report(one.line, fmt.Sprintf("%s has more than the limit of %d columns; keep those that the list needs", quote(one.selector), maxSeriesColumns))
		}
		feed := rows[one.feed]
		target := &feed.Keys
		if one.isPattern {
			target = &feed.Patterns
		}
		if *target == nil {
			*target = map[string]string{}
		}
		(*target)[one.selector] = columns
		rows[one.feed] = feed
	}
	return rows
}

// distinctColumns tidies a comma-separated list, or fails if it passes the limit.
func distinctColumns(list string) (string, bool) {
	var names []string
	seen := map[string]bool{}
	for name := range strings.SplitSeq(list, ",") {
		name = trim(name)
		if id := strings.ToLower(name); name != "" && !seen[id] {
			if len(names) == maxSeriesColumns {
				return "", false
			}
			seen[id] = true
			names = append(names, name)
		}
	}
	return strings.Join(names, ","), true
}
