package merge

import (
	"cmp"
	"slices"

	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// pair is one list on both sides: ours is the repository's, and theirs the server's.
type pair struct {
	ours, theirs tfplan.List
	// existing holds the addresses of new resources whose list or series is on the server.
	existing map[string]bool
	// isMissing says that the server lacks the list, although no list resource may show it.
	isMissing bool
}

func (p *pair) merge() tfplan.List {
	list := p.ours
	list.Address = cmp.Or(list.Address, p.theirs.Address)
	list.SensitiveName = list.SensitiveName || p.theirs.SensitiveName
	list.HoldsSecrets = list.HoldsSecrets || p.theirs.HoldsSecrets
	list.Edits, list.SettingEdits = editsOf(p.theirs)
	list.Gone = list.Gone || p.theirs.Gone

	if kind := p.conflictOfList(list); kind != "" {
		return inConflict(list, kind)
	}
	if list.Gone {
		return withoutWrites(list)
	}
	merged := list
	p.mergeSeries(&merged)
	mergeSettings(&merged)
	if list.Action == tfplan.Replace && len(merged.Edits)+len(merged.SettingEdits)+len(merged.Conflicts) > 0 {
		return inConflict(list, tfplan.ReplacedWithEdits)
	}
	merged.Sort()
	return merged
}

// conflictOfList takes a list that holds both sides.
func (p *pair) conflictOfList(list tfplan.List) tfplan.ConflictKind {
	isRepair := func(change tfplan.Change) bool { return change.Origin == tfplan.Unfinished }
	needsList := func(change tfplan.Change) bool { return change.Effect != tfplan.Removal }
	switch isGone := list.Gone || p.isMissing; {
	case list.Action == tfplan.Create && p.existing[list.Address]:
		return tfplan.ListCreatedTwice
	case list.Action == tfplan.Delete && !isGone && len(list.Edits)+len(list.SettingEdits) > 0:
		return tfplan.DeletedInRepository
	case !isGone || list.Action == tfplan.Create:
		return ""
	case slices.ContainsFunc(list.Changes, isRepair):
		return tfplan.GoneWithRepairs
	case slices.ContainsFunc(list.Changes, needsList), list.Gone && !list.Leaves() && list.Writes():
		return tfplan.DeletedOnServer
	}
	return ""
}

func inConflict(list tfplan.List, kind tfplan.ConflictKind) tfplan.List {
	conflict := tfplan.Conflict{Kind: kind, Place: tfplan.Place{Address: list.Address}}
	if kind.NeedsImport() {
		conflict.ImportID = list.Name
	}
	list.Conflicts = []tfplan.Conflict{conflict}
	return list
}

// withoutWrites is a list that is gone, and from which the repository takes or asks nothing.
func withoutWrites(list tfplan.List) tfplan.List {
	if list.Changes = nil; list.Leaves() {
		list.Action = tfplan.Forget
	}
	return list
}

// mergeSettings takes a list that holds both sides.
func mergeSettings(list *tfplan.List) {
	changes, edits := list.Settings, slices.Clone(list.SettingEdits)
	list.Settings, list.SettingEdits = nil, nil
	for _, change := range changes {
		conflict := tfplan.Conflict{Attribute: change.Attribute, Place: tfplan.Place{Address: list.Address, Importing: list.Imported}, Sensitive: change.Sensitive}
		i := slices.IndexFunc(edits, func(edit tfplan.SettingEdit) bool { return edit.Attribute == change.Attribute })
		switch {
		case list.Imported && !change.Guard:
			conflict.Kind, conflict.Value = tfplan.ImportDiffers, tfplan.Sides[string]{Repository: change.To, Server: change.From}
			list.Conflicts = append(list.Conflicts, conflict)
		case i < 0:
			list.Settings = append(list.Settings, change)
		case change.Unknown || !tfplan.SameSetting(change.Attribute, change.To, edits[i].To):
			conflict.Kind, conflict.Value = tfplan.SettingDiffers, tfplan.Sides[string]{Base: change.From, Repository: change.To, Server: edits[i].To}
			list.Conflicts = append(list.Conflicts, conflict)
		}
		if i >= 0 {
			edits = slices.Delete(edits, i, i+1)
		}
	}
	for _, edit := range edits {
		if !edit.Kept && list.Action != tfplan.Forget {
			edit.Undone = true
			list.SettingEdits = append(list.SettingEdits, edit)
		}
	}
}
