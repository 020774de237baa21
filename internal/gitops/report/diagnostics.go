package report

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/text/words"
)

// diagnostics are the errors or the warnings, with the like ones folded.
type diagnostics struct {
	count int
	// shared are about no list, or about many.
	shared []message
	byList map[tfplan.ListID][]message
}

// message stands for one diagnostic, or for several that are alike.
type message struct {
	label page.Phrase
	text  string
	// count is that of the diagnostics.
	count    int
	priority page.Priority
}

// messagesShownFirst come before removals, and the others after them.
const messagesShownFirst = 20

func foldDiagnostics(all []tfplan.Diagnostic, s secrets) (errors, warnings diagnostics) {
	sorted := make([]tfplan.Diagnostic, len(all))
	for i, d := range all {
		sorted[i] = s.hideIn(d)
	}
	// Terraform gives them in any order, and a comment should not change for that.
	slices.SortStableFunc(sorted, func(a, b tfplan.Diagnostic) int {
		return cmp.Or(a.List.Compare(b.List), cmp.Compare(a.Address, b.Address))
	})
	return fold(filter(sorted, func(d tfplan.Diagnostic) bool { return d.IsError }), s, failing),
		fold(filter(sorted, func(d tfplan.Diagnostic) bool { return !d.IsError }), s, firstWarnings)
}

// fold joins what says the same of many lists, and then what is alike within one list.
func fold(all []tfplan.Diagnostic, s secrets, first page.Priority) diagnostics {
	folded := diagnostics{count: len(all), byList: map[tfplan.ListID][]message{}}
	made := 0
	newMessage := func(label page.Phrase, text string, count int) message {
		if made++; made > messagesShownFirst {
			return message{label, text, count, warning}
		}
		return message{label, text, count, first}
	}

	var rest []tfplan.Diagnostic
	for _, same := range groupBy(all, withoutList) {
		var lists []tfplan.List
		for _, ofList := range groupBy(same, func(d tfplan.Diagnostic) tfplan.ListID { return d.List }) {
			lists = append(lists, s.listOf(ofList[0].List))
		}
		if len(lists) < fewestAlike {
			rest = append(rest, same...)
			continue
		}
		label := page.Say("{} (in list {}, and likewise in {})", labelOf(same[0], 1), listName(lists[0]), listNames(lists[1:], namesInLine))
		folded.shared = append(folded.shared, newMessage(label, textOf(same[:1]), len(same)))
	}

	type kind struct {
		list    tfplan.ListID
		summary string
	}
	for _, like := range groupBy(rest, func(d tfplan.Diagnostic) kind { return kind{d.List, particulars.ReplaceAllString(d.Summary, "")} }) {
		m := newMessage(labelOf(like[0], len(like)), textOf(like), len(like))
		if id := like[0].List; id.Name == "" {
			folded.shared = append(folded.shared, m)
		} else {
			folded.byList[id] = append(folded.byList[id], m)
		}
	}
	return folded
}

// particulars are what like summaries differ in: quoted texts and numbers.
var particulars = regexp.MustCompile(`"(\\.|[^"\\])*"|\d+`)

// withoutList is equal for diagnostics that differ only in their list.
func withoutList(d tfplan.Diagnostic) string {
	said := strings.Join(append([]string{d.Summary, d.Detail}, d.Values...), "\n")
	if d.List.Name == "" {
		return said
	}
	return "\x00" + strings.ReplaceAll(said, strconv.Quote(d.List.Name), "")
}

func labelOf(d tfplan.Diagnostic, count int) page.Phrase {
	severity := marked("Warning:")
	if d.IsError {
		severity = alarming("Error:")
	}
	label := page.Labelled(severity, d.Summary)
	if count > 1 {
		return page.Say("{} (and "+words.Number(count-1)+" more like it)", label)
	}
	return label
}

// textOf gives the first diagnostic whole, and of the others what has not been said.
func textOf(like []tfplan.Diagnostic) string {
	var b strings.Builder
	said := map[string]bool{like[0].Summary: true}
	for _, d := range like {
		for _, paragraph := range slices.Concat([]string{d.Summary}, strings.Split(d.Detail, "\n\n"), []string{placeOf(d)}) {
			if paragraph = strings.Trim(paragraph, "\n"); paragraph != "" && !said[paragraph] {
				said[paragraph] = true
				b.WriteString("\n\n" + paragraph)
			}
		}
	}
	return b.String()
}

