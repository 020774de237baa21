package reconcile

import (
	"cmp"
	"fmt"
	"slices"
)

// Phase is a kind of step.
type Phase int

// The phases, in order: each step is of the first one that has work.
const (
	// Repair puts back what the journal owes. It alone goes on after Stop.
	Repair Phase = iota
	// Add posts the columns that a series lacks.
	Add
	// Trim deletes rows of a series that stays, when other rows hold all that stays.
	Trim
	// Remove deletes a series, once all the additions of its goal are made.
	Remove
	// Swap deletes a row with staying columns, on a server where no second row can
	// take them over first. Repair then posts them again.
	Swap
	// Cover posts the staying columns of a row that has to go, for Trim to follow.
	Cover
	// AddBeside posts missing columns alone, beside an old row that cannot go.
	AddBeside
	// Done has no requests.
	Done
)

func (p Phase) deletes() bool { return p == Trim || p == Remove || p == Swap }

func (p Phase) String() string {
	return [...]string{"repair", "add", "trim", "remove", "swap", "cover", "add beside", "done"}[p]
}

// Next returns the step to take. It changes nothing.
func (r *Run) Next() Step {
	c := r.choice()
	for phase := range Done {
		if r.blind || phase > Repair && r.stopped != nil {
			break
		}
		if requests := c.requests(phase); len(requests) > 0 {
			return Step{Phase: phase, Requests: requests}
		}
	}
	return Step{Phase: Done}
}

// choice is all that a step is chosen from.
type choice struct {
	Traits
	needs    []need
	snapshot *Snapshot
	// adding holds the jobs that still lack something.
	adding map[*job]bool
}

func (r *Run) choice() choice {
	c := choice{Traits: r.traits, snapshot: r.snapshot, adding: map[*job]bool{}}
	for _, t := range r.tasks {
		if n := t.need(r.snapshot); n.lacks() || len(n.stale) > 0 {
			c.needs = append(c.needs, n)
			c.adding[t.job] = c.adding[t.job] || len(n.missing) > 0
		}
	}
	return c
}

func (c choice) requests(phase Phase) []Request {
	if phase.deletes() {
		return c.deletions(phase)
	}
	// Covers ride along with additions, unless a deletion can prove the route first.
	withCovers := phase == Cover || !slices.ContainsFunc(c.needs, need.deletable)
	var posts []post
	for _, n := range c.needs {
		if cells := c.cellsToPost(n, phase, withCovers); len(cells) > 0 {
			if p := c.post(n, cells); c.obstacle(p.Action, n) == nil {
				posts = append(posts, p)
			}
		}
	}
	return batches(c.withinTrials(posts))
}

func (c choice) cellsToPost(n need, phase Phase, withCovers bool) Cells {
	switch {
	case n.failed != nil:
		return nil
	case len(n.repairs) > 0:
		if phase == Repair && n.budget > -repairWrites {
			return n.repairs
		}
		return nil
	case phase == Repair || n.budget <= 0 || n.job.rejected >= maxBadRows:
		return nil
	case phase != AddBeside && n.coverable() && (withCovers || len(n.missing) > 0):
		return n.missing.union(n.uncovered)
	}
	return n.missing
}

// obstacle returns why an action could lose something for good.
func (c choice) obstacle(a Action, n need) error {
	mayOverwrite := a.Identity != "" && len(a.AtRisk) > 0 || a.Identity == "" && !c.keepsFirstRow.suspected(true)
	dressed := n.staying.filter(func(cell Cell) bool { return cell.Fields != nil })
	switch {
	case n.group.Pinned != "" && len(n.held.Columns().Intersect(a.Cells.Columns())) < len(a.Cells.Columns()):
		return fmt.Errorf("%w: %s", ErrPinned, n.group.Pinned)
	case len(a.AtRisk) > 0 && n.noReturn != nil:
		return fmt.Errorf("%w: %w", ErrNoReturn, n.noReturn)
	case len(n.repairs) > 0 || len(dressed) == 0 || !mayOverwrite:
		return nil
	case c.keepsRowFields.suspected(false), c.replaces() && len(dressed.firstRow()) < len(dressed),
		a.Identity != "" && n.merges && n.wouldMergeIntoBareRow():
		return fmt.Errorf("%w: %s", ErrFieldsKept, dressed.Fields())
	}
	return nil
}

// plainFirst puts series without unmanaged fields first: they risk the least.
func plainFirst(a, b need) int { return cmp.Compare(len(a.staying.Fields()), len(b.staying.Fields())) }
