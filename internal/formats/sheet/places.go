package sheet

import (
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// place is where a new line goes. Without a line it is right below the header.
type place struct {
	line *draftLine
	side side
}

// side orders the lines that are added around one that exists.
type side int

const (
	aboveAsNewFeed side = iota
	above
	below
	belowAsNewFeed
	sideCount
)

// places finds the place of a new series: among its feed's others, and for a
// new feed among all rows.
type places struct {
	all    *run
	byFeed map[string]*run // by folded name
}

// run is some rows in the order of the file.
type run struct {
	lines      []*draftLine
	isUnsorted bool
}

func newPlaces(rows []*draftLine) places {
	p := places{all: &run{}, byFeed: map[string]*run{}}
	for _, line := range rows {
		feed := series.Fold(line.entry.Feed)
		if p.byFeed[feed] == nil {
			p.byFeed[feed] = &run{}
		}
		p.all.add(line)
		p.byFeed[feed].add(line)
	}
	return p
}

// spelled gives a series the sheet's spelling of its feed.
func (p places) spelled(one series.Series) series.Series {
	if feed := p.byFeed[series.Fold(one.Feed)]; feed != nil {
		one.Feed = feed.lines[0].entry.Feed
	}
	return one
}

func (p places) find(one series.Series) place {
	if feed := p.byFeed[series.Fold(one.Feed)]; feed != nil {
		return feed.find(one, above, below)
	}
	return p.all.find(one, aboveAsNewFeed, belowAsNewFeed)
}

func (r *run) add(line *draftLine) {
	if len(r.lines) > 0 && r.lines[len(r.lines)-1].entry.Compare(line.entry.Series) > 0 {
		r.isUnsorted = true
	}
	r.lines = append(r.lines, line)
}

// find keeps a sorted run sorted, and adds to the end of any other.
func (r *run) find(one series.Series, up, down side) place {
	if len(r.lines) == 0 {
		return place{side: down}
	}
	i := len(r.lines)
	if !r.isUnsorted {
		i, _ = slices.BinarySearchFunc(r.lines, one, func(line *draftLine, one series.Series) int { return line.entry.Compare(one) })
	}
	if i == 0 {
		return place{r.lines[0], up}
	}
	return place{r.lines[i-1], down}
}
