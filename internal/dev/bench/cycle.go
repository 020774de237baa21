//go:build unix

package main

import (
	"errors"
	"slices"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// A firm has 100 distinct series for each list, of which one is dead.
const seriesPerList, oneDeadIn = 100, 100

// The steps of a firm's day.
const (
	applyVerb  = "`marketplace apply`, which imports"
	planByHand = "`terraform init`, `plan` and `show`"
	planVerb   = "`marketplace plan`"
	driftVerb  = "`marketplace drift`"
	withEdits  = ", with edits"
	checkVerb  = "`marketplace check`"
)

// statusFound is the exit status for drift, and for dead rows.
const statusFound = 3

var (
	checking = step{name: checkVerb, repeats: 3, marketplace: []string{"check"}, status: statusFound}
	byHand   = [][]string{{"init"}, {"plan", "-out=saved.tfplan"}, {"show", "-json", "saved.tfplan"}}
)

// The verbs take turns with the CLI's own commands, so that their ratios are of neighbours.
var cycleSteps = slices.Concat(
	[]step{adopting(listCount), {name: applyVerb, marketplace: []string{"apply", "--yes"}}, {name: planAll, terraform: planNothing}, checking},
	slices.Repeat([]step{
		{name: planVerb, marketplace: []string{"plan"}},
		{name: planByHand, terraform: byHand},
		{name: driftVerb, marketplace: []string{"drift"}},
	}, 3),
	[]step{
		{name: planVerb + withEdits, arrange: editEachList, marketplace: []string{"plan"}},
		{name: planByHand + withEdits, terraform: byHand},
		{name: driftVerb + withEdits, marketplace: []string{"drift"}, status: statusFound},
	},
)

func adopting(lists int) step {
	return step{name: adoptAll, marketplace: append([]string{"adopt"}, listNames(lists)...)}
}

// firmOf gives lists that overlap, so that each series is in several.
func firmOf(lists int) func(*workspace) error {
	return func(w *workspace) error {
		distinct := lists * seriesPerList
		addFeed(w, distinct, "Price", "Close")
		for n, name := range listNames(lists) {
			putList(w, name, func(row int) int { return (n*seriesPerList + row) % distinct })
		}

		live := mockserver.MovingSeries{Feed: "Bench", Rhythm: mockserver.BusinessDays}
		dead := mockserver.MovingSeries{Feed: "Bench", Rhythm: mockserver.BusinessDays, Last: time.Now().AddDate(0, -3, 0)}
		for i := range distinct {
			group := &live
			if i%oneDeadIn == 0 {
				group = &dead
			}
			group.Keys = append(group.Keys, []string{key(i)})
		}
		return errors.Join(w.mock.AddMovingSeries(live), w.mock.AddMovingSeries(dead))
	}
}

func cycleTargets(got, smallFirm results) []target {
	check, smallCheck := got.step(checkVerb).median(), smallFirm.step(checkVerb).median()
	targets := []target{
		got.timeOver(applyVerb, planVerb, 2),
		got.timeOver(checkVerb, planAll, 1),
		{checkVerb + ": requests", check.requests, 900},
		{checkVerb + ": megabytes", check.megabytes, 300},
		timeOver(got, smallFirm, checkVerb, 12),
		{checkVerb + ": requests over those of " + tenthOfAFirm, check.requests / smallCheck.requests, 12},
		{checkVerb + ": memory over that of " + tenthOfAFirm, check.megabytes / smallCheck.megabytes, 12},
	}
	for _, verb := range []string{planVerb, driftVerb} {
		targets = append(targets, got.pairedTimeOver(verb, planByHand, 1.15), got.pairedTimeOver(verb+withEdits, planByHand+withEdits, 2))
	}
	var writes float64
	for _, r := range got {
		writes += r.median().writes
	}
	return append(targets, target{"writes of all steps", writes, 0})
}
