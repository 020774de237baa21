package report

import (
	"slices"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// totals count the changes to one list or several.
type totals struct {
	written, created, deleted, replaced int
	removed, changed, added, undecided  int
	settings, undoing, unfinished       int
	// unwritten are lists of which only the management changes.
	unwritten int
}

func (t *totals) addList(list tfplan.List) {
	if !list.Writes() {
		if list.Changed() {
			t.unwritten++
		}
		return
	}
	t.written++
	switch list.Action {
	case tfplan.Create:
		t.created++
	case tfplan.Delete:
		t.deleted++
	case tfplan.Replace:
		t.replaced++
	}
	if list.Revived() {
		t.undoing++
	}
	for _, change := range list.Changes {
		t.addChange(change)
	}
	for _, setting := range list.Settings {
		if !setting.Guard && list.Action != tfplan.Create {
			t.settings++
		}
		if setting.Origin == tfplan.UndoesEdit {
			t.undoing++
		}
	}
}

func (t *totals) addChange(change tfplan.Change) {
	switch change.Effect {
	case tfplan.Removal:
		t.removed++
	case tfplan.Addition:
		t.added++
	case tfplan.Undecided:
		t.undecided++
	default:
		t.changed++
	}
	switch change.Origin {
	case tfplan.UndoesEdit:
		t.undoing++
	case tfplan.Unfinished:
		t.unfinished++
	}
}

func (t totals) series() int { return t.removed + t.changed + t.added + t.undecided }

// phrase is as in "2 series removed, 1 added, 1 setting changed".
func (t totals) phrase() page.Phrase {
	var parts []page.Phrase
	add := func(noun string, counts ...counter) {
		first := true
		for _, c := range counts {
			switch {
			case c.n == 0:
				continue
			case first:
				parts = append(parts, page.Say(page.Counted(c.n, noun)+" "+c.verb))
			default:
				parts = append(parts, page.Say(page.Number(c.n)+" "+c.verb))
			}
			first = false
		}
	}
	add("list", counter{t.deleted, "deleted"}, counter{t.replaced, "replaced"}, counter{t.created, "created"})
	add("series", counter{t.removed, "removed"}, counter{t.changed, "changed"}, counter{t.added, "added"})
	add("setting", counter{t.settings, "changed"})
	add("part", counter{t.undecided, "unknown until the apply"})
	return page.Join(parts, ", ")
}

type counter struct {
	n    int
	verb string
}

func (t totals) undoingSentence() string {
	return page.OneOrMany(t.undoing, "change undoes an edit", "changes each undo an edit") + " made elsewhere."
}

// headline is the report's first line.
func headline(plan *tfplan.Plan, t totals) page.Phrase {
	var sentences []page.Phrase
	switch {
	case plan.Errored:
		sentences = append(sentences, page.Strong("The plan failed.").In(page.Red))
	case plan.Incomplete:
		sentences = append(sentences, page.Strong("The plan is incomplete.").In(page.Red))
	case t.written+t.unwritten+len(plan.Others) == 0:
		return page.Strong("No changes.")
	case t.written == 0:
		sentences = append(sentences, page.Strong("Nothing is written to any list."))
	}
	if t.written > 0 {
		sentences = append(sentences, page.Say("{} {}.", page.Strong(page.OneOrMany(t.written, "list changes:", "lists change:")), t.phrase()))
	}
	if t.undoing > 0 {
		sentences = append(sentences, page.Strong(t.undoingSentence()).In(page.Yellow))
	}
	if t.unwritten > 0 {
		sentences = append(sentences, page.Say(page.OneOrMany(t.unwritten, "list changes only in how it is managed.", "lists change only in how they are managed.")))
	}
	if len(plan.Others) > 0 {
		sentences = append(sentences, page.Say(page.OneOrMany(len(plan.Others), "other resource changes.", "other resources change.")))
	}
	return page.Join(sentences, " ")
}

// notices say what the reader must do before the plan is applied.
func notices(plan *tfplan.Plan, t totals) []page.Phrase {
	var notices []page.Phrase
	switch {
	case plan.Errored:
		notices = append(notices, page.Say("Terraform stopped at an error, so this plan cannot be applied, and changes may be missing from this report. The output of {} gives the cause.", page.Value("terraform plan")))
	case plan.Incomplete:
		notices = append(notices, page.Say("Terraform has left resources out of this plan, as it does with {}, so changes and edits may be missing from this report. Plan again without that option.", page.Value("-target")))
	}
	if t.undoing > 0 {
		undone := slices.DeleteFunc(slices.Clone(plan.Lists), func(list tfplan.List) bool { return list.UndoneEdits() == 0 })
		names := page.SomeNames(page.Each(undone, listName))
		notices = append(notices, page.Say("{} Someone has changed {} outside the configuration, for example in the web interface. To keep such an edit, bring it into the configuration first: {} does so for sheets.",
			page.Strong("Check before you apply."), names, page.Value("marketplace pull --plan")))
	}
	if t.unfinished > 0 {
		notices = append(notices, page.Say("An earlier apply stopped before it had finished "+page.Counted(t.unfinished, "series")+". Applying this plan finishes that work."))
	}
	return notices
}

// leftOutSummary accounts for the sections that there was no room for.
func leftOutSummary(sections []section) page.Phrase {
	var sum totals
	for _, s := range sections {
		if s.list != nil {
			sum.addList(*s.list)
		}
	}
	titles := page.Each(sections, section.name)
	return page.Say("There is no room for "+page.Counted(len(sections), "section")+": {}.{}", page.SomeNames(titles), sum.hidden(" That leaves out "))
}

// hidden accounts for changes that are not shown, if there are any.
func (t totals) hidden(opening string) page.Phrase {
	counts := t.phrase()
	if counts == nil {
		return nil
	}
	if t.undoing > 0 {
		return page.Say(opening+"{}. {}", counts, page.Strong("Of these, "+t.undoingSentence()))
	}
	return page.Say(opening+"{}.", counts)
}
