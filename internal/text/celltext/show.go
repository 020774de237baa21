package celltext

import (
	"strconv"
	"strings"
	"unicode"
)

const maxQuotedRunes = 60

// IsInvisible reports zero-width spaces, direction marks and their like, which
// come along with text that is pasted from a web page.
func IsInvisible(r rune) bool {
	return r > unicode.MaxASCII && unicode.Is(unicode.Cf, r)
}

// IsPadding reports spaces of every kind, and what is invisible.
func IsPadding(r rune) bool {
	return unicode.IsSpace(r) || IsInvisible(r)
}

// Trim takes the padding off both ends.
func Trim(text string) string {
	return strings.TrimFunc(text, IsPadding)
}

// Quote shows a value in a message, cut short if it is long.
func Quote(text string) string {
	runes := 0
	for i := range text {
		if runes++; runes > maxQuotedRunes {
			return strconv.Quote(text[:i] + "…")
		}
	}
	return strconv.Quote(text)
}
