// Package merge decides, without I/O, what becomes of a repository's changes and of
// the edits that were made on the server.
//
// As Git does, it compares each side with their common base, which is Terraform's
// state. What it merges is one column of one series, one setting, or a list as a
// whole. What only the repository changed is a change, which the apply makes. What
// only the server changed is an edit, which the apply leaves. What both changed alike
// is neither, and what cannot stand side by side is a conflict.
package merge

import (
	"cmp"
	"maps"
	"slices"

	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/lists/contract"
	"terraform-provider-marketplace/internal/series"
)

// Sides are the plans of one state.
type Sides struct {
	// Server gives the edits. It is nil where an ordinary plan needs no merge.
	Server *tfplan.Plan
	// Repository gives the changes: a plan without a refresh, or else that ordinary plan.
	Repository *tfplan.Plan
	// Diagnostics say what no plan holds: that something new exists already, or that
	// a list which the state keeps is gone.
	Diagnostics []tfplan.Diagnostic
}

// IsNeeded reports whether an ordinary plan may touch an edit, so that it must not be applied.
func IsNeeded(ordinary *tfplan.Plan) bool {
	return slices.ContainsFunc(ordinary.Lists, func(list tfplan.List) bool {
		edits, settingEdits := editsOf(list)
		changed := map[series.Key]bool{}
		for _, change := range list.Changes {
			if changed[change.Series.Key()] = true; change.Origin == tfplan.UndoesEdit && !change.Importing {
				return true
			}
		}
		isTakenDown := list.Action == tfplan.Delete || list.Action == tfplan.Replace
		return list.Gone && !list.Leaves() ||
			isTakenDown && len(edits)+len(settingEdits) > 0 ||
			slices.ContainsFunc(edits, func(edit tfplan.Edit) bool { return !edit.Kept || changed[edit.Series.Key()] }) ||
			slices.ContainsFunc(settingEdits, func(edit tfplan.SettingEdit) bool { return !edit.Kept })
	})
}

// editsOf leaves out how an import differs from its configuration, which is no edit
// of any base.
func editsOf(list tfplan.List) ([]tfplan.Edit, []tfplan.SettingEdit) {
	edits := slices.DeleteFunc(slices.Clone(list.Edits), func(edit tfplan.Edit) bool { return edit.Importing })
	if list.Imported {
		return edits, nil
	}
	return edits, list.SettingEdits
}

// Merge returns what applying the repository's plan does, the edits that it leaves,
// and the conflicts that forbid it.
func (s Sides) Merge() *tfplan.Plan {
	merged := *s.Repository
	merged.Merged, merged.RefreshOnly, merged.Lists = true, false, nil

	pairs := map[tfplan.ListID]*pair{}
	pairOf := func(id tfplan.ListID) *pair {
		if pairs[id] == nil {
			pairs[id] = &pair{ours: tfplan.List{Name: id.Name, Account: id.Account}, existing: map[string]bool{}}
		}
		return pairs[id]
	}
	for _, list := range s.Repository.Lists {
		pairOf(list.ID()).ours = list
	}
	if s.Server != nil {
		merged.Secrets = slices.Concat(merged.Secrets, s.Server.Secrets)
		for _, list := range s.Server.Lists {
			// Without its plan, nothing says whether the repository has changed a list that is gone.
			if !list.Gone || !merged.Errored || s.Repository.Holds(list.Address) {
				pairOf(list.ID()).theirs = list
			}
		}
	}
	for _, diagnostic := range s.Diagnostics {
		switch contract.Classify(diagnostic.Summary) {
		case contract.ListExists, contract.SeriesExists:
			pairOf(diagnostic.List).existing[diagnostic.Address] = true
		case contract.ListGone:
			pairOf(diagnostic.List).isMissing = true
		}
	}

	for _, id := range slices.SortedFunc(maps.Keys(pairs), tfplan.ListID.Compare) {
		if list := pairs[id].merge(); !list.IsEmpty() {
			merged.Lists = append(merged.Lists, list)
		}
	}
	return &merged
}

// WithoutDoubtfulEdits leaves out the edits of the resources on which a plan has
// failed, as the repository may have those already.
func WithoutDoubtfulEdits(merged *tfplan.Plan) *tfplan.Plan {
	if !merged.Errored {
		return merged
	}
	sure := *merged
	sure.Lists = nil
	for _, list := range merged.Lists {
		list.Edits = slices.DeleteFunc(slices.Clone(list.Edits), func(edit tfplan.Edit) bool { return !merged.Holds(edit.Address) })
		if !merged.Holds(list.Address) {
			list.SettingEdits = nil
		}
		if !list.IsEmpty() {
			sure.Lists = append(sure.Lists, list)
		}
	}
	return &sure
}

// IsWrongAccount reports whether some account has none of the lists that both the
// state and the configuration give it.
func (s Sides) IsWrongAccount() bool {
	gone := map[tfplan.ListID]bool{}
	if s.Server != nil {
		for _, list := range s.Server.Lists {
			gone[list.ID()] = list.Gone
		}
	}
	if cmp.Or(s.Server, s.Repository).SkipsLists {
		return false
	}
	for _, diagnostic := range s.Diagnostics {
		if contract.Classify(diagnostic.Summary) == contract.ListGone {
			gone[diagnostic.List] = true
		}
	}
	hasAny := map[string]bool{}
	holders := s.Repository.Holders
	if s.Repository.Errored && s.Server != nil {
		// What failed there is in the configuration, or it would not have been planned.
		for _, holder := range s.Server.Holders {
			holder.InConfiguration = !s.Repository.Holds(holder.Address)
			holders = append(slices.Clip(holders), holder)
		}
	}
	for _, holder := range holders {
		if holder.InState && holder.InConfiguration {
			hasAny[holder.List.Account] = hasAny[holder.List.Account] || !gone[holder.List]
		}
	}
	return slices.Contains(slices.Collect(maps.Values(hasAny)), false)
}
