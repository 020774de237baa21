// Package report explains a plan to someone who knows the lists and has never
// seen Terraform.
package report

import (
	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// What is more important comes first, and is cut last.
const (
	listLost page.Priority = iota
	removalUndoingEdit
	removal
	undoingEdit
	narrowing
	notable
	ordinary
	background
)

type section struct {
	page.Section
	// list is set for the section of one list.
	list *tfplan.List
}

func (s section) name() page.Phrase {
	if s.list != nil {
		return listName(*s.list)
	}
	return s.Title
}

func newBullets[T any](items []T, rank page.Priority, describe func(T) page.Phrase) page.Group {
	return page.Bullets(items, page.Always[T](rank), describe)
}

// Review is the report of one plan. The facts may be empty.
type Review struct {
	Plan  *tfplan.Plan
	Facts Facts
}

// Page lays the report out.
func (r Review) Page() page.Document {
	var t totals
	for _, list := range r.Plan.Lists {
		t.addList(list)
	}
	doc := page.Document{Head: []page.Block{page.Paragraph(headline(r.Plan, t))}}
	for _, notice := range notices(r.Plan, t) {
		doc.Head = append(doc.Head, page.Notice(notice))
	}
	sections := layOut(r.Plan, r.Facts)
	for _, s := range sections {
		doc.Sections = append(doc.Sections, s.Section)
	}
	doc.Cut = func(indexes []int) []page.Block {
		blocks := []page.Block{page.Heading(page.Say("Left out"))}
		var leftOut []section
		for _, i := range indexes {
			leftOut = append(leftOut, sections[i])
		}
		if len(leftOut) > 0 {
			blocks = append(blocks, page.Paragraph(leftOutSummary(leftOut)))
		}
		return append(blocks, page.Paragraph(page.Say("This report was cut to fit, and removals were cut last. For all of it, run {}.", page.Value("marketplace review --max-size 0"))))
	}
	if t.series() > 0 {
		doc.Foot = append(doc.Foot, page.Paragraph(page.Say("A series is one key of a feed, or a pattern that stands for several keys. Its columns are the values that the list publishes for it.")))
	}
	doc.Foot = append(doc.Foot, page.Paragraph(page.Say("Fingerprint: "+r.Plan.Fingerprint())))
	return doc
}
