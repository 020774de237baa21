package merge

import (
	"slices"

	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/series"
)

// mergeSeries takes a list that holds both sides.
func (p *pair) mergeSeries(list *tfplan.List) {
	changes, edits := list.Changes, map[series.Key]tfplan.Edit{}
	removedRows, inAnyOrder := map[string]tfplan.Edit{}, map[series.Key]tfplan.Edit{}
	for _, edit := range list.Edits {
		if edits[edit.Series.Key()] = edit; edit.RowResource && len(edit.To) == 0 {
			removedRows[edit.Address], inAnyOrder[tfplan.InAnyOrder(edit.Series)] = edit, edit
		}
	}
	// An edit can meet two changes, as when its series moves to another resource.
	var met []series.Key
	list.Changes, list.Edits = nil, nil

	for _, change := range changes {
		key := change.Series.Key()
		edit, isEdited := edits[key]
		if !isEdited && change.RowResource && change.Effect == tfplan.Addition {
			edit, isEdited = inAnyOrder[tfplan.InAnyOrder(change.Series)]
		}
		conflict := tfplan.Conflict{Series: change.Series, Place: change.Place, Sensitive: change.Sensitive != tfplan.Nothing || edit.Sensitive}
		switch {
		case change.Importing:
			conflict.Kind, conflict.Columns = tfplan.ImportDiffers, tfplan.Sides[series.Columns]{Repository: change.To, Server: change.From}
		case change.RowResource && change.Effect == tfplan.Addition && !change.Replacing && p.existing[change.Address]:
			conflict.Kind, conflict.Columns.Repository, conflict.ImportID = tfplan.SeriesCreatedTwice, change.To, change.Series.ID(list.Name)
		case change.Effect == tfplan.Undecided && len(removedRows[change.Address].From) > 0:
			removed := removedRows[change.Address]
			conflict.Kind, conflict.Series, key = tfplan.SeriesDiffers, removed.Series, removed.Series.Key()
			conflict.Columns = tfplan.Sides[series.Columns]{Base: removed.From, Repository: removed.From}
		case !isEdited || change.Effect == tfplan.Undecided:
			list.Changes = append(list.Changes, change)
			continue
		default:
			conflict.Columns = tfplan.Sides[series.Columns]{Base: edit.From, Repository: change.To, Server: edit.To}
			if result, ok := mergeColumns(conflict.Columns); ok && !isRecreatedOverEdit(change, edit) {
				keepBoth(list, change, edit, result)
			} else {
				conflict.Kind = tfplan.SeriesDiffers
			}
		}
		if met = append(met, key); conflict.Kind != "" {
			list.Conflicts = append(list.Conflicts, conflict)
		}
	}

	for _, s := range list.RowsForgotten {
		met = append(met, s.Key())
	}
	for _, key := range met {
		delete(edits, key)
	}
	for _, edit := range edits {
		isLetGo := !edit.RowResource && (list.Action == tfplan.Forget || list.RowsReleased)
		if !edit.Kept && !isLetGo {
			edit.Undone = true
			list.Edits = append(list.Edits, edit)
		}
	}
	slices.SortFunc(list.Conflicts, func(a, b tfplan.Conflict) int { return a.Series.Compare(b.Series) })
}

// mergeColumns gives each column the side that changed it. It fails where a series
// would go that one side meant to keep, or stay that one side removed.
func mergeColumns(c tfplan.Sides[series.Columns]) (result series.Columns, ok bool) {
	if c.Repository.Equal(c.Server) {
		return c.Server, true
	}
	result = c.Server.Minus(c.Base.Minus(c.Repository)).Union(c.Repository.Minus(c.Base))
	return result, len(c.Repository) > 0 && len(c.Server) > 0 && len(result) > 0
}

// isRecreatedOverEdit is a row resource's replacement, whose new row has only the repository's columns.
func isRecreatedOverEdit(change tfplan.Change, edit tfplan.Edit) bool {
	return change.RowResource && change.Replacing && !change.To.Equal(edit.To)
}

// keepBoth notes what each side lacks of the result.
func keepBoth(list *tfplan.List, change tfplan.Change, edit tfplan.Edit, result series.Columns) {
	if !result.Equal(change.To) {
		stays := edit
		stays.From, stays.To, stays.Undone, stays.Kept = change.To, result, true, false
		list.Edits = append(list.Edits, stays)
	}
	if !result.Equal(edit.To) {
		change.From, change.To = edit.To, result
		change.Effect = tfplan.EffectOf(change.Change)
		list.Changes = append(list.Changes, change)
	}
}
