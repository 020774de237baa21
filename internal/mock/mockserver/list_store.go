package mockserver

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"slices"
	"time"

	"github.com/google/uuid"
)

// lifetime says when reads show a list or a row. Keeping it on each, rather
// than keeping old copies of the list, makes lag cost nothing for each write.
type lifetime struct {
	from, until time.Time
	ended       bool
}

// atOnce is the time at which an edit without lag shows.
var atOnce time.Time

func (l *lifetime) end(shows time.Time)        { l.ended, l.until = true, shows }
func (l *lifetime) over(now time.Time) bool    { return l.ended && !now.Before(l.until) }
func (l *lifetime) visible(now time.Time) bool { return !now.Before(l.from) && !l.over(now) }

// config is what a list holds besides its rows, from the time at which it shows.
type config struct {
	Settings
	mappings, pubCols []string
	from              time.Time
}

type storedRow struct {
	Row
	lifetime
	// keyNames are spelled as they were posted; nil for a row made elsewhere.
	keyNames []string
}

type list struct {
	lifetime
	name     string
	revision int
	// generation counts edits made elsewhere too, unlike revision.
	generation int
	// contentSize, if positive, replaces the content with that much filler.
	contentSize int64
	configs     []config     // oldest first; the last is the true one
	rows        []*storedRow // in order of arrival, with removed rows that may still show

	// The indexes hold only rows that have not been removed.
	bySeries, byIdentity map[string][]*storedRow
}

func newList(name string, c config) *list {
	return &list{
		lifetime:   lifetime{from: c.from},
		name:       name,
		configs:    []config{c},
		bySeries:   map[string][]*storedRow{},
		byIdentity: map[string][]*storedRow{},
	}
}

// liveList returns the list that truly has this name, or nil.
func (s *Server) liveList(name string) *list {
	if lists := s.lists[name]; len(lists) > 0 && !lists[len(lists)-1].ended {
		return lists[len(lists)-1]
	}
	return nil
}

// visibleList returns the list that a read shows under this name, or nil.
func (s *Server) visibleList(name string, now time.Time) *list {
	lists := slices.DeleteFunc(s.lists[name], func(l *list) bool { return l.over(now) })
	if len(lists) == 0 {
		delete(s.lists, name)
		return nil
	}
	s.lists[name] = lists
	if !lists[0].visible(now) {
		return nil
	}
	return lists[0]
}

// shows returns the time at which reads show the effect of a call.
func (s *Server) shows(c call) time.Time {
	return c.now.Add(s.vary.Lag)
}

func (l *list) liveConfig() config {
	return l.configs[len(l.configs)-1]
}

func (l *list) visibleConfig(now time.Time) config {
	for len(l.configs) > 1 && !now.Before(l.configs[1].from) {
		l.configs = l.configs[1:]
	}
	return l.configs[0]
}

func (l *list) liveRows() []*storedRow {
	return slices.DeleteFunc(slices.Clone(l.rows), func(r *storedRow) bool { return r.ended })
}

// visibleRows also forgets the rows that no read will show again.
func (l *list) visibleRows(now time.Time) []*storedRow {
	l.rows = slices.DeleteFunc(l.rows, func(r *storedRow) bool { return r.over(now) })
	return slices.DeleteFunc(slices.Clone(l.rows), func(r *storedRow) bool { return !r.visible(now) })
}

// insert appends a row, with an identity and a tsid if it has none.
func (s *Server) insert(l *list, r storedRow, shows time.Time) Row {
	series := r.series()
	if r.Identity == "" {
		r.Identity = s.newIdentity(l, series)
	}
	if r.TSID == "" && r.Type == typeTS {
		r.TSID = tsid(r.Feed, r.Keys)
	}
	r.lifetime = lifetime{from: shows}
	l.rows = append(l.rows, &r)
	l.bySeries[series] = append(l.bySeries[series], &r)
	l.byIdentity[r.Identity] = append(l.byIdentity[r.Identity], &r)
	return r.Row
}

func (l *list) remove(rows []*storedRow, shows time.Time) {
	for _, r := range slices.Clone(rows) { // rows may be an entry of an index
		r.end(shows)
		unindex(l.bySeries, r.series(), r)
		unindex(l.byIdentity, r.Identity, r)
	}
}

func unindex(index map[string][]*storedRow, key string, r *storedRow) {
	index[key] = slices.DeleteFunc(index[key], func(other *storedRow) bool { return other == r })
	if len(index[key]) == 0 {
		delete(index, key)
	}
}

// newIdentity returns 40 hex digits, as in the guide.
func (s *Server) newIdentity(l *list, series string) string {
	if !s.vary.SharedIdentity {
		s.serial++
	}
	sum := sha256.Sum256(fmt.Appendf(nil, "%s/%s/%d", l.name, series, s.serial))
	return hex.EncodeToString(sum[:20])
}

func tsid(feedName string, key []string) string {
	return uuid.NewSHA1(uuid.NameSpaceOID, []byte(fold(feedName)+"/"+keyID(key))).String()
}
