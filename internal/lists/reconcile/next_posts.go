package reconcile

import (
	"slices"
)

const (
	batchSize = 1000
	// trialSize is how many series take a write before its trait is confirmed: just
	// enough to confirm it.
	trialSize = 2
)

// post is a row that could go out, with the trials that it would be part of.
type post struct {
	Action
	gap gap
	// mayOverwrite could take cells or fields, for all that is confirmed.
	mayOverwrite bool
	// doubles publishes columns twice until a deletion follows.
	doubles bool
}

// post returns the one row that a series gets in a step.
func (s situation) post(g gap, cells Cells) post {
	cells = s.rowFor(g, cells)
	p := post{gap: g, Action: Action{Series: g.served, Cells: cells, KeyNames: g.goal.KeyNames, task: g.task, held: g.held}}
	if !p.touchesRows() {
		return p
	}

	// Whether the series' rows survive is for keepsFirstRow to say. A suspicion is enough
	// to spare the look-up that AtRisk asks for, but only a confirmation ends the trial.
	if s.replacingCouldLoseColumns(g, cells) {
		if !s.keepsFirstRow.seemsTrue() {
			p.AtRisk = g.staying.Columns()
		}
		p.mayOverwrite = !s.keepsFirstRow.isConfirmed()
	}
	if g.staying.Fields() != nil && !s.fieldsSurviveAPost() {
		p.mayOverwrite = true
	}

	isCopy := len(g.repairs) == 0 && cells.holdAnyOf(g.stranded.Columns())
	p.doubles = isCopy && !s.replaces()
	return p
}

// replacingCouldLoseColumns is so if a row lacks a staying column. A server that is
// seen to replace may also drop one of the row's own that has left the feed.
func (s situation) replacingCouldLoseColumns(g gap, row Cells) bool {
	return !row.holdAllOf(g.staying) || s.replaces()
}

// rowFor returns as many of the cells as one row can hold. A row that will replace
// the series' others has to hold all that is staying, too.
func (s situation) rowFor(g gap, cells Cells) Cells {
	if !s.replaces() {
		return cells.firstRow()
	}
	all := g.staying.union(cells)
	return cellsOf(all.Columns(), all.Fields())
}

// withinTrials leaves out the posts that have to wait for a trait.
func (s situation) withinTrials(posts []post) (actions []Action) {
	var trials []post
	for _, p := range posts {
		if p.mayOverwrite || p.doubles {
			trials = append(trials, p)
		}
	}
	slices.SortStableFunc(trials, func(a, b post) int { return fewestFieldsFirst(a.gap, b.gap) })

	overwritesLeft, doubling := trialSize, s.doublingTrial()
	waits := map[*task]bool{}
	for _, p := range trials {
		if p.mayOverwrite && overwritesLeft == 0 || p.doubles && !doubling.admit(p.task) {
			waits[p.task] = true
		} else if p.mayOverwrite {
			overwritesLeft--
		}
	}
	actions = make([]Action, 0, len(posts))
	for _, p := range posts {
		if !waits[p.task] {
			actions = append(actions, p.Action)
		}
	}
	return actions
}

// trial has places for some series, each of which keeps its own.
type trial struct {
	places  int
	members map[*task]bool
}

func (t trial) admit(series *task) bool {
	if len(t.members) < t.places {
		t.members[series] = true
	}
	return t.members[series]
}

// doublingTrial bounds the series that publish a column twice. Where deletion turns
// out to be missing, they stay that way.
func (s situation) doublingTrial() trial {
	t := trial{places: trialSize, members: map[*task]bool{}}
	switch {
	case s.NoDeletion != nil:
		return trial{}
	case s.deletes.confirmedTrue():
		t.places = len(s.gaps)
	case s.hasDeletionToTry():
		return trial{}
	}
	for _, g := range s.gaps {
		if g.isDoubledByUs() {
			t.members[g.task] = true
		}
	}
	return t
}

func (s situation) hasDeletionToTry() bool {
	return slices.ContainsFunc(s.gaps, func(g gap) bool {
		_, ok := s.deletionPhase(g)
		return ok
	})
}

func inBatches(actions []Action) (requests []Request) {
	for _, a := range actions {
		if len(requests) == 0 || !requests[len(requests)-1].hasRoomFor(a) {
			requests = append(requests, nil)
		}
		requests[len(requests)-1] = append(requests[len(requests)-1], a)
	}
	return requests
}

func (r Request) hasRoomFor(a Action) bool {
	return len(r) < batchSize && r[0].task.writes.batch == a.task.writes.batch
}
