package tfplan

import (
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// Origin says why a change is in the plan.
type Origin int

// The origins of a change.
const (
	FromConfiguration Origin = iota
	UndoesEdit
	// Unfinished is a repair that an earlier apply has left for this one.
	Unfinished
)

// Extent says how much of a series is sensitive or unknown. Each includes those before it.
type Extent int

// The extents.
const (
	Nothing Extent = iota
	Columns
	Keys
	Feed
)

// List gathers what the list's own resource and its row resources do.
type List struct {
	Name, Account string
	// Address is that of the list's own resource, if that has a change or an edit.
	Address       string
	SensitiveName bool
	// HoldsSecrets says that some value of these resources is sensitive.
	HoldsSecrets bool
	// Action is Create, Replace, Delete, Forget or empty. With skip_destroy, a
	// destroy is a Forget.
	Action Action
	// Tainted says that the list is replaced because its creation failed halfway.
	Tainted  bool
	Imported bool
	// Gone says that the list was deleted elsewhere. It then has no Edits.
	Gone bool
	// RowsTakenOver says that the resource gets rows for the first time, so the
	// plan cannot show which of them the list has. RowsReleased is the reverse.
	RowsTakenOver, RowsReleased bool
	// RowsImported and RowsForgotten are those of row resources.
	RowsImported, RowsForgotten []series.Series

	// Changes are sorted by effect, then by series.
	Changes  []Change
	Settings []SettingChange
	// Edits are sorted by series.
	Edits        []Edit
	SettingEdits []SettingEdit
	// Conflicts are only in a merged plan.
	Conflicts []Conflict
}

// Change takes a series from the columns that the server has to those that are wanted.
type Change struct {
	series.Change
	Effect Effect
	Origin Origin
	// Stored are the columns as last applied, where the change undoes an edit.
	Stored             series.Columns
	Sensitive, Unknown Extent
	Place
}

// Place is the resource that holds a series.
type Place struct {
	Address     string
	RowResource bool
	// Importing says that the resource has no earlier apply to compare with.
	Importing bool
	Replacing bool
}

// Effect is what a change does to a series. The most harmful comes first.
type Effect int

// The effects.
const (
	Removal Effect = iota
	// Narrowing takes a column away, and may add others.
	Narrowing
	// Undecided depends on a value that is not known until the apply.
	Undecided
	// Rewrite writes a series again with the columns that it has.
	Rewrite
	Widening
	Addition
)

// SettingChange is a change to one attribute of a list's resource.
type SettingChange struct {
	Attribute, From, To string
	Origin              Origin
	// Guard marks an attribute that steers the provider, and is never sent.
	Guard              bool
	Sensitive, Unknown bool
}

// Edit takes a series from the columns as last applied to those on the server
// now. On a resource that is being imported, From is the configuration's.
type Edit struct {
	series.Change
	Place
	Sensitive bool
	// Undone says that the plan would undo the edit, and Kept that the configuration
	// has or ignores it. Neither holds where Terraform did not get to plan the resource.
	// In a merged plan, every edit is one that an ordinary apply would undo.
	Undone, Kept bool
}

// SettingEdit is to a setting what Edit is to a series.
type SettingEdit struct {
	Attribute, From, To     string
	Address                 string
	Sensitive, Undone, Kept bool
}

// ID returns the list's name and account.
func (l List) ID() ListID { return ListID{Name: l.Name, Account: l.Account} }

// Leaves reports whether the list has left the configuration.
func (l List) Leaves() bool { return l.Action == Delete || l.Action == Forget }

// Missed reports whether the list was deleted elsewhere, and the plan leaves it at that
// although the repository still has it.
func (l List) Missed() bool { return l.Gone && l.Action == "" && len(l.Conflicts) == 0 }

// IsEmpty reports whether the plan has nothing to say of the list.
func (l List) IsEmpty() bool {
	return !l.Changed() && !l.Gone && len(l.Edits)+len(l.SettingEdits)+len(l.Conflicts) == 0
}

// Writes reports whether the apply would write to the list.
func (l List) Writes() bool {
	sent := func(setting SettingChange) bool { return !setting.Guard }
	return l.Action != "" && l.Action != Forget || len(l.Changes) > 0 || slices.ContainsFunc(l.Settings, sent)
}

// Changed reports whether the apply would write to the list, or change how it is managed.
func (l List) Changed() bool {
	return l.Action != "" || l.Imported || l.RowsTakenOver || l.RowsReleased ||
		len(l.Changes)+len(l.Settings)+len(l.RowsImported)+len(l.RowsForgotten) > 0
}

// Revived reports whether the apply would create a list that was deleted elsewhere.
func (l List) Revived() bool { return l.Gone && l.Action == Create }

// UndoneEdits counts the list's changes that undo an edit made elsewhere.
func (l List) UndoneEdits() int {
	count := 0
	if l.Revived() {
		count++
	}
	for _, change := range l.Changes {
		if change.Origin == UndoesEdit {
			count++
		}
	}
	for _, setting := range l.Settings {
		if setting.Origin == UndoesEdit {
			count++
		}
	}
	return count
}
