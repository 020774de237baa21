package report

import (
	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/text/words"
)

// totals count the changes to one list or several.
type totals struct {
	written, created, deleted, replaced int
	removed, changed, added, undecided  int
	settings, undoing, unfinished       int
	// unwritten are lists of which only the management changes. The next two are among them.
	unwritten, imported, forgotten int
	conflicts                      int
}

func (t *totals) addList(list tfplan.List) {
	if t.conflicts += len(list.Conflicts); list.IsWhollyInConflict() {
		return
	}
	if !list.Writes() {
		if list.Changed() {
			t.unwritten++
		}
		if list.Imported {
			t.imported++
		} else if list.Action == tfplan.Forget {
			t.forgotten++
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
				parts = append(parts, page.Say(words.Counted(c.n, noun)+" "+c.verb))
			default:
				parts = append(parts, page.Say(words.Number(c.n)+" "+c.verb))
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
