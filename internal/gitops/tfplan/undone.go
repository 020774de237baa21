package tfplan

import (
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// markUndone finds the changes that undo an edit, whatever resources hold the two.
// It goes column by column: a change to one column undoes no edit of another.
func (d *draft) markUndone() {
	if len(d.Edits) == 0 {
		return
	}
	bySeries, byValues := map[series.Key][]*Edit{}, map[series.Key][]*Edit{}
	ofRows := map[string]*Edit{}
	for i := range d.Edits {
		edit := &d.Edits[i]
		if edit.RowResource {
			ofRows[edit.Address] = edit
		}
		key, values := edit.Series.Key(), InAnyOrder(edit.Series)
		bySeries[key], byValues[values] = append(bySeries[key], edit), append(byValues[values], edit)
	}
	for i := range d.Changes {
		change := &d.Changes[i]
		// A row whose keys are not known yet may well be the one that was removed.
		if edit := ofRows[change.Address]; edit != nil && change.Effect == Undecided {
			change.Origin, edit.Undone, edit.Kept = UndoesEdit, true, false
		}
		edits := bySeries[change.Series.Key()]
		if d.unordered[change.Address] {
			edits = byValues[InAnyOrder(change.Series)]
		}
		for _, edit := range edits {
			if change.Effect != Undecided && slices.ContainsFunc(touched(edit.Change), touched(change.Change).Has) {
				change.Origin, change.Stored = UndoesEdit, edit.From
				edit.Undone, edit.Kept = true, false
			}
		}
	}
}

// InAnyOrder is equal for series with the same key values. A new row resource has
// no id yet, which alone gives their order.
func InAnyOrder(s series.Series) series.Key {
	key := s.Key()
	if values, err := series.SplitEscaped(key.Text); err == nil && s.Kind == series.Keyed {
		key.Text = series.JoinKeys(slices.Sorted(slices.Values(values)))
	}
	return key
}

func touched(c series.Change) series.Columns { return c.From.Minus(c.To).Union(c.To.Minus(c.From)) }
