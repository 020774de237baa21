package mockserver

import (
	"slices"
	"strings"
)

// Colleague is the user to whom the audit log credits edits made through the
// methods of Server. Such edits are not validated, show at once, and do not
// count as requests.
const Colleague = "colleague@example.com"

const (
	typeTS   = "TS"
	typeWild = "WILD"
)

// Row is a row of a list.
type Row struct {
	Type, Feed string
	// Keys holds the key values in the feed's order.
	Keys                                               []string
	Pattern, Columns, CompanyMdColumns, Identity, TSID string
}

// List is a publisher list.
type List struct {
	Name              string
	Settings          Settings
	Rows              []Row
	Mappings, PubCols []string
}

// series is equal for the rows of one series, however they are spelled.
func (r Row) series() string {
	return r.Type + "\x01" + fold(r.Feed) + "\x01" + keyID(r.Keys) + "\x01" + r.Pattern
}

// String names the row's series.
func (r Row) String() string {
	return r.Feed + " " + strings.Join(r.Keys, ";") + r.Pattern
}

func (r Row) clone() Row {
	r.Keys = slices.Clone(r.Keys)
	return r
}

// PutList creates a list or overwrites it. Blank settings get the usual
// defaults, and rows are completed as by PutRow.
func (s *Server) PutList(def List) {
	s.mu.Lock()
	defer s.mu.Unlock()
	l := newList(def.Name, config{
		Settings: def.Settings.orDefaults(),
		mappings: slices.Clone(def.Mappings),
		pubCols:  slices.Clone(def.PubCols),
	})
	for _, r := range def.Rows {
		s.plant(l, r)
	}
	s.lists[def.Name] = []*list{l}
	s.written(l, Colleague, atOnce)
	s.record(Colleague, EventCreateList, def.Name, "Created the list")
}

// List returns a copy of the true state of a list.
func (s *Server) List(name string) (List, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	l := s.liveList(name)
	if l == nil {
		return List{}, false
	}
	c := l.liveConfig()
	out := List{Name: name, Settings: c.Settings, Mappings: slices.Clone(c.mappings), PubCols: slices.Clone(c.pubCols)}
	out.Rows = s.exported(l, l.liveRows())
	return out, true
}

// ListNames returns the names of the lists that truly exist, sorted.
func (s *Server) ListNames() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.DeleteFunc(sortedKeys(s.lists), func(name string) bool { return s.liveList(name) == nil })
}

// RemoveList deletes a list, if it exists.
func (s *Server) RemoveList(name string) {
	s.edit(name, func(*list) {
		delete(s.lists, name)
		s.record(Colleague, EventDeleteList, name, "Deleted the list")
	})
}

// SetSettings replaces the settings of a list, if it exists. Blank settings
// get the usual defaults.
func (s *Server) SetSettings(name string, settings Settings) {
	s.edit(name, func(l *list) {
		for i := range l.configs {
			l.configs[i].Settings = settings.orDefaults()
		}
		s.record(Colleague, EventUpdateList, name, "Changed the settings")
	})
}

// PutRow appends a row to a list and returns it with a blank Type (TS if it
// has Keys, else WILD), Identity and TSID filled in. Odd rows can be planted
// this way. It returns the zero Row if the list does not exist. Where identities
// are not stable, only List gives the one that clients see.
func (s *Server) PutRow(name string, r Row) Row {
	var stored Row
	s.edit(name, func(l *list) {
		stored = s.plant(l, r).clone()
		s.record(Colleague, EventAddRows, name, rowsDetail("Added", stored, 1))
	})
	return stored
}

// RemoveRow removes the rows of a list that have the identity, if there are any.
func (s *Server) RemoveRow(name, identity string) {
	s.edit(name, func(l *list) {
		if rows := s.rowsKnownAs(l, identity); len(rows) > 0 {
			s.record(Colleague, EventDeleteRows, name, rowsDetail("Deleted", rows[0].Row, len(rows)))
			l.remove(rows, atOnce)
		}
	})
}

func (s *Server) edit(name string, change func(*list)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if l := s.liveList(name); l != nil {
		change(l)
		s.written(l, Colleague, atOnce)
	}
}

func (s *Server) plant(l *list, r Row) Row {
	switch {
	case r.Type != "":
	case len(r.Keys) > 0:
		r.Type = typeTS
	default:
		r.Type = typeWild
	}
	return s.insert(l, storedRow{Row: r.clone()}, atOnce)
}
