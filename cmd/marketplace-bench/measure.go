//go:build unix

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hashicorp/terraform-exec/tfexec"

	"terraform-provider-marketplace/internal/mockserver"
	"terraform-provider-marketplace/internal/tfcli"
)

type bench struct {
	ctx      context.Context
	mock     *mockserver.Server
	sandbox  *tfcli.Sandbox
	results  map[string][]measurement
	verdicts []string
}

// step is one Terraform command, on a configuration.
type step struct {
	name, config string
	// plan is terraform plan, and expects no changes; otherwise it is terraform apply.
	plan bool
	// idle swaps the provider for a plugin that does no work.
	idle bool
}

type measurement struct {
	step                                string
	seconds, megabytes                  float64
	terraformCPU, pluginCPU             float64
	requests, rowPosts, deletes, writes int
	listReads                           int
}

// result runs a case once, after the one that it is compared with.
func (b *bench) result(name string) ([]measurement, error) {
	if measured, ok := b.results[name]; ok {
		return measured, nil
	}
	c := cases[slices.IndexFunc(cases, func(c benchCase) bool { return c.name == name })]
	var baseline []measurement
	if c.baseline != "" {
		var err error
		if baseline, err = b.result(c.baseline); err != nil {
			return nil, err
		}
	}

	b.mock.RemoveList(listName)
	steps, err := c.prepare(b)
	if err != nil {
		return nil, err
	}
	terraform, err := b.sandbox.Workspace(b.ctx, steps[0].config)
	if err != nil {
		return nil, err
	}
	for _, s := range steps {
		m, err := b.median(terraform, s)
		if err != nil {
			return nil, err
		}
		b.results[name] = append(b.results[name], m)

		ratio := ""
		if i := slices.IndexFunc(baseline, func(other measurement) bool { return strings.HasPrefix(m.step, other.step) }); i >= 0 {
			ratio = fmt.Sprintf("%.2f × %s", m.seconds/baseline[i].seconds, c.baseline)
		}
		fmt.Printf("| %s | %s | %.2f s | %s | %d | %d | %.0f MB | %.1f s | %.1f s |\n",
			name, m.step, m.seconds, ratio, m.requests, m.writes, m.megabytes, m.terraformCPU, m.pluginCPU)
	}

	if c.judge != nil {
		c.judge(b.results[name], baseline, func(what string, got, limit float64) {
			word := "met   "
			if got > limit {
				word = "MISSED"
			}
			b.verdicts = append(b.verdicts, fmt.Sprintf("%s %s, %s: %.4g, at most %.4g", word, name, what, got, limit))
		})
	}
	return b.results[name], nil
}

// median runs a plan three times. An apply can only be run once.
func (b *bench) median(terraform *tfexec.Terraform, s step) (measurement, error) {
	if err := choosePlugin(b.sandbox.Dir, s.idle); err != nil {
		return measurement{}, err
	}
	var runs []measurement
	for len(runs) == 0 || s.plan && len(runs) < 3 {
		m, err := b.measure(terraform, s)
		if err != nil {
			return m, err
		}
		runs = append(runs, m)
	}
	slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(a.seconds, b.seconds) })
	return runs[len(runs)/2], nil
}

func (b *bench) measure(terraform *tfexec.Terraform, s step) (m measurement, err error) {
	if err := os.WriteFile(filepath.Join(terraform.WorkingDir(), "main.tf"), []byte(s.config), 0o644); err != nil {
		return m, err
	}
	b.mock.ResetRequests()
	start, startCPU := time.Now(), childrenCPU()
	if s.plan {
		var changes bool
		if changes, err = terraform.Plan(b.ctx); changes {
			err = errors.New("a plan that should be empty has changes")
		}
	} else {
		err = terraform.Apply(b.ctx)
	}
	m = measurement{step: s.name, seconds: time.Since(start).Seconds()}
	if err != nil {
		return m, err
	}

	for _, r := range b.mock.Requests() {
		m.requests++
		switch {
		case r.Method == http.MethodGet && r.Path == "/lists/"+listName:
			m.listReads++
		case r.Method == http.MethodDelete:
			m.deletes++
		case r.Method == http.MethodPost && strings.HasSuffix(r.Path, "/rows"):
			m.rowPosts++
		}
		if r.Method != http.MethodGet {
			m.writes++
		}
	}
	m.megabytes, m.pluginCPU, err = takeUsage()
	m.terraformCPU = childrenCPU() - startCPU - m.pluginCPU
	return m, err
}
