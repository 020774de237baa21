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

// step is one run of Terraform or of the command.
type step struct {
	name string
	// arrange comes before each run, and is not timed.
	arrange func(*workspace) error
	// terraform or marketplace holds the arguments, and output names a file for what it prints.
	terraform, marketplace []string
	output                 string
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
	measured := make(results, len(c.steps))
	for i, s := range c.steps {
		measured[i] = result{caseName: c.name, step: s.name, runs: map[program]runs{}}
	}
	for range max(c.rounds, 1) {
		builds, err := b.newWorkspaces(c)
		if err != nil {
			return nil, err
		}
		for i, s := range c.steps {
			if err := b.takeTurns(ctx, s, builds, measured[i]); err != nil {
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
	line := append([]string{b.sandbox.CLI}, s.terraform...)
	if s.marketplace != nil {
		t.program, line = command, append([]string{b.recorder()}, s.marketplace...)
	} else if !t.initialised {
		if _, err := b.execute(ctx, t, []string{b.sandbox.CLI, "init"}, ""); err != nil {
			return m, err
		}
		t.initialised = true
	}

	b.serving.Store(t.mock)
	t.mock.ResetRequests()
	start := time.Now()
	totalCPU, err := b.execute(ctx, t, line, s.output)
	m.seconds = time.Since(start).Seconds()
	if err != nil {
		return m, err
	}
	m.count(t.mock.Requests())
	m.megabytes, m.ownCPU, err = takeUsage(b.path(t.program))
	if s.terraform != nil {
		m.terraformCPU = totalCPU - m.ownCPU
	}
	return m, err
}

// execute returns the CPU time of a process and of all that it started.
func (b *bench) execute(ctx context.Context, t turn, line []string, output string) (cpuSeconds float64, err error) {
	stdout, err := os.Create(filepath.Join(t.dir, cmp.Or(output, "output.txt")))
	if err != nil {
		return 0, err
	}
	defer stdout.Close()

	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, line[0], line[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = t.dir, stdout, &stderr
	cmd.Env = append(os.Environ(), programVariable+"="+b.path(t.program), "TF_CLI_ARGS=-no-color", "TF_INPUT=0")
	if err := cmd.Run(); err != nil {
		return 0, fmt.Errorf("%s: %w\n%.5000s", t.program, err, &stderr)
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
