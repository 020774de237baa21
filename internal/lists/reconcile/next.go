package reconcile

import (
	"cmp"
	"slices"
)

// Next returns the step to take. It changes nothing.
func (r *Run) Next() Step {
	s := r.situation()
	for phase := Repair; phase < Done && r.mode.allows(phase); phase++ {
		if requests := s.requests(phase); len(requests) > 0 {
			return Step{Phase: phase, Requests: requests}
		}
	}
	return Step{Phase: Done}
}

// situation is all that a step is chosen from.
type situation struct {
	Traits
	snapshot *Snapshot
	// gaps are those of the series that lack cells or have stale rows.
	gaps []gap
	// stillAdding holds the goals that have a column missing.
	stillAdding map[*activeGoal]bool
}

func (r *Run) situation() situation {
	s := situation{Traits: r.traits, snapshot: r.snapshot, stillAdding: map[*activeGoal]bool{}}
	s.gaps = make([]gap, 0, len(r.tasks))
	for _, t := range r.tasks {
		g := t.gap(r.snapshot)
		if g.lacksCells() || len(g.stale) > 0 {
			s.gaps = append(s.gaps, g)
		}
		if len(g.missing) > 0 {
			s.stillAdding[t.goal] = true
		}
	}
	return s
}

// requests returns the work of a phase, if it has any.
func (s situation) requests(phase Phase) []Request {
	if phase.deletes() {
		return s.deletions(phase)
	}
	// A copy doubles its cells until the stale row goes. So copies wait while a deletion
	// that needs none can show whether deleting works.
	copyPhase := Add
	if slices.ContainsFunc(s.gaps, func(g gap) bool { return g.need() == needsDeletion }) {
		copyPhase = Copy
	}
	var posts []post
	for i, g := range s.gaps {
		if cells := g.cellsToPost(phase, copyPhase); len(cells) > 0 {
			if p := s.post(g, cells); s.obstacle(p.Action, g) == nil {
				posts = append(slices.Grow(posts, len(s.gaps)-i), p) // grows once, as a post is large
			}
		}
	}
	return inBatches(s.withinTrials(posts))
}

func (g gap) cellsToPost(phase, copyPhase Phase) Cells {
	switch need := g.need(); {
	case need == needsRepair && phase == Repair:
		return g.untriedRepairs()
	case need == needsAddition && phase == Add:
		return g.missing.union(g.cellsToCopy())
	case need == needsAddition && phase == AddBeside:
		return g.missing // the copy is what kept it from Add
	case need == needsCopy && phase == copyPhase:
		return g.stranded
	}
	return nil
}

func (g gap) cellsToCopy() Cells {
	if g.canCopy() {
		return g.stranded
	}
	return nil
}

// fewestFieldsFirst puts first the series that risk the least.
func fewestFieldsFirst(a, b gap) int {
	return cmp.Compare(len(a.staying.Fields()), len(b.staying.Fields()))
}
