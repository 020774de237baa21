package simulation

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/url"
	"slices"
	"strings"
	"sync"
	"time"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// team plays Terraform and the provider's resources for one configuration.
type team struct {
	*world
	teamPlan
	index  int
	random *rand.Rand
	// config holds the columns of each series, and applied those of the last plan.
	config, applied map[int]uint8
	// state holds the resources by series, or the one list.
	state map[int]resource
}

const theList = -1

type resource struct {
	rows    series.Set
	journal reconcile.Journal
}

// newTeam adopts the list, or its share of the series.
func (w *world) newTeam(index int) *team {
	t := &team{world: w, teamPlan: w.teams[index], index: index, config: map[int]uint8{}, state: map[int]resource{}}
	t.random = rand.New(rand.NewPCG(w.timing, uint64(index)))
	for n, b := range w.blocks {
		for i := b.from; i < b.from+b.count; i++ {
			if t.owns(i) {
				if t.config[i] |= b.columns; n == 0 && i == w.retired {
					t.config[i] |= retiredColumn
				}
			}
		}
	}
	t.applied = maps.Clone(t.config)
	for _, address := range t.addresses() {
		t.state[address] = resource{rows: t.rows(t.config, address)}
	}
	return t
}

func (t *team) name() string    { return fmt.Sprintf("team%d", t.index) }
func (t *team) owns(i int) bool { return t.inline || i%len(t.teams) == t.index }

func (t *team) addresses() (addresses []int) {
	if t.inline {
		return []int{theList}
	}
	for i := range t.size {
		if t.owns(i) {
			addresses = append(addresses, i)
		}
	}
	return addresses
}

// rows spells some series in its own way, as users do.
func (t *team) rows(config map[int]uint8, address int) series.Set {
	set := series.Set{}
	for i, mask := range config {
		if mask == 0 || address != theList && address != i {
			continue
		}
		row := rowOf(i)
		name := series.Series{Feed: row.Feed, Kind: series.Pattern, Text: row.Pattern}
		if row.Pattern == "" {
			name.Kind, name.Text = series.Keyed, keyText(row)
		}
		names := strings.Join(columnNames(mask), ",")
		if i%3 == 1 {
			name, names = series.Series(name.Key()), strings.ToUpper(names)
		}
		set.Put(name, series.ParseColumns(names))
	}
	return set
}

func (t *team) work() {
	for _, plan := range t.runs {
		for _, change := range plan.changes {
			for i := change.from; i < change.from+change.count; i++ {
				if t.owns(i) {
					t.config[i] = t.config[i]&^change.remove | change.add
				}
			}
		}
		t.run(plan)
		time.Sleep(3*time.Second + time.Duration(t.random.Int64N(int64(time.Second))))
	}
}

func (t *team) manager(wire *wire) *publisher.Manager {
	config := mpclient.Config{
		Endpoint: &url.URL{Scheme: "http", Host: "127.0.0.1", Path: mockserver.BasePath},
		Username: mockserver.Username, Password: mockserver.Password, UserAgent: t.name(),
		MaxRetries: t.retries, RequestTimeout: 5 * time.Second, RequestsPerSecond: 1000, Transport: wire,
	}
	if t.routeDeletesList {
		config.Routes.DeleteRow = "DELETE /lists/{list}?row={identity}"
	}
	return publisher.NewManager(mpclient.New(config))
}

// run is a plan and its apply, each in a process of its own. It has no goals if the
// plan failed.
func (t *team) run(plan runPlan) (watch *watch, goals map[int]reconcile.Goal, results map[int]publisher.Result) {
	ctx, cancel := context.WithCancel(t.ctx)
	defer cancel()
	t.mu.Lock()
	watch = t.oracle.watch(t.name())
	t.mu.Unlock()
	goals = t.plan(t.manager(&wire{world: t.world, watch: watch, random: t.random, cancel: cancel}), watch, plan.base)
	if goals == nil {
		return watch, nil, nil
	}
	if plan.settings = plan.settings && t.inline; len(goals) == 0 && plan.settings {
		goals[theList] = reconcile.Goal{Before: t.state[theList].rows, After: t.state[theList].rows}
	}

	t.mu.Lock()
	watch.begin(slices.Collect(maps.Values(goals)), plan.base)
	t.mu.Unlock()
	for _, fault := range plan.faults {
		t.mock.Inject(fault)
	}
	results = t.apply(ctx, t.manager(&wire{world: t.world, watch: watch, random: t.random, cancel: cancel, plan: plan}), watch, goals, plan)
	if len(plan.faults) > 0 {
		t.mock.ClearFaults()
	}

	t.mu.Lock()
	defer t.mu.Unlock()
	for address, result := range results {
		if stored := (resource{goals[address].After, result.Journal}); !watch.killed {
			if !result.OK() {
				stored.rows = result.Reached
			}
			t.state[address] = stored
		}
	}
	watch.end(t.journals())
	t.applied = maps.Clone(t.config)
	return watch, goals, results
}

