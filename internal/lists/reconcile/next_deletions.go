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

// deletionPhase says in which phase a deletable series gets its turn, if in any.
func (c choice) deletionPhase(n need) Phase {
	switch {
	case len(n.uncovered) > 0 && cmp.Or(n.failed, n.stuck) != nil:
		return Done
	case len(n.uncovered) > 0:
		return Swap
	case len(n.want) > 0:
		return Trim
	case c.adding[n.job]:
		return Done // what could not be added may be meant to take its place
	}
	return Remove
}

func (c choice) deletions(phase Phase) (requests []Request) {
	if c.NoDeletion != nil {
		return nil
	}
	var needs []need
	for _, n := range c.needs {
		if n.deletable() && c.deletionPhase(n) == phase && (phase != Swap || c.obstacle(n.deletion(), n) == nil) {
			needs = append(needs, n)
		}
	}
	if phase == Swap {
		needs = c.fewSwaps(needs)
	}
	safeInBulk := c.deletes.confirmed(true) && c.keepsIdentity.confirmed(true)
	if len(needs) > 0 && !safeInBulk {
		return []Request{{c.bestWitness(needs).deletion()}}
	}
	for _, n := range needs {
		for range n.stale {
			if len(requests) == deletionsAtOnce {
				return requests
			}
			a := n.deletion()
			requests = append(requests, Request{a})
			n.stale, n.held = n.stale[1:], a.left
		}
	}
	return requests
}

// deletion returns that of the first stale row.
func (n need) deletion() Action {
	b := n.stale[0]
	a := Action{Series: n.served, Cells: b.cells, Identity: b.identity, task: n.task, held: n.held, left: slices.Clone(n.held)}
	for _, cell := range b.cells {
		i := slices.IndexFunc(a.left, func(own Cell) bool { return own.standsFor(cell) && cell.standsFor(own) })
		a.left = slices.Delete(a.left, i, i+1)
	}
	a.AtRisk = n.uncovered.Columns()
	return a
}

// fewSwaps lets series with unmanaged fields go one at a time, until the server is
// known to take those fields back.
func (c choice) fewSwaps(needs []need) []need {
	slices.SortStableFunc(needs, plainFirst)
	if dressed := slices.IndexFunc(needs, func(n need) bool { return n.staying.Fields() != nil }); dressed >= 0 && !c.keepsRowFields.confirmed(true) {
		needs = needs[:max(dressed, 1)]
	}
	return needs[:min(len(needs), swapsAtOnce)]
}

// bestWitness returns the series whose deletion will show the most: one that has
// not been tried, and with many rows after it, as those move where identities are
// positions.
func (c choice) bestWitness(needs []need) need {
	places := c.snapshot.places()
	tried := func(n need) int {
		if n.key == c.deletes.witness {
			return n.misses + 1
		}
		return n.misses
	}
	return slices.MinFunc(needs, func(a, b need) int {
		return cmp.Or(cmp.Compare(tried(a), tried(b)), cmp.Compare(places[a.stale[0].identity], places[b.stale[0].identity]))
	})
}
