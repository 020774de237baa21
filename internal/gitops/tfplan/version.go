package tfplan

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/series"
)

// attributes are those of a list or a row resource. Unknown ones are left out.
type attributes struct {
	heading
	ID             string   `json:"id"`
	PendingRepairs []string `json:"pending_repairs"`

	Description        *string                                      `json:"description"`
	Format             *string                                      `json:"format"`
	Delimiter          *string                                      `json:"delimiter"`
	Header             *bool                                        `json:"header"`
	DateFormat         *string                                      `json:"date_format"`
	NumberFormat       *string                                      `json:"number_format"`
	DeletionProtection *bool                                        `json:"deletion_protection"`
	SkipDestroy        bool                                         `json:"skip_destroy"`
	MaxRemovedRows     *json.Number                                 `json:"max_removed_rows"`
	Rows               map[string]map[series.Kind]map[string]string `json:"rows"`

	Feed    string            `json:"feed"`
	Keys    map[string]string `json:"keys"`
	Pattern string            `json:"pattern"`
	Columns []string          `json:"columns"`
}

// heading is all that is decoded of a resource that stays as it is.
type heading struct {
	Name           string   `json:"name"`
	List           string   `json:"list"`
	UnreadableRows []string `json:"unreadable_rows"`
}

// version is a resource at one time. The nil version is one that does not exist.
type version struct {
	attributes
	unknown, sensitive marks
}

func decodeVersion(raw json.RawMessage, unknown, sensitive marks) (*version, error) {
	if isNull(raw) {
		return nil, nil
	}
	v := &version{unknown: unknown, sensitive: sensitive}
	return v, json.Unmarshal(raw, &v.attributes)
}

// setting is an attribute of a list. A guard has no name on the wire.
type setting struct {
	attribute string
	wire      series.Setting
	value     func(*version) *string
}

var settings = []setting{
	{"description", series.Description, func(v *version) *string { return v.Description }},
	{"format", series.Format, func(v *version) *string { return v.Format }},
	{"delimiter", series.Delimiter, func(v *version) *string { return v.Delimiter }},
	{"header", series.Header, func(v *version) *string { return boolText(v.Header) }},
	{"date_format", series.DateFormat, func(v *version) *string { return v.DateFormat }},
	{"number_format", series.NumberFormat, func(v *version) *string { return v.NumberFormat }},
	{"deletion_protection", "", func(v *version) *string { return boolText(v.DeletionProtection) }},
	{"max_removed_rows", "", func(v *version) *string { return (*string)(v.MaxRemovedRows) }},
	{"skip_destroy", "", func(v *version) *string { return boolText(&v.SkipDestroy) }},
}

func boolText(value *bool) *string {
	if value == nil {
		return nil
	}
	return new(strconv.FormatBool(*value))
}

// SameSetting reports whether two spellings of an attribute's value mean the same.
func SameSetting(attribute, a, b string) bool { return wireOf(attribute).Same(a, b) }

func wireOf(attribute string) series.Setting {
	return settings[slices.IndexFunc(settings, func(s setting) bool { return s.attribute == attribute })].wire
}

// in returns the setting's value, which is empty where there is none.
func (s setting) in(v *version) string {
	if v == nil || s.value(v) == nil {
		return ""
	}
	return *s.value(v)
}

func (v *version) isSensitive(attribute string) bool {
	return v != nil && v.sensitive.at(attribute).anywhere()
}

func (v *version) isUnknown(attribute string) bool {
	return v != nil && v.unknown.at(attribute).anywhere()
}

// hasRows reports whether a list's resource manages its rows.
func (v *version) hasRows() bool { return v != nil && (v.Rows != nil || v.isUnknown("rows")) }

// content is the series of one version.
type content struct {
	known     series.Set
	sensitive map[series.Key]Extent
	// undecided has one change for each part that is unknown, without From.
	undecided []Change
}

func (c *content) put(s series.Series, columns series.Columns, sensitive Extent) {
	c.known.Put(s, columns)
	if sensitive != Nothing {
		c.sensitive[s.Key()] = sensitive
	}
}

