package tfplan

import (
	"encoding/json"
	"slices"
)

// holders returns the list and row resources, without their accounts, and the entry of each.
func (d *Document) holders() ([]Holder, []*resourceChange) {
	var holders []Holder
	var entries []*resourceChange
	index := map[instance]int{}
	add := func(entry *resourceChange, raw json.RawMessage) *Holder {
		if _, ok := index[entry.instance()]; !ok {
			index[entry.instance()] = len(holders)
			holders, entries = append(holders, Holder{Address: entry.Address, List: ListID{Name: listNameIn(raw)}}), append(entries, entry)
		}
		return &holders[index[entry.instance()]]
	}
	for i := range d.Drift {
		if entry := &d.Drift[i]; entry.isOurs() {
			add(entry, entry.Change.Before).InState = true
		}
	}
	for i := range d.Changes {
		entry := &d.Changes[i]
		if !entry.isOurs() {
			continue
		}
		named := entry.Change.Before
		if isNull(named) {
			named = entry.Change.After
		}
		holder := add(entry, named)
		holder.InState = holder.InState || !isNull(entry.Change.Before) && entry.Change.Importing == nil
		holder.InConfiguration = !isNull(entry.Change.After) && entry.action() != Forget
		// A resource that turns to another list leaves the one that the state has.
		if action := entry.action(); holder.InState && holder.InConfiguration && action != "" && action != Update {
			name := listNameIn(entry.Change.After)
			holder.InConfiguration = name == "" || name == holder.List.Name
		}
	}

	return holders, entries
}

func listNameIn(raw json.RawMessage) string {
	var names struct{ Name, List string }
	_ = json.Unmarshal(raw, &names) // what is damaged is refused where it matters
	return names.Name + names.List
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
