package tfplan

import (
	"bytes"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// accounts returns the account of each resource by its address, which is "" in a plan
// with one account, and those that sign in by the environment. The plan names the
// provider block of a resource only while the resource's own block is there.
func (d *Document) accounts(entries []*resource) (accounts map[string]string, ofEnvironment []string) {
	blocks, hasInstances := 0, map[string]bool{}
	for _, key := range slices.Sorted(maps.Keys(d.Configuration.Providers)) {
		provider := d.Configuration.Providers[key]
		if !strings.HasSuffix(provider.FullName, "/marketplace") {
			continue
		}
		if blocks++; provider.Expressions.Endpoint == nil && provider.Expressions.Username == nil {
			ofEnvironment = append(ofEnvironment, key)
		} else if bytes.Contains(slices.Concat(provider.Expressions.Endpoint, provider.Expressions.Username), []byte(`"each.`)) {
			hasInstances[key] = true
		}
	}
	if blocks < 2 && len(hasInstances) == 0 {
		return nil, []string{""}
	}

	providers := map[string]string{}
	d.Configuration.Root.addProviders("", providers)
	accounts, used, byList := map[string]string{}, map[string]bool{}, map[string]map[string]bool{}
	// The blocks count and not the entries, which a failed or refresh-only plan may lack.
	for _, key := range providers {
		used[key] = true
	}
	for _, entry := range entries {
		if key := providers[moduleStep.ReplaceAllString(entry.ModuleAddress, "module.$1")+"/"+entry.Type+"."+entry.Name]; key != "" {
			if hasInstances[key] {
				key += entry.providerInstance()
				used[key] = true
			}
			name := entry.holder.List.Name
			if byList[name] == nil {
				byList[name] = map[string]bool{}
			}
			accounts[entry.Address], byList[name][key] = key, true
		}
	}
	for _, entry := range entries {
		if accounts[entry.Address] != "" {
			continue
		}
		others := byList[entry.holder.List.Name]
		accounts[entry.Address] = entry.Address
		switch {
		case len(others) == 1 && (entry.Type == rowType || entry.action == Forget):
			for key := range others {
				accounts[entry.Address] = key
			}
		case len(others) > 0:
			used[entry.Address] = true
		}
	}
	switch {
	case len(used) > 1:
		return accounts, ofEnvironment
	case slices.ContainsFunc(ofEnvironment, func(key string) bool { return used[key] }):
		return nil, []string{""}
	}
	return nil, nil
}

var instanceKey = regexp.MustCompile(`\["(?:[^"\\]|\\.)*"\]`)

// providerInstance is a guess, for a provider block with OpenTofu's for_each: the plan
// does not name the instance, which the key of a module or of a list usually picks.
func (r *resource) providerInstance() string {
	address := r.ModuleAddress
	if r.Type == listType {
		address = r.Address
	}
	if key := instanceKey.FindString(address); key != "["+strconv.Quote(r.holder.List.Name)+"]" {
		return key
	}
	return ""
}

// addProviders notes the provider block of each list and row block in and below a module.
func (m *module) addProviders(address string, providers map[string]string) {
	for _, resource := range m.Resources {
		if kind, _, _ := strings.Cut(resource.Address, "."); kind == listType || kind == rowType {
			providers[address+"/"+resource.Address] = resource.Provider
		}
	}
	for name, call := range m.Calls {
		if call != nil {
			call.Module.addProviders(strings.TrimPrefix(address+".module."+name, "."), providers)
		}
	}
}
