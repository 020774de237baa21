package mockserver

import (
	"fmt"
	"maps"
	"slices"
	"time"
)

const (
	skipAnyNaN  = "ANY_NAN"
	skipAllNaNs = "ALL_NANS"

	fillBlank    = "WITH_BLANK"
	fillZero     = "WITH_ZERO"
	fillForward  = "FORWARD"
	fillBackward = "BACKWARD"
	fillNaN      = "WITH_NAN"

	// maxForcedLines bounds what forceDateRange may make up.
	maxForcedLines = 1_000_000
)

// grid holds time series side by side, oldest date first.
type grid []gridLine

// gridLine has a cell for each column of each key.
type gridLine struct {
	date  moment
	cells []cell
}

type cell struct {
	value    string
	inserted time.Time
}

func (c cell) isNaN() bool { return c.value == nan }

func emptyLine(date moment, width int) gridLine {
	return gridLine{date, slices.Repeat([]cell{{value: nan}}, width)}
}

func (m *market) grid(q seriesQuery) grid {
	lines := map[int64]gridLine{}
	for k, key := range q.keys {
		for col, column := range q.columns {
			for _, p := range m.current(refer(q.feed.Name, key), column, q.from, q.asOf) {
				if !p.date.within(q.from, q.to) {
					continue
				}
				date := p.date.in(q.zone)
				if _, ok := lines[date.Unix()]; !ok {
					lines[date.Unix()] = emptyLine(date, len(q.keys)*len(q.columns))
				}
				lines[date.Unix()].cells[k*len(q.columns)+col] = cell{p.value, p.inserted}
			}
		}
	}
	return slices.SortedFunc(maps.Values(lines), func(a, b gridLine) int { return a.date.Compare(b.date.Time) })
}

// resampled keeps the last value of each period, under the period's start.
func (g grid) resampled(p period) grid {
	if p.unit == "" || len(g) == 0 {
		return g
	}
	var out grid
	start := p.first(g[0].date)
	for _, l := range g {
		start = p.advance(start, l.date.Time)
		if len(out) == 0 || !out[len(out)-1].date.Equal(start.Time) {
			out = append(out, emptyLine(start, len(l.cells)))
		}
		for i, c := range l.cells {
			if !c.isNaN() {
				out[len(out)-1].cells[i] = c
			}
		}
	}
	return out
}

// skipped does what the guide says of each value, though the two look swapped.
func (g grid) skipped(skip string) grid {
	return slices.DeleteFunc(g, func(l gridLine) bool {
		switch skip {
		case skipAnyNaN:
			return !slices.ContainsFunc(l.cells, func(c cell) bool { return !c.isNaN() })
		case skipAllNaNs:
			return slices.ContainsFunc(l.cells, cell.isNaN)
		default:
			return false
		}
	})
}

// extended adds empty lines up to end: one for each period, else at the pace of the data.
func (g grid) extended(end moment, p period) (grid, error) {
	if len(g) == 0 {
		return g, nil
	}
	last := g[len(g)-1]
	switch {
	case p.unit != "":
	case last.date.daily:
		p = period{1, unitDay}
	case len(g) == 1:
		p = period{1, unitHour}
	default:
		p = period{max(int(last.date.Sub(g[len(g)-2].date.Time).Minutes()), 1), unitMinute}
	}
	for date := p.next(last.date); date.within(moment{}, end); date = p.next(date) {
		if len(g) >= maxForcedLines {
			return nil, fmt.Errorf("forceDateRange would give more than %d lines", maxForcedLines)
		}
		g = append(g, emptyLine(date, len(last.cells)))
	}
	return g, nil
}

func (g grid) fill(fill string) {
	lines := slices.All(g)
	if fill == fillBackward {
		lines = slices.Backward(g)
	}
	var neighbour []cell
	for _, l := range lines {
		for i, c := range l.cells {
			switch {
			case !c.isNaN():
			case fill == fillBlank:
				l.cells[i].value = ""
			case fill == fillZero:
				l.cells[i].value = "0.0"
			case (fill == fillForward || fill == fillBackward) && neighbour != nil:
				l.cells[i] = neighbour[i]
			}
		}
		neighbour = l.cells
	}
}
