// Package rowsattr is the one codec of a list's rows attribute: it reads and writes
// the value, keeps its spelling, and packs it for the framework.
package rowsattr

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

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/tfvalue"
	"terraform-provider-marketplace/internal/provider/wording"
	"terraform-provider-marketplace/internal/series"
)

// Written is the rows attribute as someone spelled it: feed → kind → key or
// pattern → columns. A kind that is left out is absent; nil is no rows attribute.
type Written map[string]map[series.Kind]map[string]string

var (
	rowKinds = []series.Kind{series.Keyed, series.Pattern}
	// FeedType is that of one feed's rows.
	FeedType = types.ObjectType{AttrTypes: map[string]attr.Type{
		string(series.Keyed):   types.MapType{ElemType: types.StringType},
		string(series.Pattern): types.MapType{ElemType: types.StringType},
	}}
)

// Read reads a rows attribute, packed or not. What is unknown is left out, and
// makes known false.
func Read(value types.Map) (rows Written, known bool) {
	if !tfvalue.IsKnown(value) {
		return nil, value.IsNull()
	}
	rows, known = Written{}, true
	for feed, element := range value.Elements() {
		object, _ := element.(types.Object)
		rows[feed], known = map[series.Kind]map[string]string{}, known && !object.IsUnknown()
		for kind, attribute := range object.Attributes() {
			m, _ := attribute.(types.Map)
			texts, allKnown := tfvalue.TextMapOf(m)
			if allKnown {
				texts = unpackTexts(texts)
			} else {
				known = false
				elements := m.Elements()
				maps.DeleteFunc(texts, func(text, _ string) bool { return elements[text].IsUnknown() })
			}
			if texts != nil {
				rows[feed][series.Kind(kind)] = texts
			}
		}
	}
	return rows, known
}

// Value is the attribute as Terraform sees it.
func (w Written) Value() types.Map {
	if w == nil {
		return types.MapNull(FeedType)
	}
	feeds := make(map[string]attr.Value, len(w))
	for feed, kinds := range w {
		attributes := map[string]attr.Value{}
		for _, kind := range rowKinds {
			attributes[string(kind)] = tfvalue.StringMap(kinds[kind])
		}
		feeds[feed] = types.ObjectValueMust(FeedType.AttrTypes, attributes)
	}
	return types.MapValueMust(FeedType, feeds)
}

// Packed is Value for the list resource: see packingServer.
func (w Written) Packed() types.Map {
	rows := Written{}
	for feed, kinds := range w {
		rows[feed] = map[series.Kind]map[string]string{}
		for kind, texts := range kinds {
			rows[feed][kind] = packTexts(texts)
		}
	}
	return rows.Value()
}

// All yields each series with its columns, in no order.
func (w Written) All(yield func(series.Series, string) bool) {
	for feed, kinds := range w {
		for kind, texts := range kinds {
			for text, columns := range texts {
				if !yield(series.Series{Feed: feed, Kind: kind, Text: text}, columns) {
					return
				}
			}
		}
	}
}

// Count returns the number of series.
func (w Written) Count() (entries int) {
	for _, kinds := range w {
		for _, texts := range kinds {
			entries += len(texts)
		}
	}
	return entries
}

// Set is what the rows mean, whatever their spelling.
func (w Written) Set() series.Set {
	set := make(series.Set, w.Count())
	parsed := map[string]series.Columns{} // most rows share their columns
	for target, text := range w.All {
		if parsed[text] == nil {
			parsed[text] = series.ParseColumns(text)
		}
		set.Put(target, parsed[text])
	}
	return set
}

// ChangesTo is the diff of the two sets. It passes over what both spell alike, which
// is nearly all of a large list.
func (w Written) ChangesTo(after Written) []series.Change {
	return series.Diff(w.notIn(after), after.notIn(w))
}

func (w Written) notIn(other Written) series.Set {
	set := series.Set{}
	for feed, kinds := range w {
		for kind, texts := range kinds {
			others := other[feed][kind]
			for text, columns := range texts {
				if same, ok := others[text]; !ok || same != columns {
					set.Put(series.Series{Feed: feed, Kind: kind, Text: text}, series.ParseColumns(columns))
				}
			}
		}
	}
	return set
}

// Showing returns what the server holds, in the spelling and the shape of w
// wherever the meaning is the same, so that only real drift is a difference.
func (w Written) Showing(held series.Set) Written {
	rows := Written{}
	feeds := map[string]string{}
	for _, feed := range slices.Backward(slices.Sorted(maps.Keys(w))) {
		rows[feed], feeds[series.Fold(feed)] = map[series.Kind]map[string]string{}, feed
		for kind, texts := range w[feed] {
			rows[feed][kind] = make(map[string]string, len(texts))
		}
	}

	others := maps.Clone(held)
	for target, text := range w.All {
		key := target.Key()
		entry, ok := others[key]
		if !ok {
			continue
		}
		delete(others, key)
		if written := series.ParseColumns(text); !written.Equal(entry.Columns) {
			text = entry.Columns.SpelledAs(written).String()
		}
		rows[target.Feed][target.Kind][target.Text] = text
	}

	for _, entry := range others.Sorted() {
		target := entry.Series
		feed, ok := feeds[series.Fold(target.Feed)]
		if !ok {
			feed = target.Feed
			rows[feed], feeds[series.Fold(feed)] = map[series.Kind]map[string]string{}, feed
		}
		if rows[feed][target.Kind] == nil {
			rows[feed][target.Kind] = map[string]string{}
		}
		rows[feed][target.Kind][target.Text] = entry.Columns.String()
	}
	return rows
}

// Path is where a series stands in the rows attribute.
func Path(target series.Series) path.Path {
	return path.Root("rows").AtMapKey(target.Feed).AtName(string(target.Kind)).AtMapKey(target.Text)
}

// Validate reports what is wrong in any feed.
func (w Written) Validate(diags *diag.Diagnostics) {
	for _, feed := range slices.Sorted(maps.Keys(w)) {
		if err := series.CheckFeedName(feed); err != nil {
			diags.AddAttributeError(path.Root("rows").AtMapKey(feed), "Invalid feed name", wording.Sentence(err))
		}
	}

	var problems []reconcile.RowError
	seen := make(map[series.Key]series.Series, w.Count())
	for target, columns := range w.All {
		key := target.Key()
		other, twice := seen[key]
		seen[key] = target

		var err error
		switch {
		case series.IsBlank(target.Text):
			err = errors.New(`a key or pattern cannot be blank: write one such as "AUD" or "C.*"`)
		case series.IsBlank(strings.ReplaceAll(columns, ",", "")):
			err = errors.New(`no columns are given: write them joined by commas, as in "Open,High"`)
		case twice:
			if target.Compare(other) < 0 {
				target, other = other, target
			}
			err = fmt.Errorf("this is the same series as %s, because letter case is ignored: keep one, with the columns of both", other)
		default:
			continue
		}
		problems = append(problems, reconcile.RowError{Series: target, Err: err})
	}
	slices.SortFunc(problems, func(a, b reconcile.RowError) int { return a.Series.Compare(b.Series) })
	wording.ReportEach(diags, problems, func(problem reconcile.RowError) diag.Diagnostic {
		return diag.NewAttributeErrorDiagnostic(Path(problem.Series), "Invalid row "+problem.Series.String(), wording.Sentence(problem.Err))
	})

	if len(seen) > mpclient.MaxSeries {
		// On no attribute, or Terraform would print all of it.
		diags.AddError("Too many series", wording.Explain(fmt.Errorf("%w, and rows has %d", mpclient.ErrTooManySeries, len(seen))))
	}
}
