// Package series says what a list holds, apart from how the server keeps it: the
// server may split, merge and respell rows, but a feed, its keys and a set of
// columns stay the same. It has the one rule for comparing text.
package series

import (
	"cmp"
	"errors"
	"fmt"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Kind says how a series chooses keys. Its values are the words used in ids.
type Kind string

// The kinds of series.
const (
	Keyed   Kind = "keys"
	Pattern Kind = "patterns"
)

// The types of row that the guide documents.
const (
	TypeTS   = "TS"
	TypeWild = "WILD"
)

// RowType returns the API's name for the kind.
func (k Kind) RowType() string {
	if k == Pattern {
		return TypeWild
	}
	return TypeTS
}

// Series is a feed with key values or a pattern, as someone spelled it.
type Series struct {
	Feed string `json:"feed"`
	Kind Kind   `json:"kind"`
	// Text is the pattern, or the key values as JoinKeys writes them.
	Text string `json:"text"`
}

// Key is equal for all spellings of one series.
type Key Series

// Key ignores letter case, except in a pattern.
func (s Series) Key() Key {
	s.Feed = Fold(s.Feed)
	if s.Kind == Pattern {
		s.Text = norm.NFC.String(s.Text)
	} else {
		s.Text = Fold(s.Text)
	}
	return Key(s)
}

// Fold returns the form in which names that ignore letter case are compared. It
// composes accents, because Terraform does that to every string.
func Fold(text string) string { return strings.ToLower(norm.NFC.String(text)) }

// IsBlank reports whether text has nothing that can be seen: no-break and
// zero-width spaces count as blank too.
func IsBlank(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		return !unicode.IsSpace(r) && !unicode.In(r, unicode.Cc, unicode.Cf, unicode.Other_Default_Ignorable_Code_Point)
	})
}

func (s Series) String() string {
	if s.Kind == Pattern {
		return fmt.Sprintf("%s pattern %q", s.Feed, s.Text)
	}
	return fmt.Sprintf("%s %q", s.Feed, s.Text)
}

// Compare orders series by feed, kind and text.
func (s Series) Compare(other Series) int {
	return cmp.Or(cmp.Compare(s.Feed, other.Feed), cmp.Compare(s.Kind, other.Kind), cmp.Compare(s.Text, other.Text))
}

// ID names the series within a list.
func (s Series) ID(list string) string {
	return strings.Join([]string{list, s.Feed, string(s.Kind), s.Text}, "/")
}

// ParseID undoes Series.ID. Only the last part may hold a slash.
func ParseID(id string) (list string, series Series, ok bool) {
	parts := strings.SplitN(id, "/", 4)
	if len(parts) < 4 || CheckListName(parts[0]) != nil || CheckFeedName(parts[1]) != nil || parts[3] == "" {
		return "", Series{}, false
	}
	series = Series{Feed: parts[1], Kind: Kind(parts[2]), Text: parts[3]}
	return parts[0], series, series.Kind == Keyed || series.Kind == Pattern
}

// CheckListName refuses a name that cannot stand in /lists/{name}.
func CheckListName(name string) error {
	const renameIfExists = "If the list exists, first rename it in the web interface"
	switch {
	case IsBlank(name):
		return errors.New(`a list's name cannot be blank: write one such as "desk_prices"`)
	case strings.Contains(name, "/"):
		return fmt.Errorf(`%q holds "/", which the API cannot address: use another character, such as "_". %s`, name, renameIfExists)
	case name == "." || name == ".." || name == "tickets":
		return fmt.Errorf("%q has another meaning in the API's URLs: choose another name. %s", name, renameIfExists)
	}
	return nil
}

// CheckFeedName refuses a name that cannot stand in /feeds/{name} or in an id.
func CheckFeedName(name string) error {
	if IsBlank(strings.ReplaceAll(name, ".", "")) || strings.Contains(name, "/") {
		return fmt.Errorf(`%q cannot be the name of a feed: write one such as "ECB_EuroFxRef"`, name)
	}
	return nil
}

var keyEscaper = strings.NewReplacer(`\`, `\\`, `;`, `\;`)

// JoinKeys spells the key values of a series. A single value is never escaped.
func JoinKeys(values []string) string {
	if len(values) == 1 {
		return values[0]
	}
	escaped := make([]string, len(values))
	for i, value := range values {
		escaped[i] = keyEscaper.Replace(value)
	}
	return strings.Join(escaped, ";")
}

// SplitKeys undoes JoinKeys for a feed with the given key names. It refuses a
// stray backslash, so that a series has one spelling but for letter case.
func SplitKeys(text string, names []string) ([]string, error) {
	if len(names) == 1 {
		return []string{text}, nil
	}
	values, err := SplitEscaped(text)
	if err != nil || len(values) == len(names) {
		return values, err
	}
	form := fmt.Sprintf("%q", "<"+strings.Join(names, ">;<")+">")
	if len(values) > len(names) {
		form += `, with a backslash before a ";" within a value (two in HCL)`
	}
	return values, fmt.Errorf("the feed has %d keys but %q gives %d: write it as %s", len(names), text, len(values), form)
}

// SplitEscaped undoes JoinKeys for a feed that has several keys.
func SplitEscaped(text string) ([]string, error) {
	var values []string
	var value strings.Builder
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case ';':
			values = append(values, value.String())
			value.Reset()
			continue
		case '\\':
			if i++; i == len(text) || text[i] != ';' && text[i] != '\\' {
				return nil, errors.New(`in a feed with several keys, a backslash escapes only ";" and itself: double it (four in HCL)`)
			}
		}
		value.WriteByte(text[i])
	}
	return append(values, value.String()), nil
}
