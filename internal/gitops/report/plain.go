package report

import (
	"strings"

	"github.com/rivo/uniseg"
)

const (
	// widestProse keeps paragraphs readable on a wide terminal.
	widestProse = 100
	indent      = "  "
	gutter      = "  "
)

// plainPage writes for a terminal, or for a log if width is zero.
type plainPage struct {
	blocks
	width int
	color bool
}

func (t *plainPage) heading(p phrase) {
	text, width := t.cell(strong("{}", p))
	t.add(text, strings.Repeat("=", min(width, widestProse)))
}

func (t *plainPage) paragraph(p phrase) { t.add(t.wrap(p, "", "")...) }

func (t *plainPage) notice(p phrase) {
	mark := t.paint(span{text: "!", strong: true, color: yellow}) + " "
	t.add(t.wrap(p, mark, mark)...)
}

func (t *plainPage) bullets(items []phrase) {
	var lines []string
	for _, item := range items {
		lines = append(lines, t.wrap(item, "- ", "  ")...)
	}
	t.add(lines...)
}

// cell is a phrase as it is printed, with the columns that it takes.
type cell struct {
	text  string
	width int
}

// table aligns as many columns as the terminal has room for. A row's other cells
// go below it, with their titles. The last is prose, and needs none.
func (t *plainPage) table(header []string, rows [][]phrase) {
	titles := each(header, func(title string) phrase { return say(strings.ToUpper(title)) })
	widths := make([]int, len(header))
	var cells [][]cell
	for _, row := range append([][]phrase{titles}, rows...) {
		measured := make([]cell, len(row))
		for i, p := range row {
			measured[i].text, measured[i].width = t.cell(p)
			widths[i] = max(widths[i], measured[i].width)
		}
		cells = append(cells, measured)
	}

	last, aligned := len(header)-1, 1
	used := len(indent) + widths[0] + len(gutter)
	below := "\n" + strings.Repeat(" ", used)
	for ; aligned < last && t.fits(used+widths[aligned]); aligned++ {
		used += widths[aligned] + len(gutter)
	}

	lines := make([]string, len(cells))
	for n, row := range cells {
		line := indent
		for i, c := range row[:aligned] {
			line += c.text + strings.Repeat(" ", widths[i]-c.width) + gutter
		}
		if aligned == last && t.fits(used+row[last].width) {
			lines[n] = line + row[last].text
			continue
		}
		lines[n] = strings.TrimRight(line, " ")
		if n == 0 {
			continue
		}
		for i := aligned; i < last; i++ {
			lines[n] += below + header[i] + ": " + row[i].text
		}
		lines[n] += below + row[last].text
	}
	t.add(lines...)
}

func (t *plainPage) fits(width int) bool { return t.width == 0 || width <= t.width }

func (t *plainPage) cell(p phrase) (text string, width int) {
	for _, s := range p {
		text += t.paint(s)
		width += uniseg.StringWidth(s.text)
	}
	return text, width
}

// wrap breaks lines at our own spaces, after a prefix that is two columns wide
// or empty. Other people's text is quoted, and stays whole.
func (t *plainPage) wrap(p phrase, first, next string) []string {
	words := []phrase{nil}
	for _, s := range p {
		parts := strings.Split(s.text, " ")
		if s.literal {
			parts = []string{quoted(s.text)}
		}
		for i, part := range parts {
			if i > 0 {
				words = append(words, nil)
			}
			s.text = part
			words[len(words)-1] = append(words[len(words)-1], s)
		}
	}

	room := min(t.width, widestProse) - min(len(next), 2)
	lines, used := []string{first}, 0
	for _, word := range words {
		text, width := t.cell(word)
		switch {
		case used == 0:
		case t.width > 0 && used+1+width > room:
			lines, used = append(lines, next), 0
		default:
			text, width = " "+text, width+1
		}
		lines[len(lines)-1] += text
		used += width
	}
	return lines
}

func quoted(text string) string {
	if len(text) > 1 && text[0] == '"' && text[len(text)-1] == '"' {
		return text
	}
	return `"` + text + `"`
}

func (t *plainPage) paint(s span) string {
	codes := string(s.color)
	if s.strong {
		codes = strings.TrimSuffix("1;"+codes, ";")
	}
	if !t.color || codes == "" || s.text == "" {
		return s.text
	}
	return "\x1b[" + codes + "m" + s.text + "\x1b[0m"
}
