package page

import (
	"slices"
	"strings"
)

// markdownWriter writes GitHub's Markdown. Other people's text goes into code
// spans, the one place where GitHub makes no link, tag, emoji or mention.
type markdownWriter struct{ spaced }

func (m *markdownWriter) title(p Phrase)     { m.add("## " + markdown(p)) }
func (m *markdownWriter) heading(p Phrase)   { m.add("### " + markdown(p)) }
func (m *markdownWriter) paragraph(p Phrase) { m.add(markdown(p)) }
func (m *markdownWriter) notice(p Phrase)    { m.add("> " + markdown(p)) }

func (m *markdownWriter) bullets(items []Phrase) {
	lines := make([]string, len(items))
	for i, item := range items {
		lines[i] = "- " + markdown(item)
	}
	m.add(lines...)
}

func (m *markdownWriter) table(header []string, rows [][]Phrase) {
	columns := filledColumns(rows)
	cells := make([]string, len(columns))
	line := func(row []Phrase) string {
		for n, i := range columns {
			// A pipe ends a cell even inside a code span.
			cells[n] = strings.ReplaceAll(markdown(row[i]), "|", `\|`)
		}
		return "| " + strings.Join(cells, " | ") + " |"
	}
	lines := []string{line(Each(header, func(title string) Phrase { return Say(title) })), strings.Repeat("|---", len(columns)) + "|"}
	for _, row := range rows {
		lines = append(lines, line(row))
	}
	m.add(lines...)
}

func (m *markdownWriter) command(lines []string) {
	fence := fenceFor(strings.Join(lines, "\n"), "```")
	m.add(slices.Concat([]string{fence}, lines, []string{fence})...)
}

// quote is a code block within a block quote, whose mark keeps a line from being
// a command of GitLab's or of a runner's.
func (m *markdownWriter) quote(lines []string) {
	fence := "> " + fenceFor(strings.Join(lines, "\n"), "```")
	m.add(slices.Concat([]string{fence + "text"}, quoted("> ", lines, widestProse), []string{fence})...)
}

func markdown(p Phrase) string {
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
	fence := fenceFor(text, "`")
	if len(fence) > 1 {
		text = " " + text + " "
	}
	return fence + text + fence
}

func fenceFor(text, shortest string) string {
	fence := shortest
	for strings.Contains(text, fence) {
		fence += "`"
	}
	return fence
}
