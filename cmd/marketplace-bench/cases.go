//go:build unix

package main

const (
	listName          = "bench"
	requiredProviders = `terraform {
  required_providers {
    marketplace = { source = "terraform.local/local/marketplace" }
  }
}
`
	baseline400, baseline1000 = "baseline of 400", "baseline of 1,000"
	inline10000               = "10,000 inline rows"
)

// The steps of a lifecycle, by position.
const (
	firstApply = iota
	emptyPlan
	oneMore
)

type atMost func(what string, got, limit float64)

type benchCase struct {
	name, baseline string
	prepare        func(*bench) ([]step, error)
	judge          func(got, baseline []measurement, atMost atMost)
}

var cases = []benchCase{
	{name: baseline400, prepare: lifecycle(400, terraformData)},
	{name: baseline1000, prepare: lifecycle(1000, terraformData)},
	{
		name: "1,000 inline rows", baseline: baseline1000, prepare: withIdlePlan(lifecycle(1000, inlineRows)),
		judge: func(got, baseline []measurement, atMost atMost) { ratios(got, baseline, atMost, 0.05, 0.05) },
	},
	{
		name: inline10000, baseline: baseline400, prepare: withIdlePlan(lifecycle(10_000, inlineRows)),
		judge: func(got, baseline []measurement, atMost atMost) {
			ratios(got, baseline, atMost, 1, 1)
			atMost("POSTs of rows", float64(got[firstApply].rowPosts), 10)
			atMost("requests of the plan", float64(got[emptyPlan].requests), 2)
			atMost("writes for one more row", float64(got[oneMore].writes), 1)
			atMost("megabytes", peak(got), 200)
		},
	},
	{
		name: "100,000 inline rows", baseline: inline10000, prepare: lifecycle(100_000, inlineRows),
		judge: func(got, baseline []measurement, atMost atMost) {
			ratios(got, baseline, atMost, 12, 12, 12)
			atMost("memory ratio", peak(got)/peak(baseline), 12)
		},
	},
	{
		name: "1,000 row resources", baseline: baseline1000, prepare: withIdlePlan(lifecycle(1000, rowResources)),
		judge: func(got, baseline []measurement, atMost atMost) {
			ratios(got, baseline, atMost, 1.3, 1.15)
			atMost("POSTs of rows", float64(got[firstApply].rowPosts), 250)
			atMost("requests of the plan", float64(got[emptyPlan].requests), 2)
		},
	},
	{
		name: "removing 1,000 inline rows",
		prepare: func(b *bench) ([]step, error) {
			b.addFeed(2000)
			return []step{{name: "apply 2,000", config: inlineRows(2000)}, {name: "remove", config: inlineRows(1000)}}, nil
		},
		judge: func(got, _ []measurement, atMost atMost) {
			atMost("DELETEs", float64(got[1].deletes), 1000)
			atMost("reads of the list", float64(got[1].listReads), 10)
		},
	},
	{name: "10,000 keys", baseline: baseline400, prepare: manyKeys, judge: fasterThanPlan},
	{name: "20,000 points", baseline: baseline400, prepare: longSeries, judge: fasterThanPlan},
	{name: "sheet of 10,000 lines", baseline: baseline400, prepare: longSheet, judge: fasterThanPlan},
	{
		name: "1 GB of content", prepare: hugeContent,
		judge: func(got, _ []measurement, atMost atMost) { atMost("megabytes", peak(got), 100) },
	},
}

func ratios(got, baseline []measurement, atMost atMost, limits ...float64) {
	for i, limit := range limits {
		atMost(got[i].step+" ratio", got[i].seconds/baseline[i].seconds, limit)
	}
}

func fasterThanPlan(got, baseline []measurement, atMost atMost) {
	atMost("plan ratio", got[len(got)-1].seconds/baseline[emptyPlan].seconds, 1)
}

func peak(measured []measurement) (megabytes float64) {
	for _, m := range measured {
		megabytes = max(megabytes, m.megabytes)
	}
	return megabytes
}
