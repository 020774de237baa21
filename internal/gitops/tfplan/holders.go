package tfplan

import (
	"cmp"
	"slices"
)

// holderOf takes the entry of a resource with the names of its list before and after
// it. earlier is what the drift says of the resource, if it says anything.
func holderOf(entry *resourceChange, before, after string, earlier *resource) Holder {
	holder := Holder{Address: entry.Address, List: ListID{Name: cmp.Or(before, after)}}
	if earlier != nil {
		holder = earlier.holder
	}
	holder.InState = holder.InState || !isNull(entry.Change.Before) && entry.Change.Importing == nil
	// A resource that turns to another list leaves the one that the state has.
	turns := holder.InState && after != "" && after != holder.List.Name
	holder.InConfiguration = !isNull(entry.Change.After) && entry.action() != Forget && !turns
	return holder
}

func (v *version) listName() string {
	if v == nil {
		return ""
	}
	return v.Name + v.List
}

// storedModule is a module in the state, after the refresh.
type storedModule struct {
	Resources []struct{ Address, Mode, Type string } `json:"resources"`
	Children  []storedModule                         `json:"child_modules"`
}

func (m storedModule) hasListOutside(plan *Plan) bool {
	for _, r := range m.Resources {
		if r.Mode == "managed" && r.Type == listType && !plan.Holds(r.Address) {
			return true
		}
	}
	return slices.ContainsFunc(m.Children, func(child storedModule) bool { return child.hasListOutside(plan) })
}
