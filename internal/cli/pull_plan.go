package cli

import (
	"context"
	"slices"

	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

func editsInPlan(ctx context.Context, a *app, repo *repository.Repository, opts pullOptions) ([]pullOutcome, error) {
	plan, err := a.readPlan(ctx, opts.plan)
	if err != nil {
		return nil, err
	}
	lists := repo.Lists()
	isPlanned := func(name string) bool {
		return slices.ContainsFunc(plan.Lists, func(list tfplan.List) bool { return list.Name == name })
	}
	if err := checkDeclared(slices.DeleteFunc(slices.Clone(opts.names), isPlanned), lists); err != nil {
		return nil, err
	}
	if plan.Errored || plan.Incomplete {
		a.warnf("Warning: this plan did not finish. Its edits are real, but it may lack those of a list that it did not read.")
	}

	var outcomes []pullOutcome
	for _, planned := range plan.Lists {
		if len(opts.names) == 0 || slices.Contains(opts.names, planned.Name) {
			outcomes = append(outcomes, mergePlanned(repo, lists[planned.Name], planned, plan.Errored))
		}
	}
	return outcomes, ctx.Err()
}

// mergePlanned takes the edits of one list. list is zero if the repository's files do not name it.
func mergePlanned(repo *repository.Repository, list repository.List, planned tfplan.List, errored bool) pullOutcome {
	outcome := pullOutcome{name: planned.Name, inCode: map[string][]string{}}
	if planned.SensitiveName {
		outcome.name = "(sensitive)"
	}
	if planned.Gone {
		if planned.Revived() || errored && list.Name != "" {
			outcome.err = errGone(list)
		}
		return outcome
	}

	hasEntry := list.Name != "" && list.DeclaredIn == ""
	var edits repository.Edits
	// An edit that the plan does not undo needs no change to the code. A plan that
	// errored cannot tell.
	for _, edit := range planned.Edits {
		switch {
		case hasEntry && list.Rows != repository.RowsUnmanaged && !edit.RowResource && !edit.Sensitive:
			edits.Series = append(edits.Series, edit.Change)
		case edit.Undone || errored:
			outcome.inCode[edit.Address] = append(outcome.inCode[edit.Address], hiddenIf(edit.Sensitive, instructionFor(edit.Change)))
		}
	}
	given := list.Settings()
	for _, edit := range planned.SettingEdits {
		change := repository.SettingChange{Setting: repository.SettingOf(edit.Attribute), From: edit.From, To: edit.To}
		switch _, isGiven := given[change.Setting]; {
		case isGiven && !edit.Sensitive:
			edits.Settings = append(edits.Settings, change)
		case edit.Undone || errored && !hasEntry:
			outcome.inCode[edit.Address] = append(outcome.inCode[edit.Address], hiddenIf(edit.Sensitive, instructionForSetting(change)))
		}
	}

	if edits.Count() > 0 {
		if outcome.pull, outcome.err = repo.StartPull(list); outcome.err == nil {
			outcome.err = outcome.pull.Merge(edits)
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
