package reconcile

import (
	"cmp"
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// Run takes one list to some goals that share their requests.
type Run struct {
	goals []*activeGoal
	// tasks are in the order in which they get their turn.
	tasks  []*task
	byKey  map[series.Key]*task
	traits Traits
	// first is the read that the run began with, and snapshot the latest.
	first, snapshot *Snapshot

	// unanswered is the last request, if its answer was unclear and it has not shown.
	unanswered Step

	mode mode
	// stoppedBy is the first reason for which the run ceased working.
	stoppedBy error
	answers   answers
}

// mode is what a run may still send.
type mode int

const (
	working mode = iota
	repairingOnly
	// halted could not read the list, so it can neither send nor vouch for anything.
	halted
)

func (m mode) allows(phase Phase) bool { return m == working || m == repairingOnly && phase == Repair }

// answers sums up how the server took a run's requests, to tell a fault of some
// rows from one of the server or the account.
type answers struct {
	acceptedPosts int
	// halves counts the batches that rejected requests were split into.
	halves int
	// crashes counts the single rows that the server failed on.
	crashes int
	// refusals are those of deletions.
	refusals []error
}

// Start begins a run from a read of the list. No two of the goals may overlap.
func Start(goals []Goal, snapshot *Snapshot, traits Traits) *Run {
	r := &Run{byKey: map[series.Key]*task{}, traits: traits, first: snapshot, snapshot: snapshot}
	for _, goal := range goals {
		r.goals = append(r.goals, &activeGoal{Goal: goal})
	}
	for _, goal := range r.goals {
		for _, change := range series.Diff(goal.Before, goal.After) {
			r.taskFor(goal, change.Series)
		}
	}
	for _, goal := range r.goals {
		for _, record := range goal.Journal.Settle(snapshot).Owed {
			t := r.taskFor(goal, record.Series)
			t.owe(goal, record.Cells.without(t.plan.going))
		}
	}
	r.See(snapshot)
	return r
}

// taskFor returns the task of a series. A new one belongs to the goal that names
// the series, or else to the given one.
func (r *Run) taskFor(goal *activeGoal, name series.Series) *task {
	key := name.Key()
	if t := r.byKey[key]; t != nil {
		return t
	}
	if i := slices.IndexFunc(r.goals, func(other *activeGoal) bool { return other.names(key) }); i >= 0 {
		goal = r.goals[i]
	}
	t := newTask(goal, name, r.first.find(key))
	r.tasks, r.byKey[key] = append(r.tasks, t), t
	return t
}

// See takes in a newer read of the list. A write that shows only now is observed
// like any other, since it may have taken something.
func (r *Run) See(snapshot *Snapshot) {
	if late, _ := splitByShown(slices.Concat(r.unanswered.Requests...), snapshot); len(late) > 0 {
		r.Observe(Step{Phase: r.unanswered.Phase, Requests: []Request{late}}, Outcome{Accepted: 1}, snapshot)
	}
	r.snapshot = snapshot
	for _, goal := range r.goals {
		for _, name := range r.goneSinceFirstRead(goal.After) {
			r.taskFor(goal, name)
		}
	}
	for _, t := range r.tasks {
		t.see(snapshot.find(t.key))
	}
}

// goneSinceFirstRead returns the wanted series, not yet tasks, that have lost
// columns during the run. Success must not pass over them.
func (r *Run) goneSinceFirstRead(wanted series.Set) (gone []series.Series) {
	if r.snapshot == r.first {
		return nil
	}
	for key, entry := range wanted {
		if r.byKey[key] == nil && hasLostAnyOf(entry.Columns, r.first.find(key), r.snapshot.find(key)) {
			gone = append(gone, entry.Series)
		}
	}
	slices.SortFunc(gone, series.Series.Compare)
	return gone
}

func hasLostAnyOf(columns series.Columns, was, is Group) bool {
	// Most series have not changed, and that shows without parsing their columns.
	if slices.EqualFunc(was.Rows, is.Rows, func(a, b series.Row) bool { return a.Columns == b.Columns }) {
		return false
	}
	return !is.Columns().Covers(columns.Intersect(was.Columns()))
}

// Stop ends all work but repairs. A nil error does nothing.
func (r *Run) Stop(err error) {
	if err != nil && r.mode == working {
		r.mode, r.stoppedBy = repairingOnly, err
	}
}

// Halt ends all work, because the list could not be read.
func (r *Run) Halt(err error) { r.mode, r.stoppedBy = halted, cmp.Or(r.stoppedBy, err) }

// Fail gives up a post whose row cannot be made.
func (r *Run) Fail(a Action, cause error) { a.task.giveUpPosting(a.Cells, cause) }

// CannotPutBack says that the server might not take back what an action puts at
// risk. The series is then changed only in ways that take nothing from it.
func (r *Run) CannotPutBack(a Action, cause error) { a.task.server.cannotPutBack = cause }

// Traits returns what is now believed about the server, for the next run.
func (r *Run) Traits() Traits { return r.traits }

func (r *Run) owned() (sets []series.Set) {
	for _, goal := range r.goals {
		sets = append(sets, goal.Before, goal.After)
	}
	return sets
}
