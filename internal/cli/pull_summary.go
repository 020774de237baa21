package cli

import (
	"fmt"

	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/gitops/pull"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/words"
)

// printPull says what became of each list, and returns how the verb ends.
func printPull(a *app, outcomes []pull.Outcome, check bool) error {
	var edits, pulled, unfinished int
	var failures []error
	for _, outcome := range outcomes {
		if taken := outcome.Taken(); taken.Count() > 0 {
			edits, pulled = edits+taken.Count(), pulled+1
			if check {
				a.sayf("Would pull %s:", printable(outcome.Name))
			} else {
				a.sayf("Pulled %s into %s:", printable(outcome.Name), printable(words.Listed(outcome.Files)))
			}
			a.sayEach("  ", taken.Describe(describeChange, describeSetting))
		}
		if outcome.Removed() {
			edits, pulled = edits+1, pulled+1
			if check {
				a.sayf("Would remove %s, which was deleted on the server.", printable(outcome.Name))
			} else {
				a.sayf("Removed %s, which was deleted on the server. That changed %s.", printable(outcome.Name), printable(words.Listed(outcome.Files)))
			}
		}
		outcome.Err = explainFileError(outcome.Err)
		left := pull.ByHand([]pull.Outcome{outcome})
		for _, line := range left {
			a.sayf("%s", printable(line))
		}
		if len(left) > 0 {
			unfinished, failures = unfinished+1, append(failures, outcome.Err)
		}
	}

	switch {
	case edits > 0 && check:
		return gateError{fmt.Errorf("the repository lacks %s to %s. To pull, leave out --check", words.Counted(edits, "edit"), words.Counted(pulled, "list"))}
	case edits > 0:
		a.sayf("\nPulled %s to %s. Look at \"git diff\", and commit it to keep them.", words.Counted(edits, "edit"), words.Counted(pulled, "list"))
	case unfinished == 0:
		a.sayf("There is no edit to pull.")
	}
	if unfinished > 0 {
		return listsFailed(words.Counted(unfinished, "list")+" could not be pulled in full", failures)
	}
	return nil
}

func describeChange(change series.Change) string {
	switch {
	case len(change.From) == 0:
		return fmt.Sprintf("+ %s: %s", change.Series, change.To)
	case len(change.To) == 0:
		return fmt.Sprintf("- %s: %s", change.Series, change.From)
	}
	return fmt.Sprintf("~ %s: %s -> %s", change.Series, change.From, change.To)
}

func describeSetting(change repository.SettingChange) string {
	return fmt.Sprintf("~ %s: %q -> %q", manifest.FieldOf(change.Setting), change.From, change.To)
}
