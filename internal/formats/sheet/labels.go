package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"terraform-provider-marketplace/internal/text/words"
)

// longestLabel tells a header from a sentence.
const longestLabel = 40

// label is what the text of a header cell says about its column.
type label struct {
	likeness likeness
	field    field // where the likeness is loose or closer
}

// likeness says how near a header comes to one of ours.
type likeness int

const (
	unrelated likeness = iota
	note               // it announces a note, an owner or the like
	loose              // some feeds name their key so, but so do look-up tables
	near               // it is a misspelling, or another word for the same
	numbered           // as in "key 2"
	exact
)

func (l label) suggests(fields ...field) bool {
	return l.likeness >= loose && slices.Contains(fields, l.field)
}

var (
	otherNames = [fieldCount][]string{
		feedField:    strings.Fields("feed source datasource datafeed dataset"),
		keyField:     strings.Fields("key symbol ticker ric instrument security series identifier contract"),
		patternField: strings.Fields("pattern regex regexp wildcard wild"),
		columnsField: strings.Fields("column col field datafield attribute measure"),
	}
	looseKeyNames = strings.Fields("id code name item product root currency ccy hub node zone region country city location station")
	noteWords     = strings.Fields(`note comment remark description desc meaning definition purpose reason example explanation
		owner desk team trader contact author by who user email ticket status priority type category group class
		unit uom frequency timezone exchange market vendor provider date month year added updated changed reviewed checked
		old previous former label title text detail info use used usage format decimal scale factor`)

	numberedName = regexp.MustCompile(`^(?:(?:second|third|fourth|2 nd|3 rd|4 th|extra|more|additional|other) (\pL+)|(\pL+) (?:no )?(?:\d+|[a-z]|ii|iii))$`)
	wordOrNumber = regexp.MustCompile(`\pL+|\d+`)
)

func labelOf(text string) label {
	if f, ok := fieldNamed(text); ok {
		return label{exact, f}
	}
	if isStaleAfter(text) {
		return label{likeness: note}
	}
	if len(text) > longestLabel || !strings.ContainsFunc(text, unicode.IsLetter) {
		return label{}
	}
	parts := wordOrNumber.FindAllString(strings.ToLower(strings.ReplaceAll(text, "(s)", "")), -1)
	if found := numberedName.FindStringSubmatch(strings.Join(parts, " ")); found != nil {
		if f, ok := fieldNamed(found[1] + found[2]); ok {
			return label{numbered, f}
		}
	}
	name := singular(strings.Join(parts, ""))
	for f := range fieldCount {
		if isNear(name, f) {
			return label{near, f}
		}
	}
	switch {
	case slices.ContainsFunc(parts, func(word string) bool { return slices.Contains(noteWords, singular(word)) }):
		return label{likeness: note}
	case slices.Contains(looseKeyNames, name):
		return label{loose, keyField}
	}
	return label{}
}

func singular(word string) string {
	if word == "series" || word == "status" || word == "class" {
		return word
	}
	return strings.TrimSuffix(word, "s")
}

// isNear takes in names such as "Symbol", "field names" and "colums".
func isNear(name string, f field) bool {
	for _, ending := range []string{"", "name", "id", "code", "value", "list"} {
		if stem, ok := strings.CutSuffix(name, ending); ok && slices.Contains(otherNames[f], stem) {
			return true
		}
	}
	ours := otherNames[f][0]
	return name != "" && name[0] == ours[0] && words.Typos(name, ours) <= len(ours)/3
}
