package mockserver

import (
	"cmp"
	"slices"
)

// keys takes the unread parameters for key names, and returns each combination
// of their comma lists that the feed has. So it must be called last.
func (p *params) keys(f *feed) [][]string {
	return f.combinations(p.keyLists(f))
}

// keyLists returns the comma list of each key name, or nil after an error.
func (p *params) keyLists(f *feed) []string {
	lists := make([]string, len(f.KeyNames))
	for _, name := range p.unread() {
		i, err := f.keyIndex(name)
		if err != nil {
			p.failf("%w", err)
			return nil
		}
		lists[i] = p.text(name)
	}
	if slices.Contains(lists, "") {
		p.failf("%w", f.keyCountError())
		return nil
	}
	return lists
}

// combinations returns the keys whose values are all in the lists, in the lists' order.
func (f *feed) combinations(lists []string) (keys [][]string) {
	places := make([]map[string]int, len(lists))
	for i, list := range lists {
		places[i] = map[string]int{}
		// The whole list is tried first, because a value may hold a comma.
		for place, value := range slices.Backward(append([]string{list}, splitNames(list)...)) {
			places[i][fold(value)] = place + 1
		}
	}
	if len(places) == 0 {
		return nil
	}
	position := func(key []string) []int {
		position := make([]int, len(key))
		for i, value := range key {
			position[i] = places[i][fold(value)]
		}
		return position
	}
	for first := range places[0] {
		keys = append(keys, f.byFirstValue[first]...)
	}
	keys = slices.DeleteFunc(keys, func(key []string) bool { return slices.Contains(position(key), 0) })
	slices.SortFunc(keys, func(a, b []string) int { return slices.Compare(position(a), position(b)) })
	return keys
}

// seriesKeys is keys for the route of time series, which plays the variations of comma lists.
func (p *params) seriesKeys(f *feed, vary *Variations) [][]string {
	lists := p.keyLists(f)
	keys := f.combinations(lists)
	for i, list := range lists {
		has := func(value string) bool {
			return slices.ContainsFunc(keys, func(key []string) bool { return fold(key[i]) == fold(value) })
		}
		values := splitNames(list)
		if has(list) {
			values = []string{list}
		}
		if vary.LongestKeyList > 0 && len(values) > vary.LongestKeyList {
			p.failf("%s has more than %d values", f.KeyNames[i], vary.LongestKeyList)
		}
		for _, value := range values {
			if indexFold(vary.RefusedKeys, value) >= 0 || vary.RefuseUnknownKeys && !has(value) {
				p.failf("%s %q is not available", f.KeyNames[i], value)
			}
		}
	}
	keys = keys[:min(len(keys), cmp.Or(vary.KeyListCap, len(keys)))]
	if vary.ReverseKeyLists {
		slices.Reverse(keys)
	}
	return keys
}
