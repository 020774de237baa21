package mpclient

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"terraform-provider-marketplace/internal/mpclient/lenient"
	"terraform-provider-marketplace/internal/mpclient/transport"
	"terraform-provider-marketplace/internal/text/moment"
)

// SkipModes returns the ways to leave out dates that have NaN.
func SkipModes() Enumeration { return Enumeration{"ANY_NAN", "ALL_NANS"} }

// FillModes returns the ways to replace NaN.
func FillModes() Enumeration {
	return Enumeration{"WITH_BLANK", "WITH_ZERO", "FORWARD", "BACKWARD", "WITH_NAN"}
}

// TimeUnits returns the units of a series' frequency.
func TimeUnits() Enumeration {
	return Enumeration{"MINUTE", "HOUR", "DAY", "WEEK", "MONTH", "QUARTER", "YEAR"}
}

// SeriesQuery chooses time series. What is left zero is not sent.
type SeriesQuery struct {
	// Keys holds key name → a value, or several joined by commas.
	Keys                  map[string]string
	Columns               []string
	From, To, AsOf        moment.Moment
	Timezone, DateFormat  string
	Delimiter             rune
	Skip, Fill, TimeUnits string
	MaxResults, NumUnits  int

	Descending, ForceDateRange, InsertTimes, Descriptions bool
}

func (q SeriesQuery) parameters() map[string]string {
	return map[string]string{
		"cols":           strings.Join(q.Columns, ","),
		"fromDateTime":   q.From.String(),
		"toDateTime":     q.To.String(),
		"asOfDateTime":   q.AsOf.String(),
		"timezone":       q.Timezone,
		"dateFormat":     q.DateFormat,
		"delimiter":      delimiterParameter(q.Delimiter),
		"skip":           SkipModes().spell(q.Skip),
		"fill":           FillModes().spell(q.Fill),
		"timeUnits":      TimeUnits().spell(q.TimeUnits),
		"maxResults":     positive(q.MaxResults),
		"numUnits":       positive(q.NumUnits),
		"descending":     flag(q.Descending),
		"forceDateRange": flag(q.ForceDateRange),
		"insertTimes":    flag(q.InsertTimes),
		"desc":           flag(q.Descriptions),
	}
}

func (q SeriesQuery) request(feed string) (transport.Request, error) {
	query, err := keyQuery(q.Keys, q.parameters())
	return transport.Request{Path: transport.Path("feeds", feed, "ts"), Query: query, Accept: transport.CSV}, err
}

// CheckSeriesKeys refuses key names that the route for time series could not tell
// from its own parameters.
func CheckSeriesKeys(keys map[string]string) error {
	_, err := keyQuery(keys, SeriesQuery{}.parameters())
	return err
}

// TimeSeries is an answer to a SeriesQuery.
type TimeSeries struct {
	CSV    string
	Dates  []string
	Series []Series
}

// Series is one column of one key.
type Series struct {
	// Column is spelled as in the query, if that names it.
	Column, Key, Description string
	// Values are aligned to the dates. So are InsertTimes, if they were served.
	Values      []Point
	InsertTimes []string
	// Latest is the newest value that is not blank.
	Latest Point
}

// TimeSeries reads time series. It asks for CSV, as JSON does not name its columns.
func (c *Client) TimeSeries(ctx context.Context, feed string, q SeriesQuery) (TimeSeries, error) {
	r, err := q.request(feed)
	if err != nil {
		return TimeSeries{}, err
	}
	text, err := c.fetchText(ctx, r, c.vetSeries(r, q.delimiter()))
	if err != nil {
		return TimeSeries{}, err
	}
	series, err := parseTimeSeries(text, q)
	if err != nil {
		return TimeSeries{}, unreadable(r, err)
	}
	return series, nil
}

// SaveTimeSeries streams the CSV of time series to a file.
func (c *Client) SaveTimeSeries(ctx context.Context, feed string, q SeriesQuery, path string) (Digest, error) {
	r, err := q.request(feed)
	if err != nil {
		return Digest{}, err
	}
	return c.saveText(ctx, r, path, c.vetSeries(r, q.delimiter()))
}

func (c *Client) vetSeries(r transport.Request, delimiter rune) vet {
	seriesStart := regexp.MustCompile(`(?i)^\s*"?date(time)?"?` + regexp.QuoteMeta(string(delimiter)))
	return func(head []byte) (bool, error) {
		empty, err := c.vetTable(r)(head)
		if !empty && err == nil && !seriesStart.Match(lenient.TrimMark(head)) {
			err = c.transport.Unexpected(r, "it is no table that starts with Date", head)
		}
		return empty, err
	}
}

func parseTimeSeries(text string, q SeriesQuery) (TimeSeries, error) {
	var tally Tally
	if err := tally.Add(1, len(text)); err != nil {
		return TimeSeries{}, err
	}
	var lines [][]string
	for cells, err := range lenient.CSVLines(text, q.delimiter()) {
		if err := cmp.Or(err, tally.addTexts(cells)); err != nil {
			return TimeSeries{}, err
		}
		lines = append(lines, cells)
	}
	if len(lines) == 0 {
		return TimeSeries{}, nil
	}

	pieces, lines := lines[0], lines[1:]
	header := joinHeader(pieces, string(q.delimiter()), lines)
	if len(header) < 2 {
		return TimeSeries{}, errors.New("its header names no column")
	}
	result := TimeSeries{CSV: text, Dates: make([]string, len(lines))}
	for i, cells := range lines {
		if lines[i] = q.joinDate(cells, len(header)); len(lines[i]) != len(header) {
			return TimeSeries{}, fmt.Errorf("its header has %d cells but line %d has %d (if the dates hold the delimiter, choose another)", len(header), i+2, len(cells))
		}
		result.Dates[i] = lines[i][0]
	}
	result.Series = q.seriesIn(header, lines)
	return result, nil
}

func (q SeriesQuery) delimiter() rune { return cmp.Or(q.Delimiter, ',') }

// joinDate mends a line whose date holds the delimiter without quotes.
func (q SeriesQuery) joinDate(cells []string, width int) []string {
	surplus, delimiter := len(cells)-width, string(q.delimiter())
	inDate := strings.Count(cmp.Or(q.DateFormat, "HH:mm"), delimiter)
	if surplus <= 0 || surplus != inDate {
		return cells
	}
	return append([]string{strings.Join(cells[:surplus+1], delimiter)}, cells[surplus+1:]...)
}

// seriesIn reads each column. An InsertTime column comes before its values.
func (q SeriesQuery) seriesIn(header []string, lines [][]string) []Series {
	var all []Series
	var insertTimes []string
	for position := 1; position < len(header); position++ {
		if strings.EqualFold(strings.TrimSpace(header[position]), "InsertTime") {
			insertTimes = make([]string, len(lines))
			for i, cells := range lines {
				insertTimes[i] = string(pointOf(cells[position]))
			}
			continue
		}

		series := q.label(header[position])
		series.Values, series.InsertTimes, insertTimes = make([]Point, len(lines)), insertTimes, nil
		for i, cells := range lines {
			point := pointOf(cells[position])
			if series.Values[i] = point; point != "" && (series.Latest == "" || !q.Descending) {
				series.Latest = point
			}
		}
		all = append(all, series)
	}
	return all
}
