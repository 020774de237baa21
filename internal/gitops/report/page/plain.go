package page

import (
	"cmp"
	"strings"

	"github.com/rivo/uniseg"
)

const (
	// widestProse keeps paragraphs readable on a wide terminal.
	widestProse = 100
	indent      = "  "
	gutter      = "  "
)

// plainWriter writes for a terminal, or for a log if width is zero.
type plainWriter struct {
	spaced
	width int
	color bool
}

func (t *plainWriter) title(p Phrase) {
	text, width := t.cell(Strong("{}", p))
	rule := strings.Repeat("=", min(width, widestProse))
	t.add(rule, text, rule)
}

func (t *plainWriter) heading(p Phrase) {
	text, width := t.cell(Strong("{}", p))
	t.add(text, strings.Repeat("=", min(width, widestProse)))
}

func (t *plainWriter) paragraph(p Phrase) { t.add(t.wrap(p, "", "")...) }

func (t *plainWriter) notice(p Phrase) {
	mark := t.paint(span{text: "!", strong: true, color: Yellow}) + " "
	t.add(t.wrap(p, mark, mark)...)
}

func (t *plainWriter) bullets(items []Phrase) {
	var lines []string
	for _, item := range items {
		lines = append(lines, t.wrap(item, "- ", "  ")...)
	}
	t.add(lines...)
}

func (t *plainWriter) command(lines []string) { t.add(indent + strings.Join(lines, "\n"+indent)) }

func (t *plainWriter) quote(lines []string) {
	t.add(quoted(indent+"| ", lines, min(cmp.Or(t.width, widestProse), widestProse))...)
}

// cell is a phrase as it is printed, with the columns that it takes.
type cell struct {
	text  string
	width int
}

// table aligns as many columns as the terminal has room for. A row's other cells
// go below it, with their titles. The last is prose, and needs none.
func (t *plainWriter) table(header []string, rows [][]Phrase) {
	titles := Each(header, func(title string) Phrase { return Say(strings.ToUpper(title)) })
	columns := filledColumns(rows)
	widths := make([]int, len(columns))
	var cells [][]cell
	for _, row := range append([][]Phrase{titles}, rows...) {
		measured := make([]cell, len(columns))
		for n, i := range columns {
			measured[n].text, measured[n].width = t.cell(row[i])
			widths[n] = max(widths[n], measured[n].width)
		}
		cells = append(cells, measured)
	}

	last, aligned := len(columns)-1, 1
	used := len(indent) + widths[0] + len(gutter)
	below := "\n" + strings.Repeat(" ", used)
	for ; aligned < last && t.fits(used+widths[aligned]); aligned++ {
		used += widths[aligned] + len(gutter)
	}

	lines := make([]string, len(cells))
	for n, row := range cells {
		line, rest := indent, aligned
		for i, c := range row[:aligned] {
			line += c.text + strings.Repeat(" ", widths[i]-c.width) + gutter
		}
		if aligned == last && t.fits(used+row[last].width) {
			line, rest = line+row[last].text, len(row)
		}
		lines[n] = strings.TrimRight(line, " ")
		for i := rest; n > 0 && i < len(row); i++ {
			switch {
			case row[i].width == 0:
			case columns[i] == len(header)-1:
				lines[n] += below + row[i].text
			default:
				lines[n] += below + header[columns[i]] + ": " + row[i].text
			}
		}
	}
	t.add(lines...)
}

func (t *plainWriter) fits(width int) bool { return t.width == 0 || width <= t.width }

func (t *plainWriter) cell(p Phrase) (text string, width int) {
	for _, s := range p {
		text += t.paint(s)
		width += uniseg.StringWidth(s.text)
	}
	return text, width
}

// wrap breaks lines at our own spaces, after a prefix that is two columns wide
// or empty. Other people's text is quoted, and stays whole.
func (t *plainWriter) wrap(p Phrase, first, next string) []string {
	words := []Phrase{nil}
	for _, s := range p {
		parts := strings.Split(s.text, " ")
		if s.labelled {
			parts = []string{s.text}
		} else if s.literal {
			parts = []string{inQuotes(s.text)}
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

func inQuotes(text string) string {
	if len(text) > 1 && text[0] == '"' && text[len(text)-1] == '"' {
		return text
	}
	return `"` + text + `"`
}

func (t *plainWriter) paint(s span) string {
	codes := string(s.color)
	if s.strong {
		codes = strings.TrimSuffix("1;"+codes, ";")
	}
	if !t.color || codes == "" || s.text == "" {
		return s.text
	}
	return "\x1b[" + codes + "m" + s.text + "\x1b[0m"
}
