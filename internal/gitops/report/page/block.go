package page

import (
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"terraform-provider-marketplace/internal/text/plaintext"
)

// Block is a part of a document that an empty line sets apart.
type Block func(writer)

// Title is the heading of a whole document.
func Title(p Phrase) Block { return func(w writer) { w.title(p) } }

// Heading looks like the title of a section.
func Heading(p Phrase) Block { return func(w writer) { w.heading(p) } }

// Paragraph joins its sentences, and shows nothing if there are none.
func Paragraph(sentences ...Phrase) Block {
	return func(w writer) {
		if p := Join(sentences, " "); len(p) > 0 {
			w.paragraph(p)
		}
	}
}

// Notice is a paragraph that must not be overlooked.
func Notice(p Phrase) Block { return func(w writer) { w.notice(p) } }

// List is bullets that are never cut one by one.
func List(items ...Phrase) Block {
	return func(w writer) {
		if len(items) > 0 {
			w.bullets(items)
		}
	}
}

// Command is lines to copy, which are never broken or shortened. Each must start with our own words.
func Command(lines ...string) Block { return func(w writer) { w.command(spelledOut(lines)) } }

// Quote is someone else's text of several lines.
func Quote(text string) Block {
	return func(w writer) {
		if strings.TrimSpace(text) == "" {
			return
		}
		w.quote(spelledOut(strings.Split(strings.NewReplacer("\r\n", "\n", "\t", "  ").Replace(strings.Trim(text, "\r\n")), "\n")))
	}
}

func spelledOut(lines []string) []string {
	safe := make([]string, len(lines))
	for i, line := range lines {
		safe[i] = plaintext.Line(line)
	}
	return safe
}

// writer takes the blocks of a document, from top to bottom.
type writer interface {
	title(Phrase)
	heading(Phrase)
	paragraph(Phrase)
	notice(Phrase)
	bullets([]Phrase)
	table(header []string, rows [][]Phrase)
	command(lines []string)
	quote(lines []string)
	String() string
}

func writeBlocks(w writer, blocks []Block) {
	for _, block := range blocks {
		block(w)
	}
}

// spaced keeps an empty line between blocks.
type spaced struct{ strings.Builder }

func (b *spaced) add(lines ...string) {
	if b.Len() > 0 {
		b.WriteByte('\n')
	}
	for _, line := range lines {
		b.WriteString(line)
		b.WriteByte('\n')
	}
}

// filledColumns returns the indexes of the columns in which some row has a text.
func filledColumns(rows [][]Phrase) []int {
	var filled []int
	for i := range rows[0] {
		if slices.ContainsFunc(rows, func(row []Phrase) bool { return len(row[i]) > 0 }) {
			filled = append(filled, i)
		}
	}
	return filled
}

// quoted breaks long lines at their spaces, and starts each with the mark. An indented
// line that is no bullet stays whole, as it is there to be copied.
func quoted(mark string, lines []string, width int) []string {
	var broken []string
	for _, line := range lines {
		text := strings.TrimLeft(line, " ")
		start := mark + line[:len(line)-len(text)]
		current, isWhole := start, start != mark && !strings.HasPrefix(text, "- ")
		for word := range strings.SplitAfterSeq(text, " ") {
			if !isWhole && current != start && uniseg.StringWidth(current+strings.TrimRight(word, " ")) > width {
				broken, current = append(broken, strings.TrimRight(current, " ")), start
			}
			current += word
		}
		broken = append(broken, strings.TrimRight(current, " "))
	}
	return broken
}
