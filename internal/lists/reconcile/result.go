package reconcile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/series"
)

// Result says how far a Goal was reached.
type Result struct {
	// Wrote says that a write for this goal may have taken effect, and Unverified
	// that the last one could not be read back.
	Wrote, Unverified bool
	// Reached, if the goal was not, is its Before with our own writes in it. Other
	// people's edits stay out, so that the next refresh finds them as drift.
	Reached series.Set
	// Journal is for the next run to finish.
	Journal Journal

	// Err is what ended the work early.
	Err error
	// Lost are the series that a deletion damaged, whether they are back or not.
	Lost   []series.Series
	Failed []RowError
	// NotTried counts additions given up after too many bad rows.
	NotTried int
	// HeldBack counts removals not made, because an addition failed that may
	// have been meant to take their place.
	HeldBack int
	// Leftovers are removals that could not be made, because of RemoveErr.
	Leftovers []Leftover
	RemoveErr error

	// Duplicates publish a wanted column twice.
	Duplicates []Leftover
	// Untouchable rows stay, although the goal would have changed them.
	Untouchable []Untouchable
}

// OK reports whether the goal was reached.
func (r Result) OK() bool {
	return r.Err == nil && len(r.Failed)+r.NotTried+r.HeldBack+len(r.Leftovers) == 0 && r.Journal.IsEmpty()
}

// RowError is the failure of one series, which does not stop the others.
type RowError struct {
	Series series.Series
	Err    error
}

// Leftover is a removal that a person has to make.
type Leftover struct {
	Series     series.Series
	Identities []string
	// Keep is empty when the rows are to go whole.
	Keep series.Columns
}

func (l Leftover) String() string {
	identities := strings.Join(l.Identities, ", ")
	if len(l.Keep) == 0 {
		return fmt.Sprintf("%s: delete the row with identity %s", l.Series, identities)
	}
	return fmt.Sprintf("%s: leave only the columns %s, each once (identity %s)", l.Series, l.Keep, identities)
}

func leftoverOf(name series.Series, group Group, want, drop series.Columns) Leftover {
	stale, uncovered := staleRows(group, drop, drop)
	if len(stale) == 0 {
		stale, uncovered = group.bundles(), group.cells() // they differ in their fields, so a person must choose
	}
	leftover := Leftover{Series: name, Keep: uncovered.Columns().SpelledAs(want)}
	for _, b := range stale {
		leftover.Identities = append(leftover.Identities, b.identity)
	}
	slices.Sort(leftover.Identities)
	return leftover
}

// Results returns one for each goal, by the last read.
func (r *Run) Results() []Result {
	c, results := r.choice(), make([]Result, len(r.jobs))
	of := func(j *job) *Result { return &results[slices.Index(r.jobs, j)] }
	for _, t := range r.tasks {
		n := t.need(r.snapshot)
		r.report(of(t.job), c, n)
		if owed := t.owed.without(t.drop); len(owed) > 0 || r.leavesHalfRewritten(n) {
			debtor := of(cmp.Or(t.debtor, t.job))
			debtor.Journal.Owed = append(debtor.Journal.Owed, Record{t.served, owed})
		}
	}

	for i, j := range r.jobs {
		result := &results[i]
		result.Journal.Unread, result.Lost = j.unread, j.lost
		sortRecords(result.Journal.Owed)
		if r.blind || len(j.lost) > 0 || !result.Journal.IsEmpty() {
			result.Err = r.stopped
		}
		if result.Duplicates = append(result.Duplicates, r.snapshot.Doubled(j.After)...); !result.OK() {
			result.Reached = r.reached(j)
		}
	}
	return results
}

// leavesHalfRewritten reports whether the run ended before it could see to it that
// one of its own series has each column once. No later diff would show that.
func (r *Run) leavesHalfRewritten(n need) bool {
	if r.stopped == nil || !n.job.names(n.key) {
		return false
	}
	return n.written == unread && n.debtor != nil || n.group.doubled() && (n.written != unwritten || n.debtor != nil)
}

// report adds a series to its goal's result, unless it is as wanted.
func (r *Run) report(result *Result, c choice, n need) {
	result.Wrote = result.Wrote || n.written != unwritten
	fail := func(err error) { result.Failed = append(result.Failed, RowError{n.name, err}) }
	toDrop := len(n.held.Columns().Intersect(n.drop)) > 0
	if n.written != unwritten && n.group.doubled() && len(n.job.After[n.key].Columns) == 0 {
		result.Duplicates = append(result.Duplicates, leftoverOf(n.name, n.group, nil, nil))
	}

	switch obstacle := c.obstacleOf(n); {
	case n.written == unread:
		result.Unverified, result.Err = true, r.stopped
	case errors.Is(n.failed, ErrExists), errors.Is(n.failed, ErrNoColumns):
		fail(n.failed)
	case !n.lacks() && !toDrop:
	case !n.lacks() && n.group.Pinned != "":
		result.Untouchable = append(result.Untouchable, n.group.Untouchable()...)
	case n.failed != nil:
		fail(n.failed)
	case len(n.repairs) < len(n.owed):
		fail(fmt.Errorf("%w: %s", ErrFieldsLost, n.owed.minus(n.repairs).Fields()))
	case errors.Is(n.stuck, ErrFieldsKept):
		fail(n.stuck)
	case r.stopped != nil:
		result.Err = r.stopped
	case n.job.rejected >= maxBadRows && (len(n.missing) > 0 || n.coverable()):
		result.NotTried++
	case obstacle != nil:
		fail(obstacle)
	case n.lacks() || n.budget <= 0:
		fail(ErrUnsettled)
	case n.stuck == nil && len(n.want) == 0 && c.adding[n.job]:
		result.HeldBack++
	default:
		result.Leftovers = append(result.Leftovers, leftoverOf(n.name, n.group, n.want, n.drop))
		result.RemoveErr = cmp.Or(c.NoDeletion, n.stuck, result.RemoveErr, cmp.Or(r.refusals...), ErrNoEffect)
	}
}

// obstacleOf returns what keeps a series from its next action, if anything does.
func (c choice) obstacleOf(n need) error {
	switch {
	case n.lacks():
		return c.obstacle(c.post(n, n.repairs.union(n.missing)).Action, n)
	case len(n.uncovered) == 0 || c.NoDeletion != nil && !c.replaces():
		return nil
	case n.coverable():
		return c.obstacle(c.post(n, n.uncovered).Action, n)
	}
	return c.obstacle(n.deletion(), n)
}

func (r *Run) reached(j *job) series.Set {
	reached := series.Set{}
	maps.Copy(reached, j.Before)
	for _, t := range r.tasks {
		if t.written == unwritten && len(t.owed) == 0 || !j.names(t.key) {
			continue
		}
		planned := j.After[t.key].Columns.Union(j.Before[t.key].Columns)
		if columns := planned.Intersect(r.snapshot.find(t.key).Columns()); len(columns) > 0 {
			reached.Put(t.name, columns)
		} else {
			delete(reached, t.key)
		}
	}
	return reached
}
