package cli

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/gitops/adopt"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/lists/discovery"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/text/plaintext"
	"terraform-provider-marketplace/internal/text/words"
)

// printFoundLists gives the names alone in a pipe, so that a script can use them.
func printFoundLists(a *app, result adopt.Result) {
	found, width := result.Found, 0
	for _, name := range found.Names() {
		width = max(width, len([]rune(printable(name))))
	}
	for _, outcome := range result.Outcomes {
		switch name := printable(outcome.Name); {
		case !slices.Contains(found.Names(), outcome.Name):
		case !a.OutIsTerminal || outcome.Err != nil:
			a.sayf("%s", name)
		case outcome.Declared.Name != "":
			a.sayf("%-*s  in the repository already", width, name)
		default:
			a.sayf("%-*s  %d series", width, name, outcome.Adoption.Size)
		}
	}
	for _, failure := range found.Failures {
		a.warnf("Warning: %q may be a list, but could not be read: %s. To try again, adopt it by its name.", failure.Name, printable(failure.Err.Error()))
	}
	if len(found.Names()) == 0 {
		a.warnf("No list was found.")
	} else {
		a.warnf("\nTo adopt these lists, run this again with --all, or with the names of those that you want.")
	}
	printSearchCaveats(a, found)
}

func printSearchCaveats(a *app, found discovery.Result) {
	a.warnf("%s You can adopt it by its name.", found.Caveat())
	for _, warning := range found.Warnings() {
		a.warnf("Warning: %s", warning)
	}
}

func printAdoptions(a *app, dir string, outcomes []adopt.Outcome) error {
	var adopted int
	var failures []error
	for _, outcome := range outcomes {
		switch name := outcome.Name; {
		case errors.Is(outcome.Err, mpclient.ErrListMissing):
			failures = append(failures, outcome.Err)
			a.sayf("Failed  %s: the server has no such list. Check the name, and its letter case, in the web interface.", printable(name))
		case outcome.Err != nil:
			failures = append(failures, outcome.Err)
			a.sayf("Failed  %s: %s", printable(name), printable(outcome.Err.Error()))
		case outcome.Adoption == nil:
			a.sayf("Skipped %s: %s declares it already.", printable(name), printable(outcome.Declared.Place()))
		default:
			adopted++
			printAdoption(a, dir, outcome.Adoption)
			a.sayEach("  ", describeWhatStays(outcome))
		}
	}

	if adopted > 0 {
		a.sayf("\nAdopted %s. Mappings and output columns stay on the server, and are not in Git.", words.Counted(adopted, "list"))
		a.sayf(`Next, run "marketplace apply"%s. The import changes no list.`, inFolder(dir))
	} else if len(failures) == 0 {
		a.sayf("There is nothing new to adopt.")
	}
	if len(failures) > 0 {
		return listsFailed(words.Counted(len(failures), "list")+" could not be adopted", failures)
	}
	return nil
}

func printAdoption(a *app, dir string, adoption *repository.Adoption) {
	switch name := printable(adoption.Name); {
	case adoption.KeepsFiles:
		a.sayf("Adopted %s: %s is kept as it is, and the list is marked for import.", name, printable(adoption.Place()))
		if adoption.Differences > 0 {
			a.sayf(`  It has %s from the server. "marketplace plan" shows them, and how to choose a side.`, words.Counted(adoption.Differences, "difference"))
		}
	case adoption.Rows == manifest.NoRows:
		a.sayf("Adopted %s: it has no series, and so no sheet.", name)
	case adoption.Rows == manifest.RowsUnmanaged:
		a.sayf("Adopted %s without its rows, which Terraform will leave alone.", name)
		var remarks []string
		for _, s := range adoption.Unwritable {
			remarks = append(remarks, fmt.Sprintf("A sheet would not give back %s as it is.", s))
		}
		a.sayEach("  ", remarks)
		a.sayf(`  Once that is mended in the web interface, delete "rows: unmanaged" from lists.yaml and run%s: %s`, inFolder(dir), printable(plaintext.Command("marketplace pull", adoption.Name)))
	default:
		a.sayf("Adopted %s: %d series in %s", name, adoption.Size, adoption.SheetPath())
	}
}

func describeWhatStays(outcome adopt.Outcome) (remarks []string) {
	for _, left := range outcome.Unreadable {
		remarks = append(remarks, fmt.Sprintf("The row %q of feed %q is left alone on the server, because %s.", left.Row.Identity, left.Row.Feed, left.Reason))
	}
	for _, field := range slices.Sorted(maps.Keys(outcome.RowsWith)) {
		remarks = append(remarks, fmt.Sprintf("The field %s, on %s, stays on the server and is not in the sheet.", field, words.Counted(outcome.RowsWith[field], "row")))
	}
	if len(outcome.Attachments) > 0 {
		remarks = append(remarks, fmt.Sprintf("What was made in the web interface (%s) stays on the server.", strings.Join(outcome.Attachments, ", ")))
	}
	return remarks
}
