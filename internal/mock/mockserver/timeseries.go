package mockserver

import (
	"cmp"
	"net/http"
	"slices"
	"strings"
	"time"
)

// seriesQuery is a request for time series.
type seriesQuery struct {
	feed    *feed
	keys    [][]string
	columns []string

	zone           *time.Location
	from, to, asOf moment

	skip, fill     string
	forceDateRange bool
	period         period
	maxResults     int
	descending     bool

	delimiter, dateFormat     string
	insertTimes, descriptions bool
}

func readSeriesQuery(c call, f *feed, vary *Variations) (seriesQuery, error) {
	p := c.params()
	zone := serverZone()
	if name := p.text("timezone"); name != "" {
		var err error
		if zone, err = time.LoadLocation(name); err != nil {
			return seriesQuery{}, err
		}
	}
	q := seriesQuery{
		feed:           f,
		columns:        p.columns(f),
		zone:           zone,
		from:           p.moment("fromDateTime", zone),
		to:             p.moment("toDateTime", zone).endOfDay(), // as in the guide's hourly sample
		asOf:           p.moment("asOfDateTime", zone),
		skip:           p.choice("skip", skipAnyNaN, skipAllNaNs),
		fill:           p.choice("fill", fillBlank, fillZero, fillForward, fillBackward, fillNaN),
		forceDateRange: p.boolean("forceDateRange", false),
		period:         period{min(p.integer("numUnits", 1, 1), maxUnits), p.choice("timeUnits", timeUnits...)},
		maxResults:     p.integer("maxResults", 0, 1),
		descending:     p.boolean("descending", false),
		delimiter:      p.delimiter("delimiter", ","),
		dateFormat:     p.text("dateFormat"),
		insertTimes:    p.boolean("insertTimes", false) && !vary.NoInsertTimes,
		descriptions:   p.boolean("desc", false),
	}
	q.keys = p.seriesKeys(f, vary)
	if q.forceDateRange {
		p.require("fill")
	}
	if c.Query.Has("numUnits") {
		p.require("timeUnits")
	}
	return q, p.err
}

func (s *Server) getTimeSeries(c call, f *feed) response {
	q, err := readSeriesQuery(c, f, &s.vary)
	if err != nil {
		return badRequest(err)
	}

	g := s.data().grid(q).resampled(q.period).skipped(q.skip)
	if q.forceDateRange {
		if g, err = g.extended(cmp.Or(q.to, instant(c.now)), q.period); err != nil {
			return badRequest(err)
		}
	}
	g.fill(q.fill)
	if q.maxResults > 0 {
		g = g[max(len(g)-q.maxResults, 0):]
	}
	if q.descending {
		slices.Reverse(g)
	}

	switch {
	case len(g) == 0:
		return s.noData(c)
	case s.answersInCSV(c):
		// The header is not quoted, whatever it holds.
		header := strings.Join(s.seriesHeader(c, q), q.delimiter) + "\n"
		return respond(http.StatusOK, mediaCSV, q.appendCSV([]byte(header), g))
	default:
		return s.document("result", q.object(g))
	}
}

func (s *Server) noData(c call) response {
	switch inCSV := s.answersInCSV(c); {
	case s.vary.NoData == NoDataObject, s.vary.NoData == NoDataByFormat && !inCSV:
		return respond(http.StatusOK, mediaJSON, []byte("{}"))
	case inCSV:
		return respond(http.StatusOK, mediaCSV, nil)
	default:
		return respond(http.StatusOK, mediaJSON, nil)
	}
}

// seriesHeader follows the guide's samples: columns are in lower case unless
// cols names them, and the lone key of a feed with one key name is left out.
func (s *Server) seriesHeader(c call, q seriesQuery) []string {
	header := []string{"Date"}
	for _, key := range q.keys {
		label := "(" + strings.Join(key, ";") + ")"
		if q.descriptions {
			label = "(" + strings.Join(key, ";") + " | " + s.data().description(q.feed, key) + ")"
		} else if len(q.keys) == 1 && !s.vary.namesLoneKey(key) {
			label = ""
		}
		for _, column := range q.columns {
			if q.insertTimes {
				header = append(header, "InsertTime")
			}
			if c.Query.Get("cols") == "" {
				column = fold(column)
			}
			header = append(header, column+label)
		}
	}
	return header
}

func (q seriesQuery) date(m moment) string {
	if q.dateFormat == "" {
		return m.String()
	}
	return formatDate(m.Time, q.dateFormat)
}

func (q seriesQuery) appendCSV(b []byte, g grid) []byte {
	for _, l := range g {
		cells := []string{q.date(l.date)}
		for _, c := range l.cells {
			if q.insertTimes {
				cells = append(cells, insertTime(c.inserted))
			}
			cells = append(cells, c.value)
		}
		b = appendLine(b, cells, q.delimiter)
	}
	return b
}

// object has one series for each key, whose values go by the position of the column.
func (q seriesQuery) object(g grid) object {
	dates := make(array, len(g))
	for i, l := range g {
		dates[i] = text(q.date(l.date))
	}
	series := make(array, len(q.keys))
	for k := range q.keys {
		values := make(array, len(q.columns))
		for col := range q.columns {
			var items, times array
			for _, l := range g {
				c := l.cells[k*len(q.columns)+col]
				items, times = append(items, text(c.value)), append(times, text(insertTime(c.inserted)))
			}
			column := object{{"item", items.bareIfOne()}}
			if q.insertTimes {
				column = append(column, member{"insertTime", times.bareIfOne()})
			}
			values[col] = column
		}
		series[k] = object{{"dates", dates}, {"values", values}}
	}
	return object{{"series", series}}
}
