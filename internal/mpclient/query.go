package mpclient

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"terraform-provider-marketplace/internal/series"
)

// KeyCollisionError is a key that has the name of a route's own parameter.
type KeyCollisionError struct{ Key string }

func (e *KeyCollisionError) Error() string {
	return fmt.Sprintf("the key name %q is also a query parameter of this route, so the server could not tell them apart: "+
		"give only the feed's keys here, and use the attribute that stands for the parameter", e.Key)
}

// keyQuery joins key name → value with the parameters of a route, unless a key
// would override another, or one of the parameters, blank ones included.
func keyQuery(keys, parameters map[string]string) (url.Values, error) {
	reserved := slices.Collect(maps.Keys(parameters))
	query := url.Values{}
	spellings := map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(keys)) {
		if slices.ContainsFunc(reserved, func(p string) bool { return strings.EqualFold(p, name) }) {
			return nil, &KeyCollisionError{Key: name}
		}
		if other, ok := spellings[strings.ToLower(name)]; ok {
			return nil, fmt.Errorf("%q and %q are the same key, because letter case is ignored: keep one", other, name)
		}
		spellings[strings.ToLower(name)] = name
		query.Set(name, keys[name])
	}
	return withParameters(query, parameters), nil
}

// withParameters adds to query those parameters that are not blank.
func withParameters(query url.Values, parameters map[string]string) url.Values {
	for name, text := range parameters {
		if text != "" {
			query.Set(name, text)
		}
	}
	return query
}

// flag is a parameter that is left out unless it is set.
func flag(set bool) string {
	if !set {
		return ""
	}
	return "true"
}

// positive is a parameter that is left out when it is zero.
func positive(n int) string {
	if n <= 0 {
		return ""
	}
	return strconv.Itoa(n)
}

// Enumeration holds the values of a parameter, as the server spells them.
type Enumeration []string

// Has reports whether text is one of the values, in any letter case.
func (e Enumeration) Has(text string) bool { return slices.Contains(e, e.spell(text)) }

// spell returns the server's spelling of a value in any letter case.
func (e Enumeration) spell(text string) string {
	if i := slices.IndexFunc(e, func(value string) bool { return strings.EqualFold(value, text) }); i >= 0 {
		return e[i]
	}
	return text
}

// ParseDelimiter reads the delimiter of an answer: one character, or the name of
// one that a list can have.
func ParseDelimiter(text string) (rune, error) {
	character := series.Delimiter.Canonical(text)
	r, size := utf8.DecodeRuneInString(character)
	if size != len(character) || r == utf8.RuneError || r != '\t' && !unicode.IsPrint(r) ||
		unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune(`"().-+`, r) {
		return 0, fmt.Errorf(`%q cannot separate cells: write %s, or one character that values do not hold, such as ";"`,
			text, strings.Join(series.DelimiterNames(), ", "))
	}
	return r, nil
}

// delimiterParameter is blank for the zero rune.
func delimiterParameter(delimiter rune) string {
	if delimiter == 0 {
		return ""
	}
	return string(delimiter)
}
