package publisher

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// Write is a kind of request that changes a list.
type Write int

// The kinds of write.
const (
	AddRows Write = iota
	DeleteRows
	CreateList
	RewriteList
	DeleteList
)

// Repeated is a write that was sent again, because no read showed the first. The
// first may have been held up on its way, and can then arrive at any later time.
// No wait rules that out, so a person has to be told.
type Repeated struct {
	Write Write
	// Series are those of the rows that were added or deleted.
	Series []series.Series
}

// mostNamed bounds the series in a sentence. One request can hold a thousand.
const mostNamed = 10

// String says what happened, and what to check.
func (r Repeated) String() string {
	words := map[Write]struct{ request, danger, check string }{
		AddRows:     {"add rows", "publish their columns twice", "the list holds each of these once"},
		DeleteRows:  {"delete rows", "delete a row that has taken their place", "the list lacks no row, least of all of these series or beside them"},
		CreateList:  {"create the list", "empty the list", "the list still has its rows and mappings"},
		RewriteList: {"change the list's settings or mappings", "undo what was changed in the list since", "the list has the rows, settings and mappings that it should"},
		DeleteList:  {"delete the list", "delete a new list of that name", "such a list is still there"},
	}[r.Write]
	text := fmt.Sprintf("A request to %s did not show in the list, and was sent again. If the first one arrives late, it can %s. In a few minutes, check that %s",
		words.request, words.danger, words.check)

	var names []string
	for _, name := range r.Series[:min(len(r.Series), mostNamed)] {
		names = append(names, name.String())
	}
	if rest := len(r.Series) - len(names); rest > 0 {
		names = append(names, fmt.Sprintf("and %d more", rest))
	}
	if len(names) > 0 {
		text += ": " + strings.Join(names, ", ")
	}
	return text + "."
}

// TakeRepeated returns the writes to a list that were repeated since it was last called.
func (m *Manager) TakeRepeated(name string) []Repeated { return m.list(name).repeats.take() }

// repeats has a lock of its own, so that asking does not wait for a run.
type repeats struct {
	mu      sync.Mutex
	byWrite [DeleteList + 1]series.Set
}

func (r *repeats) add(kind Write, names ...series.Series) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.byWrite[kind] == nil {
		r.byWrite[kind] = series.Set{}
	}
	for _, name := range names {
		r.byWrite[kind].Put(name, nil)
	}
}

func (r *repeats) take() (taken []Repeated) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for kind, set := range r.byWrite {
		if set == nil {
			continue
		}
		repeated := Repeated{Write: Write(kind)}
		for _, entry := range set.Sorted() {
			repeated.Series = append(repeated.Series, entry.Series)
		}
		taken = append(taken, repeated)
	}
	clear(r.byWrite[:])
	return taken
}

// rowWrite is a post or a deletion for one series.
type rowWrite struct {
	kind Write
	key  series.Key
}

func rowWriteOf(step reconcile.Step, action reconcile.Action) rowWrite {
	if step.Deletes() {
		return rowWrite{DeleteRows, action.Series.Key()}
	}
	return rowWrite{AddRows, action.Series.Key()}
}

// noteUnseen comes after a step's read-back.
func (a *applier) noteUnseen(step reconcile.Step, outcome reconcile.Outcome) {
	if step.Shown(outcome, a.snapshot.Snapshot) {
		return
	}
	if mpclient.IsUnclear(outcome.Err) {
		for _, action := range step.Requests[outcome.Accepted] {
			a.unseen[rowWriteOf(step, action)] = true
		}
	}
	// A deletion that is accepted in vain is how a missing route shows, and is reported as that.
	for _, action := range slices.Concat(step.Requests[:outcome.Accepted]...) {
		if !step.Deletes() && !a.snapshot.Find(action.Series).Columns().Covers(action.Cells.Columns()) {
			a.unseen[rowWriteOf(step, action)] = true
		}
	}
}

// noteRepeated comes before a request is sent.
func (a *applier) noteRepeated(step reconcile.Step, request reconcile.Request) {
	for _, action := range request {
		if write := rowWriteOf(step, action); a.unseen[write] {
			a.repeats.add(write.kind, action.Series)
		}
	}
}
