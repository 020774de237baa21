package mockserver

import (
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
)

// Feed is a feed that the user subscribes to.
type Feed struct {
	Name, DataSource  string
	KeyNames, Columns []string
	// Keys holds the values of each key, in the order of KeyNames.
	Keys [][]string
}

// AddFeed adds a feed, or replaces the definition of the one of that name. It
// panics if a key has not one value for each key name.
func (s *Server) AddFeed(def Feed) {
	f := newFeed(def)
	s.mu.Lock()
	defer s.mu.Unlock()
	s.feeds[fold(def.Name)] = f
}

// RemoveFeed ends the subscription to a feed. Its rows stay in their lists.
func (s *Server) RemoveFeed(name string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.feeds[fold(name)] = nil
}

// feed is a Feed with its keys indexed.
type feed struct {
	Feed
	byKey map[string][]string
	// byFirstValue keeps a request for a few keys cheap in a feed of many.
	byFirstValue map[string][][]string
}

func newFeed(def Feed) *feed {
	f := &feed{
		Feed:  Feed{def.Name, def.DataSource, slices.Clone(def.KeyNames), slices.Clone(def.Columns), nil},
		byKey: make(map[string][]string, len(def.Keys)),

		byFirstValue: make(map[string][][]string, len(def.Keys)),
	}
	for _, key := range def.Keys {
		if len(key) != len(f.KeyNames) {
			panic(fmt.Sprintf("mockserver: key %q does not fit the key names %q of feed %s", key, f.KeyNames, f.Name))
		}
		f.addKey(key)
	}
	return f
}

func (f *feed) addKey(key []string) {
	if _, known := f.key(key); !known {
		key = slices.Clone(key)
		f.Keys = append(f.Keys, key)
		f.byKey[keyID(key)] = key
		f.byFirstValue[fold(key[0])] = append(f.byFirstValue[fold(key[0])], key)
	}
}

// key returns the feed's spelling of a key, or the key as given if the feed lacks it.
func (f *feed) key(values []string) ([]string, bool) {
	if known, ok := f.byKey[keyID(values)]; ok {
		return known, true
	}
	return values, false
}

// column returns the feed's spelling of a column.
func (f *feed) column(name string) (string, error) {
	i := indexFold(f.Columns, name)
	if i < 0 {
		return "", fmt.Errorf("feed %s has no column %q", f.Name, name)
	}
	return f.Columns[i], nil
}

// keyIndex returns the position of a key name.
func (f *feed) keyIndex(name string) (int, error) {
	i := indexFold(f.KeyNames, name)
	if i < 0 {
		return 0, fmt.Errorf("feed %s has no key name %q", f.Name, name)
	}
	return i, nil
}

// feed returns the feed of that name in any letter case, or nil.
func (s *Server) feed(name string) *feed {
	id := fold(name)
	if f, changed := s.feeds[id]; changed {
		return f
	}
	return seededFeeds()[id]
}

func (s *Server) subscribedFeed(name string) (*feed, error) {
	f := s.feed(name)
	if f == nil {
		return nil, fmt.Errorf("unknown feed %q, or no subscription to it", name)
	}
	return f, nil
}

// addKey gives a feed the key, if it is new, without touching the shared seed.
func (s *Server) addKey(feedName string, key []string) {
	id := fold(feedName)
	if s.feeds[id] == nil {
		s.feeds[id] = newFeed(seededFeeds()[id].Feed)
	}
	s.feeds[id].addKey(key)
}

// feedWithKey looks up a feed and checks that the key has a value for each of its key names.
func (s *Server) feedWithKey(name string, key []string) (*feed, error) {
	f, err := s.subscribedFeed(name)
	if err == nil && len(key) != len(f.KeyNames) {
		return nil, f.keyCountError()
	}
	return f, err
}

func (s *Server) getUserFeeds(c call) response {
	if !strings.EqualFold(c.args[0], s.opts.Username) {
		return failure(http.StatusForbidden, "Only your own feeds can be listed")
	}
	feeds := maps.Clone(seededFeeds())
	maps.Copy(feeds, s.feeds)
	var entries array
	for _, id := range sortedKeys(feeds) {
		if f := feeds[id]; f != nil {
			entries = append(entries, object{{"name", text(f.Name)}, {"dataSource", text(f.DataSource)}})
		}
	}
	return s.document("feed", entries)
}

func (s *Server) getFeed(_ call, f *feed) response {
	keyType, valueType := text("k"), text("v")
	if s.vary.Respell {
		keyType, valueType = "K", "V"
	}
	var fields array
	for _, name := range f.KeyNames {
		fields = append(fields, object{{"fieldName", text(name)}, {"type", keyType}})
	}
	for _, name := range f.Columns {
		fields = append(fields, object{{"fieldName", text(name)}, {"type", valueType}})
	}
	return s.document("feed", object{{"name", text(f.Name)}, {"dataSource", text(f.DataSource)}, {"fields", fields}})
}
