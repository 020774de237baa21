package report

import (
	"slices"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/text/words"
)

var pullEdits = page.Value("marketplace pull --edits")

func (l *layout) outcome() []page.Block {
	if !l.isOfCycle() {
		return nil
	}
	blocks := []page.Block{page.Title(page.Say(l.Outcome.Heading))}
	for _, advice := range l.advice() {
		blocks = append(blocks, page.Paragraph(advice))
	}
	return blocks
}

// counts are sentences that each start with a number.
type counts []page.Phrase

func (c *counts) add(n int, style func(string) page.Phrase, one, many string) {
	if n > 0 {
		*c = append(*c, style(page.OneOrMany(n, one, many)))
	}
}

func plain(text string) page.Phrase    { return page.Say(text) }
func marked(text string) page.Phrase   { return page.Strong(text).In(page.Yellow) }
func alarming(text string) page.Phrase { return page.Strong(text).In(page.Red) }

// headline has the totals, which cover all that was cut too.
func (l *layout) headline() page.Phrase {
	t, verb := l.totals, l.tense()
	var c counts
	if verdict := l.verdict(); verdict.String() != l.Outcome.Heading+"." {
		c = append(c, verdict)
	}
	c.add(t.written, func(text string) page.Phrase { return page.Say("{} {}.", page.Strong(text), t.phrase()) }, "list "+verb.changes+":", "lists "+verb.change+":")
	if t.undoing > 0 {
		c = append(c, marked(t.undoingSentence()))
	}
	c.add(t.imported, plain, "list "+verb.is+" imported.", "lists "+verb.are+" imported.")
	c.add(t.forgotten, plain, "list "+verb.is+" no longer managed.", "lists "+verb.are+" no longer managed.")
	c.add(t.unwritten-t.imported-t.forgotten, plain, "list "+verb.changes+" only in how it is managed.", "lists "+verb.change+" only in how they are managed.")
	c.add(len(l.plan().Others), plain, "other resource "+verb.changes+".", "other resources "+verb.change+".")
	return page.Join(c, " ")
}

// alerts count what else deserves a look.
func (l *layout) alerts() counts {
	var c counts
	c.add(l.errors.count, alarming, "error.", "errors.")
	c.add(l.warnings.count, marked, "warning.", "warnings.")
	live, dead := l.Facts.surprises(l.plan())
	c.add(live, marked, "removed series is still live.", "removed series are still live.")
	c.add(dead, marked, "added series is dead already.", "added series are dead already.")
	switch {
	case l.Outcome.WrongAccount:
	case l.plan().Merged:
		c.add(len(l.edits), marked, "edit made elsewhere stays.", "edits made elsewhere stay.")
	default:
		c.add(len(l.edits), marked, "edit was made elsewhere.", "edits were made elsewhere.")
	}
	return c
}

// tense has "to change" and "to be", for one subject and for several.
type tense struct{ changes, change, is, are string }

func (l *layout) tense() tense {
	switch {
	case l.Outcome.Applied:
		return tense{"changed", "changed", "was", "were"}
	case l.Outcome.Failed || l.totals.conflicts > 0:
		return tense{"would change", "would change", "would be", "would be"}
	}
	return tense{"changes", "change", "is", "are"}
}

// verdict opens the headline, unless the changes do. Only a whole plan of a run that has ended well gives comfort.
func (l *layout) verdict() page.Phrase {
	t, plan := l.totals, l.plan()
	switch {
	case l.Outcome.WrongAccount:
		return alarming("The server has none of these lists.")
	case l.Plan == nil:
		return alarming("This run says nothing about the lists.")
	case plan.Errored:
		return alarming("The plan failed.")
	case l.Outcome.Failed:
		return alarming("This run failed.")
	case t.conflicts > 0:
		return alarming(page.OneOrMany(t.conflicts, "conflict stops", "conflicts stop") + " the apply.")
	case plan.Incomplete:
		return alarming("The plan is incomplete.")
	case plan.ErasedEdits() > 0:
		return page.Strong("This plan only refreshes the state.")
	case t.written+t.unwritten+len(plan.Others)+len(l.edits) == 0:
		return page.Strong("No changes.")
	case slices.ContainsFunc(plan.Others, func(other tfplan.Resource) bool { return !other.Action.IsKnown() }):
		return alarming("The plan has an action that this release does not know.")
	case t.written == 0 && l.Outcome.Applied:
		return page.Strong("Nothing was written to any list.")
	case t.written == 0:
		return page.Strong("Nothing is written to any list.")
	}
	return nil
}

func (l *layout) accounts() page.Phrase {
	describe := func(a Account) page.Phrase {
		return page.Say("{} on {}", page.Value(l.secrets.hide(a.Username)), page.Value(l.secrets.hide(a.Host)))
	}
	switch {
	case len(l.Accounts) == 1:
		return page.Say("Account: {}.", describe(l.Accounts[0]))
	case len(l.Accounts) > 1:
		return page.Say("Accounts: {}.", page.SomeNames(page.Each(l.Accounts, describe)))
	case l.isOfCycle():
		return page.Say("Account and host: not known in this run.")
	case l.Facts.Account != Account{}:
		return page.Say("Looked up with the account {}.", describe(l.Facts.Account))
	}
	return nil
}

// notices say what the reader must know before the plan is applied.
func (l *layout) notices() []page.Block {
	var notices []page.Block
	add := func(applies bool, text string, phrases ...page.Phrase) {
		if applies {
			notices = append(notices, page.Notice(page.Say(text, phrases...)))
		}
	}
	plan, t := l.plan(), l.totals
	add(plan.Errored && !l.isOfCycle(), "Terraform stopped at an error, so this plan cannot be applied, and changes may be missing from this report. The output of {} gives the cause.", page.Value("terraform plan"))
	add(plan.Errored && l.isOfCycle(), "Changes and edits may be missing from this report until the errors are mended.")
	add(plan.Incomplete && !plan.Errored, "Terraform has left resources out of this plan, as it does with {}, so changes and edits may be missing from this report. Plan again without that option.", page.Value("-target"))
	add(plan.ErasedEdits() > 0, "{} Applying this plan takes the edits into the state. They can then no longer be told from changes, so the next apply would undo them without a word. To keep them, bring them into the configuration first: {} does so for sheets.",
		page.Strong("Check before you apply."), pullEdits)
	inConflict := filter(plan.Lists, func(list tfplan.List) bool { return len(list.Conflicts) > 0 })
	canUndo := slices.ContainsFunc(inConflict, func(list tfplan.List) bool { return !list.Conflicts[0].Kind.NeedsImport() })
	add(len(inConflict) > 1 && canUndo && !l.Outcome.WrongAccount, "Several lists are in conflict. First settle those that need a change in the repository. Then plan again, and name all that remain in one {}.", page.Value("--undo"))
	undone := filter(plan.Lists, func(list tfplan.List) bool { return list.UndoneEdits() > 0 && !list.IsWhollyInConflict() })
	add(len(undone) > 0 && !l.Outcome.Undoing, "{} Someone has changed {} outside the configuration, for example in the web interface. To keep such an edit, bring it into the configuration first: {} does so for sheets.",
		page.Strong("Check before you apply."), page.SomeNames(page.Each(undone, listName)), pullEdits)
	add(t.unfinished > 0 && !l.Outcome.Applied, "An earlier apply stopped before it had finished "+words.Counted(t.unfinished, "series")+". Applying this plan finishes that work.")
	return notices
}
