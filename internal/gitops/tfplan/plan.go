// Package tfplan reads the output of "terraform show -json" as changes to
// publisher lists.
//
// A plan holds up to three versions of each resource: stored (as the last apply
// left it), served (as the refresh found it) and wanted (as configured). From
// served to wanted is a change, which the apply will make. From stored to served
// is an edit, which was made elsewhere. A change that touches what an edit
// touched undoes it.
package tfplan

import (
	"cmp"
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// Plan is what an apply would do, and what has been done elsewhere.
type Plan struct {
	// Lists are those with a change, an edit or a conflict, sorted by name and account.
	Lists []List
	// Holders are all the list and row resources that were planned, changed or not.
	// They are sorted by address.
	Holders []Holder
	// SkipsLists says that the state has a list which is not among them, and is not known to be gone.
	SkipsLists bool
	// Others are the changes to all other resources, sorted by address.
	Others []Resource
	// Errored and Incomplete say that changes may be missing from the plan.
	Errored, Incomplete bool
	// RefreshOnly says that applying the plan changes no list, but takes its edits
	// into the state, after which they can no longer be told from changes.
	RefreshOnly bool
	// Merged marks the result of a three-way merge. Its changes undo no edit, and its
	// edits are those that stay, each from what the repository has to what it lacks.
	Merged bool
	// Secrets are the texts that Terraform marks as sensitive, which a diagnostic may quote.
	Secrets []string
	// AccountsOfEnvironment holds each List.Account that the MARKETPLACE_* variables may
	// stand for. Of several provider blocks, those set neither endpoint nor username.
	AccountsOfEnvironment []string
}

// ListID tells a list from one of the same name in another account.
type ListID struct {
	// Name is empty if it is not known until the apply.
	Name string
	// Account is empty unless the plan has several. It is then the name of a provider
	// block, such as "marketplace.london", or the address of a resource whose block
	// is gone, as a plan does not say whose that was.
	Account string
}

// Compare orders lists by name, and then by account.
func (id ListID) Compare(other ListID) int {
	return cmp.Or(cmp.Compare(id.Name, other.Name), cmp.Compare(id.Account, other.Account))
}

// Holder is the resource of a list, or of one of its rows.
type Holder struct {
	Address                  string
	List                     ListID
	InState, InConfiguration bool
}

// Action is what happens to a list or another resource as a whole.
type Action string

// The actions. A list that stays where it is has none.
const (
	Create  Action = "create"
	Update  Action = "update"
	Replace Action = "replace"
	Delete  Action = "delete"
	// Forget leaves the object as it is, but no longer managed.
	Forget Action = "forget"
	// ForgetAndCreate is a replacement that leaves the old object as it is.
	ForgetAndCreate Action = "forget and create"
	// Import takes an object into the state and changes nothing.
	Import Action = "import"
	// Invoke runs a provider's action.
	Invoke Action = "invoke"
)

// IsKnown is false for an action that a later Terraform has added, which may do anything.
func (a Action) IsKnown() bool {
	return slices.Contains([]Action{"", Create, Update, Replace, Delete, Forget, ForgetAndCreate, Import, Invoke}, a)
}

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

// Resource is a change to something that is neither a list nor a row.
type Resource struct {
	Address string
	Action  Action
	// Attributes are those that an update changes, sorted.
	Attributes []string
	// values are the new ones, as canonical JSON. They may be sensitive.
	values string
}

// ChangesLists reports whether the apply would write to any list.
func (p *Plan) ChangesLists() bool { return slices.ContainsFunc(p.Lists, List.Writes) }

// UndoneEdits counts the changes that undo an edit made elsewhere.
func (p *Plan) UndoneEdits() int {
	count := 0
	for _, list := range p.Lists {
		count += list.UndoneEdits()
	}
	return count
}

// ErasedEdits counts the edits that a refresh-only plan would take into the state.
func (p *Plan) ErasedEdits() int {
	if !p.RefreshOnly {
		return 0
	}
	return p.CountEdits()
}

// CountEdits counts the series, settings and lists that were changed elsewhere.
func (p *Plan) CountEdits() int {
	count := 0
	for _, list := range p.Lists {
		count += len(list.Edits) + len(list.SettingEdits)
		if list.Gone && !list.Leaves() {
			count++
		}
	}
	return count
}

// Holds reports whether a resource is among the holders.
func (p *Plan) Holds(address string) bool {
	_, found := slices.BinarySearchFunc(p.Holders, address, func(h Holder, address string) int { return cmp.Compare(h.Address, address) })
	return found
}

// HasConflicts reports whether any list is in conflict.
func (p *Plan) HasConflicts() bool {
	return slices.ContainsFunc(p.Lists, func(list List) bool { return len(list.Conflicts) > 0 })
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
