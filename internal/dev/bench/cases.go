//go:build unix

package main

const (
	baseline400, baseline1000 = "baseline of 400", "baseline of 1,000"
	inline10000               = "10,000 inline rows"
	manyLists                 = "200 lists of 500 rows"
	aFirm, tenthOfAFirm       = "the daily cycle of 20,000 series", "a check of 2,000 series"
)

const removal = "remove"

// idleLimit is how much longer than with the idle plugin a plan without changes may take.
const idleLimit = 1.15

type benchCase struct {
	name string
	// baseline names the case whose results the targets get too.
	baseline string
	seed     func(*workspace) error
	steps    []step
	// rounds is how often the steps are run, each time from nothing.
	rounds int
	// thisBuildOnly is for a case that another build of the provider has no part in.
	thisBuildOnly bool
	targets       func(got, baseline results) []target
}

type target struct {
	what            string
	reached, atMost float64
}

var cases = []benchCase{
	{name: baseline400, thisBuildOnly: true, steps: []step{applying(firstApply, overMap(400)), planning(overMap(400), step{repeats: 3})}},
	{
		name: baseline1000, thisBuildOnly: true,
		steps: []step{
			applying(firstApply, overMap(1000)),
			planning(overMap(1000), step{repeats: 3}),
			planning(overSet(1000), step{name: "plan over a set"}),
		},
	},
	{
		name: "1,000 inline rows", baseline: baseline1000, seed: feedOf(1000 + additions),
		rounds: 3, steps: lifecycle(1000, inlineRows, step{repeats: 3, withIdle: true}),
		targets: func(got, baseline results) []target { return []target{timeOver(got, baseline, firstApply, 0.05)} },
	},
	{
		name: inline10000, baseline: baseline400, seed: feedOf(10_000 + additions),
		rounds: 3, steps: lifecycle(10_000, inlineRows, step{repeats: 3, withIdle: true}),
		targets: func(got, baseline results) []target {
			return append(planTargets(got),
				timeOver(got, baseline, firstApply, 1),
				target{"POSTs of rows", got.step(firstApply).median().rowPosts, 10},
				target{"writes for one more row", got.step(oneMore).median().writes, 1},
				target{"megabytes", got.peak(), 200})
		},
	},
	{
		name: "100,000 inline rows", baseline: inline10000, seed: feedOf(100_001),
		rounds: 3,
		steps:  []step{applying(firstApply, inlineRows(100_000)), planning(inlineRows(100_000), step{}), applying(oneMore, inlineRows(100_001))},
		targets: func(got, baseline results) []target {
			return []target{
				timeOver(got, baseline, firstApply, 12), timeOver(got, baseline, emptyPlan, 12), timeOver(got, baseline, oneMore, 12),
				{"memory over that of " + inline10000, got.peak() / baseline.peak(), 12},
			}
		},
	},
	{
		name: "1,000 row resources", baseline: baseline1000, seed: feedOf(1000 + additions),
		steps: lifecycle(1000, rowResources, step{repeats: 7, withIdle: true}),
		targets: func(got, baseline results) []target {
			return append(planTargets(got),
				timeOver(got, baseline, firstApply, 1.3),
				target{"POSTs of rows", got.step(firstApply).median().rowPosts, 250})
		},
	},
	{
		name: "removing 1,000 inline rows", seed: feedOf(2000),
		steps: []step{applying("apply 2,000", inlineRows(2000)), applying(removal, inlineRows(1000))},
		targets: func(got, _ results) []target {
			m := got.step(removal).median()
			return []target{{"DELETEs", m.deletes, 1000}, {"reads of the list", m.readsOfOneList, 10}}
		},
	},
	{name: "10,000 keys", baseline: baseline400, seed: feedOf(10_000), steps: readManyKeys, targets: fasterThanPlan},
	{name: "20,000 points", baseline: baseline400, seed: longSeries, steps: readLongSeries, targets: fasterThanPlan},
	{name: "sheet of 10,000 lines", baseline: baseline400, seed: longSheet, steps: readLongSheet, targets: fasterThanPlan},
	{
		name: "1 GB of content", seed: hugeContent, steps: readHugeContent,
		targets: func(got, _ results) []target { return []target{{"megabytes", got.peak(), 100}} },
	},
	{name: manyLists, thisBuildOnly: true, seed: handMadeLists, steps: repositorySteps, targets: repositoryTargets},
	{name: tenthOfAFirm, thisBuildOnly: true, seed: firmOf(listCount / 10), steps: []step{adopting(listCount / 10), checking}},
	{name: aFirm, baseline: tenthOfAFirm, thisBuildOnly: true, seed: firmOf(listCount), steps: cycleSteps, targets: cycleTargets},
}

func timeOver(got, baseline results, step string, atMost float64) target {
	return target{
		step + " over that of " + baseline[0].caseName,
		got.step(step).median().seconds / baseline.step(step).median().seconds, atMost,
	}
}

// timeOver compares two steps of one case.
func (all results) timeOver(step, other string, atMost float64) target {
	return target{step + " over " + other, all.step(step).median().seconds / all.step(other).median().seconds, atMost}
}

// pairedTimeOver compares two steps that took turns.
func (all results) pairedTimeOver(step, other string, atMost float64) target {
	return target{step + " over " + other, all.step(step).runs[thisBuild].timeOver(all.step(other).runs[thisBuild]).median, atMost}
}

func planTargets(got results) []target {
	plan := got.step(emptyPlan)
	return []target{{"plan over that with the idle plugin", plan.overIdle().median, idleLimit}, {"requests of the plan", plan.median().requests, 2}}
}

func fasterThanPlan(got, baseline results) []target {
	return []target{timeOver(got, baseline, emptyPlan, 1)}
}

func repositoryTargets(got, _ results) (targets []target) {
	for _, verb := range []string{adoptAll, pullAll} {
		m := got.step(verb).median()
		targets = append(targets,
			got.timeOver(verb, planAll, 0.5),
			target{verb + ": reads of one list", m.readsOfOneList, 1},
			target{verb + ": megabytes", m.megabytes, 300})
	}
	return append(targets,
		target{"writes of the import", got.step(importAll).median().writes, 0},
		got.timeOver(importAll, planAll, 2),
		got.timeOver(reviewAll, showAll, 1))
}
