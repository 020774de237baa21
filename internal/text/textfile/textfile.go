// Package textfile reads text files as editors and spreadsheets save them.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	byteOrderMark = "\uFEFF"
	endOfFileMark = "\x1a" // Ctrl-Z, which DOS tools append
)

// wideEncoding is an encoding that spends more than one byte on ASCII.
type wideEncoding struct {
	encoding.Encoding
	name string
	mark string
}

var (
	utf16LE = wideEncoding{unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16", "\xff\xfe"}
	utf16BE = wideEncoding{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16", "\xfe\xff"}
	utf32LE = wideEncoding{utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), "UTF-32", "\xff\xfe\x00\x00"}
	utf32BE = wideEncoding{utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), "UTF-32", "\x00\x00\xfe\xff"}
)

// Decode returns raw as UTF-8 text with "\n" line ends, and without a byte
// order mark or a trailing Ctrl-Z.
//
// It reads UTF-8 and UTF-16 with or without a byte order mark, and UTF-32 with
// one. Any other text is read as Windows-1252. Binary data, damaged text and a
// mix of encodings are errors, which never quote the file: it may hold secrets.
func Decode(raw []byte) (string, error) {
	_, text, err := open(raw)
	return unifyLineEnds(text), err
}

// open returns a document without lines, and the text that they are to hold.
func open(raw []byte) (*Document, string, error) {
	text, enc, err := toUTF8(raw)
	if err != nil {
		return nil, "", err
	}
	if i := strings.IndexFunc(strings.TrimRight(text, endOfFileMark+"\r\n"), isBinary); i >= 0 {
		return nil, "", fmt.Errorf("line %d holds the control character U+%04X; delete it, or type the line again if your editor does not show it. If the file is binary data, save it as UTF-8 text",
			lineAt(text, i), text[i])
	}
	marked, _, _ := strings.Cut(text, endOfFileMark)
	body := strings.TrimLeft(marked, byteOrderMark)
	return &Document{encoding: enc, head: marked[:len(marked)-len(body)], tail: text[len(marked):]}, body, nil
}

func toUTF8(raw []byte) (string, encoding.Encoding, error) {
	if wide, ok := detectWide(raw); ok {
		text, err := decodeStrictly(raw, wide, wide.name)
		return text, wide, err
	}
	if utf8.Valid(raw) {
		return string(raw), encoding.Nop, nil
	}
	// Binary data is named as such before its bytes can pass for mixed encodings.
	if bytes.IndexByte(raw, 0) >= 0 {
		return "", nil, errors.New("the file holds zero bytes, so it is binary data and not text; save it as UTF-8 text")
	}
	if err := checkUnmixed(string(raw)); err != nil {
		return "", nil, err
	}
	text, err := decodeStrictly(raw, charmap.Windows1252, "UTF-8 or Windows-1252")
	return text, charmap.Windows1252, err
}

// detectWide recognizes a wide encoding by its byte order mark, or UTF-16 by
// the zero byte that it puts beside every Latin letter.
func detectWide(raw []byte) (wideEncoding, bool) {
	// UTF-32 goes first, as its little-endian mark starts with that of UTF-16.
	for _, wide := range []wideEncoding{utf32LE, utf32BE, utf16LE, utf16BE} {
		if bytes.HasPrefix(raw, []byte(wide.mark)) {
			return wide, true
		}
	}
	var little, big int
	for i := 0; i+1 < len(raw); i += 2 {
		switch {
		case raw[i] != 0 && raw[i+1] == 0:
			little++
		case raw[i] == 0 && raw[i+1] != 0:
			big++
		}
	}
	switch half := len(raw) / 4; {
	case little > half:
		return utf16LE, true
	case big > half:
		return utf16BE, true
	}
	return wideEncoding{}, false
}

// decodeStrictly fails where the decoder would put a replacement character.
func decodeStrictly(raw []byte, enc encoding.Encoding, name string) (string, error) {
	decoded, err := enc.NewDecoder().Bytes(raw)
	if err != nil {
		return "", fmt.Errorf("reading the file as %s: %w", name, err)
	}
	text := string(decoded)
	if i := strings.IndexRune(text, utf8.RuneError); i >= 0 {
		return "", fmt.Errorf("line %d is not valid %s: the file is damaged or in another encoding; save it as UTF-8", lineAt(text, i), name)
	}
	return text, nil
}

// checkUnmixed refuses invalid UTF-8 that also holds valid multi-byte
// characters, since either reading would garble one part.
func checkUnmixed(text string) error {
	valid, invalid := -1, -1
	for i := 0; i < len(text); {
		r, size := utf8.DecodeRuneInString(text[i:])
		switch {
		case size > 1 && valid < 0:
			valid = i
		case size == 1 && r == utf8.RuneError && invalid < 0:
			invalid = i
		}
		if valid >= 0 && invalid >= 0 {
			return fmt.Errorf("the file mixes encodings: line %d holds UTF-8 and line %d holds bytes that are not; retype the accented letters and save it as UTF-8",
				lineAt(text, valid), lineAt(text, invalid))
		}
		i += size
	}
	return nil
}

func isBinary(r rune) bool {
	return r < ' ' && (r < '\t' || r > '\r')
}

func unifyLineEnds(text string) string {
	return strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
}

// lineAt returns the number of the line that holds the byte at offset.
func lineAt(text string, offset int) int {
	return 1 + strings.Count(unifyLineEnds(text[:offset]), "\n")
}
