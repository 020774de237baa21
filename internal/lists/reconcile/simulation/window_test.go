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
	team     string
	previous *window
	// seen is the read before the writes, made at seenAt, when the list had had that
	// many edits.
	seen   view
	seenAt time.Time
	edits  int

	overwrites bool
	// aimed are the series that were posted to or deleted from, and deleted the
	// cells that were meant to go.
	aimed   map[string]bool
	deleted view
	// readBack says that a read has followed.
	readBack bool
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
func (w *window) inShape(now view) (cells []cell) {
	gone := map[cell]bool{}
	for c := range w.seen {
		if !now.has(c) {
			gone[c], gone[c.bare()] = true, true
		}
	}
	if len(gone) == 0 {
		return nil
	}
	anything, survivors := w.overwrites, map[string]bool{}
	for c, n := range w.seen {
		if left := n - w.deleted[c]; w.deleted.has(c) && now[c] > left {
			anything = true
		} else if left > 0 && !gone[c] {
			survivors[""], survivors[c.feed()] = true, true
		}
	}
	wiped := map[string]bool{}
	for c := range w.deleted {
		wiped[""], wiped[c.feed()] = !survivors[""], !survivors[c.feed()]
	}
	for c := range w.seen {
		if !now.has(c) && (anything || w.aimed[c.series] || wiped[""] || wiped[c.feed()]) {
			cells = append(cells, c)
		}
	}
	return cells
}

// isBlurred reports whether someone else's edit hides what the writes did: it
// changed a series that they were aimed at, or refilled what a wrong route emptied.
func (w *window) isBlurred(o *oracle) bool {
	aimed := func(c cell) bool { return w.aimed[c.series] }
	for i, e := range o.edits {
		if i < w.edits && !e.shows.After(w.seenAt) {
			continue
		}
		if e.by == w.team {
			// The run went on before its own write showed, because another's looked like it.
			if i < w.edits && w.previous != nil && w.previous.isBlurred(o) {
				return true
			}
			continue
		}
		refilled := o.world.hasWrongRoute() && slices.ContainsFunc(e.more, w.seen.has)
		if refilled || slices.ContainsFunc(e.less, aimed) || slices.ContainsFunc(e.more, aimed) {
			return true
		}
	}
	return false
}
