package report

import (
	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/text/words"
)

// edit is of one series, of one setting, or with neither the deletion of the list.
type edit struct {
	list    *tfplan.List
	series  *tfplan.Edit
	setting *tfplan.SettingEdit
	// place counts the edits of the list that come before it.
	place int
}

// editsOf returns those of a list's edits that are wanted.
func editsOf(list *tfplan.List, wanted func(undone, kept bool) bool) []edit {
	var edits []edit
	for i := range list.SettingEdits {
		if setting := &list.SettingEdits[i]; wanted(setting.Undone, setting.Kept) {
			edits = append(edits, edit{list: list, setting: setting, place: len(edits)})
		}
	}
	for i := range list.Edits {
		if series := &list.Edits[i]; wanted(series.Undone, series.Kept) {
			edits = append(edits, edit{list: list, series: series, place: len(edits)})
		}
	}
	return edits
}

func anyEdit(_, _ bool) bool { return true }

// keptEdit is one that the configuration has or ignores.
func keptEdit(undone, kept bool) bool { return kept && !undone }

// leavesOpen reports whether a plan may lack the change that would undo an edit.
func leavesOpen(plan *tfplan.Plan) bool { return plan.RefreshOnly || plan.Errored || plan.Incomplete }

// standingEdits are those that stay after a merge. In another plan, they are
// those that it neither undoes nor is known to keep.
func standingEdits(plan *tfplan.Plan) []edit {
	var edits []edit
	for i := range plan.Lists {
		edits = append(edits, standingEditsOf(plan, &plan.Lists[i])...)
	}
	return edits
}

func standingEditsOf(plan *tfplan.Plan, list *tfplan.List) []edit {
	switch {
	case list.IsWhollyInConflict():
		return nil
	case list.Missed() && (plan.Merged || leavesOpen(plan)):
		return []edit{{list: list}}
	}
	return editsOf(list, func(undone, kept bool) bool { return plan.Merged || !undone && !kept })
}

func (l *layout) editsSection() []section {
	if l.Outcome.WrongAccount {
		gone := filter(l.plan().Lists, func(list tfplan.List) bool { return list.Gone })
		return newSection(page.Say("Lists that the server lacks"), nameBullets(gone, firstEdits))
	}
	if len(l.edits) == 0 {
		return nil
	}
	lists := distinctLists(l.edits, func(e edit) *tfplan.List { return e.list })
	table := editTable(l.edits, firstEdits, true)
	title, groups := "Edits made elsewhere", []page.Group{table, l.Facts.lastEditorBullets(lists)}
	switch plan := l.plan(); {
	case plan.Merged:
		title = "Edits made elsewhere that stay"
		groups = append(groups, newPassage(firstEdits, l.editAdvice(lists)...))
	case plan.Errored || plan.Incomplete:
		groups[0].Caption = page.Say("This plan does not show whether an apply would undo these edits. To keep them, run {}.", pullEdits)
	}
	return newSection(page.Say(title), groups...)
}

func (l *layout) editAdvice(lists []tfplan.List) []page.Block {
	keep := page.Say("To keep the edits, write them into the repository with {}, and commit.", pullEdits)
	if l.totals.conflicts > 0 {
		return []page.Block{page.Paragraph(keep, page.Say("To undo them, first settle the conflicts. The next report gives the command."))}
	}
	// The fingerprint covers the changes too, so it has ended with them.
	if l.printed == "" || l.Outcome.Applied && l.totals.written+l.totals.unwritten+len(l.plan().Others) > 0 {
		return []page.Block{page.Paragraph(keep, page.Say("To undo them, run {}, whose report gives the command.", page.Value("marketplace plan")))}
	}
	return []page.Block{page.Paragraph(keep, page.Say("To undo them, run:")), l.undo(lists...)}
}

// editsShownFirst of each list come before any list's others, so that none goes unmentioned.
const editsShownFirst = 3

func editTable(edits []edit, first page.Priority, namesLists bool) page.Group {
	rank := func(e edit) page.Priority {
		if e.place < editsShownFirst {
			return first
		}
		return notable
	}
	g := page.Table([]string{"Edit", "List", "Feed", "Series or setting", "Before", "Now", "Note"}, edits, rank, func(e edit) []page.Phrase {
		cells := []page.Phrase{page.Strong("Deleted").In(page.Red), nil, nil, page.Say("the whole list"), nil, nil, nil}
		switch {
		case e.series != nil:
			c := asChange(e.series.Change, e.series.Sensitive)
			cells = []page.Phrase{editName(c), nil, feedName(c), seriesName(c), columnsBefore(c), columnsAfter(c), nil}
		case e.setting != nil:
			s := e.setting
			cells = []page.Phrase{page.Say("Changed"), nil, nil, page.Say(settingName(s.Attribute)), settingValue(s.From, s.Sensitive), settingValue(s.To, s.Sensitive), nil}
		}
		if namesLists {
			cells[1] = listName(*e.list)
		}
		if namesLists && isLost(*e.list) {
			cells[6] = page.Strong("Goes with the list").In(page.Yellow)
		}
		return cells
	})
	g.Rest = func(cut []int) page.Phrase {
		lists := page.Each(distinctLists(cut, func(i int) *tfplan.List { return edits[i].list }), listName)
		return page.Say("Not shown: "+words.Counted(len(cut), "edit")+" of {}.", page.SomeNames(lists))
	}
	return g
}

func editName(c tfplan.Change) page.Phrase {
	switch {
	case len(c.To) == 0:
		return page.Strong("Removed").In(page.Red)
	case len(c.From) == 0:
		return page.Say("Added").In(page.Green)
	}
	return page.Say("Changed")
}

func (l *layout) keptSection() []section {
	plan := l.plan()
	if plan.Merged {
		return nil
	}
	isLeftDeleted := func(list tfplan.List) bool { return list.Missed() && !leavesOpen(plan) }
	lists := filter(plan.Lists, func(list tfplan.List) bool { return isLeftDeleted(list) || len(editsOf(&list, keptEdit)) > 0 })
	return newSection(page.Say("Edits made elsewhere that this plan keeps"), newBullets(lists, background, func(list tfplan.List) page.Phrase {
		if isLeftDeleted(list) {
			return page.Say("{} was deleted, and is not created again.", listName(list))
		}
		return page.Say("{}: "+words.Counted(len(editsOf(&list, keptEdit)), "edit")+".", listName(list))
	}))
}
