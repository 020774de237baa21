package reconcile

import (
	"slices"
)

const (
	batchSize = 1000
	// trialSize is how many series take a risky step before its trait is
	// confirmed: just enough to confirm it.
	trialSize = 2
	// maxBadRows is how many rejected rows of a goal are searched for.
	maxBadRows = 10
)

// post is a row that could go out, with what it would risk.
type post struct {
	Action
	need need
	// unproven rests on a trait that is not confirmed.
	unproven bool
	// doubles publishes columns twice until a deletion follows.
	doubles bool
}

// post returns the one row that a series gets in a step.
func (c choice) post(n need, cells Cells) post {
	if c.replaces() {
		all := n.staying.union(cells)
		cells = cellsOf(all.Columns(), all.Fields())
	} else {
		cells = cells.firstRow()
	}
	p := post{need: n, Action: Action{Series: n.served, Cells: cells, KeyNames: n.job.KeyNames, task: n.task, held: n.held}}
	if len(n.held) == 0 {
		return p
	}

	// A server that replaces may also drop a column of the new row that has left the feed.
	mayTake := c.replaces() || !cells.Columns().Covers(n.staying.Columns())
	if mayTake && !c.keepsFirstRow.suspected(true) {
		p.AtRisk = n.staying.Columns()
	}
	p.unproven = mayTake && !c.keepsFirstRow.settled() ||
		n.staying.Fields() != nil && !c.keepsFirstRow.confirmed(true) && !c.keepsRowFields.confirmed(true)
	p.doubles = len(n.repairs) == 0 && !c.replaces() && len(n.uncovered.Columns().Intersect(cells.Columns())) > 0
	return p
}

// withinTrials leaves out the posts that have to wait for a trait.
func (c choice) withinTrials(posts []post) (actions []Action) {
	unproven, doubling := trialSize, c.doublingAllowed(len(posts))
	waits := map[*task]bool{}
	risky := slices.DeleteFunc(slices.Clone(posts), func(p post) bool { return !p.unproven && !p.doubles })
	slices.SortStableFunc(risky, func(a, b post) int { return plainFirst(a.need, b.need) })
	for _, p := range risky {
		if p.unproven && unproven <= 0 || p.doubles && doubling <= 0 {
			waits[p.task] = true
			continue
		}
		if p.unproven {
			unproven--
		}
		if p.doubles {
			doubling--
		}
	}
	for _, p := range posts {
		if !waits[p.task] {
			actions = append(actions, p.Action)
		}
	}
	return actions
}

// doublingAllowed returns how many more series may publish a column twice. Where
// deletion turns out to be missing, they stay that way.
func (c choice) doublingAllowed(all int) int {
	switch {
	case c.NoDeletion != nil:
		return 0
	case c.deletes.confirmed(true):
		return all
	case len(c.deletions(Trim))+len(c.deletions(Remove))+len(c.deletions(Swap)) > 0:
		return 0
	}
	allowed := trialSize
	for _, n := range c.needs {
		if n.written != unwritten && n.held.doubled() && !n.coverable() {
			allowed--
		}
	}
	return allowed
}

func batches(actions []Action) (requests []Request) {
	for i, a := range actions {
		if i == 0 || a.task.lot != actions[i-1].task.lot || len(requests[len(requests)-1]) == batchSize {
			requests = append(requests, nil)
		}
		requests[len(requests)-1] = append(requests[len(requests)-1], a)
	}
	return requests
}
