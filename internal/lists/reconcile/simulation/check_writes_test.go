package simulation

import (
	"slices"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// judge checks one of the run's writes as it takes effect.
func (w *watch) judge(e edit, before, after view) {
	w.window().tookEffect = true
	for _, c := range e.less {
		switch {
		case after.has(c), w.going.has(c.withoutFields()):
		case !w.window().seen.has(c):
			w.checkUnseenLoss(c)
		default:
			w.owed[c] = w.window()
			w.checkNeedForTaking(c)
		}
	}
	for _, c := range e.more {
		switch {
		case c.hasFields():
		case before.has(c):
			w.checkDoubling(c)
		default:
			w.checkAddition(c)
		}
	}
}

// checkUnseenLoss looks at a cell that the read before the write did not show.
func (w *watch) checkUnseenLoss(c cell) {
	if w.addedBy[c].by == w.name && len(w.window().editsMeanwhile()) == 0 {
		w.fail("not kept: %s takes %s, which it had posted and not read back", w.name, c)
	}
	w.excuseLoss(overwroteAddition, c)
}

func (w *watch) checkDoubling(c cell) {
	earlier := w.windows[max(len(w.windows)-2, 0)]
	switch {
	case w.window().seen.has(c):
		w.doubled[c.series] = true
	case w.addedBy[c].run != w:
		// Two writers have added it at once. The result has to name that.
	case w.window().wasEdited(c.isOfSameSeries), earlier.wasEdited(c.isOfSameSeries):
		w.excuse(hiddenOwnPost, c)
	default:
		w.fail("doubled: %s replays its post of %s", w.name, c)
	}
}

func (w *watch) checkAddition(c cell) {
	if !w.wanted.has(c) || w.owed[c] != nil {
		w.putBack = append(w.putBack, c)
	}
	switch remover := w.removedBy[c]; {
	case w.added.has(c), w.wanted.has(c) && w.seen.has(c):
	case remover.run == w, remover.by == w.name && w.owed[c] != nil:
	case w.window().seen.has(c):
		w.excuse(undidRemoval, c)
	case w.mayReturn[c]:
		w.excuse(putBackAsDamage, c)
	case w.wanted.has(c):
		w.fail("not as planned: %s adds %s, which was gone before its apply", w.name, c)
	default:
		w.fail("revived: %s adds %s, which it does not own", w.name, c)
	}
}

// checkNeedForTaking looks at a staying cell that goes, if only for a moment.
func (w *watch) checkNeedForTaking(c cell) {
	server, current := w.world.server, w.window()
	reasonToSkip := ""
	switch {
	case len(current.deleted) > 0 && w.world.hasWrongRoute():
		reasonToSkip = "a wrong route took it"
	case len(current.deleted) == 0 && w.lookUpFailed && c.column == retired:
		// Adding a column is documented, so it must work without the feed's definition.
		reasonToSkip = "a post took a column that has left its feed, which could not be looked up"
	}
	const onAppendingServer = "on a server that appends"
	var fault string
	switch {
	case !w.makes(takesOnlyIfDue, reasonToSkip):
		return
	case server.SecondRow == mockserver.Append && !server.SharedIdentity:
		fault = onAppendingServer
	case !c.hasFields() && (c.column == retired || w.world.refusesKey(c.series)):
		fault = "which the server will not take back"
	default:
		return
	}

	editedInRun := slices.ContainsFunc(w.windows, func(each *window) bool { return each.wasEdited(c.isOfSameSeries) })
	identitiesMayHaveMoved := (current.canTakeOtherRows() || current.overwrites) && len(current.editsMeanwhile()) > 0
	lostPostLookedMerged := server.LoseConcurrentWrites && slices.ContainsFunc(w.windows, func(each *window) bool {
		return each.aimed[c.series] && len(each.deleted) == 0 && !each.tookEffect && len(each.editsMeanwhile()) > 0
	})
	switch {
	case editedInRun, identitiesMayHaveMoved:
		w.excuse(aimedByStaleRead, c)
	case slices.ContainsFunc(w.windows, (*window).mayHaveHiddenReplacing):
		w.excuse(hiddenReplacing, c)
	case lostPostLookedMerged && fault == onAppendingServer:
		w.excuse(hiddenLostPost, c)
	default:
		w.fail("not kept: %s takes %s, %s", w.name, c, fault)
	}
}
