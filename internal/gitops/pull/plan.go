package pull

import (
	"slices"

	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// Edits writes a plan's edits into the repository.
func Edits(repo *repository.Repository, plan *tfplan.Plan, names []string) ([]Outcome, error) {
	outcomes, err := FromPlan(repo, plan, names)
	Save(outcomes)
	return outcomes, err
}

// FromPlan takes the edits that a plan has found, in the named lists or in all.
func FromPlan(repo *repository.Repository, plan *tfplan.Plan, names []string) ([]Outcome, error) {
	lists := repo.Lists()
	isPlanned := func(name string) bool {
		return slices.ContainsFunc(plan.Lists, func(list tfplan.List) bool { return list.Name == name })
	}
	if err := checkDeclared(slices.DeleteFunc(slices.Clone(names), isPlanned), lists); err != nil {
		return nil, err
	}

	var outcomes []Outcome
	for _, planned := range plan.Lists {
		if len(names) == 0 || slices.Contains(names, planned.Name) {
			outcomes = append(outcomes, mergePlanned(repo, lists[planned.Name], planned, plan.Errored))
		}
	}
	return outcomes, nil
}

// mergePlanned takes the edits of one list. list is zero if the repository's files do not name it.
func mergePlanned(repo *repository.Repository, list repository.List, planned tfplan.List, errored bool) Outcome {
	outcome := Outcome{Name: planned.Name, inCode: map[string][]string{}}
	if planned.SensitiveName {
		outcome.Name = "(sensitive)"
	}
	if planned.Gone {
		if planned.Revived() || errored && list.Name != "" {
			outcome.Err = errGone(list)
		}
		return outcome
	}

	hasEntry := list.Name != "" && list.DeclaredIn == ""
	var edits repository.Edits
	// An edit that the plan does not undo needs no change to the code. A plan that
	// errored cannot tell.
	for _, edit := range planned.Edits {
		switch {
		case hasEntry && list.Rows != manifest.RowsUnmanaged && !edit.RowResource && !edit.Sensitive:
			edits.Series = append(edits.Series, edit.Change)
		case edit.Undone || errored:
			outcome.inCode[edit.Address] = append(outcome.inCode[edit.Address], hiddenIf(edit.Sensitive, stepForSeries(edit.Change)))
		}
	}
	given := list.Settings()
	for _, edit := range planned.SettingEdits {
		change := repository.SettingChange{Setting: manifest.SettingOf(edit.Attribute), From: edit.From, To: edit.To}
		switch _, isGiven := given[change.Setting]; {
		case isGiven && !edit.Sensitive:
			edits.Settings = append(edits.Settings, change)
		case edit.Undone || errored && !hasEntry:
			outcome.inCode[edit.Address] = append(outcome.inCode[edit.Address], hiddenIf(edit.Sensitive, stepForSetting(change)))
		}
	}

	if edits.Count() > 0 {
		if outcome.pull, outcome.Err = repo.StartPull(list); outcome.Err == nil {
			outcome.Err = outcome.pull.Merge(edits)
		}
	}
	return outcome
}

func hiddenIf(sensitive bool, instruction string) string {
	if sensitive {
		return "change a value that Terraform marks as sensitive"
	}
	return instruction
}
