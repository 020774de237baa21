package pull

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/series"
)

// Edits writes a plan's edits into the repository.
func Edits(repo *repository.Repository, plan *tfplan.Plan, names []string) ([]Outcome, error) {
	outcomes, err := FromPlan(repo, plan, names)
	Save(outcomes)
	return outcomes, err
}

// FromPlan takes the edits that a plan has found, in the named lists or in all. A
// list that was deleted is taken out only by a merged plan, as no other can tell
// whether the repository has changed it meanwhile.
func FromPlan(repo *repository.Repository, plan *tfplan.Plan, names []string) ([]Outcome, error) {
	lists := repo.Lists()
	isPlanned := func(name string) bool {
		return slices.ContainsFunc(plan.Lists, func(list tfplan.List) bool { return list.Name == name }) ||
			slices.ContainsFunc(plan.Holders, func(holder tfplan.Holder) bool { return holder.List.Name == name })
	}
	if err := checkDeclared(slices.DeleteFunc(slices.Clone(names), isPlanned), lists); err != nil {
		return nil, err
	}

	var outcomes []Outcome
	for _, planned := range plan.Lists {
		if len(names) > 0 && !slices.Contains(names, planned.Name) {
			continue
		}
		t := taker{Outcome: Outcome{Name: planned.Name}, repo: repo, plan: plan, planned: planned}
		if planned.SensitiveName {
			t.Name = "(sensitive)"
		}
		// Another account's list may have the name of a sheet.
		if planned.Account == "" || strings.Contains(planned.Address, repository.SheetsResource+"[") {
			t.list = lists[planned.Name]
		}
		t.take()
		outcomes = append(outcomes, t.Outcome)
	}
	return outcomes, nil
}

// taker takes the edits of one list of a plan.
type taker struct {
	Outcome
	repo    *repository.Repository
	plan    *tfplan.Plan
	planned tfplan.List
	// list is zero if the repository's files do not name it.
	list repository.List
}

func (t *taker) hasEntry() bool { return t.list.Name != "" && t.list.DeclaredIn == "" }

func (t *taker) take() {
	switch {
	case t.planned.IsWhollyInConflict():
		t.Err = fmt.Errorf("the repository and the server are in conflict over the whole list. %s", seeThePlan)
	case t.planned.Gone:
		t.takeDeletion()
	case t.planned.Leaves() && t.list.Name == "":
		// The repository has given the list up, and has no place for its edits.
	default:
		t.leaveConflicts()
		if edits := (repository.Edits{Series: t.seriesEdits(), Settings: t.settingEdits()}); edits.Count() > 0 {
			if t.pull, t.Err = t.repo.StartPull(t.list); t.Err == nil {
				t.Err = t.pull.Merge(edits)
			}
		}
	}
}

func (t *taker) takeDeletion() {
	switch {
	case !t.plan.Merged:
		if t.planned.Revived() || t.plan.Errored && t.list.Name != "" {
			t.Err = errGone(t.list)
		}
	case !t.planned.Missed():
	case !t.hasEntry() || t.hasRowResources():
		t.Err = errGone(t.list, "its resources in the .tf files")
	default:
		if t.removal, t.Err = t.repo.StartRemoval(t.list); t.Err != nil {
			t.Err = fmt.Errorf("it was deleted on the server, but %w", t.Err)
		}
	}
}

func (t *taker) hasRowResources() bool {
	return slices.ContainsFunc(t.plan.Holders, func(holder tfplan.Holder) bool {
		return holder.List == t.planned.ID() && holder.InConfiguration && strings.Contains(holder.Address, "marketplace_list_row.")
	})
}

func (t *taker) leaveConflicts() {
	for _, conflict := range t.planned.Conflicts {
		step := stepForSeries(series.Change{Series: conflict.Series, From: conflict.Columns.Repository, To: conflict.Columns.Server})
		if conflict.Attribute != "" {
			step = stepForSetting(repository.SettingChange{Setting: manifest.SettingOf(conflict.Attribute), To: conflict.Value.Server})
		}
		place, why := conflict.Address, obstacles[repository.ChangedOnBothSides]
		switch {
		case !t.hasEntry() || conflict.RowResource:
		case conflict.Attribute != "":
			place = manifest.File
		default:
			place = t.list.Place()
		}
		switch conflict.Kind {
		case tfplan.ImportDiffers:
			why = notImportedYet
		case tfplan.SeriesCreatedTwice:
			why, step = "The list has this series already. "+seeThePlan, conflict.Series.String()
		}
		t.leave(place, why, hiddenIf(conflict.Sensitive, step))
	}
}

func (t *taker) seriesEdits() (edits []series.Change) {
	for _, edit := range t.planned.Edits {
		inSheet := t.hasEntry() && t.list.Rows != manifest.RowsUnmanaged && !edit.RowResource && !edit.Sensitive
		switch {
		case inSheet && edit.Importing:
			t.leave(t.list.Place(), notImportedYet, stepForSeries(edit.Change))
		case inSheet:
			edits = append(edits, edit.Change)
		case !edit.Kept:
			t.leave(edit.Address, inCode, hiddenIf(edit.Sensitive, stepForSeries(edit.Change)))
		}
	}
	return edits
}

func (t *taker) settingEdits() (edits []repository.SettingChange) {
	given := t.list.Settings()
	for _, edit := range t.planned.SettingEdits {
		change := repository.SettingChange{Setting: manifest.SettingOf(edit.Attribute), From: edit.From, To: edit.To}
		switch _, isGiven := given[change.Setting]; {
		case isGiven && !edit.Sensitive && t.planned.Imported:
			t.leave(manifest.File, notImportedYet, stepForSetting(change))
		case isGiven && !edit.Sensitive:
			edits = append(edits, change)
		case t.hasEntry() && !isGiven && (change.Setting == series.Header || !edit.Undone):
			// A setting that is left out follows the server, and a header the format.
		case !edit.Kept:
			t.leave(edit.Address, inCode, hiddenIf(edit.Sensitive, stepForSetting(change)))
		}
	}
	return edits
}

func hiddenIf(sensitive bool, step string) string {
	if sensitive {
		return "change a value that Terraform marks as sensitive"
	}
	return step
}
