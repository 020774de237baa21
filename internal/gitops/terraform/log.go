package terraform

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"strings"

	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// log reads what "plan -json" and "apply -json" print, as it comes.
type log struct {
	diagnostics []tfplan.Diagnostic
	// planned counts the resources that a plan changes.
	planned      int
	resourceDone func()
	// unread holds the lines that are no JSON.
	unread  strings.Builder
	partial []byte
}

type message struct {
	Type       string
	Diagnostic struct {
		Severity, Summary, Detail, Address string
		Range                              *struct {
			Filename string
			Start    struct{ Line int }
		}
		Snippet struct {
			Values []struct{ Traversal, Statement string }
		}
	}
}

func (l *log) Write(chunk []byte) (int, error) {
	for piece := range bytes.Lines(chunk) {
		if l.partial = append(l.partial, piece...); bytes.HasSuffix(piece, []byte("\n")) {
			l.read(l.partial)
			l.partial = l.partial[:0]
		}
	}
	return len(chunk), nil
}

func (l *log) read(line []byte) {
	var m message
	if json.Unmarshal(line, &m) != nil {
		l.unread.Write(line)
	}
	switch m.Type {
	case "refresh_complete", "apply_complete":
		l.resourceDone()
	case "planned_change":
		l.planned++
	case "diagnostic":
		given := m.Diagnostic
		d := tfplan.Diagnostic{IsError: given.Severity == "error", Summary: given.Summary, Detail: given.Detail, Address: given.Address}
		if given.Range != nil {
			d.Source = fmt.Sprintf("%s, line %d", given.Range.Filename, given.Range.Start.Line)
		}
		for _, value := range given.Snippet.Values {
			d.Values = append(d.Values, value.Traversal+" "+value.Statement)
		}
		l.diagnostics = append(l.diagnostics, d)
	}
}

var (
	colours = regexp.MustCompile(`\x1b\[[0-9;]*m`)
	frames  = regexp.MustCompile(`(?m)^[╷│╵] ?`)
	// TF_LOG writes its lines among the errors.
	traceLines = regexp.MustCompile(`(?m)^\d{4}-\d\d-\d\dT[\d:.+Z-]+ \[[A-Z]+\].*\n`)
	headings   = regexp.MustCompile(`(?m)^(Error|Warning): (.*)$`)
	// A quoted line of the configuration may hold a secret, so only its place is kept.
	sourceLines = regexp.MustCompile(`(?m)^  on (.+) line (\d+).*:\n(?: *\d+:.*\n)*`)
)

// errorsInText reads the diagnostics of a command that has no JSON log, such as init.
func errorsInText(text string) (diagnostics []tfplan.Diagnostic) {
	text = frames.ReplaceAllString(plain(text), "")
	found := headings.FindAllStringSubmatchIndex(text, -1)
	for i, at := range found {
		body := text[at[1]:]
		if i+1 < len(found) {
			body = text[at[1]:found[i+1][0]]
		}
		d := tfplan.Diagnostic{IsError: text[at[2]:at[3]] == "Error", Summary: text[at[4]:at[5]]}
		if source := sourceLines.FindStringSubmatch(body); source != nil {
			d.Source = source[1] + ", line " + source[2]
		}
		d.Detail = strings.TrimSpace(sourceLines.ReplaceAllString(body, ""))
		diagnostics = append(diagnostics, d)
	}
	return diagnostics
}

func plain(text string) string {
	return traceLines.ReplaceAllString(colours.ReplaceAllString(strings.ReplaceAll(text, "\r\n", "\n"), ""), "")
}

func lastLines(text string) string {
	const most = 20
	lines := strings.Split(strings.TrimSpace(plain(text)), "\n")
	return strings.Join(lines[max(len(lines)-most, 0):], "\n")
}
