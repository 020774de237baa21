package checkup

import (
	"slices"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/text/words"
)

// What is cut last comes first. Findings follow, by their rank.
const (
	warningPriority page.Priority = iota
	advicePriority
	findingPriority
)

// mostInOverview keeps the overview and the advice on one screen.
const mostInOverview = 12

// Page starts with the lists that need work and what to do, and ends with the
// totals again, which is what a terminal still shows.
func (r *Report) Page() page.Document {
	doc := page.Document{
		Head: []page.Block{
			page.Title(r.headline()),
			page.Paragraph(page.Say("Checked "+words.Counted(r.Checked, "series")+" of "+words.Counted(r.ListCount, "list")+
				" on "+r.Date.Format(time.DateOnly)+", at {} as {}.", page.Value(r.Host), page.Value(r.Account))),
		},
		Cut: func([]int) []page.Block {
			return []page.Block{page.Notice(page.Say("The report is cut to fit. {} and {} have every finding.", page.Value("--format text"), page.Value("--format json")))}
		},
	}
	if warnings := r.warnings(); len(warnings) > 0 {
		doc.Sections = append(doc.Sections, page.Section{Title: page.Say("Warnings"), Priority: warningPriority, Groups: []page.Group{
			page.Bullets(warnings, page.Always[page.Phrase](warningPriority), func(p page.Phrase) page.Phrase { return p }),
		}})
	}
	if len(r.Lists) == 0 {
		return doc
	}

	if len(r.Lists) > 1 {
		doc.Sections = append(doc.Sections, r.overview())
	}
	doc.Sections = append(doc.Sections, page.Section{Title: page.Say("What to do"), Priority: advicePriority, Groups: []page.Group{
		page.Passages(r.advice(), page.Always[[]page.Block](advicePriority), func(blocks []page.Block) []page.Block { return blocks }),
	}})
	for _, list := range r.Lists {
		doc.Sections = append(doc.Sections, r.section(list))
	}
	if len(r.Lists) > 1 {
		names := page.Each(r.Lists, func(l *List) page.Phrase { return page.Value(l.Name) })
		doc.Foot = []page.Block{page.Notice(page.Say("{}. Start with {}. The top of this report says what to do.", r.headline(), page.SomeNames(names)))}
	}
	return doc
}

func (r *Report) findings() (all []Finding) {
	for _, list := range r.Lists {
		all = append(all, list.Findings...)
	}
	return all
}

func (r *Report) headline() page.Phrase {
	var rows, lists int
	for _, list := range r.Lists {
		if dead := deadRows(list.Findings); dead > 0 {
			rows, lists = rows+dead, lists+1
		}
	}
	found := words.Counted(rows, "dead row") + " in " + words.Counted(lists, "list")
	switch isIncomplete := slices.ContainsFunc(r.findings(), func(f Finding) bool { return f.Status == health.Unknown }); {
	case r.ListCount == 0:
		return page.Strong("The repository has no lists yet")
	case isIncomplete && rows == 0:
		return page.Strong("The check is incomplete").In(page.Red)
	case isIncomplete:
		return page.Strong(found + ", and the check is incomplete").In(page.Red)
	case rows > 0:
		return page.Strong(found).In(page.Yellow)
	}
	return page.Strong("No dead rows").In(page.Green)
}

func (r *Report) overview() page.Section {
	rank := page.Always[*List](advicePriority)
	shown := r.Lists[:min(len(r.Lists), mostInOverview)]
	table := page.Table([]string{"Dead rows", "List", "Findings"}, shown, rank, func(l *List) []page.Phrase {
		return []page.Phrase{page.Say(words.Number(deadRows(l.Findings))), page.Value(l.Name), tally(l.Findings)}
	})
	section := page.Section{Title: page.Say("Lists that need work"), Priority: advicePriority, Groups: []page.Group{table}}

	var others []Finding
	for _, list := range r.Lists[len(shown):] {
		others = append(others, list.Findings...)
	}
	if len(others) > 0 {
		rest := page.Paragraph(page.Say("And "+words.Counted(len(r.Lists)-len(shown), "more list")+", with {}.", tally(others)))
		section.Groups = append(section.Groups, page.Passages(shown[:1], rank, func(*List) []page.Block { return []page.Block{rest} }))
	}
	return section
}

// tally counts rows by their status, as in "2 key gone, 5 stale".
func tally(findings []Finding) page.Phrase {
	var parts []page.Phrase
	for _, status := range health.Statuses() {
		if rows := rowsWith(status, findings); rows > 0 {
			parts = append(parts, page.Say(words.Number(rows)+" {}", label(status)))
		}
	}
	if slices.ContainsFunc(findings, Finding.mayBeOutage) {
		parts = append(parts, page.Strong("nothing live in a feed"))
	}
	return page.Join(parts, ", ")
}

func rowsWith(status health.Status, findings []Finding) (rows int) {
	for _, f := range findings {
		if f.Status == status {
			rows += max(f.Rows, 1)
		}
	}
	return rows
}

func label(status health.Status) page.Phrase {
	color := page.Red
	if status == health.Stale || status == health.NoValues {
		color = page.Yellow
	}
	return page.Say(strings.ReplaceAll(string(status), "_", " ")).In(color)
}