func (c *content) putUndecided(s series.Series, unknown, sensitive Extent) {
	c.undecided = append(c.undecided, Change{Change: series.Change{Series: s}, Effect: Undecided, Unknown: unknown, Sensitive: sensitive})
}

func newContent(size int) *content {
	return &content{known: make(series.Set, size), sensitive: map[series.Key]Extent{}}
}

// inlineContent reads the rows of a list's resource.
func (v *version) inlineContent() *content {
	if v == nil {
		return newContent(0)
	}
	size := 0
	for _, kinds := range v.Rows {
		size += len(kinds[series.Keyed])
	}
	c := newContent(size)
	parsed := map[string]series.Columns{} // most series of a list have the same columns
	sensitive := v.sensitive.at("rows")
	for feed, kinds := range v.Rows {
		for kind, entries := range kinds {
			for text, columns := range entries {
				s := series.Series{Feed: feed, Kind: kind, Text: text}
				if parsed[columns] == nil {
					parsed[columns] = series.ParseColumns(columns)
				}
				c.put(s, parsed[columns], sensitive.extent(s))
			}
		}
	}

	unknown := v.unknown.at("rows")
	undecided := func(s series.Series) { c.putUndecided(s, unknown.extent(s), sensitive.extent(s)) }
	if unknown.whole {
		undecided(series.Series{})
	}
	for feed, kinds := range unknown.parts {
		if kinds.whole {
			undecided(series.Series{Feed: feed})
		}
		for kind, entries := range kinds.parts {
			if entries.whole {
				undecided(series.Series{Feed: feed, Kind: series.Kind(kind)})
			}
			for text, entry := range entries.parts {
				if entry.whole {
					undecided(series.Series{Feed: feed, Kind: series.Kind(kind), Text: text})
				}
			}
		}
	}
	return c
}

// extent says how much of a series the marks of a rows attribute cover.
func (m marks) extent(s series.Series) Extent {
	entries := m.at(s.Feed).at(string(s.Kind))
	switch {
	case m.whole:
		return Feed
	case entries.whole:
		return Keys
	case entries.at(s.Text).whole:
		return Columns
	}
	return Nothing
}

// rowContent reads a row resource.
func (v *version) rowContent() *content {
	c := newContent(1)
	switch {
	case v == nil:
	case rowExtent(v.isUnknown) != Nothing:
		c.putUndecided(v.rowSeries(), rowExtent(v.isUnknown), rowExtent(v.isSensitive))
	case len(v.Columns) > 0:
		c.put(v.rowSeries(), series.ParseColumns(strings.Join(v.Columns, ",")), rowExtent(v.isSensitive))
	}
	return c
}

func rowExtent(marked func(attribute string) bool) Extent {
	switch {
	case marked("feed"):
		return Feed
	case marked("keys") || marked("pattern"):
		return Keys
	case marked("columns"):
		return Columns
	}
	return Nothing
}

// rowSeries takes the feed's key order from the id. A new row has none yet, and
// gets the order of its keys' names.
func (v *version) rowSeries() series.Series {
	if _, s, ok := series.ParseID(v.ID); ok {
		return s
	}
	if v.Pattern != "" || v.isUnknown("pattern") {
		return series.Series{Feed: v.Feed, Kind: series.Pattern, Text: v.Pattern}
	}
	var values []string
	for _, name := range slices.Sorted(maps.Keys(v.Keys)) {
		values = append(values, v.Keys[name])
	}
	return series.Series{Feed: v.Feed, Kind: series.Keyed, Text: series.JoinKeys(values)}
}

// sameRow reports whether two versions of a row resource name one series.
func (v *version) sameRow(other *version) bool {
	folded := func(keys map[string]string) map[string]string {
		out := map[string]string{}
		for name, value := range keys {
			out[series.Fold(name)] = series.Fold(value)
		}
		return out
	}
	return v != nil && other != nil && series.Fold(v.Feed) == series.Fold(other.Feed) &&
		v.Pattern == other.Pattern && maps.Equal(folded(v.Keys), folded(other.Keys))
}
