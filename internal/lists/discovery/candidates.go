package discovery

import (
	"cmp"
	"maps"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// maxGuessLength keeps whole messages from being tried as names.
const maxGuessLength = 100

// extractor returns what one field of an entry may say a list is called. The
// API guide gives neither the names of the fields nor their contents.
type extractor func(field, text string) []string

// guesses are for entries that state no name, the likeliest first.
var guesses = []extractor{markedNames, wholeValues, words}

var (
	nameField = regexp.MustCompile(`(?i)^(pub(lisher)?)?[_ -]?list[_ -]?(order)?[_ -]?(name)?$`)
	inURL     = regexp.MustCompile(`/lists/([^/?#\s"']+)`)
	afterList = regexp.MustCompile(`(?i)\blist[_ ]?(?:name)?[\s:=]+([\pL\pN_.-]*[\pL\pN_])`)
	quoted    = regexp.MustCompile(`"([^"]+)"|'([^']+)'|\[([^\[\]]+)\]`)
	word      = regexp.MustCompile(`[\pL\pN_][\pL\pN_.@:+-]*[\pL\pN_]|\pL`)
	// notAName matches e-mail addresses, times, UUIDs and event types.
	notAName = regexp.MustCompile(`^(\S+@\S+\.\S+|\d{4}-\d\d-\d\d[T ]\d.*|[[:xdigit:]]{8}(-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}|(lds|publisher)\.\w+)$`)
)

func isNameField(field string) bool { return nameField.MatchString(field) }

func statedNames(field, text string) []string {
	if isNameField(field) && !strings.HasPrefix(text, "{") {
		return []string{text}
	}
	return nil
}

// markedNames finds names in a URL, after the word "list", and in quotes, which
// also covers nested JSON.
func markedNames(_, text string) []string {
	names := namesInURLs(text)
	for _, match := range slices.Concat(afterList.FindAllStringSubmatch(text, -1), quoted.FindAllStringSubmatch(text, -1)) {
		names = append(names, plausible(cmp.Or(match[1:]...))...)
	}
	return names
}

func wholeValues(_, text string) []string { return plausible(text) }

func words(_, text string) []string { return plausible(word.FindAllString(text, -1)...) }

func plausible(names ...string) []string {
	return slices.DeleteFunc(names, func(name string) bool {
		return len(name) > maxGuessLength || !strings.ContainsFunc(name, unicode.IsLetter) || notAName.MatchString(name)
	})
}

// ranked returns the names that a list can have, the most often mentioned first.
func ranked(entries []mpclient.AuditEntry, extract extractor) []string {
	mentions := map[string]int{}
	for _, entry := range entries {
		for field, text := range entry {
			for _, name := range extract(field, text) {
				if series.CheckListName(name) == nil {
					mentions[name]++
				}
			}
		}
	}
	return slices.SortedFunc(maps.Keys(mentions), func(a, b string) int {
		return cmp.Or(cmp.Compare(mentions[b], mentions[a]), cmp.Compare(a, b))
	})
}

// quotedAfterList has no unquoted form, as a path after the word "list" is no name.
var quotedAfterList = regexp.MustCompile(`(?i)\blist[_ ]?(?:name)?["']?[\s:=]+(?:"([^"]+)"|'([^']+)'|\[([^\[\]]+)\])`)

// unaddressable returns the names that entries clearly give as a list's, but that ranked leaves out.
func unaddressable(entries []mpclient.AuditEntry) []string {
	var names []string
	for _, entry := range entries {
		for field, text := range entry {
			names = append(names, statedNames(field, text)...)
			for _, match := range quotedAfterList.FindAllStringSubmatch(text, -1) {
				names = append(names, cmp.Or(match[1:]...))
			}
			names = append(names, slices.DeleteFunc(namesInURLs(text), func(name string) bool { return !strings.Contains(name, "/") })...)
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool { return series.IsBlank(name) || series.CheckListName(name) == nil })
	return slices.Compact(slices.Sorted(slices.Values(names)))
}

func namesInURLs(text string) (names []string) {
	for _, match := range inURL.FindAllStringSubmatch(text, -1) {
		if name, err := url.PathUnescape(match[1]); err == nil {
			names = append(names, name)
		}
	}
	return names
}
