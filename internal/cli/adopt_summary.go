package cli

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/lists/discovery"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
)

// printFound gives the names alone in a pipe, so that a script can use them.
func (run *adopter) printFound(found discovery.Result) error {
	width := 0
	for _, name := range found.Names() {
		width = max(width, len([]rune(printable(name))))
	}
	for _, name := range found.Names() {
		switch outcome := run.outcomes[name]; {
		case !run.OutIsTerminal || outcome.err != nil:
			run.sayf("%s", printable(name))
		case outcome.adoption == nil:
			run.sayf("%-*s  in the repository already", width, printable(name))
		default:
			run.sayf("%-*s  %d series", width, printable(name), outcome.adoption.Size)
		}
	}
	for _, failure := range found.Failures {
		run.warnf("Warning: %q may be a list, but could not be read: %s", failure.Name, printable(failure.Err.Error()))
	}
	if len(found.Names()) == 0 {
		run.warnf("No list was found.")
	} else {
		run.warnf("\nTo adopt these lists, run this again with --all, or with the names of those that you want.")
	}
	run.printCaveats(found)
	return nil
}

func (run *adopter) printCaveats(found discovery.Result) {
	run.warnf("%s You can adopt it by its name.", found.Caveat())
	for _, warning := range found.Warnings() {
		run.warnf("Warning: %s", warning)
	}
}

func (run *adopter) printSummary() error {
	var adopted int
	var failures []error
	for _, name := range slices.Sorted(maps.Keys(run.outcomes)) {
		switch outcome := run.outcomes[name]; {
		case errors.Is(outcome.err, mpclient.ErrListMissing):
			failures = append(failures, outcome.err)
			run.sayf("Failed  %s: the server has no such list. Check the name, and its letter case, in the web interface.", printable(name))
		case outcome.err != nil:
			failures = append(failures, outcome.err)
			run.sayf("Failed  %s: %s", printable(name), printable(outcome.err.Error()))
		case outcome.adoption == nil:
			run.sayf("Skipped %s: %s declares it already.", printable(name), printable(placeOf(run.declared[name])))
		default:
			adopted++
			run.printAdoption(outcome.adoption)
			run.sayEach("  ", outcome.remarks)
		}
	}

	if adopted > 0 {
		run.sayf("\nAdopted %s. Mappings and output columns stay on the server, and are not in Git.", counted(adopted, "list"))
		run.sayf(`Next, run "terraform init" and "terraform apply". That imports, and changes no list.`)
	} else if len(failures) == 0 {
		run.sayf("There is nothing new to adopt.")
	}
	if len(failures) > 0 {
		return listsFailed(counted(len(failures), "list")+" could not be adopted", failures)
	}
	return nil
}

func (run *adopter) printAdoption(adoption *repository.Adoption) {
	switch name := printable(adoption.Name); adoption.Rows {
	case repository.NoRows:
		run.sayf("Adopted %s: it has no series, and so no sheet.", name)
	case repository.RowsUnmanaged:
		run.sayf("Adopted %s without its rows, which Terraform will leave alone.", name)
		var remarks []string
		for _, s := range adoption.Unwritable {
			remarks = append(remarks, fmt.Sprintf("A sheet would not give back %s as it is.", s))
		}
		run.sayEach("  ", remarks)
		run.sayf(`  Once that is mended in the web interface, delete "rows: unmanaged" from lists.yaml and run "marketplace pull".`)
	default:
		run.sayf("Adopted %s: %d series in %s", name, adoption.Size, adoption.SheetPath())
	}
}

func placeOf(list repository.List) string {
	switch {
	case list.DeclaredIn != "":
		return list.DeclaredIn
	case list.File != "":
		return list.SheetPath()
	}
	return repository.ManifestFile
}

func describeUnreadable(rows []reconcile.Untouchable) (remarks []string) {
	for _, left := range rows {
		remarks = append(remarks, fmt.Sprintf("The row %q of feed %q is left alone on the server, because %s.", left.Row.Identity, left.Row.Feed, left.Reason))
	}
	return remarks
}

func describeUnmanaged(list *mpclient.List) (remarks []string) {
	rowsWith := map[string]int{}
	for _, row := range list.Rows {
		for field := range row.Extra {
			rowsWith[field]++
		}
	}
	for _, field := range slices.Sorted(maps.Keys(rowsWith)) {
		remarks = append(remarks, fmt.Sprintf("The field %s, on %s, stays on the server and is not in the sheet.", field, counted(rowsWith[field], "row")))
	}
	if parts := slices.Sorted(maps.Keys(list.Attachments())); len(parts) > 0 {
		remarks = append(remarks, fmt.Sprintf("What was made in the web interface (%s) stays on the server.", strings.Join(parts, ", ")))
	}
	return remarks
}
