package tfplan

import (
	"encoding/json"
	"slices"
	"strings"
)

// holders returns the list and row resources, and the account of each by its address.
func (d *Document) holders() ([]Holder, map[string]string) {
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

	accounts := d.accounts(holders, entries)
	for i := range holders {
		holders[i].List.Account = accounts[holders[i].Address]
	}
	return holders, accounts
}

func listNameIn(raw json.RawMessage) string {
	var names struct{ Name, List string }
	_ = json.Unmarshal(raw, &names) // what is damaged is refused where it matters
	return names.Name + names.List
}

// accounts returns nothing for a plan with one account. The plan names the provider
// block of a resource only while the resource's own block is there.
func (d *Document) accounts(holders []Holder, entries []*resourceChange) map[string]string {
	blocks := 0
	for _, provider := range d.Configuration.Providers {
		if strings.HasSuffix(provider.FullName, "/marketplace") {
			blocks++
		}
	}
	if blocks < 2 {
		return nil
	}

	providers := map[string]string{}
	d.Configuration.Root.addProviders("", providers)
	accounts, used, byList := map[string]string{}, map[string]bool{}, map[string]map[string]bool{}
	for i, entry := range entries {
		if key := providers[moduleStep.ReplaceAllString(entry.ModuleAddress, "module.$1")+"/"+entry.Type+"."+entry.Name]; key != "" {
			name := holders[i].List.Name
			if byList[name] == nil {
				byList[name] = map[string]bool{}
			}
			accounts[entry.Address], used[key], byList[name][key] = key, true, true
		}
	}
	for i, entry := range entries {
		if accounts[entry.Address] != "" {
			continue
		}
		others := byList[holders[i].List.Name]
		accounts[entry.Address] = entry.Address
		switch {
		case len(others) == 1 && (entry.Type == rowType || entry.action() == Forget):
			for key := range others {
				accounts[entry.Address] = key
			}
		case len(others) > 0:
			used[entry.Address] = true
		}
	}
	if len(used) < 2 {
		return nil
	}
	return accounts
}

func (d *Document) accountsOfEnvironment() []string {
	var accounts []string
	for key, provider := range d.Configuration.Providers {
		if provider.Expressions.Endpoint == nil && provider.Expressions.Username == nil {
			accounts = append(accounts, key)
		}
	}
	return slices.Sorted(slices.Values(accounts))
}

// addProviders notes the provider block of each resource block in and below a module.
func (m *module) addProviders(address string, providers map[string]string) {
	for _, resource := range m.Resources {
		providers[address+"/"+resource.Address] = resource.Provider
	}
	for name, call := range m.Calls {
		if call != nil {
			call.Module.addProviders(strings.TrimPrefix(address+".module."+name, "."), providers)
		}
	}
}
