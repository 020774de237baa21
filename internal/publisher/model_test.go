package publisher

import (
	"context"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"

	"terraform-provider-marketplace/internal/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// TestModel runs the reconciler and the real client against the mock, through
// drawn variations, goals, edits made elsewhere, faults and cancellations. Its
// truth is the mock's own state, read without the code under test.
func TestModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		rapid.SyncTest(t, func(t *rapid.T) {
			variations := drawVariations(t)
			m := &model{t: t, world: newWorld(variations, oddRows...), variations: variations, owned: series.Set{}}
			m.shared = rapid.Bool().Draw(t, "row resources")
			m.config.MaxRetries = oneOf(t, "retries", mpclient.DefaultMaxRetries, 1, 0)

			for range rapid.IntRange(1, 4).Draw(t, "runs") {
				editElsewhere(t, m.world)
				m.troubledRun(drawWanted(t, true))
			}
			m.converge(drawWanted(t, false))
		})
	})
}

type model struct {
	*world
	t          *rapid.T
	variations mockserver.Variations
	// shared gives each series a goal of its own, as row resources do.
	shared bool
	// owned and unfinished stand for Terraform's state.
	owned      series.Set
	unfinished []series.Series
	// lastFailure explains a failure that jitter or a cancellation keeps from repeating.
	lastFailure string
}

func (m *model) cells() map[cell]int {
	cells := map[cell]int{}
	for _, row := range m.rows() {
		for _, c := range cellsOfRow(row) {
			cells[c]++
		}
	}
	return cells
}

func cellsOf(set series.Set) map[cell]bool {
	cells := map[cell]bool{}
	for key, entry := range set {
		for _, column := range entry.Columns {
			cells[cell{key, strings.ToLower(column)}] = true
		}
	}
	return cells
}

// plan refreshes as Terraform would.
func (m *model) plan(wanted series.Set) Goal {
	snapshot, err := m.manager().Read(m.t.Context(), desk)
	if err != nil {
		m.t.Fatalf("refresh: %v", err)
	}
	before := snapshot.View(m.owned).Series
	if m.shared {
		maps.DeleteFunc(before, func(key series.Key, _ series.Entry) bool {
			return m.owned[key].Columns == nil && wanted[key].Columns == nil
		})
	}
	return Goal{Before: before, After: wanted, Unfinished: m.unfinished}
}

func (m *model) troubledRun(wanted series.Set) {
	goal := m.plan(wanted)
	editElsewhere(m.t, m.world)
	injectFaults(m.t, m.world)
	m.run(goal, rapid.IntRange(-10, 10).Draw(m.t, "cancel after request"), rapid.IntRange(0, 3).Draw(m.t, "settings") == 3)
	m.ClearFaults()
}

func (m *model) converge(wanted series.Set) {
	removes := m.variations.DeleteRow == mockserver.RouteWorks
	if m.owned[ambiguous.series().Key()].Columns == nil {
		// No plan can show the rows of this series before it is owned, so the run
		// that adopts them only adds.
		adopting := m.plan(wanted)
		adopting.After = maps.Clone(adopting.Before)
		if entry, ok := wanted[ambiguous.series().Key()]; ok {
			adopting.After.Put(entry.Series, entry.Columns)
		}
		m.run(adopting, 0, false)
	}
	if ok := m.run(m.plan(wanted), 0, false); !ok && removes {
		m.t.Fatalf("a run without faults failed: %s\nrows: %+v", m.lastFailure, m.rows())
	}
	if !removes {
		m.run(m.plan(wanted), 0, false) // may post a row to stand in for one that then cannot go
	}
	held := m.cells()
	for c := range cellsOf(wanted) {
		if held[c] == 0 || held[c] > 1 && removes {
			m.t.Fatalf("after a run without faults, %v is published %d times", c, held[c])
		}
	}

	m.ResetRequests()
	goal := m.plan(wanted)
	m.run(goal, 0, false)
	if removes && (m.writes() > 0 || len(series.Diff(goal.Before, goal.After)) > 0) {
		m.t.Fatalf("the run after convergence had changes, and sent %d writes", m.writes())
	}
	if !maps.Equal(held, m.cells()) {
		m.t.Fatalf("a repeated run changed the list from %v to %v", held, m.cells())
	}
}

// run applies a goal under watch, and reports whether it was reached.
func (m *model) run(goal Goal, cancelAfter int, settings bool) bool {
	ctx, cancel := context.WithCancel(m.t.Context())
	defer cancel()
	watch := m.watch(goal)
	var mu sync.Mutex
	var violation string
	m.OnRequest(func(r mockserver.Request) {
		mu.Lock()
		defer mu.Unlock()
		if cancelAfter--; cancelAfter == 0 {
			cancel()
		}
		if violation == "" && r.Method != http.MethodGet {
			violation = watch.violation()
		}
	})

	manager := m.manager()
	if settings {
		manager.UpdateSettings(ctx, desk, SettingsChange{Changed: mpclient.Settings{mpclient.Description: time.Now().String()}, Owned: goal.Before})
	}
	goals := m.split(goal)
	results := make([]Result, len(goals))
	var appliers sync.WaitGroup
	for i, goal := range goals {
		appliers.Go(func() {
			if m.shared {
				results[i] = manager.ApplyShared(ctx, desk, goal)
			} else {
				results[i] = manager.Apply(ctx, desk, goal)
			}
		})
		time.Sleep(time.Millisecond) // a fixed order, so that a failure repeats
	}
	appliers.Wait()
	time.Sleep(time.Minute) // past any lag
	m.OnRequest(nil)

	if violation != "" {
		m.t.Fatalf("%s", violation)
	}
	return m.record(watch, goals, results)
}

