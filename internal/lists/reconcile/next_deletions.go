package reconcile

import (
	"cmp"
	"slices"
)

const (
	// deletionsAtOnce bounds how long an identity is trusted without a new read.
	deletionsAtOnce = 200
	// swapsAtOnce bounds how many series lack columns at a time.
	swapsAtOnce = 25
)

// deletions returns the work of Trim, Remove or Swap.
func (s situation) deletions(phase Phase) (requests []Request) {
	if s.NoDeletion != nil {
		return nil
	}
	var gaps []gap
	for _, g := range s.gaps {
		if own, ok := s.deletionPhase(g); ok && own == phase {
			gaps = append(gaps, g)
		}
	}
	if phase == Swap {
		gaps = s.fewSwaps(gaps)
	}
	if len(gaps) > 0 && !s.deletesInBulk() {
		return []Request{{s.mostTelling(gaps).deletion()}}
	}
	for _, g := range gaps {
		for range g.stale {
			if len(requests) == deletionsAtOnce {
				return requests
			}
			a := g.deletion()
			requests = append(requests, Request{a})
			g.stale, g.held = g.stale[1:], a.left
		}
	}
	return requests
}

// deletionPhase says in which phase a series loses its stale rows, if it may now.
func (s situation) deletionPhase(g gap) (phase Phase, ok bool) {
	switch {
	case g.need() != needsDeletion:
		return 0, false
	case len(g.stranded) > 0:
		return Swap, s.maySwap(g)
	case g.plan.change == removed:
		return Remove, !s.holdsBackRemoval(g)
	}
	return Trim, true
}

// maySwap is the rule that staying cells are taken only for the sake of the plan,
// and only if they can be put back.
func (s situation) maySwap(g gap) bool { return !g.hasGivenUp() && s.obstacle(g.deletion(), g) == nil }

// holdsBackRemoval is the rule that a series stays while its goal lacks a column:
// what could not be added may be meant to take its place.
func (s situation) holdsBackRemoval(g gap) bool {
	return g.plan.change == removed && s.stillAdding[g.goal]
}

// deletion returns that of the first stale row.
func (g gap) deletion() Action {
	row := g.stale[0]
	return Action{
		Series: g.served, Cells: row.cells, Identity: row.identity, AtRisk: g.stranded.Columns(),
		task: g.task, held: g.held, left: g.held.withoutOneOfEach(row.cells),
	}
}

// fewSwaps lets series with fields go last and one at a time, until the server is
// known to keep fields.
func (s situation) fewSwaps(gaps []gap) []gap {
	slices.SortStableFunc(gaps, fewestFieldsFirst)
	firstWithFields := slices.IndexFunc(gaps, func(g gap) bool { return g.staying.Fields() != nil })
	if firstWithFields >= 0 && !s.keepsFields.confirmedTrue() {
		gaps = gaps[:max(firstWithFields, 1)]
	}
	return gaps[:min(len(gaps), swapsAtOnce)]
}

// mostTelling returns the series whose deletion is the best trial: one that has not
// been tried, and with many rows after it, as those move where identities are
// positions.
func (s situation) mostTelling(gaps []gap) gap {
	places := s.snapshot.places()
	tries := func(g gap) int {
		if g.key == s.deletes.firstSeenOn {
			return g.writes.missed + 1
		}
		return g.writes.missed
	}
	return slices.MinFunc(gaps, func(a, b gap) int {
		return cmp.Or(cmp.Compare(tries(a), tries(b)), cmp.Compare(places[a.stale[0].identity], places[b.stale[0].identity]))
	})
}
