package page

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf16"
)

// InertJSON escapes all that is not ASCII in encoded JSON, and "#". The values
// stay the same, but no text can steer a terminal, pass for a runner's "##["
// command, or be garbled by a shell that decodes it by a code page.
func InertJSON(encoded []byte) string {
	var b strings.Builder
	b.Grow(len(encoded))
	for _, r := range string(encoded) {
		if r < unicode.MaxASCII && r != '#' {
			b.WriteByte(byte(r))
			continue
		}
		for _, unit := range utf16.AppendRune(nil, r) {
			fmt.Fprintf(&b, `\u%04x`, unit)
		}
	}
	return b.String()
}
