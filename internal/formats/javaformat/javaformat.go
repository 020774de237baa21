// Package javaformat reads the patterns of Java's SimpleDateFormat and
// DecimalFormat, to find those that do not print what their author means.
package javaformat

import (
	"regexp"
	"strings"
)

// Review is what Java makes of a pattern.
type Review struct {
	// Refusal says why Java refuses the pattern. If it is set, nothing else is.
	Refusal string
	// Doubts say what Java reads otherwise than people mean it.
	Doubts []string
	// Printed is the sample as the pattern prints it, in an English locale.
	Printed string
}

func (r *Review) doubtIf(doubtful bool, doubt string) {
	if doubtful {
		r.Doubts = append(r.Doubts, doubt)
	}
}

const openQuote = "It has a single quote that is never closed. Close it, or write two quotes to print one."

// quotedText is plain text in both kinds of pattern.
const quotedText = `''|'(?:[^']|'')+'`

var quoted = regexp.MustCompile(quotedText)

func hasOpenQuote(pattern string) bool { return strings.Count(pattern, "'")%2 == 1 }

// unquote returns what a match of quotedText prints.
func unquote(text string) string {
	if text == "''" {
		return "'"
	}
	return strings.ReplaceAll(text[1:len(text)-1], "''", "'")
}

func padded(digits string, width int) string {
	return strings.Repeat("0", max(width-len(digits), 0)) + digits
}
