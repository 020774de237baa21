package cli

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/series"
)

var obstacles = map[repository.Obstacle]string{
	repository.ChangedOnBothSides: "The repository has changed these too. To take the server's side:",
	repository.InWorkbook:         "This command does not write workbooks. Open it, and make these changes by hand:",
	repository.InSharedSheet:      "Another list reads that sheet too. If both should change, make these changes by hand:",
	repository.NotWritable:        "The file cannot hold these as they are. Mend them in the web interface, or try them by hand (a sheet may need saving as CSV UTF-8):",
	repository.NeedsManifest:      `The list is empty now, which only a repository with lists.yaml can say ("marketplace init" gives the upgrade step). The edits are:`,
}

// printPull says what became of each list, and returns how the verb ends.
func printPull(a *app, outcomes []pullOutcome, check bool) error {
	var edits, pulled, unfinished int
	var failures []error
	for _, outcome := range outcomes {
		name := printable(outcome.name)
		if outcome.err != nil {
			unfinished, failures = unfinished+1, append(failures, outcome.err)
			a.sayf("Cannot pull %s: %s.", name, strings.TrimSuffix(outcome.err.Error(), "."))
			continue
		}
		if pull := outcome.pull; pull != nil && pull.Taken.Count() > 0 {
			edits, pulled = edits+pull.Taken.Count(), pulled+1
			if check {
				a.sayf("Would pull %s:", name)
			} else {
				a.sayf("Pulled %s into %s:", name, strings.Join(outcome.files, " and "))
			}
			a.sayEach("  ", describeEdits(pull.Taken, describeChange, describeSetting))
		}
		if printLeft(a, outcome) {
			unfinished++
		}
	}

	switch {
	case edits > 0 && check:
		return gateError{fmt.Errorf("the repository lacks %s to %s", counted(edits, "edit"), counted(pulled, "list"))}
	case edits > 0:
		a.sayf("\nPulled %s to %s. Look at \"git diff\", and commit it to keep them.", counted(edits, "edit"), counted(pulled, "list"))
	case unfinished == 0:
		a.sayf("There is no edit to pull.")
	}
	if unfinished > 0 {
		return listsFailed(counted(unfinished, "list")+" could not be pulled in full", failures)
	}
	return nil
}

// printLeft prints all that is to be done by hand, as no diff will show it, and
// reports whether there is any.
func printLeft(a *app, outcome pullOutcome) (isLeft bool) {
	section := func(place, why string, instructions []string) {
		isLeft = true
		a.sayf("Cannot pull all of %s into %s. %s", printable(outcome.name), printable(place), why)
		for _, instruction := range instructions {
			a.sayf("  %s", printable(instruction))
		}
	}
	if pull := outcome.pull; pull != nil {
		for _, obstacle := range slices.Sorted(maps.Keys(pull.Left)) {
			left, place := pull.Left[obstacle], placeOf(pull.List)
			if len(left.Series) == 0 {
				place = repository.ManifestFile
			}
			section(place, obstacles[obstacle], describeEdits(left, instructionFor, instructionForSetting))
		}
	}
	for _, address := range slices.Sorted(maps.Keys(outcome.inCode)) {
		section(address, "That is Terraform's code, so make these changes by hand:", outcome.inCode[address])
	}
	return isLeft
}

func describeEdits(edits repository.Edits, ofSeries func(series.Change) string, ofSetting func(repository.SettingChange) string) (lines []string) {
	for _, change := range edits.Settings {
		lines = append(lines, ofSetting(change))
	}
	for _, change := range edits.Series {
		lines = append(lines, ofSeries(change))
	}
	return lines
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
	return fmt.Sprintf("~ %s: %q -> %q", repository.FieldOf(change.Setting), change.From, change.To)
}

func instructionFor(change series.Change) string {
	switch {
	case len(change.From) == 0:
		return fmt.Sprintf("add %s with the columns %s", change.Series, change.To)
	case len(change.To) == 0:
		return fmt.Sprintf("remove %s", change.Series)
	}
	return fmt.Sprintf("give %s the columns %s", change.Series, change.To)
}

func instructionForSetting(change repository.SettingChange) string {
	return fmt.Sprintf("set %s to %q", repository.FieldOf(change.Setting), change.To)
}
