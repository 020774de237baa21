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
	"terraform-provider-marketplace/internal/lists/contract"
)

// WarningsIn stands in for the provider's warnings, which a saved plan does not hold.
func WarningsIn(plan *tfplan.Plan) (warnings []tfplan.Diagnostic) {
	for _, u := range plan.Unreadable {
		warnings = append(warnings, tfplan.Diagnostic{
			Address: u.Address, List: u.List, Summary: contract.LeftAloneSummary.For(u.List.Name),
			Detail: "These rows cannot be read as one key or pattern, so no plan shows them and no apply removes them:\n\n  - " + strings.Join(u.Rows, "\n  - ") +
				"\n\nIf a row is not wanted, delete it in the web interface. The output of terraform plan says more.",
		})
	}
	return warnings
}

// diagnostics are the errors or the warnings, with the like ones folded.
type diagnostics struct {
	count int
	// shared are about no list, or about many.
	shared []message
	byList map[tfplan.ListID][]message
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
		return cmp.Or(a.List.Compare(b.List), cmp.Compare(a.Address, b.Address), slices.Compare(a.Values, b.Values), cmp.Compare(a.Summary, b.Summary), cmp.Compare(a.Detail, b.Detail))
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
