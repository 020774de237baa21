package series

import (
	"maps"
	"slices"
	"strings"
)

// Setting is one of a list's settings, by its name on the wire.
type Setting string

// The settings that POST /lists takes beside the name.
const (
	Description  Setting = "description"
	Format       Setting = "pubFormat"
	Delimiter    Setting = "delimiter"
	Header       Setting = "header"
	DateFormat   Setting = "dtformat"
	NumberFormat Setting = "numberformat"
)

// AllSettings returns every setting.
func AllSettings() []Setting {
	return []Setting{Description, Format, Delimiter, Header, DateFormat, NumberFormat}
}

// Settings lacks those that the server leaves out, or that a caller leaves alone.
type Settings map[Setting]string

// Formats returns the formats in which a list can be published.
func Formats() []string { return []string{"csv", "csvnoheader", "xml"} }

// HasHeaderByDefault gives the header that goes with a format.
func HasHeaderByDefault(format string) bool { return !Format.Same(format, "csvnoheader") }

var delimiters = map[string]string{"comma": ",", "pipe": "|", "colon": ":", "space": " ", "tab": "\t"}

// DelimiterNames returns the names of the delimiters that a list can have.
func DelimiterNames() []string { return slices.Sorted(maps.Keys(delimiters)) }

// DelimiterName returns the name of a delimiter given as its character. ok is
// false, and name is the text itself, for a delimiter that has no name.
func DelimiterName(text string) (name string, ok bool) {
	for name, character := range delimiters {
		if character == Delimiter.Canonical(text) {
			return name, true
		}
	}
	return text, false
}

// Canonical returns the one spelling of a value that goes on the wire.
func (s Setting) Canonical(text string) string {
	switch s {
	case Format, Header:
		return strings.ToLower(text)
	case Delimiter:
		if character, ok := delimiters[strings.ToLower(text)]; ok {
			return character
		}
	}
	return text
}

// Same reports whether two spellings of a value mean the same.
func (s Setting) Same(a, b string) bool { return s.Canonical(a) == s.Canonical(b) }

// Over returns base with the values of s laid over it.
func (s Settings) Over(base Settings) Settings {
	merged := Settings{}
	maps.Copy(merged, base)
	maps.Copy(merged, s)
	return merged
}

// Differing returns the settings of s to which other gives another value, sorted.
func (s Settings) Differing(other Settings) []Setting {
	var differing []Setting
	for _, setting := range slices.Sorted(maps.Keys(s)) {
		if text, ok := other[setting]; ok && !setting.Same(text, s[setting]) {
			differing = append(differing, setting)
		}
	}
	return differing
}
