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
)

// Plan is what an apply would do, and what has been done elsewhere.
type Plan struct {
	// Lists are those with a change, an edit or a conflict, sorted by name and account.
	Lists []List
	// Holders are all the list and row resources that were planned, changed or not.
	// They are sorted by address.
	Holders []Holder
	// Unreadable is what the last refresh found in those lists and could not read.
	Unreadable []UnreadableRows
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

// UnreadableRows are those of one list, in the provider's words.
type UnreadableRows struct {
	Holder
	Rows []string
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
