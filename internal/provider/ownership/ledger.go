// Package ownership finds resources of one plan that get in each other's way.
//
// Terraform shows the provider one resource at a time, in no fixed order and
// without its address. So each resource enters in a Ledger what it does with its
// list or row, and whichever completes a clash reports it.
//
// Three things stay hidden: a resource that -target leaves out, one under another
// provider alias, and the destruction of a tainted object, which is read but
// never planned.
package ownership

import (
	"cmp"
	"maps"
	"sync"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// Ledger is what the resources of one run do. Its zero value is empty, and it is
// safe for concurrent use.
type Ledger struct {
	mu      sync.Mutex
	entries map[subjectKey]*entry
}

// entry counts the resources that do each thing with one subject.
type entry struct {
	refreshed, kept, destroyed, forgotten, created int
	// takenForTainted creations came while a refreshed object had no plan yet.
	takenForTainted int
	refused         bool
	// importID is that of an object in state, if the run has seen one.
	importID string

	// These are for a list, and about its rows.
	inlineRows, rowResources, stayingRows, losesRows, forgottenProtected bool
}

// losesKept reports whether the subject is destroyed under a resource that keeps it.
func (e *entry) losesKept() bool {
	// A replacement for -replace or a taint shows only as a creation.
	replacesOneOfTwo := e.created > 0 && max(e.refreshed, e.kept) > 1
	return e.kept > 0 && (e.destroyed > 0 || replacesOneOfTwo)
}

// record changes a subject's entry, and returns a copy of the result.
func (l *Ledger) record(subject Subject, change func(*entry)) entry {
	key := subject.key()
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.entries == nil {
		l.entries = map[subjectKey]*entry{}
	}
	if l.entries[key] == nil {
		l.entries[key] = &entry{}
	}
	e := l.entries[key]
	e.importID = cmp.Or(e.importID, subject.ImportID)
	change(e)
	return *e
}

// Clear empties the ledger, but for the refused creations, which still guard their rows.
func (l *Ledger) Clear() {
	l.mu.Lock()
	defer l.mu.Unlock()
	maps.DeleteFunc(l.entries, func(_ subjectKey, e *entry) bool { return !e.refused })
}

// Refreshed records that a refresh found the subject, for an object in state.
func (l *Ledger) Refreshed(subject Subject) {
	l.record(subject, func(e *entry) { e.refreshed++ })
}

// Keep records a resource that imports or updates the subject, or leaves it as it is.
func (l *Ledger) Keep(diags *diag.Diagnostics, subject Subject) {
	switch e := l.record(subject, func(e *entry) { e.kept++ }); {
	case e.losesKept():
		addDestroysKeptError(diags, subject)
	case e.takenForTainted > 0:
		WarnExists(diags, subject)
	case e.kept > 1:
		warnTwoKeep(diags, subject)
	}
	l.recordRow(diags, subject, true)
}

// Destroy records an object that is destroyed, or replaced by one for another subject.
func (l *Ledger) Destroy(diags *diag.Diagnostics, subject Subject) {
	switch e := l.record(subject, func(e *entry) { e.destroyed++ }); {
	case e.losesKept():
		addDestroysKeptError(diags, subject)
	case e.created > 0:
		addMoveError(diags, subject)
	case e.stayingRows:
		addDestroysRowsError(diags, subject)
	}
	l.recordRow(diags, subject, false)
}

// Forget records a list that leaves the state and stays on the server.
func (l *Ledger) Forget(diags *diag.Diagnostics, list string, protected bool) {
	e := l.record(List(list), func(e *entry) { e.forgotten, e.forgottenProtected = e.forgotten+1, e.forgottenProtected || protected })
	switch {
	case e.created > 0:
		addForgetsAndCreatesError(diags, List(list))
	case protected && e.losesRows:
		addEmptiesForgottenError(diags, list)
	}
}

// DeleteRow records that destroying a row resource takes something from a list.
func (l *Ledger) DeleteRow(diags *diag.Diagnostics, list string) {
	if l.record(List(list), func(e *entry) { e.losesRows = true }).forgottenProtected {
		addEmptiesForgottenError(diags, list)
	}
}

// Create records a resource that creates the subject. It reports whether that may
// replace a tainted object, which is then destroyed without a plan of its own.
func (l *Ledger) Create(diags *diag.Diagnostics, subject Subject) (replacesTainted bool) {
	e := l.record(subject, func(e *entry) {
		e.created++
		if replacesTainted = e.refreshed > e.kept+e.destroyed+e.forgotten; replacesTainted {
			e.takenForTainted++
		}
	})
	switch {
	case e.losesKept():
		addDestroysKeptError(diags, subject)
	case e.destroyed > 0:
		subject.ImportID = e.importID
		addMoveError(diags, subject)
	case e.forgotten > 0:
		addForgetsAndCreatesError(diags, subject)
	case e.created > 1:
		warnTwoCreate(diags, subject)
	}
	l.recordRow(diags, subject, true)
	return replacesTainted
}

// SetRows records that a list's own rows attribute is set.
func (l *Ledger) SetRows(diags *diag.Diagnostics, list string) {
	if l.record(List(list), func(e *entry) { e.inlineRows = true }).rowResources {
		addTwoOwnersError(diags, list)
	}
}

// AddUnknownRow records a row resource whose series is not known until the apply.
func (l *Ledger) AddUnknownRow(diags *diag.Diagnostics, list string) {
	l.recordRowOn(diags, list, true)
}

func (l *Ledger) recordRow(diags *diag.Diagnostics, subject Subject, stays bool) {
	if subject.isRow() {
		l.recordRowOn(diags, subject.list, stays)
	}
}

func (l *Ledger) recordRowOn(diags *diag.Diagnostics, list string, stays bool) {
	e := l.record(List(list), func(e *entry) { e.rowResources, e.stayingRows = true, e.stayingRows || stays })
	switch {
	case e.inlineRows:
		addTwoOwnersError(diags, list)
	case stays && e.destroyed > 0:
		addDestroysRowsError(diags, List(list))
	}
}

// CreationRefused records that an apply could not create the subject, as it exists.
func (l *Ledger) CreationRefused(subject Subject) {
	l.record(subject, func(e *entry) { e.refused = true })
}

// MayDelete stops the deletion of what another resource has just failed to create:
// a move that the plan could not see, because the new values were unknown.
func (l *Ledger) MayDelete(diags *diag.Diagnostics, subject Subject) bool {
	refused := l.record(subject, func(*entry) {}).refused
	if refused {
		addMoveError(diags, subject)
	}
	return !refused
}
