// Package words has what messages share: counts, lists, and how near two names are.
package words

import (
	"strconv"
	"strings"

	"github.com/hbollon/go-edlib"
)

// Number groups the digits, as in "100,000".
func Number(n int) string {
	text := strconv.Itoa(n)
	for end := len(text) - 3; end > 0 && text[end-1] != '-'; end -= 3 {
		text = text[:end] + "," + text[end:]
	}
	return text
}

// Counted takes "series", or a noun whose plural ends in "s".
func Counted(n int, noun string) string {
	if n != 1 && !strings.HasSuffix(noun, "series") {
		noun += "s"
	}
	return Number(n) + " " + noun
}

// Listed joins items as a sentence does: "a, b and c".
func Listed(items []string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}

// Typos counts the letters to add, drop or replace to turn one text into the
// other. A swap of two neighbours counts once.
func Typos(a, b string) int { return edlib.OSADamerauLevenshteinDistance(a, b) }
