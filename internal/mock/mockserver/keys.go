package mockserver

import (
	"slices"
	"strconv"
	"strings"
)

const defaultKeysLimit = 10

func (s *Server) getKeys(c call, f *feed) response {
	p := c.params()
	limit := p.integer("limit", defaultKeysLimit, 1)
	page := p.integer("page", s.vary.FirstPage, 0)
	if p.err != nil {
		return badRequest(p.err)
	}
	if s.vary.PageCap > 0 {
		limit = min(limit, s.vary.PageCap)
	}

	keys := f.Keys
	for _, name := range p.unread() {
		i, err := f.keyIndex(name)
		if err != nil {
			return badRequest(err)
		}
		prefix := fold(p.text(name))
		keys = slices.DeleteFunc(slices.Clone(keys), func(key []string) bool { return !strings.HasPrefix(fold(key[i]), prefix) })
	}

	// A page before the first is the first again.
	shown := window(keys, max(page-s.vary.FirstPage, 0)*limit, limit)
	if s.vary.LaterKeysShape {
		return s.document("result", laterKeys(shown, len(keys)))
	}
	return s.document("result", documentedKeys(f, shown))
}

// window returns up to limit elements after the first skip.
func window[T any](all []T, skip, limit int) []T {
	all = all[min(skip, len(all)):]
	return all[:min(limit, len(all))]
}

func documentedKeys(f *feed, keys [][]string) object {
	matches := make(array, len(keys))
	for i, key := range keys {
		parts := make(array, len(key))
		for j, value := range key {
			parts[j] = object{{"key", text(f.KeyNames[j])}, {"value", text(value)}}
		}
		matches[i] = object{{"keys", parts.bareIfOne()}}
	}
	return object{{"matche", matches}}
}

func laterKeys(keys [][]string, total int) array {
	entry := func(desc string, values ...string) object {
		parts := make(array, len(values))
		for i, value := range values {
			parts[i] = object{{"value", text(value)}}
		}
		return object{{"keys", parts}, {"desc", text(desc)}}
	}
	var entries array
	for _, key := range keys {
		entries = append(entries, entry(strings.Join(key, " "), key...))
	}
	return append(entries, entry("totalRecords", strconv.Itoa(total)))
}
