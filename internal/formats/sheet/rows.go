package sheet

import (
	"terraform-provider-marketplace/internal/series"
)

// Rows holds a sheet's series by feed name.
type Rows map[string]Feed

// Feed holds the series of one feed, each with its comma-separated columns.
// A map that would be empty is nil.
type Feed struct {
	Keys     map[string]string
	Patterns map[string]string
}

// RowsOf groups a set by feed.
func RowsOf(set series.Set) Rows {
	rows := Rows{}
	for _, entry := range set {
		rows.put(entry.Series, entry.Columns.String())
	}
	return rows
}

// Set returns the series, to compare by meaning.
func (r Rows) Set() series.Set {
	set := series.Set{}
	for e := range r.entries {
		set[e.Series.Key()] = e
	}
	return set
}

func (r Rows) put(one series.Series, columns string) {
	feed := r[one.Feed]
	target := &feed.Keys
	if one.Kind == series.Pattern {
		target = &feed.Patterns
	}
	if *target == nil {
		*target = map[string]string{}
	}
	(*target)[one.Text] = columns
	r[one.Feed] = feed
}

// entries yields each series with its columns, in no order.
func (r Rows) entries(yield func(series.Entry) bool) {
	parsed := map[string]series.Columns{} // most series share their columns
	for name, feed := range r {
		for kind, texts := range map[series.Kind]map[string]string{series.Keyed: feed.Keys, series.Pattern: feed.Patterns} {
			for text, columns := range texts {
				if parsed[columns] == nil {
					parsed[columns] = series.ParseColumns(columns)
				}
				if !yield(series.Entry{Series: series.Series{Feed: name, Kind: kind, Text: text}, Columns: parsed[columns]}) {
					return
				}
			}
		}
	}
}