// placeOf says where to look. A list is a better guide than a line of the code that all lists share.
func placeOf(d tfplan.Diagnostic) string {
	var lines []string
	if place := strings.Join(filter([]string{d.Address, d.Source}, func(part string) bool { return part != "" }), " in "); place != "" && d.List.Name == "" {
		lines = append(lines, "At "+place)
	}
	for _, value := range d.Values {
		lines = append(lines, "where "+value)
	}
	return strings.Join(lines, "\n")
}

// longestPiece is in bytes. A longer text can be cut between its pieces.
const longestPiece = 1_500

// piece is a part of a message's text.
type piece struct {
	*message
	text    string
	isFirst bool
}

func piecesOf(m *message) []piece {
	var pieces []piece
	for rest := strings.Trim(strings.ToValidUTF8(m.text, "\uFFFD"), "\n"); rest != "" || pieces == nil; {
		text := rest
		if len(text) > longestPiece {
			text = strings.ToValidUTF8(text[:longestPiece], "")
			text = text[:cmp.Or(strings.LastIndexByte(text, '\n')+1, strings.LastIndexByte(text, ' ')+1, len(text))]
		}
		pieces, rest = append(pieces, piece{m, text, pieces == nil}), rest[len(text):]
	}
	return pieces
}

func messageGroup(messages []message) page.Group {
	var pieces []piece
	for i := range messages {
		pieces = append(pieces, piecesOf(&messages[i])...)
	}
	rank := func(p piece) page.Priority {
		if p.isFirst {
			return p.priority
		}
		return warning
	}
	g := page.Passages(pieces, rank, func(p piece) []page.Block {
		if p.isFirst {
			return []page.Block{page.Paragraph(p.label), page.Quote(p.text)}
		}
		return []page.Block{page.Quote(p.text)}
	})
	g.Rest = func(cut []int) page.Phrase {
		count := 0
		for _, i := range cut {
			if pieces[i].isFirst {
				count += pieces[i].count
			}
		}
		if count == 0 {
			return page.Say("Not shown: the rest of a long message.")
		}
		return page.Say("Not shown: " + words.Counted(count, "message") + ".")
	}
	return g
}

// under returns the groups that stand in a list's own section.
func (d diagnostics) under(list tfplan.List) []page.Group {
	return []page.Group{messageGroup(d.byList[list.ID()])}
}

// sections has one for what is shared, and one for each list but those that have their own.
func (d diagnostics) sections(title string, s secrets, haveTheirOwn map[tfplan.ListID]bool) []section {
	sections := newSection(page.Say(title), messageGroup(d.shared))
	for _, id := range slices.SortedFunc(maps.Keys(d.byList), tfplan.ListID.Compare) {
		if list := s.listOf(id); !haveTheirOwn[id] {
			sections = append(sections, newSection(page.Say(title+" in list {}", listName(list)), d.under(list)...)...)
		}
	}
	return sections
}

func (l *layout) errorSections() []section { return l.errors.sections("Errors", l.secrets, nil) }

// warningSections leaves out the warnings that the sections of changes show.
func (l *layout) warningSections(changes []section) []section {
	shown := map[tfplan.ListID]bool{}
	for _, s := range changes {
		shown[s.changed[0].ID()] = true
	}
	return l.warnings.sections("Warnings", l.secrets, shown)
}

// without returns the diagnostics that are not among those seen.
func without(all, seen []tfplan.Diagnostic) []tfplan.Diagnostic {
	key := func(d tfplan.Diagnostic) string {
		return fmt.Sprintf("%t %q %q %q", d.IsError, d.Address, d.Summary, d.Detail)
	}
	isSeen := map[string]bool{}
	for _, d := range seen {
		isSeen[key(d)] = true
	}
	return filter(all, func(d tfplan.Diagnostic) bool { return !isSeen[key(d)] })
}