func (t *team) journals() (journals []reconcile.Journal) {
	for _, stored := range t.state {
		journals = append(journals, stored.journal)
	}
	return journals
}

// plan returns the goals of the resources that change, or nil if it fails.
func (t *team) plan(manager *publisher.Manager, watch *watch, base planBase) map[int]reconcile.Goal {
	var snapshot *publisher.Snapshot
	if base != fromState {
		var err error
		if snapshot, err = manager.Read(t.ctx, desk); err != nil && !errors.Is(err, mpclient.ErrListMissing) {
			return nil
		}
	}
	goals := map[int]reconcile.Goal{}
	for _, address := range t.addresses() {
		stored, after := t.state[address], t.rows(t.config, address)
		if snapshot != nil {
			var ok bool
			if stored, ok = t.refresh(snapshot, watch, address, after); !ok {
				return nil
			}
		}
		if t.inline && base == withEditsPulled {
			after = t.withOwnChanges(stored.rows)
		}
		t.state[address] = stored
		if len(series.Diff(stored.rows, after)) > 0 || !stored.journal.IsEmpty() {
			isCreation := !t.inline && len(stored.rows) == 0 && stored.journal.IsEmpty()
			goals[address] = reconcile.Goal{Before: stored.rows, After: after, Journal: stored.journal, Exclusive: isCreation}
		}
	}
	return goals
}

// refresh also imports a configured series that someone else has made.
func (t *team) refresh(snapshot *publisher.Snapshot, watch *watch, address int, configured series.Set) (stored resource, ok bool) {
	stored = t.state[address]
	owned := maps.Clone(stored.rows)
	if !t.inline && len(owned) == 0 {
		owned = configured
	}
	view := snapshot.View(owned)
	if !t.inline {
		maps.DeleteFunc(view.Series, func(key series.Key, _ series.Entry) bool { return owned[key].Columns == nil })
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	watch.checkDoublesAreNamed("refresh", view.Series, snapshot.Doubled(view.Series))
	return resource{view.Series, stored.journal.Settle(snapshot.Snapshot)}, view.Err == nil
}

func (t *team) withOwnChanges(held series.Set) series.Set {
	after := maps.Clone(held)
	for _, change := range series.Diff(t.rows(t.applied, theList), t.rows(t.config, theList)) {
		if after.Put(change.Series, change.To); len(change.To) == 0 {
			delete(after, change.Series.Key())
		}
	}
	return after
}

func (t *team) apply(ctx context.Context, manager *publisher.Manager, watch *watch, goals map[int]reconcile.Goal, plan runPlan) map[int]publisher.Result {
	results := map[int]publisher.Result{}
	record := func(address int, result publisher.Result) {
		t.mu.Lock()
		defer t.mu.Unlock()
		results[address] = result
		watch.checkResult(goals[address], result)
	}
	if goal, ok := goals[theList]; ok {
		if plan.settings {
			change := publisher.SettingsChange{Changed: series.Settings{series.Description: time.Now().String()}, Owned: goal.Before}
			goal.Journal = goal.Journal.Owing(manager.UpdateSettings(ctx, desk, change).Journal.Owed...)
		}
		t.mu.Lock()
		watch.beginRows(goal.Journal)
		t.mu.Unlock()
		record(theList, manager.Apply(ctx, desk, goal))
		return results
	}

	const parallelism = 10
	for addresses := range slices.Chunk(slices.Sorted(maps.Keys(goals)), parallelism) {
		var appliers sync.WaitGroup
		for _, address := range addresses {
			if ctx.Err() == nil {
				appliers.Go(func() { record(address, manager.ApplyShared(ctx, desk, goals[address])) })
				time.Sleep(time.Microsecond) // a fixed order, so that a seed repeats
			}
		}
		appliers.Wait()
	}
	return results
}
