package textfile

import (
	"fmt"
	"strings"

	"golang.org/x/text/encoding"
)

// Document is a text file that can be changed line by line and saved in the form that it had.
type Document struct {
	// Lines are those of Decode, each with the line end that the file gives it.
	Lines []Line

	encoding   encoding.Encoding
	head, tail string // byte order marks; a Ctrl-Z and what follows it
}

// Line is a line's text and what ends it. Only a file's last line may have no end.
type Line struct {
	Text, End string
}

// Open reads a file as Decode does, and keeps all that Decode leaves out.
func Open(raw []byte) (*Document, error) {
	d, text, err := open(raw)
	if err != nil {
		return nil, err
	}
	for text != "" {
		line := Line{Text: text}
		if i := strings.IndexAny(text, "\r\n"); i >= 0 {
			line = Line{Text: text[:i], End: text[i : i+1]}
			if strings.HasPrefix(text[i:], "\r\n") {
				line.End = "\r\n"
			}
		}
		d.Lines, text = append(d.Lines, line), text[len(line.Text)+len(line.End):]
	}
	return d, nil
}

// Text returns the lines as Decode does.
func (d *Document) Text() string {
	var text strings.Builder
	for _, line := range d.Lines {
		if text.WriteString(line.Text); line.End != "" {
			text.WriteByte('\n')
		}
	}
	return text.String()
}

// CanHold reports whether the file's encoding has all the characters of text.
func (d *Document) CanHold(text string) bool {
	_, err := d.encoding.NewEncoder().String(text)
	return err == nil
}

// Bytes returns the file. A line that was not changed has the bytes that it had.
func (d *Document) Bytes() ([]byte, error) {
	text := []byte(d.head)
	for _, line := range d.Lines {
		text = append(append(text, line.Text...), line.End...)
	}
	raw, err := d.encoding.NewEncoder().Bytes(append(text, d.tail...))
	if err != nil {
		return nil, fmt.Errorf("the file's encoding cannot hold the new text (%w); save the file as UTF-8", err)
	}
	return raw, nil
}
