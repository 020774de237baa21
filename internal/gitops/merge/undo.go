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
// edits of the server's side, and does to the others just what the repository's side does.
func (u Undo) UndoesOnlyWhatWasSeen(later *tfplan.Plan, seen Sides) bool {
	edited := slices.DeleteFunc(slices.Clone(seen.Server.Lists), func(list tfplan.List) bool { return !u.covers(list) })
	others := func(plan *tfplan.Plan) string {
		return (&tfplan.Plan{Lists: slices.DeleteFunc(slices.Clone(plan.Lists), u.covers)}).Fingerprint()
	}
	return fingerprintOfEdits(later.Lists) == fingerprintOfEdits(edited) && others(later) == others(seen.Repository)
}

// WithSparedEdits returns the plan that undoes, with the merged plan's word on the
// other lists: it has not refreshed them, and so lacks their edits.
func (u Undo) WithSparedEdits(undoing, merged *tfplan.Plan) *tfplan.Plan {
	whole := *undoing
	whole.Lists = slices.DeleteFunc(slices.Clone(undoing.Lists), func(list tfplan.List) bool { return !u.covers(list) })
	for _, list := range merged.Lists {
		if u.covers(list) {
			continue
		}
		list.Edits, list.SettingEdits = slices.Clone(list.Edits), slices.Clone(list.SettingEdits)
		for i := range list.Edits {
			list.Edits[i].Undone = false
		}
		for i := range list.SettingEdits {
			list.SettingEdits[i].Undone = false
		}
		whole.Lists = append(whole.Lists, list)
	}
	slices.SortFunc(whole.Lists, func(a, b tfplan.List) int { return a.ID().Compare(b.ID()) })
	return &whole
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
