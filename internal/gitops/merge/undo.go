package merge

import (
	"slices"

	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// Undo names the lists in which the repository wins. With no names, it wins in all.
type Undo []string

func (u Undo) covers(list tfplan.List) bool { return len(u) == 0 || slices.Contains(u, list.Name) }

// Settles reports whether it leaves no conflict in a merged plan.
func (u Undo) Settles(merged *tfplan.Plan) bool {
	return !slices.ContainsFunc(merged.Lists, func(list tfplan.List) bool {
		return slices.ContainsFunc(list.Conflicts, func(c tfplan.Conflict) bool { return !u.covers(list) || c.Kind.NeedsImport() })
	})
}

// SparesEdits reports whether a merged plan has an edit in another list, which an
// ordinary plan would undo as well.
func (u Undo) SparesEdits(merged *tfplan.Plan) bool {
	return slices.ContainsFunc(merged.Lists, func(list tfplan.List) bool { return !u.covers(list) && hasEdits(list) })
}

// UndoesOnlyWhatWasSeen reports whether a later plan finds, in its lists, the very
// edits of the server's side, and none in another list.
func (u Undo) UndoesOnlyWhatWasSeen(later, server *tfplan.Plan) bool {
	seen := slices.DeleteFunc(slices.Clone(server.Lists), func(list tfplan.List) bool { return !u.covers(list) })
	return fingerprintOfEdits(later.Lists) == fingerprintOfEdits(seen)
}

func hasEdits(list tfplan.List) bool {
	return list.Gone && !list.Leaves() || len(list.Edits)+len(list.SettingEdits) > 0
}

func fingerprintOfEdits(lists []tfplan.List) string {
	edits := tfplan.Plan{RefreshOnly: true}
	for _, list := range lists {
		edits.Lists = append(edits.Lists, tfplan.List{Name: list.Name, Account: list.Account, Gone: list.Gone, Edits: list.Edits, SettingEdits: list.SettingEdits})
	}
	return edits.Fingerprint()
}
