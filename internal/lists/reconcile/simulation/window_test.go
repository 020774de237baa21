package simulation

import (
	"cmp"
	"encoding/json"
	"net/http"
	"path"
	"slices"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// window is the writes that a run sent between two reads. It holds what the oracle
// excuses: edits of others that the run could not see, or could not tell from its own.
type window struct {
	run      *watch
	previous *window
	// seen is the read before the writes, made at seenAt, when the list had had that
	// many edits.
	seen   view
	seenAt time.Time
	edits  int

	overwrites bool
	// mayLandLate says that a write got no clear answer.
	mayLandLate bool
	// tookEffect says that the server has carried one out.
	tookEffect bool
	// aimed are the series that were posted to or deleted from, and deleted the
	// cells that were meant to go.
	aimed   map[string]bool
	deleted view
	// readBack says that a read has followed, and editsAtReadBack how many edits the
	// list had had at the last such read.
	readBack        bool
	editsAtReadBack int
}

// aim notes what a write is meant to do, from the request alone.
func (w *window) aim(request *http.Request, body []byte, rows []mockserver.Row) {
	switch request.Method {
	case http.MethodPut:
		w.overwrites = true
	case http.MethodDelete:
		identity := cmp.Or(request.URL.Query().Get("row"), path.Base(request.URL.Path))
		for _, row := range rows {
			if row.Identity == identity {
				w.aimed[seriesOf(row)] = true
				for _, c := range cellsOf(row) {
					w.deleted[c]++
				}
			}
		}
	default:
		var posted []struct {
			FeedName, Pattern string
			KeysMap           struct{ Symbol, Name, Type string }
		}
		_ = json.Unmarshal(body, &posted) // the creation of a list holds no rows
		for _, p := range posted {
			keys := slices.DeleteFunc([]string{p.KeysMap.Symbol, p.KeysMap.Name, p.KeysMap.Type}, func(key string) bool { return key == "" })
			w.aimed[seriesOf(mockserver.Row{Feed: p.FeedName, Pattern: p.Pattern, Keys: keys})] = true
		}
	}
}

// inShape returns the cells that a read lacks, if the writes could have taken them:
// anything after a PUT, the rest of a series that was written, all of a feed or of
// the list after a deletion, and anything while a deleted row is still there.
func (w *window) inShape(before, now view) (cells []cell) {
	gone := map[cell]bool{}
	for c := range before {
		if !now.has(c) {
			gone[c], gone[c.withoutFields()] = true, true
		}
	}
	if len(gone) == 0 {
		return nil
	}
	anything, survivors := w.overwrites, map[string]bool{}
	for c, n := range before {
		if left := n - w.deleted[c]; w.deleted.has(c) && (now[c] > left || w.plainTargetRemains(c, before, now)) {
			anything = true
		} else if left > 0 && !gone[c] {
			survivors[""], survivors[c.feed()] = true, true
		}
	}
	wiped := map[string]bool{}
	for c := range w.deleted {
		wiped[""], wiped[c.feed()] = !survivors[""], !survivors[c.feed()]
	}
	for c := range before {
		if !now.has(c) && (anything || w.aimed[c.series] || wiped[""] || wiped[c.feed()]) {
			cells = append(cells, c)
		}
	}
	return cells
}

// plainTargetRemains tells a deleted row without fields from one that has its column with some.
func (w *window) plainTargetRemains(c cell, before, now view) bool {
	deleted := w.deleted.countWithoutFields(c)
	return deleted > 0 && now.countWithoutFields(c) > before.countWithoutFields(c)-deleted
}

// editsMeanwhile returns those of others that the read before the writes did not show,
// up to their read-back.
func (w *window) editsMeanwhile() (edits []edit) {
	all := w.run.edits
	if w.readBack {
		all = all[:w.editsAtReadBack]
	}
	for i, e := range all {
		unseen := i >= w.edits || e.shows.After(w.seenAt)
		switch {
		case unseen && e.by != w.run.name:
			edits = append(edits, e)
		case unseen && i < w.edits && w.previous != nil:
			// The run went on before its own write showed, because another's looked like it.
			if earlier := w.previous.editsMeanwhile(); len(earlier) > 0 {
				edits = append(append(edits, earlier...), e)
			}
		}
	}
	return edits
}

// wasEdited reports whether someone else changed one of some cells meanwhile.
func (w *window) wasEdited(among func(cell) bool) bool {
	return slices.ContainsFunc(w.editsMeanwhile(), func(e edit) bool {
		return slices.ContainsFunc(e.less, among) || slices.ContainsFunc(e.more, among)
	})
}

// excuseForLoss returns why the run could not journal a cell that the writes took.
func (w *window) excuseForLoss(c cell) (e excuse, ok bool) {
	isTarget := func(other cell) bool { return w.deleted.hasSeries(other.series) }
	refills := func(e edit) bool { return slices.ContainsFunc(e.more, w.seen.has) }
	switch {
	case w.run.killed:
		return journalNotSaved, true
	case w.wasEdited(c.isOfSameSeries):
		return hiddenInSeries, true
	case w.aimed[c.series] && w.mayHaveHiddenReplacing():
		return hiddenReplacing, true
	case !w.canTakeOtherRows():
		return excuse{}, false
	}
	// Damage is told by the targets, and by the emptiness that a wrong route leaves.
	return hiddenWrongRow, w.wasEdited(isTarget) || w.run.world.hasWrongRoute() && slices.ContainsFunc(w.editsMeanwhile(), refills)
}

// mayHaveHiddenReplacing is so since a row that someone adds beside ours looks like a
// first row that stayed.
func (w *window) mayHaveHiddenReplacing() bool {
	isAimedAt := func(c cell) bool { return w.aimed[c.series] }
	return w.run.world.server.SecondRow == mockserver.Replace && len(w.deleted) == 0 && w.wasEdited(isAimedAt)
}

// canTakeOtherRows reports whether there are deletions, and they may miss their rows.
func (w *window) canTakeOtherRows() bool {
	return len(w.deleted) > 0 && (w.run.world.hasWrongRoute() || w.run.world.server.Identities == mockserver.IdentitiesPositions)
}
