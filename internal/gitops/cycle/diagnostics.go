package cycle

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"terraform-provider-marketplace/internal/gitops/report"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/lists/contract"
)

// keyOfList finds the name in the address of a list that for_each has made.
var keyOfList = regexp.MustCompile(`^marketplace_publisher_list\.desk\[(".*")\]$`)

// placed gives each diagnostic its list. The plan may be nil, and lacks a resource that has failed.
func placed(diagnostics []tfplan.Diagnostic, plan *tfplan.Plan) []tfplan.Diagnostic {
	holders := map[string]tfplan.ListID{}
	if plan != nil {
		for _, holder := range plan.Holders {
			holders[holder.Address] = holder.List
		}
	}
	diagnostics = slices.Clone(diagnostics)
	for i, d := range diagnostics {
		list := holders[d.Address]
		if name, ok := contract.ListOf(d.Summary); ok {
			list.Name = name
		} else if key := keyOfList.FindStringSubmatch(d.Address); key != nil && list.Name == "" {
			list.Name, _ = strconv.Unquote(key[1])
		}
		if list.Name != "" {
			diagnostics[i].List = list
		}
	}
	return diagnostics
}

// placeSheets puts an error in a sheet under its list. A function's error has no
// address, but says which file lists.tf gave it.
func placeSheets(diagnostics []tfplan.Diagnostic, dir string) {
	readers := sync.OnceValue(func() map[string][]string {
		readers := map[string][]string{}
		if repo, err := repository.Open(dir); err == nil {
			for name, list := range repo.Lists() {
				statement := "each.value.file is " + strconv.Quote(list.File)
				readers[statement] = append(readers[statement], name)
			}
		}
		return readers
	})
	for i, d := range diagnostics {
		for _, statement := range d.Values {
			if names := readers()[statement]; len(names) == 1 && d.List.Name == "" {
				diagnostics[i].List.Name = names[0]
			}
		}
	}
}

// forReport leaves out repeats, and what the report says better in its own words.
func forReport(diagnostics []tfplan.Diagnostic) []tfplan.Diagnostic {
	type identity struct{ summary, detail, address, source string }
	seen := map[identity]bool{}
	return slices.DeleteFunc(slices.Clone(diagnostics), func(d tfplan.Diagnostic) bool {
		switch contract.Classify(d.Summary) {
		case contract.Account, contract.Edited, contract.Forgotten, contract.ListExists, contract.SeriesExists:
			if !d.IsError {
				return true
			}
		}
		id := identity{d.Summary, d.Detail, d.Address, d.Source}
		isRepeat := seen[id] && len(d.Values) == 0
		seen[id] = true
		return isRepeat
	})
}

// ofRefresh returns the warnings that a plan has only if it reads the lists.
func ofRefresh(diagnostics []tfplan.Diagnostic) []tfplan.Diagnostic {
	return slices.DeleteFunc(slices.Clone(diagnostics), func(d tfplan.Diagnostic) bool { return !contract.FromRefresh(d.Summary) })
}

// othersPassedOver warns of the work on other resources that only a refresh has found.
func othersPassedOver(ordinary, unrefreshed *tfplan.Plan) []tfplan.Diagnostic {
	var lines []string
	for _, other := range ordinary.Others {
		if !slices.ContainsFunc(unrefreshed.Others, func(o tfplan.Resource) bool { return o.Address == other.Address && o.Action == other.Action }) {
			lines = append(lines, fmt.Sprintf("%s: %s", other.Address, other.Action))
		}
	}
	if len(lines) == 0 {
		return nil
	}
	return []tfplan.Diagnostic{{
		Summary: "Other resources wait while there are edits",
		Detail:  "An apply does this only once the edits are pulled, or when it undoes them:\n\n" + strings.Join(lines, "\n"),
	}}
}

// withGuardsAsErrors is for a plan that undoes. The provider only warns the command
// of an import past its guard, so that the report can show how the two sides differ.
func withGuardsAsErrors(undoing reading) reading {
	plan := *undoing.plan
	undoing.plan, undoing.diagnostics = &plan, slices.Clone(undoing.diagnostics)
	for i, d := range undoing.diagnostics {
		if contract.Classify(d.Summary) == contract.TooManyRemoved {
			undoing.diagnostics[i].IsError, plan.Errored = true, true
		}
	}
	return undoing
}

func isShownAsGone(d tfplan.Diagnostic, plan *tfplan.Plan) bool {
	return contract.Classify(d.Summary) == contract.ListGone &&
		slices.ContainsFunc(plan.Lists, func(list tfplan.List) bool { return list.ID() == d.List && (list.Gone || list.IsWhollyInConflict()) })
}

// accountsIn returns the accounts that the provider says it has signed in to.
func accountsIn(diagnostics []tfplan.Diagnostic) []report.Account {
	var accounts []report.Account
	for _, d := range diagnostics {
		if host, username, ok := contract.AccountOf(d.Summary); ok {
			accounts = append(accounts, report.Account{Host: host, Username: username})
		}
	}
	slices.SortFunc(accounts, func(a, b report.Account) int {
		return cmp.Or(cmp.Compare(a.Host, b.Host), cmp.Compare(a.Username, b.Username))
	})
	return slices.Compact(accounts)
}
