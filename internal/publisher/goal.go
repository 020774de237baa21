package publisher

import (
	"errors"
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// maxBadRows is how many rejected rows are searched for before giving up.
const maxBadRows = 10

// Goal is what one resource wants of a list's rows.
type Goal struct {
	// Before and After are the two sides of the plan. Only what is in Before and
	// not in After is removed.
	Before, After series.Set
	// Exclusive fails a series with ErrExists if it is new and yet on the server.
	Exclusive bool
	// KeyNames stand in when the feed's own cannot be looked up.
	KeyNames []string
	// Unfinished comes from the Result of an earlier run that failed.
	Unfinished []series.Series
}

// Result says how far a Goal was reached.
type Result struct {
	// Snapshot is the last read of the list, or nil if there was none.
	Snapshot *Snapshot
	// Unverified says that Snapshot is older than the last write.
	Unverified bool
	// Wrote says that a write for this goal may have taken effect.
	Wrote bool

	// Err is what ended the work early.
	Err    error
	Failed []RowError
	// NotTried counts additions given up after too many bad rows.
	NotTried int
	// HeldBack counts removals not made, because an addition failed that may
	// have been meant to take their place.
	HeldBack int
	// Leftovers are removals that could not be made, because of RemoveErr.
	Leftovers []Leftover
	RemoveErr error

	// Duplicates publish a wanted column twice and could not be removed.
	Duplicates []Leftover
	// Untouchable rows stay, although the goal would have changed them.
	Untouchable []Untouchable
	// Unfinished series may hold a column twice, which no diff shows. Hand them
	// to the next run.
	Unfinished []series.Series
}

// OK reports whether the goal was reached.
func (r Result) OK() bool {
	return r.Err == nil && len(r.Failed)+r.NotTried+r.HeldBack+len(r.Leftovers) == 0
}

var errNotTried = errors.New("not tried")

// job is a goal on its way through a run.
type job struct {
	Goal
	tasks []*task
	// rejected counts the bad rows found. additionFailed holds removals back.
	rejected       int
	additionFailed bool
}

// start makes a task for each series that needs one.
func (j *job) start(snapshot *Snapshot) {
	changes := series.Diff(j.Before, j.After)
	covered := make(map[series.Key]bool, len(changes))
	for _, change := range changes {
		covered[change.Series.Key()] = true
	}
	unfinished := map[series.Key]bool{}
	for _, target := range j.Unfinished {
		unfinished[target.Key()] = true
	}

	// A series that the plan leaves alone may have lost rows since.
	var unchanged []series.Change
	for key, entry := range j.After {
		if !covered[key] && (unfinished[key] || !snapshot.Find(entry.Series).Columns().Covers(entry.Columns)) {
			unchanged = append(unchanged, series.Change{Series: entry.Series, From: entry.Columns, To: entry.Columns})
		}
	}
	slices.SortFunc(unchanged, func(a, b series.Change) int { return a.Series.Compare(b.Series) })

	for _, change := range append(changes, unchanged...) {
		group := snapshot.Find(change.Series)
		t := newTask(j, change, group)
		if j.Exclusive && len(change.From) == 0 && len(group.Rows) > 0 {
			t.fail(ErrExists)
		}
		j.tasks = append(j.tasks, t)
	}
}

func (t *task) fail(err error) {
	t.err = err
	t.job.additionFailed = true
}

func (t *task) heldBack() bool { return len(t.want) == 0 && t.job.additionFailed }

// overlaps reports whether two goals name a series in common.
func (g Goal) overlaps(other Goal) bool {
	for _, set := range []series.Set{g.Before, g.After} {
		for key := range set {
			if len(other.Before[key].Columns)+len(other.After[key].Columns) > 0 {
				return true
			}
		}
	}
	return false
}
