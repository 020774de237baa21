// Package pull brings edits that were made on the server into a repository. Every
// list is read before Save writes a file, so a run that is interrupted or cannot
// sign in leaves nothing behind.
package pull

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/series"
)

// Outcome is what becomes of one list. Its texts hold other people's, unescaped.
type Outcome struct {
	Name string
	// Files are those that Save has changed, within the repository.
	Files []string
	Err   error

	// At most one of pull and removal is set.
	pull    *repository.Pull
	removal *repository.Removal
	// left is what was not even tried.
	left []Leftover
}

// Leftover is a part of a list's edits that only a person can keep.
type Leftover struct {
	// Why is a few whole sentences, which lead to the steps if there are any.
	Why   string
	Steps []string
}

// Save writes what was taken. A list whose files cannot be written gets an Err.
func Save(outcomes []Outcome) {
	for i := range outcomes {
		switch o := &outcomes[i]; {
		case o.Err != nil:
		case o.pull != nil:
			o.Files, o.Err = o.pull.Save()
		case o.removal != nil:
			o.Files, o.Err = o.removal.Save()
		}
	}
}

// Taken returns the edits that Save writes.
func (o Outcome) Taken() repository.Edits {
	if o.pull == nil || o.Err != nil {
		return repository.Edits{}
	}
	return o.pull.Taken
}

// Removed reports whether Save takes the list out of the repository, as it was deleted on the server.
func (o Outcome) Removed() bool { return o.removal != nil && o.Err == nil }

const (
	inCode         = "That is Terraform's code, so make these changes by hand:"
	notImportedYet = "The list has not been imported yet, so nothing tells an edit on the server from a change of yours. To take the server's side:"
	seeThePlan     = `"marketplace plan" shows the ways out.`
)

var obstacles = map[repository.Obstacle]string{
	repository.ChangedOnBothSides: "The repository has changed these too. To take the server's side:",
	repository.InWorkbook:         "This command does not write workbooks. Open it, and make these changes by hand:",
	repository.InSharedSheet:      "Another list reads that sheet too. Give this one a copy as its file in lists.yaml, and pull again. Or, if both should change, make these changes by hand:",
	repository.NotWritable:        "The file cannot hold these as they are. If its encoding lacks a letter, save it as CSV UTF-8 and pull again. Mend anything else, such as a space at the end of a key, in the web interface. The edits are:",
	repository.NeedsManifest:      `The list is empty now, which only a repository with lists.yaml can say. Run "marketplace init --upgrade", and pull again. The edits are:`,
}

// Left returns all that is to be done by hand, which no diff will show.
func (o Outcome) Left() []Leftover {
	if o.Err != nil {
		return []Leftover{{Why: fmt.Sprintf("Cannot pull %s: %s.", o.Name, strings.TrimSuffix(o.Err.Error(), "."))}}
	}
	o.left = slices.Clone(o.left)
	if o.pull != nil {
		for _, obstacle := range slices.Sorted(maps.Keys(o.pull.Left)) {
			edits, place := o.pull.Left[obstacle], o.pull.List.Place()
			if len(edits.Series) == 0 {
				place = manifest.File
			}
			o.leave(place, obstacles[obstacle], edits.Describe(stepForSeries, stepForSetting)...)
		}
	}
	return o.left
}

func (o *Outcome) leave(place, why string, steps ...string) {
	why = fmt.Sprintf("Cannot pull all of %s into %s. %s", o.Name, place, why)
	if i := slices.IndexFunc(o.left, func(left Leftover) bool { return left.Why == why }); i >= 0 {
		o.left[i].Steps = append(o.left[i].Steps, steps...)
	} else {
		o.left = append(o.left, Leftover{why, steps})
	}
}

// ByHand returns what is left of all the lists as lines, with each step indented by two spaces.
func ByHand(outcomes []Outcome) (lines []string) {
	for _, outcome := range outcomes {
		for _, left := range outcome.Left() {
			lines = append(lines, left.Why)
			for _, step := range left.Steps {
				lines = append(lines, "  "+step)
			}
		}
	}
	return lines
}

func stepForSeries(change series.Change) string {
	switch {
	case len(change.From) == 0:
		return fmt.Sprintf("add %s with the columns %s", change.Series, change.To)
	case len(change.To) == 0:
		return fmt.Sprintf("remove %s", change.Series)
	}
	return fmt.Sprintf("give %s the columns %s", change.Series, change.To)
}

func stepForSetting(change repository.SettingChange) string {
	return fmt.Sprintf("set %s to %q", manifest.FieldOf(change.Setting), change.To)
}
