//go:build unix

package main

import (
	"fmt"
	"io"
	"runtime"
	"strings"

	"terraform-provider-marketplace/internal/dev/tfcli"
)

// printFigures prints the performance guide's last section, as it stands there.
func printFigures(out io.Writer, release tfcli.Release, measured results) {
	fmt.Fprintf(out, "## Figures\n\nThese were measured on %s/%s with %d cores, %s and %s. The mock took %d ms for each request.\n",
		runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), release, strings.Replace(runtime.Version(), "go", "Go ", 1), latency.Milliseconds())

	var lifecycles, plans, others, repository []string
	for _, r := range measured {
		m, ofCase := r.median(), measured.ofCase(r.caseName)
		costs := fmt.Sprintf("%.2f | %.0f | %.0f", m.seconds, m.requests, m.megabytes)
		switch {
		case r.caseName == manyLists, r.caseName == aFirm && r.step != adoptAll && r.step != planAll:
			repository = append(repository, r.step+" | "+costs)
		case r.step == oneMore:
			first := ofCase.step(firstApply).median()
			lifecycles = append(lifecycles, fmt.Sprintf("%s | %.2f | %.2f | %.2f | %.0f | %.0f",
				r.caseName, first.seconds, ofCase.step(emptyPlan).median().seconds, m.seconds, first.requests, ofCase.peak()))
		case r.caseName == baseline1000:
			others = append(others, r.caseName+": "+r.step+" | "+costs)
		case len(ofCase) == 1, r.step == removal, r.caseName == tenthOfAFirm && r.step == checkVerb:
			others = append(others, r.caseName+" | "+costs)
		}
		if r.runs[idlePlugin] != nil {
			plans = append(plans, fmt.Sprintf("%s | %s", r.caseName, r.overIdle()))
		}
	}
	const costs = "Seconds | Requests | MB"
	printTable(out, "### One list", "Case", "Apply (s) | Plan (s) | Add one (s) | Requests of the apply | MB", lifecycles)
	printTable(out, "### A plan against the idle plugin", "Case", "Ratio", plans)
	printTable(out, "### A repository of "+manyLists, "Step", costs, repository)
	printTable(out, "### Other cases", "Case", costs, others)
}

func printSteps(out io.Writer, measured results) {
	var rows []string
	for _, r := range measured {
		m := r.median()
		rows = append(rows, fmt.Sprintf("%s | %s | %.2f s | %.0f | %.0f | %.0f MB | %.1f s | %.1f s",
			r.caseName, r.step, m.seconds, m.requests, m.writes, m.megabytes, m.ownCPU, m.terraformCPU))
	}
	printTable(out, "## Every step", "Case | Step", "Time | Requests | Writes | Our peak memory | Our CPU time | Terraform's CPU time", rows)
	fmt.Fprintln(out, "\nWhere the command runs Terraform, our figures include Terraform's.")
}

func printComparison(out io.Writer, measured results) {
	var rows []string
	for _, r := range measured {
		if other := r.runs[otherBuild]; other != nil {
			was, is := other.median(), r.median()
			rows = append(rows, fmt.Sprintf("%s | %s | %.2f → %.2f s | %s | %.0f → %.0f | %.0f → %.0f | %.0f → %.0f MB | %.1f → %.1f s",
				r.caseName, r.step, was.seconds, is.seconds, r.runs[thisBuild].timeOver(other),
				was.requests, is.requests, was.writes, is.writes, was.megabytes, is.megabytes, was.ownCPU, is.ownCPU))
		}
	}
	printTable(out, "## From the other build to this one", "Case | Step", "Time | Ratio | Requests | Writes | Peak memory | CPU time", rows)
}

func printTargets(out io.Writer, chosen []benchCase, measured results) {
	var rows []string
	for _, c := range chosen {
		got, baseline := measured.ofCase(c.name), measured.ofCase(c.baseline)
		if c.targets == nil || len(got) == 0 || c.baseline != "" && len(baseline) == 0 {
			continue
		}
		for _, t := range c.targets(got, baseline) {
			verdict := "met"
			if t.reached > t.atMost {
				verdict = "MISSED"
			}
			rows = append(rows, fmt.Sprintf("%s | %s | %s | %.4g | %.4g", verdict, c.name, t.what, t.reached, t.atMost))
		}
	}
	printTable(out, "## Targets", "Verdict | Case | What", "Reached | At most", rows)
}

// printTable prints Markdown, with the columns of figures aligned to the right.
func printTable(out io.Writer, heading, labels, figures string, rows []string) {
	if len(rows) == 0 {
		return
	}
	rule := strings.Repeat("---|", strings.Count(labels, "|")+1) + strings.Repeat("--:|", strings.Count(figures, "|")+1)
	fmt.Fprintf(out, "\n%s\n\n| %s | %s |\n|%s\n| %s |\n", heading, labels, figures, rule, strings.Join(rows, " |\n| "))
}
