// Package lenient reads the server's answers in every shape that they may take:
// JSON that is wrapped or loosely typed, tables whose cells lack their quotes,
// and XML with unknown fields. It sends nothing.
package lenient

import (
	"bytes"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// TrimMark takes off a byte-order mark.
func TrimMark(body []byte) []byte { return bytes.TrimPrefix(body, []byte("\uFEFF")) }

// DecodeText falls back on Tomcat's default charset, as Terraform's strings must
// be UTF-8.
func DecodeText(body []byte) string {
	if body = TrimMark(body); !utf8.Valid(body) {
		body, _ = charmap.Windows1252.NewDecoder().Bytes(body) // it takes every byte
	}
	return string(body)
}
