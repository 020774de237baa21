package reconcile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// Results returns one for each goal, by the last read.
func (r *Run) Results() []Result {
	s, results := r.situation(), make([]Result, len(r.goals))
	resultOf := func(goal *activeGoal) *Result { return &results[slices.Index(r.goals, goal)] }
	for _, t := range r.tasks {
		g := t.gap(r.snapshot)
		r.judge(resultOf(t.goal), s, g)
		if cells := t.owed.cells.without(t.plan.going); len(cells) > 0 || r.leavesHalfRewritten(g) {
			journal := &resultOf(cmp.Or(t.owed.by, t.goal)).Journal
			journal.Owed = append(journal.Owed, Record{t.served, cells})
		}
	}

	for i, goal := range r.goals {
		result := &results[i]
		result.Journal.Unread, result.Lost = goal.unread, goal.damaged
		sortRecords(result.Journal.Owed)
		if stopConcernsGoal := r.mode == halted || len(goal.damaged) > 0 || !result.Journal.IsEmpty(); stopConcernsGoal {
			result.Err = r.stoppedBy
		}
		result.Duplicates = append(result.Duplicates, r.snapshot.Doubled(goal.After)...)
		if !result.OK() {
			result.Reached = r.reached(goal)
		}
	}
	return results
}

// leavesHalfRewritten reports whether the run ended before it could see to it that
// one of its own series has each column once. No later diff would show that.
func (r *Run) leavesHalfRewritten(g gap) bool {
	if r.mode == working || g.plan.change == unnamed {
		return false
	}
	mayBeDoubled := g.writes.last == notReadBack && g.isJournalled()
	isDoubledByUs := g.group.doubled() && (g.isWritten() || g.isJournalled())
	return mayBeDoubled || isDoubledByUs
}

// judge adds a series to its goal's result, unless it is as wanted. Of several
// reasons why it is not, the one that says the most comes first.
func (r *Run) judge(result *Result, s situation, g gap) {
	result.Wrote = result.Wrote || g.isWritten()
	if doubledAndNotWanted := g.isWritten() && g.group.doubled() && len(g.goal.After[g.key].Columns) == 0; doubledAndNotWanted {
		result.Duplicates = append(result.Duplicates, leftoverOf(g.name, g.group, nil, nil))
	}

	fail := func(err error) { result.Failed = append(result.Failed, RowError{g.name, err}) }
	switch obstacle := s.obstacleAhead(g); {
	case g.writes.last == notReadBack:
		result.Unverified, result.Err = true, r.stoppedBy
	case g.wasNeverAllowed():
		fail(g.givenUp.posting)
	case g.isAsWanted():
	case g.group.IsUntouchable() && !g.lacksCells():
		result.Untouchable = append(result.Untouchable, g.group.Untouchable()...)
	case r.mode != working && len(g.untriedRepairs()) > 0:
		result.Err = r.stoppedBy // a failure would pass for the server's last word on them
	case g.ownFailure() != nil:
		fail(g.ownFailure())
	case r.mode != working:
		result.Err = r.stoppedBy
	case g.waitsBehindBadRows():
		result.NotTried++
	case obstacle != nil:
		fail(obstacle)
	case g.lacksCells(), !g.hasBudget():
		fail(ErrUnsettled)
	case g.givenUp.removing == nil && s.holdsBackRemoval(g):
		result.HeldBack++
	default:
		result.Leftovers = append(result.Leftovers, leftoverOf(g.name, g.group, g.plan.wanted, g.plan.going))
		result.RemoveErr = cmp.Or(s.NoDeletion, g.givenUp.removing, result.RemoveErr, cmp.Or(r.answers.refusals...), ErrNoEffect)
	}
}

func (g gap) isAsWanted() bool { return !g.lacksCells() && !g.held.holdAnyOf(g.plan.going) }

// wasNeverAllowed reports a failure that stands even if the list is as wanted.
func (g gap) wasNeverAllowed() bool {
	return errors.Is(g.givenUp.posting, ErrExists) || errors.Is(g.givenUp.posting, ErrNoColumns)
}

// ownFailure returns what went wrong with this very series, however the run ended.
func (g gap) ownFailure() error {
	switch {
	case g.givenUp.posting != nil:
		return g.givenUp.posting
	case len(g.repairs) < len(g.owed.cells):
		return fmt.Errorf("%w: %s", ErrFieldsLost, g.owed.cells.minus(g.repairs).Fields())
	case errors.Is(g.givenUp.removing, ErrFieldsKept):
		return g.givenUp.removing
	}
	return nil
}

func (g gap) waitsBehindBadRows() bool {
	return g.goal.hasTooManyBadRows() && (len(g.missing) > 0 || g.canCopy())
}

// obstacleAhead returns what keeps a series from its next write, if anything does.
func (s situation) obstacleAhead(g gap) error {
	staleRowsCannotGo := s.NoDeletion != nil && !s.replaces()
	switch {
	case g.lacksCells():
		return s.obstacle(s.post(g, g.repairs.union(g.missing)).Action, g)
	case len(g.stranded) == 0, staleRowsCannotGo:
		return nil
	case g.canCopy():
		return s.obstacle(s.post(g, g.stranded).Action, g)
	}
	return s.obstacle(g.deletion(), g)
}

// reached returns a goal's Before, with what our own writes made of its series.
func (r *Run) reached(goal *activeGoal) series.Set {
	reached := series.Set{}
	maps.Copy(reached, goal.Before)
	for _, t := range r.tasks {
		if changedByUs := t.isWritten() || len(t.owed.cells) > 0; !changedByUs {
			continue
		}
		before, after, held := goal.Before[t.key].Columns, goal.After[t.key].Columns, r.snapshot.find(t.key).Columns()
		takenByUs := t.plan.going.Union(t.owed.cells.Columns()).Minus(held)
		if columns := before.Minus(takenByUs).Union(after.Intersect(held)).SpelledAs(after); len(columns) > 0 {
			reached.Put(t.name, columns)
		} else {
			delete(reached, t.key)
		}
	}
	return reached
}
