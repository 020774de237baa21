package provider

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hashicorp/terraform-plugin-framework/attr"
	"github.com/hashicorp/terraform-plugin-framework/diag"
	"github.com/hashicorp/terraform-plugin-framework/path"
	"github.com/hashicorp/terraform-plugin-framework/types"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/publisher"
)

// writtenRows is the rows attribute as someone spelled it: feed → kind → key or
// pattern → columns. A kind that is left out is absent; nil is no rows attribute.
type writtenRows map[string]map[publisher.Kind]map[string]string

var (
	rowKinds     = []publisher.Kind{publisher.Keyed, publisher.Pattern}
	feedRowsType = types.ObjectType{AttrTypes: map[string]attr.Type{
		string(publisher.Keyed):   types.MapType{ElemType: types.StringType},
		string(publisher.Pattern): types.MapType{ElemType: types.StringType},
	}}
)

// rowsOf reads a rows attribute, packed or not. What is unknown is left out, and
// makes known false.
func rowsOf(value types.Map) (rows writtenRows, known bool) {
	if !isKnown(value) {
		return nil, value.IsNull()
	}
	rows, known = writtenRows{}, true
	for feed, element := range value.Elements() {
		object, _ := element.(types.Object)
		rows[feed], known = map[publisher.Kind]map[string]string{}, known && !object.IsUnknown()
		for kind, attribute := range object.Attributes() {
			m, _ := attribute.(types.Map)
			texts, allKnown := textMapOf(m)
			if allKnown {
				texts = unpackTexts(texts)
			} else {
				known = false
				elements := m.Elements()
				maps.DeleteFunc(texts, func(text, _ string) bool { return elements[text].IsUnknown() })
			}
			if texts != nil {
				rows[feed][publisher.Kind(kind)] = texts
			}
		}
	}
	return rows, known
}

func (w writtenRows) value() types.Map {
	if w == nil {
		return types.MapNull(feedRowsType)
	}
	feeds := make(map[string]attr.Value, len(w))
	for feed, kinds := range w {
		attributes := map[string]attr.Value{}
		for _, kind := range rowKinds {
			attributes[string(kind)] = stringMap(kinds[kind])
		}
		feeds[feed] = types.ObjectValueMust(feedRowsType.AttrTypes, attributes)
	}
	return types.MapValueMust(feedRowsType, feeds)
}

// packed is value for the list resource: see packingServer.
func (w writtenRows) packed() types.Map {
	rows := writtenRows{}
	for feed, kinds := range w {
		rows[feed] = map[publisher.Kind]map[string]string{}
		for kind, texts := range kinds {
			rows[feed][kind] = packTexts(texts)
		}
	}
	return rows.value()
}

// all yields each series with its columns, in no order.
func (w writtenRows) all(yield func(publisher.Series, string) bool) {
	for feed, kinds := range w {
		for kind, texts := range kinds {
			for text, columns := range texts {
				if !yield(publisher.Series{Feed: feed, Kind: kind, Text: text}, columns) {
					return
				}
			}
		}
	}
}

func (w writtenRows) set() publisher.Set {
	set := publisher.Set{}
	parsed := map[string]publisher.Columns{} // most rows share their columns
	for series, text := range w.all {
		if parsed[text] == nil {
			parsed[text] = publisher.ParseColumns(text)
		}
		set.Put(series, parsed[text])
	}
	return set
}

// showing returns what the server holds, in the spelling and the shape of w
// wherever the meaning is the same, so that only real drift is a difference.
func (w writtenRows) showing(held publisher.Set) writtenRows {
	rows := writtenRows{}
	feeds := map[string]string{}
	for _, feed := range slices.Backward(slices.Sorted(maps.Keys(w))) {
		rows[feed], feeds[publisher.Fold(feed)] = map[publisher.Kind]map[string]string{}, feed
		for kind, texts := range w[feed] {
			rows[feed][kind] = make(map[string]string, len(texts))
		}
	}

	others := maps.Clone(held)
	for series, text := range w.all {
		key := series.Key()
		entry, ok := others[key]
		if !ok {
			continue
		}
		delete(others, key)
		if written := publisher.ParseColumns(text); !written.Equal(entry.Columns) {
			text = entry.Columns.SpelledAs(written).String()
		}
		rows[series.Feed][series.Kind][series.Text] = text
	}

	for _, entry := range others.Sorted() {
		series := entry.Series
		feed, ok := feeds[publisher.Fold(series.Feed)]
		if !ok {
			feed = series.Feed
			rows[feed], feeds[publisher.Fold(feed)] = map[publisher.Kind]map[string]string{}, feed
		}
		if rows[feed][series.Kind] == nil {
			rows[feed][series.Kind] = map[string]string{}
		}
		rows[feed][series.Kind][series.Text] = entry.Columns.String()
	}
	return rows
}

// rowPath is where a series stands in the rows attribute.
func rowPath(series publisher.Series) path.Path {
	return path.Root("rows").AtMapKey(series.Feed).AtName(string(series.Kind)).AtMapKey(series.Text)
}

// validate reports what is wrong in any feed.
func (w writtenRows) validate(diags *diag.Diagnostics) {
	for _, feed := range slices.Sorted(maps.Keys(w)) {
		if err := publisher.CheckFeedName(feed); err != nil {
			diags.AddAttributeError(path.Root("rows").AtMapKey(feed), "Invalid feed name", sentence(err))
		}
	}

	var problems []publisher.RowError
	seen := map[publisher.Key]publisher.Series{}
	for series, columns := range w.all {
		key := series.Key()
		other, twice := seen[key]
		seen[key] = series

		var err error
		switch {
		case strings.TrimSpace(series.Text) == "":
			err = errors.New(`a key or pattern cannot be blank: write one such as "AUD" or "C.*"`)
		case strings.Trim(columns, ", \t\n\r") == "":
			err = errors.New(`no columns are given: write them joined by commas, as in "Open,High"`)
		case twice:
			if series.Compare(other) < 0 {
				series, other = other, series
			}
			err = fmt.Errorf("this is the same series as %s, because letter case is ignored: keep one, with the columns of both", other)
		default:
			continue
		}
		problems = append(problems, publisher.RowError{Series: series, Err: err})
	}
	slices.SortFunc(problems, func(a, b publisher.RowError) int { return a.Series.Compare(b.Series) })
	reportEach(diags, problems, func(problem publisher.RowError) diag.Diagnostic {
		return diag.NewAttributeErrorDiagnostic(rowPath(problem.Series), "Invalid row "+problem.Series.String(), sentence(problem.Err))
	})

	if len(seen) > mpclient.MaxSeries {
		// On no attribute, or Terraform would print all of it.
		diags.AddError("Too many series", explain(fmt.Errorf("%w, and rows has %d", mpclient.ErrTooManySeries, len(seen))))
	}
}
