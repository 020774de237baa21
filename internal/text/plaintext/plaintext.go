// Package plaintext makes other people's text safe to show.
package plaintext

import (
	"strconv"
	"strings"
	"unicode"
)

// Line spells out control characters, so that a text cannot steer a terminal,
// reorder what is around it, or begin a line of its own.
func Line(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsGraphic(r) || r == unicode.ReplacementChar }) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}
