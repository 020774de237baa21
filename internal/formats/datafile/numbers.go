package datafile

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
)

// A file does not say which of its columns hold numbers, and a feed may have
// columns of text. So each column is judged by all of its cells.

// StrayTexts is the cells that hold text in a column of numbers.
type StrayTexts struct {
	Count int
	// First holds the first few, in the order of their lines.
	First []StrayText
}

// StrayText is one such cell.
type StrayText struct {
	File         string // within a zip
	Line         int
	Column, Text string
}

func (s *StrayTexts) add(other StrayTexts) {
	s.Count += other.Count
	s.First = append(s.First, other.First[:min(len(other.First), maxProblems-len(s.First))]...)
}

var (
	// standIn is what people and programs write where they have no number.
	standIn = regexp.MustCompile(`(?i)^([\pP\pS]+|n[./ ]?[adv]\.?|<na>|\\n|nan|nat|null|nil|none|missing|no (data|value|quote)|not available|unknown|tb[acd]|err(or)?|[+-]?inf(inity)?)$`)
	// annotatedNumber has a unit, a bound or a mark beside it, as in "2.41 USD" and "<0.5".
	annotatedNumber = regexp.MustCompile(`^([<>≤≥~≈]=? ?|[A-Z]{3} )?[+-]?\d+\.\d+(\*+| \D+)?$`)
	// nameOfText goes by a name's last word: a PriceUnit is text, and a UnitPrice is not.
	nameOfText = regexp.MustCompile(`(?i)(comment|note|remark|desc|description|status|flag|source|unit|name|region|type|text|label|code|grade|rating|quality|version)s?\PL*$`)
)

// mostDistinct bounds the memory that a column takes.
const mostDistinct = 100

// kindOfCell counts cells, and the different texts among them.
type kindOfCell struct {
	count    int
	distinct map[string]bool
}

func (k *kindOfCell) add(text string) {
	if k.count++; k.distinct == nil {
		k.distinct = map[string]bool{}
	}
	if len(k.distinct) < mostDistinct {
		k.distinct[text] = true
	}
}

// valueColumn is what the lines so far have in a column of values.
type valueColumn struct {
	name     string
	position int
	// words leaves out the texts that stand for a number, which show nothing either way.
	numbers, words kindOfCell
	texts          StrayTexts
	hasDecimals    bool
}

func (c *valueColumn) add(line int, text string) {
	switch {
	case text == "":
		return
	case text == "NaN" || plainNumber.MatchString(text):
		c.numbers.add(text)
		c.hasDecimals = c.hasDecimals || strings.Contains(text, ".")
		return
	case !standIn.MatchString(text) && !annotatedNumber.MatchString(text):
		c.words.add(strings.ToLower(text))
	}
	c.texts.add(StrayTexts{Count: 1, First: []StrayText{{Line: line, Column: c.name, Text: text}}})
}

func (c *valueColumn) holdsNumbers() bool {
	if nameOfText.MatchString(c.name) {
		return c.numbers.count > c.texts.Count
	}
	// A code has no decimals. Prices differ, where a word such as "closed" is repeated however often.
	return c.hasDecimals || c.numbers.count >= c.words.count || len(c.numbers.distinct) > len(c.words.distinct)
}

// valueColumns is nil for metadata, which is all text.
func (d *definition) valueColumns() []*valueColumn {
	var columns []*valueColumn
	for i, cellRole := range d.roles {
		if cellRole == valueCell && d.kind() == CDF {
			columns = append(columns, &valueColumn{name: d.names[i], position: i})
		}
	}
	return columns
}

func strayTextsIn(columns []*valueColumn) StrayTexts {
	var all StrayTexts
	for _, column := range columns {
		if column.holdsNumbers() {
			all.Count, all.First = all.Count+column.texts.Count, append(all.First, column.texts.First...)
		}
	}
	slices.SortStableFunc(all.First, func(a, b StrayText) int { return cmp.Compare(a.Line, b.Line) })
	all.First = all.First[:min(len(all.First), maxProblems)]
	return all
}