func (m *model) split(goal Goal) []Goal {
	if !m.shared {
		return []Goal{goal}
	}
	var goals []Goal
	for _, c := range candidates {
		key, own := c.series().Key(), Goal{Before: series.Set{}, After: series.Set{}, Unfinished: goal.Unfinished}
		if entry, ok := goal.Before[key]; ok {
			own.Before[key] = entry
		}
		if entry, ok := goal.After[key]; ok {
			own.After[key] = entry
		}
		if len(own.Before)+len(own.After) > 0 {
			goals = append(goals, own)
		}
	}
	return goals
}

// record checks each result against the truth, and keeps what Terraform would.
func (m *model) record(watch *watch, goals []Goal, results []Result) (ok bool) {
	ok, m.owned, m.unfinished = true, series.Set{}, nil
	for i, result := range results {
		goal := goals[i]
		if lie := watch.lie(goal, result); lie != "" {
			m.t.Fatalf("%s\nresult: %+v\nrows: %+v", lie, result, m.rows())
		}
		maps.Copy(m.owned, goal.After)
		if !result.OK() {
			ok = false
			maps.Copy(m.owned, goal.Before)
			m.lastFailure = fmt.Sprint(result.Err, result.Failed, result.Leftovers)
			m.t.Logf("not reached: %s", m.lastFailure)
		}
		if result.Snapshot == nil {
			result.Unfinished = goal.Unfinished
		}
		m.unfinished = append(m.unfinished, result.Unfinished...)
	}
	return ok
}

// watch holds what a run must leave in place.
type watch struct {
	*model
	// staying are the cells that the plan did not show as going.
	staying []cell
	// foreign are the rows of series that the goal does not name.
	foreign []mockserver.Row
	// dressed are the staying cells that have companyMdColumns.
	dressed []cell
	start   map[cell]int
}

func (m *model) watch(goal Goal) *watch {
	w := &watch{model: m, start: m.cells()}
	before, after := cellsOf(goal.Before), cellsOf(goal.After)
	for _, row := range m.rows() {
		if key := keyOf(row); goal.Before[key].Columns == nil && goal.After[key].Columns == nil {
			w.foreign = append(w.foreign, row)
		}
		for _, c := range cellsOfRow(row) {
			if !before[c] || after[c] {
				if w.staying = append(w.staying, c); row.CompanyMdColumns != "" {
					w.dressed = append(w.dressed, c)
				}
			}
		}
	}
	return w
}

// violation is checked after every write.
func (w *watch) violation() string {
	rows, cells := w.rows(), w.cells()
	for _, row := range w.foreign {
		if !slices.ContainsFunc(rows, func(held mockserver.Row) bool { return held.Identity == row.Identity && held.Columns != "" }) {
			return "a row that the goal does not name was touched: " + row.String()
		}
	}
	if list, _ := w.List(desk); len(list.Mappings) == 0 {
		return "the mappings were lost"
	}
	for _, c := range w.staying {
		if cells[c] == 0 && w.variations.SecondRow == mockserver.Append && !w.variations.SharedIdentity {
			return "a column that stays wanted was absent: " + c.key.Text + " " + c.column
		}
	}
	// A new series has no old row to overlap with, so only a replay can double it.
	for c, n := range cells {
		if n > 1 && !slices.ContainsFunc(slices.Collect(maps.Keys(w.start)), func(old cell) bool { return old.key == c.key }) {
			return "a write was replayed: " + c.key.Text + " " + c.column
		}
	}
	return ""
}

// lie is checked after every run, for the series of one goal.
func (w *watch) lie(goal Goal, result Result) string {
	cells, before, after := w.cells(), cellsOf(goal.Before), cellsOf(goal.After)
	named := maps.Clone(goal.Before)
	maps.Copy(named, goal.After)

	if result.Snapshot != nil && !result.Unverified {
		reported := cellsOf(result.Snapshot.View(named).Series)
		for _, c := range slices.Concat(slices.Collect(maps.Keys(cells)), slices.Collect(maps.Keys(reported))) {
			if _, ours := named[c.key]; ours && reported[c] != (cells[c] > 0) {
				return "false state for " + c.key.Text + " " + c.column
			}
		}
	}
	if !result.OK() {
		return ""
	}

	for _, c := range slices.Concat(w.staying, slices.Collect(maps.Keys(after))) {
		if _, ours := named[c.key]; ours && cells[c] == 0 {
			return "success, but lost: " + c.key.Text + " " + c.column
		}
	}
	for c := range before {
		if !after[c] && cells[c] > 0 {
			return "success, but still there: " + c.key.Text + " " + c.column
		}
	}
	for _, c := range w.dressed {
		if _, ours := named[c.key]; ours && !slices.ContainsFunc(w.rows(), func(row mockserver.Row) bool {
			return row.CompanyMdColumns != "" && slices.Contains(cellsOfRow(row), c)
		}) {
			return "success, but companyMdColumns lost: " + c.key.Text + " " + c.column
		}
	}
	return ""
}
