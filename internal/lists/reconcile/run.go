package reconcile

import (
	"cmp"
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// Run takes one list to some goals that share their requests.
type Run struct {
	jobs []*job
	// tasks are in the order in which they get their turn.
	tasks  []*task
	byKey  map[series.Key]*task
	traits Traits
	// first is the read that the run began with, and snapshot the latest.
	first, snapshot *Snapshot
	// stopped is why nothing but repairs is sent any more.
	stopped error
	// blind says that the last read failed, so that nothing can be sent or vouched for.
	blind bool

	// lots counts the halves of rejected batches.
	lots int
	// posted counts the accepted POSTs, and crashes the rows that the server failed on.
	posted, crashes int
	// refusals are those of deletions, one for each refused request.
	refusals []error
}

// job is a goal on its way through a run.
type job struct {
	Goal
	// unread are deletions of this job that could not be read back.
	unread *Deletions
	// rejected counts its bad rows.
	rejected int
	// lost are the other series that its deletions took cells from.
	lost []series.Series
}

// Start begins a run from a read of the list. No two of the goals may overlap.
func Start(goals []Goal, snapshot *Snapshot, traits Traits) *Run {
	r := &Run{byKey: map[series.Key]*task{}, traits: traits, first: snapshot, snapshot: snapshot}
	for _, goal := range goals {
		r.jobs = append(r.jobs, &job{Goal: goal})
	}
	for _, j := range r.jobs {
		for _, change := range series.Diff(j.Before, j.After) {
			r.taskFor(j, change.Series)
		}
	}
	for _, j := range r.jobs {
		for _, record := range j.Journal.Settle(snapshot).Owed {
			t := r.taskFor(j, record.Series)
			t.owe(j, record.Cells.without(t.drop))
		}
	}
	r.See(snapshot)
	return r
}

// taskFor returns the task of a series. A new one belongs to the job that names
// the series, or else to the given one.
func (r *Run) taskFor(j *job, name series.Series) *task {
	key := name.Key()
	if t := r.byKey[key]; t != nil {
		return t
	}
	if i := slices.IndexFunc(r.jobs, func(other *job) bool { return other.names(key) }); i >= 0 {
		j = r.jobs[i]
	}
	t := newTask(j, name, r.first.find(key))
	r.tasks, r.byKey[key] = append(r.tasks, t), t
	return t
}

// See takes in a newer read of the list.
func (r *Run) See(snapshot *Snapshot) {
	r.snapshot = snapshot
	for _, j := range r.jobs {
		for _, name := range r.goneSinceFirstRead(j.After) {
			r.taskFor(j, name)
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
	sameColumns := func(a, b series.Row) bool { return a.Columns == b.Columns }
	for key, entry := range wanted {
		was, is := r.first.find(key), r.snapshot.find(key)
		if r.byKey[key] == nil && !slices.EqualFunc(was.Rows, is.Rows, sameColumns) &&
			!is.Columns().Covers(entry.Columns.Intersect(was.Columns())) {
			gone = append(gone, entry.Series)
		}
	}
	slices.SortFunc(gone, series.Series.Compare)
	return gone
}

// Stop ends all work but repairs. A nil error does nothing.
func (r *Run) Stop(err error) { r.stopped = cmp.Or(r.stopped, err) }

// GoBlind ends all work, because the list could not be read.
func (r *Run) GoBlind(err error) {
	r.Stop(err)
	r.blind = true
}

// Traits returns what is now believed about the server, for the next run.
func (r *Run) Traits() Traits { return r.traits }

func (r *Run) owned() (sets []series.Set) {
	for _, j := range r.jobs {
		sets = append(sets, j.Before, j.After)
	}
	return sets
}
