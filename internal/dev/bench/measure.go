//go:build unix

package main

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// step is a run of Terraform or of the command. Steps of one name share their result.
type step struct {
	name string
	// arrange comes before each run, and is not timed.
	arrange func(*workspace) error
	// terraform holds the arguments of one run or of several in a row, or marketplace those of one.
	terraform   [][]string
	marketplace []string
	// output names a file for what is printed, and status is the exit status to expect.
	output string
	status int
	// repeats is for a step that can be run again. The others run once in a round.
	repeats int
	// withIdle lets the idle plugin take turns with the provider.
	withIdle bool
}

// workspace is a folder and a mock. Each build has its own, as they write.
type workspace struct {
	dir         string
	mock        *mockserver.Server
	initialised bool
}

func (w *workspace) write(name, text string) error {
	return os.WriteFile(filepath.Join(w.dir, name), []byte(text), 0o644)
}

type turn struct {
	program program
	*workspace
}

func (b *bench) runCase(ctx context.Context, c benchCase) (results, error) {
	measured := emptyResults(c)
	for range max(c.rounds, 1) {
		builds, err := b.newWorkspaces(c)
		if err != nil {
			return nil, err
		}
		for _, s := range c.steps {
			if err := b.takeTurns(ctx, s, builds, measured.step(s.name)); err != nil {
				return nil, fmt.Errorf("%s: %w", s.name, err)
			}
		}
	}
	return measured, nil
}

func (b *bench) newWorkspaces(c benchCase) (builds []turn, err error) {
	for _, build := range b.builds {
		if c.thisBuildOnly && build != thisBuild {
			continue
		}
		w := &workspace{mock: mockserver.New(mockserver.Options{Latency: latency})}
		if w.dir, err = os.MkdirTemp(b.sandbox.Dir, "workspace-"); err != nil {
			return nil, err
		}
		if c.seed != nil {
			if err := c.seed(w); err != nil {
				return nil, err
			}
		}
		builds = append(builds, turn{build, w})
	}
	return builds, nil
}

// takeTurns runs the programs one right after the other, so that a slow moment of
// the machine meets them alike, and changes their order each time.
func (b *bench) takeTurns(ctx context.Context, s step, builds []turn, into result) error {
	for range max(s.repeats, 1) {
		turns := slices.Clone(builds)
		if s.withIdle {
			turns = slices.Insert(turns, 0, turn{idlePlugin, builds[0].workspace})
		}
		if len(into.runs[thisBuild])%2 == 1 {
			slices.Reverse(turns)
		}
		for _, t := range turns {
			m, err := b.measure(ctx, s, t)
			if err != nil {
				return err
			}
			into.runs[t.program] = append(into.runs[t.program], m)
			fmt.Fprintf(os.Stderr, "%s, %s, %s: %.2f s\n", into.caseName, s.name, t.program, m.seconds)
		}
	}
	return nil
}

func (b *bench) measure(ctx context.Context, s step, t turn) (m measurement, err error) {
	if s.arrange != nil {
		if err := s.arrange(t.workspace); err != nil {
			return m, err
		}
	}
	if s.terraform != nil && !t.initialised {
		if _, err := b.execute(ctx, t, []string{b.sandbox.CLI, "init"}, step{}); err != nil {
			return m, err
		}
		t.initialised = true
	}

	b.serving.Store(t.mock)
	t.mock.ResetRequests()
	var totalCPU float64
	start := time.Now()
	for _, line := range b.commandLines(s) {
		cpu, err := b.execute(ctx, t, line, s)
		if err != nil {
			return m, err
		}
		totalCPU += cpu
	}
	m.seconds = time.Since(start).Seconds()
	m.count(t.mock.Requests())

	m.megabytes, m.ownCPU, err = takeUsage(b.path(t.program))
	if s.terraform != nil {
		m.terraformCPU = totalCPU - m.ownCPU
	} else if err == nil {
		// The command's figures take in those of any Terraform and plugin that it has run.
		m.megabytes, m.ownCPU, err = takeUsage(b.path(command))
	}
	return m, err
}

func (b *bench) commandLines(s step) (lines [][]string) {
	if s.marketplace != nil {
		return [][]string{append([]string{b.recorder(), b.path(command)}, s.marketplace...)}
	}
	for _, args := range s.terraform {
		lines = append(lines, append([]string{b.sandbox.CLI}, args...))
	}
	return lines
}

// execute returns the CPU time of a process and of all that it started.
func (b *bench) execute(ctx context.Context, t turn, line []string, s step) (cpuSeconds float64, err error) {
	stdout, err := os.Create(filepath.Join(t.dir, cmp.Or(s.output, "output.txt")))
	if err != nil {
		return 0, err
	}
	defer stdout.Close()

	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, line[0], line[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = t.dir, stdout, &stderr
	cmd.Env = append(os.Environ(), pluginVariable+"="+b.path(t.program), "TERRAFORM="+b.sandbox.CLI, "TF_CLI_ARGS=-no-color", "TF_INPUT=0")
	if err := cmd.Run(); cmd.ProcessState == nil {
		return 0, err
	}
	if status := cmd.ProcessState.ExitCode(); status != s.status {
		printed, _ := os.ReadFile(stdout.Name())
		return 0, fmt.Errorf("%s ended with status %d, not %d:\n%.5000s%.2000s", t.program, status, s.status, &stderr, printed)
	}
	return (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds(), nil
}

func (m *measurement) count(requests []mockserver.Request) {
	reads := map[string]float64{}
	for _, r := range requests {
		m.requests++
		switch {
		case r.Method == http.MethodGet && path.Dir(r.Path) == "/lists":
			reads[r.Path]++
			m.readsOfOneList = max(m.readsOfOneList, reads[r.Path])
		case r.Method == http.MethodDelete:
			m.deletes++
		case r.Method == http.MethodPost && path.Base(r.Path) == "rows":
			m.rowPosts++
		}
		if r.Method != http.MethodGet {
			m.writes++
		}
	}
}
