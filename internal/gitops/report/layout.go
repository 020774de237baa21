package report

import (
	"slices"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/text/words"
)

// layout is a report with what several of its sections need.
type layout struct {
	Report
	totals           totals
	errors, warnings diagnostics
	// edits are those that no change accounts for.
	edits   []edit
	secrets secrets
	// printed is the fingerprint, which is costly.
	printed string
}

func newLayout(r Report) *layout {
	l := &layout{Report: r, edits: standingEdits(r.plan()), secrets: newSecrets(r.plan().Secrets), printed: r.fingerprint()}
	for _, list := range r.plan().Lists {
		l.totals.addList(list)
	}
	l.errors, l.warnings = foldDiagnostics(r.Diagnostics, l.secrets)
	return l
}

type section struct {
	page.Section
	// name stands for the section once it is left out.
	name page.Phrase
	// changed are the lists whose changes it shows.
	changed []tfplan.List
}

// newSection returns none if the groups are empty.
func newSection(title page.Phrase, groups ...page.Group) []section {
	if !slices.ContainsFunc(groups, func(g page.Group) bool { return g.Len() > 0 }) {
		return nil
	}
	return []section{{Section: page.Section{Title: title, Groups: groups, Priority: background}, name: title}}
}

func newBullets[T any](items []T, rank page.Priority, describe func(T) page.Phrase) page.Group {
	return page.Bullets(items, page.Always[T](rank), describe)
}

// newPassage is blocks that are kept or cut together.
func newPassage(rank page.Priority, blocks ...page.Block) page.Group {
	return page.Passages([][]page.Block{blocks}, page.Always[[]page.Block](rank), slices.Clone)
}

func (l *layout) sections() []section {
	changes := l.changeSections()
	return slices.Concat(
		l.conflictSections(), l.errorSections(),
		changes, l.managementSection(), l.othersSection(),
		l.editsSection(), l.keptSection(),
		l.warningSections(changes), l.unlistedSection())
}

func (l *layout) document(sections []section) page.Document {
	var doc page.Document
	for _, s := range sections {
		doc.Sections = append(doc.Sections, s.Section)
	}
	doc.Cut = func(leftOut []int) []page.Block {
		var names []page.Phrase
		var sum totals
		for _, i := range leftOut {
			names = append(names, sections[i].name)
			for _, list := range sections[i].changed {
				sum.addList(list)
			}
		}
		blocks := []page.Block{page.Heading(page.Say("Left out"))}
		if len(leftOut) > 0 {
			blocks = append(blocks, page.Paragraph(page.Say("There is no room for "+words.Counted(len(names), "section")+": {}.", page.SomeNames(names)), sum.hidden("That leaves out ")))
		}
		return append(blocks, page.Paragraph(page.Say("This report was cut to fit, starting with the least important lines. For all of it, add {} to the command.", page.Value("--max-size 0"))))
	}
	return doc
}

func (l *layout) foot() []page.Block {
	var blocks []page.Block
	if l.Facts.Skipped > 0 {
		blocks = append(blocks, page.Paragraph(page.Say("Last values are looked up for "+words.Number(mostSeries)+" series, removals first. "+
			page.OneOrMany(l.Facts.Skipped, "more was", "more were")+" not looked up.")))
	}
	if l.totals.series() > 0 {
		blocks = append(blocks, page.Paragraph(page.Say("A series is one key of a feed, or a pattern that stands for several keys. Its columns are the values that the list publishes for it.")))
	}
	if l.printed != "" {
		blocks = append(blocks, page.Paragraph(page.Say("Fingerprint: "+l.printed)))
	}
	return blocks
}
