package report

import (
	"strings"
)

// page takes the blocks of a report, from top to bottom.
type page interface {
	heading(phrase)
	paragraph(phrase)
	// notice is a paragraph that must not be overlooked.
	notice(phrase)
	bullets([]phrase)
	table(header []string, rows [][]phrase)
	String() string
}

// blocks keeps an empty line between the blocks of a page.
type blocks struct{ strings.Builder }

func (b *blocks) add(lines ...string) {
	if b.Len() > 0 {
		b.WriteByte('\n')
	}
	for _, line := range lines {
		b.WriteString(line)
		b.WriteByte('\n')
	}
}

// markdownPage writes GitHub's Markdown. Other people's text goes into code
// spans, the one place where GitHub makes no link, tag, emoji or mention.
type markdownPage struct{ blocks }

func (m *markdownPage) heading(p phrase)   { m.add("### " + markdown(p)) }
func (m *markdownPage) paragraph(p phrase) { m.add(markdown(p)) }
func (m *markdownPage) notice(p phrase)    { m.add("> " + markdown(p)) }

func (m *markdownPage) bullets(items []phrase) {
	lines := make([]string, len(items))
	for i, item := range items {
		lines[i] = "- " + markdown(item)
	}
	m.add(lines...)
}

func (m *markdownPage) table(header []string, rows [][]phrase) {
	lines := []string{"| " + strings.Join(header, " | ") + " |", strings.Repeat("|---", len(header)) + "|"}
	cells := make([]string, len(header))
	for _, row := range rows {
		for i, cell := range row {
			// A pipe ends a cell even inside a code span.
			cells[i] = strings.ReplaceAll(markdown(cell), "|", `\|`)
		}
		lines = append(lines, "| "+strings.Join(cells, " | ")+" |")
	}
	m.add(lines...)
}

func markdown(p phrase) string {
	var b strings.Builder
	for i, s := range p {
		if s.strong && (i == 0 || !p[i-1].strong) {
			b.WriteString("**")
		}
		if s.literal {
			b.WriteString(codeSpan(s.text))
		} else {
			b.WriteString(s.text)
		}
		if s.strong && (i == len(p)-1 || !p[i+1].strong) {
			b.WriteString("**")
		}
	}
	return b.String()
}

func codeSpan(text string) string {
	fence := "`"
	for strings.Contains(text, fence) {
		fence += "`"
	}
	if len(fence) > 1 {
		text = " " + text + " "
	}
	return fence + text + fence
}
