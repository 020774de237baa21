package probe

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/text/moment"
)

// witness is a key with a value. A pattern matches the key if its row publishes that value.
type witness struct {
	row mpclient.Row
	// values are those of the key, in the feed's order.
	values []string
	// arrival is a few days around the time at which the value arrived.
	arrival mpclient.ContentFilter
}

// findWitness returns the first of a sample's keys that has a value.
func (p *probe) findWitness(ctx context.Context, s *sample) (witness, error) {
	for i := range s.keys {
		row, err := s.row(i, 0)
		if err != nil {
			return witness{}, err
		}
		newest, err := p.api.TimeSeries(ctx, s.feed, mpclient.SeriesQuery{Keys: row.KeysMap, Columns: s.columns[:1], MaxResults: 1, InsertTimes: true})
		if err != nil {
			return witness{}, err
		}
		if len(newest.Series) == 0 || len(newest.Series[0].InsertTimes) == 0 {
			continue
		}
		date, _, _ := strings.Cut(newest.Series[0].InsertTimes[0], "T")
		if day, err := moment.ParseDate(date); err == nil {
			// The date is in the server's zone, and the filter in UTC.
			arrival := mpclient.ContentFilter{From: dayAsMoment(day.AddDate(0, 0, -1)), To: dayAsMoment(day.AddDate(0, 0, 2)), History: true}
			return witness{row: row, values: s.values(i), arrival: arrival}, nil
		}
	}
	return witness{}, fmt.Errorf("it takes a key of %s that has a value with an insert time", s.feed)
}

func dayAsMoment(day time.Time) moment.Moment {
	moment, _ := moment.Parse(day.Format(time.DateOnly))
	return moment
}

// matching adds a row for each pattern, and returns for each whether it matches the witness.
func (p *probe) matching(ctx context.Context, w witness, patterns ...string) ([]bool, error) {
	var rows []mpclient.Row
	for _, pattern := range slices.Compact(slices.Sorted(slices.Values(patterns))) {
		rows = append(rows, mpclient.Row{Type: mpclient.TypeWild, Feed: w.row.Feed, Columns: w.row.Columns, Pattern: pattern})
	}
	if err := p.api.AddRows(ctx, p.name, rows); err != nil {
		return nil, err
	}
	if _, err := p.awaitMore(ctx, len(rows)); err != nil {
		return nil, err
	}

	// A server that ran every row, and not the one asked for, would seem to match everything.
	if published, err := p.publishes(ctx, w, unmatchedPattern(1)); published || err != nil {
		return nil, cmp.Or(err, errors.New("the server does not run one row alone"))
	}
	matches := make([]bool, len(patterns))
	for i, pattern := range patterns {
		var err error
		if matches[i], err = p.publishes(ctx, w, pattern); err != nil {
			return nil, err
		}
	}
	if !slices.Contains(matches, true) {
		return nil, fmt.Errorf("no pattern published %q; try a key with recent values", w.values)
	}
	return matches, nil
}

// publishes runs the row with a pattern alone, and looks for the witness in the output.
func (p *probe) publishes(ctx context.Context, w witness, pattern string) (bool, error) {
	i := slices.IndexFunc(p.list.Rows, func(row mpclient.Row) bool { return row.Pattern == pattern })
	if i < 0 {
		return false, errDropped
	}
	content, err := p.api.Content(ctx, p.list, mpclient.ContentQuery{ContentFilter: w.arrival, IncludeRows: []string{p.list.Rows[i].Identity}})
	isKey := func(cell string) bool { return strings.EqualFold(keyParts(mpclient.Row{Keys: cell}), keyParts(w.row)) }
	return slices.ContainsFunc(content.Records, func(record map[string]string) bool {
		return slices.ContainsFunc(slices.Collect(maps.Values(record)), isKey)
	}), err
}

func (p *probe) patternDialect(ctx context.Context) (string, error) {
	if !p.patternsWork {
		return "", errNoPatterns
	}
	w, err := p.findWitness(ctx, &p.sample)
	if err != nil {
		return "", err
	}
	key := []rune(w.values[0])
	if len(key) < 3 || !slices.ContainsFunc(key[:len(key)-1], unicode.IsLetter) {
		return "", errors.New("it takes a key of at least three characters, with letters among them")
	}
	start, end := regexp.QuoteMeta(string(key[:len(key)-1])), regexp.QuoteMeta(string(key[1:]))
	matches, err := p.matching(ctx, w, start+".*", start, end, otherCase(start)+".*")
	if err != nil {
		return "", err
	}

	asExpression, byStart, byEnd, inOtherCase := matches[0], matches[1], matches[2], matches[3]
	extent, letterCase := "the whole key", "in its own letter case"
	switch {
	case !asExpression:
		return fmt.Sprintf("UNEXPECTED: %q does not match %q", start+".*", string(key)), nil
	case byEnd:
		extent = "any part of a key"
	case byStart:
		extent = "the start of a key"
	}
	if inOtherCase {
		letterCase = "in any letter case"
	}
	return extent + ", " + letterCase, nil
}

// multiKeyWitness is looked for once, as two checks need it.
func (p *probe) multiKeyWitness(ctx context.Context) (witness, error) {
	switch {
	case p.multiKeySample == nil:
		return witness{}, errNoMultiKeyFeed
	case p.witness.values == nil:
		var err error
		p.witness, err = p.findWitness(ctx, p.multiKeySample)
		return p.witness, err
	}
	return p.witness, nil
}

func (p *probe) patternOnSeveralKeys(ctx context.Context) (string, error) {
	if !p.patternsWork {
		return "", errNoPatterns
	}
	w, err := p.multiKeyWitness(ctx)
	if err != nil {
		return "", err
	}
	whole := func(text string) string { return "^" + regexp.QuoteMeta(text) + "$" }
	forms := []string{"the first value", "the last value", `all joined by ";"`, `all joined by ","`}
	matches, err := p.matching(ctx, w,
		whole(w.values[0]), whole(w.values[len(w.values)-1]), whole(strings.Join(w.values, ";")), whole(strings.Join(w.values, ",")))
	var matched []string
	for i, match := range matches {
		if match {
			matched = append(matched, forms[i])
		}
	}
	return "matches " + strings.Join(matched, ", or "), err
}

// quoting runs the list with commas as the delimiter. The patterns of
// patternOnSeveralKeys make it publish a key that has some.
func (p *probe) quoting(ctx context.Context) (string, error) {
	w, err := p.multiKeyWitness(ctx)
	if err != nil {
		return "", err
	}
	w.arrival.Delimiter = ','
	content, err := p.api.Content(ctx, p.list, mpclient.ContentQuery{ContentFilter: w.arrival})
	switch keys := strings.Join(w.values, ","); {
	case err != nil:
		return "", err
	case strings.Contains(content.Text, `"`+keys+`"`):
		return "put in quotes", nil
	case strings.Contains(content.Text, keys):
		return "not put in quotes", nil
	}
	return "", errors.New("it takes output with key values that are joined by commas")
}
