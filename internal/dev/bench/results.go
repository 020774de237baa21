//go:build unix

package main

import (
	"fmt"
	"slices"
)

// measurement is one run. megabytes and ownCPU are the plugin's or the command's.
type measurement struct {
	seconds, megabytes                  float64
	terraformCPU, ownCPU                float64
	requests, rowPosts, deletes, writes float64
	readsOfOneList                      float64
}

// runs are those of one step and program, in the order in which they were made.
type runs []measurement

// median takes each figure on its own.
func (r runs) median() (m measurement) {
	figures := func(m *measurement) []*float64 {
		return []*float64{&m.seconds, &m.megabytes, &m.terraformCPU, &m.ownCPU, &m.requests, &m.rowPosts, &m.deletes, &m.writes, &m.readsOfOneList}
	}
	for i, figure := range figures(&m) {
		var values []float64
		for _, run := range r {
			values = append(values, *figures(&run)[i])
		}
		*figure = spreadOf(values).median
	}
	return m
}

// timeOver divides each run's time by that of the run that was made beside it.
func (r runs) timeOver(others runs) spread {
	var ratios []float64
	for i := range r {
		ratios = append(ratios, r[i].seconds/others[i].seconds)
	}
	return spreadOf(ratios)
}

type spread struct {
	median, lowest, highest float64
	count                   int
}

func spreadOf(values []float64) spread {
	sorted, n := slices.Sorted(slices.Values(values)), len(values)
	return spread{median: (sorted[(n-1)/2] + sorted[n/2]) / 2, lowest: sorted[0], highest: sorted[n-1], count: n}
}

func (s spread) String() string {
	if s.count == 1 {
		return fmt.Sprintf("%.2f (one pair)", s.median)
	}
	return fmt.Sprintf("%.2f (%.2f to %.2f in %d pairs)", s.median, s.lowest, s.highest, s.count)
}

// result is all that was measured of one step.
type result struct {
	caseName, step string
	runs           map[program]runs
}

func (r result) median() measurement { return r.runs[thisBuild].median() }

func (r result) overIdle() spread { return r.runs[thisBuild].timeOver(r.runs[idlePlugin]) }

type results []result

func emptyResults(c benchCase) (all results) {
	for _, s := range c.steps {
		if !all.has(s.name) {
			all = append(all, result{caseName: c.name, step: s.name, runs: map[program]runs{}})
		}
	}
	return all
}

func (all results) has(step string) bool {
	return slices.ContainsFunc(all, func(r result) bool { return r.step == step })
}

func (all results) ofCase(name string) results {
	return slices.DeleteFunc(slices.Clone(all), func(r result) bool { return r.caseName != name })
}

func (all results) step(name string) result {
	return all[slices.IndexFunc(all, func(r result) bool { return r.step == name })]
}

func (all results) peak() (megabytes float64) {
	for _, r := range all {
		megabytes = max(megabytes, r.median().megabytes)
	}
	return megabytes
}
