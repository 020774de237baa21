package mockserver

import (
	"fmt"
	"slices"
	"strings"
)

// SplitKey returns the values of a key of the feed, which are joined by ";".
func (s *Server) SplitKey(feedName, joined string) ([]string, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f, err := s.subscribedFeed(feedName)
	if err != nil {
		return nil, err
	}
	return f.splitKeys(joined, ";")
}

// Feed returns the definition of a feed that the user subscribes to.
func (s *Server) Feed(name string) (Feed, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f, err := s.subscribedFeed(name)
	if err != nil {
		return Feed{}, err
	}
	return newFeed(f.Feed).Feed, nil
}

// RemoveKey takes a key out of its feed, and with it its values. Its rows stay in their lists.
func (s *Server) RemoveKey(feedName string, key []string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	f, err := s.feedHolding(feedName, key)
	if err != nil {
		return err
	}
	def := f.Feed
	def.Keys = slices.DeleteFunc(slices.Clone(def.Keys), func(other []string) bool { return keyID(other) == keyID(key) })
	s.feeds[fold(def.Name)] = newFeed(def)
	return nil
}

// RemoveColumn takes a column out of its feed. The rows that name it stay in their lists.
func (s *Server) RemoveColumn(feedName, column string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	f, err := s.subscribedFeed(feedName)
	if err != nil {
		return err
	}
	if column, err = f.column(column); err != nil {
		return err
	}
	if len(f.Columns) == 1 {
		return fmt.Errorf("%s is the only column of feed %s: retire the feed instead", column, f.Name)
	}
	def := f.Feed
	def.Columns = slices.DeleteFunc(slices.Clone(def.Columns), func(other string) bool { return other == column })
	s.feeds[fold(def.Name)] = newFeed(def)
	return nil
}

// feedHolding looks up a feed that has the key.
func (s *Server) feedHolding(name string, key []string) (*feed, error) {
	f, err := s.feedWithKey(name, key)
	if err != nil {
		return nil, err
	}
	if _, known := f.key(key); !known {
		return nil, fmt.Errorf("feed %s has no key %q", f.Name, strings.Join(key, ";"))
	}
	return f, nil
}
