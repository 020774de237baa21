package publisher

import (
	"context"
	"errors"
	"slices"
	"time"

	"terraform-provider-marketplace/internal/mpclient"
)

const (
	// gracePeriod is how long reading back and repairs go on after a cancellation.
	gracePeriod = 20 * time.Second
	// maxRepairs bounds the tries to post columns that our own write took away.
	maxRepairs = 3
	// swapsAtOnce bounds how many series are absent at a time while they are
	// deleted and posted again.
	swapsAtOnce = 25
)

// run takes a list to the goals of some jobs: it reads, lets each series choose
// its next move, makes the moves, and reads again until none is left.
type run struct {
	*list
	// ctx ends ordinary writes. grace outlives it, for reads and repairs.
	ctx, grace context.Context
	jobs       []*job
	snapshot   *Snapshot
	// unverified says that a write was sent since snapshot was read.
	unverified bool
	// stopped is why nothing but repairs is sent any more.
	stopped error
	// removeFailures counts the deletions in a row that met a passing fault.
	removeFailures int
}

type step struct {
	*task
	move
}

// reconcile needs the list's lock.
func (l *list) reconcile(ctx context.Context, goals []Goal) []Result {
	results := make([]Result, len(goals))
	snapshot, err := l.recent(ctx)
	if err != nil {
		for i := range results {
			results[i].Err = err
		}
		return results
	}

	grace, release := mpclient.WithGrace(ctx, gracePeriod)
	defer release()
	r := &run{list: l, ctx: ctx, grace: grace, snapshot: snapshot}
	for _, goal := range goals {
		j := &job{Goal: goal}
		j.start(snapshot)
		r.jobs = append(r.jobs, j)
	}
	r.converge()
	for i, j := range r.jobs {
		results[i] = r.result(j)
	}
	return results
}

func (r *run) converge() {
	for !r.unverified {
		r.stop(r.ctx.Err())
		repairs, posts, removals, swaps := r.steps()
		// Where the route turns out to be missing, a cover would stay as a duplicate.
		if !r.deleteProven && r.server.cannotRemove == nil && len(removals) > 0 {
			posts = slices.DeleteFunc(posts, func(s step) bool { return s.cover })
		}
		switch {
		case len(repairs) > 0:
			r.add(r.grace, repairs)
		case r.stopped != nil:
			return
		case len(posts) > 0:
			r.add(r.ctx, r.onePartialFirst(posts))
		case r.server.cannotRemove != nil:
			return
		case len(removals) > 0:
			r.remove(removals)
		case len(swaps) > 0:
			r.remove(swaps[:min(len(swaps), swapsAtOnce)])
		default:
			return
		}
	}
}

func (r *run) stop(err error) {
	if r.stopped == nil {
		r.stopped = err
	}
}

// steps sorts the next move of every series by urgency.
func (r *run) steps() (repairs, posts, removals, swaps []step) {
	for _, j := range r.jobs {
		for _, t := range j.tasks {
			group := r.snapshot.Find(t.series)
			m := r.nextMove(t, group)
			switch s := (step{t, m}); {
			case len(m.post) > 0 && t.exposed(group) && t.repairs < maxRepairs:
				t.repairs++
				repairs = append(repairs, s)
			case len(m.post) > 0:
				posts = append(posts, s)
			case m.swap:
				s.remove = s.remove[:1]
				swaps = append(swaps, s)
			case len(m.remove) > 0:
				removals = append(removals, s)
			}
		}
	}
	return repairs, posts, slices.DeleteFunc(removals, step.heldBack), swaps
}

func (r *run) nextMove(t *task, group Group) move {
	if t.err != nil {
		t.rollback = slices.DeleteFunc(t.rollback, func(id string) bool { return !slices.Contains(group.Identities(), id) })
		return move{remove: t.rollback}
	}

	t.observe(group)
	m := t.next(group, r.server)
	r.server.replaces = r.server.replaces || m.replaced
	if m.swap && r.server.cannotRemove == nil {
		// A row that the server drops looks like one that it merges, and could
		// not be posted again after the swap.
		m.err = r.catalog.Accepts(r.grace, t.series, t.want)
	}
	if m.err == nil {
		return m
	}

	t.fail(m.err)
	if errors.Is(m.err, ErrFieldsKept) && t.wrote {
		for _, b := range bundles(group) {
			if !slices.Contains(t.original, b.identity) && t.sent.Covers(b.columns) {
				t.rollback = append(t.rollback, b.identity)
			}
		}
	}
	return move{remove: t.rollback}
}

// onePartialFirst lets one series find out whether a second row replaces the
// first, so that no more than one loses columns for a moment if it does.
func (r *run) onePartialFirst(posts []step) []step {
	if r.triedPartial {
		return posts
	}
	return slices.DeleteFunc(posts, func(s step) bool {
		later := s.partial && r.triedPartial
		r.triedPartial = r.triedPartial || s.partial
		return later
	})
}

// readBack waits until the list shows a write. risky says that the write may
// have taken something away, so that a failed read is worth another try.
func (r *run) readBack(risky bool, shows func(*Snapshot) bool) error {
	err := settle(r.grace, risky, func() (bool, error) {
		snapshot, err := r.refresh(r.grace)
		if err != nil {
			return false, err
		}
		r.snapshot = snapshot
		return shows(snapshot), nil
	})
	r.unverified = err != nil && !errors.Is(err, ErrNoEffect)
	if r.unverified {
		r.stop(err)
		return err
	}
	return nil
}

func (r *run) result(j *job) Result {
	result := Result{Snapshot: r.snapshot, Unverified: r.unverified}
	for _, t := range j.tasks {
		group := r.snapshot.Find(t.series)
		m := t.next(group, r.server)
		leftover := Leftover{Series: t.series, Identities: m.remove, Keep: m.keep}
		unverified := r.unverified && t.wrote
		done := !unverified && t.err == nil && m.err == nil && len(m.post)+len(m.remove) == 0
		result.Wrote = result.Wrote || t.wrote

		switch {
		case done:
			if len(group.Columns().Intersect(t.drop)) > 0 {
				result.Untouchable = append(result.Untouchable, group.Untouchable()...)
			}
			continue
		case errors.Is(t.err, errNotTried):
			result.NotTried++
		case t.err != nil:
			result.Failed = append(result.Failed, RowError{t.series, t.err})
			if len(t.rollback) > 0 {
				result.Duplicates = append(result.Duplicates, Leftover{Series: t.series, Identities: t.rollback})
			}
		case unverified, r.stopped != nil:
			result.Err = r.stopped
		case t.heldBack():
			result.HeldBack++
		case len(group.Columns().Intersect(t.drop)) == 0:
			result.Duplicates = append(result.Duplicates, leftover)
		default:
			result.Leftovers, result.RemoveErr = append(result.Leftovers, leftover), r.server.cannotRemove
		}
		if group.repeats() || unverified && len(t.original) > 0 {
			result.Unfinished = append(result.Unfinished, t.series)
		}
	}
	if _, ok := errors.AsType[*LossError](r.stopped); ok && result.Wrote {
		result.Err = r.stopped
	}
	return result
}
