package lenient

import (
	"slices"
	"strings"
	"unicode"

	"terraform-provider-marketplace/internal/series"
)

// A server that does not quote a cell such as HB_NORTH,HU gives a line with more
// cells than its header. Such a line is mended only if there is one way to do it.

// maxSurplus bounds the search. A line with more surplus cells is not mended.
const maxSurplus = 32

// field is what the name in a header says about the cells below it.
type field struct {
	holdsDelimiter bool
	// fits is nil for a field that may hold any text.
	fits func(text string) bool
}

// Layout is the fields of a table, in order.
type Layout struct {
	fields    []field
	delimiter string
}

// LayoutOf knows the guide's fields of list content. Any other may hold anything,
// and so may a date or a number whose format the settings lack.
func LayoutOf(names []string, delimiter rune, settings series.Settings) Layout {
	inFormat := func(setting series.Setting) bool {
		return settings[setting] == "" || strings.ContainsRune(settings[setting], delimiter)
	}
	l := Layout{fields: make([]field, len(names)), delimiter: string(delimiter)}
	for i, name := range names {
		switch strings.ToUpper(strings.TrimSpace(name)) {
		case "TYPE", "TSID", "PUBDATE_TZ":
			l.fields[i] = field{}
		case "PUBCOL", "PUBFEED":
			l.fields[i] = field{holdsDelimiter: delimiter != ','}
		case "PUBVAL":
			l.fields[i] = field{inFormat(series.NumberFormat), func(text string) bool { return mayBeNumber(text, settings[series.NumberFormat]) }}
		case "PUBDATE", "NVINSERTIONDT", "PVINSERTIONDT":
			l.fields[i] = field{inFormat(series.DateFormat) || delimiter == ':' || delimiter == ' ', mayBeDate}
		default:
			l.fields[i] = field{holdsDelimiter: true}
		}
	}
	return l
}

// LayoutWithoutHeader is as wide as the narrowest line, and knows nothing of its fields.
func LayoutWithoutHeader(text string, delimiter rune) Layout {
	width := MaxLineCells
	for cells, err := range CSVLines(text, delimiter) {
		if err == nil {
			width = min(width, len(cells))
		}
	}
	return LayoutOf(make([]string, width), delimiter, nil)
}

// mayBeNumber allows the letters of an exponent, and those that the format adds.
func mayBeNumber(text, format string) bool {
	foreign := func(r rune) bool { return unicode.IsLetter(r) && r != 'E' && !strings.ContainsRune(format, r) }
	return IsNoValue(text) || strings.ContainsFunc(text, unicode.IsDigit) && !strings.ContainsFunc(text, foreign)
}

func mayBeDate(text string) bool { return text == "" || strings.ContainsFunc(text, unicode.IsDigit) }

// Mend joins surplus cells so that there is one for each field. It fails unless
// exactly one reading fits. Empty cells at the end may belong to no field.
func (l Layout) Mend(cells []string) ([]string, bool) {
	switch surplus := len(cells) - len(l.fields); {
	case surplus <= 0:
		return cells, true
	case surplus > maxSurplus:
		return nil, false
	}
	var readings [][]string
	deadEnds := map[[2]int]bool{}

	var search func(placed, rest []string)
	search = func(placed, rest []string) {
		at := [2]int{len(placed), len(rest)}
		if deadEnds[at] {
			return
		}
		if len(placed) == len(l.fields) {
			if strings.Join(rest, "") == "" {
				readings = append(readings, slices.Clone(placed))
			}
			return
		}
		next, widest, before := l.fields[len(placed)], 1, len(readings)
		if next.holdsDelimiter {
			widest += len(placed) + len(rest) - len(l.fields)
		}
		for width := 1; width <= widest && len(readings) < 2; width++ {
			if text := strings.Join(rest[:width], l.delimiter); next.fits == nil || next.fits(text) {
				search(append(placed, text), rest[width:])
			}
		}
		deadEnds[at] = len(readings) == before
	}
	search(make([]string, 0, len(l.fields)), cells)

	if len(readings) != 1 {
		return nil, false
	}
	return readings[0], true
}
