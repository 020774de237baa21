package mockserver

import (
	"slices"
	"time"
)

const nan = "NaN"

// Value is one data point of a feed. A later insertion for the same date corrects it.
type Value struct {
	Feed   string
	Keys   []string
	Column string
	// Date is an ISO 8601 date for daily data, else a date-time, which is in
	// US Central time unless it has an offset.
	Date string
	// Value is served as it stands; "NaN" is a gap.
	Value string
	// Inserted is when the value arrived; zero means now.
	Inserted time.Time
	// Backfill hides the value from list content unless history is asked for.
	Backfill bool
}

// AddValues stores values, and gives their feeds any keys that are new. It
// stops at the first value that does not fit its feed.
func (s *Server) AddValues(values ...Value) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, v := range values {
		f, err := s.feedWithKey(v.Feed, v.Keys)
		if err != nil {
			return err
		}
		if _, err := f.column(v.Column); err != nil {
			return err
		}
		date, err := parseMoment(v.Date, serverZone())
		if err != nil {
			return err
		}
		if v.Inserted.IsZero() {
			v.Inserted = time.Now()
		}
		s.addKey(f.Name, v.Keys)
		s.data().add(refer(f.Name, v.Keys), v.Column, point{date, v.Value, v.Inserted, v.Backfill})
	}
	return nil
}

// market is the one store from which every answer about data is computed.
type market struct {
	points    map[columnRef][]point // by date, then by insertion time
	moving    map[keyRef]schedule
	metadata  map[keyRef]map[string]string
	contracts []Contract
	items     []Item
}

type keyRef struct{ feed, key string }

type columnRef struct {
	keyRef
	column string
}

func refer(feedName string, key []string) keyRef {
	return keyRef{fold(feedName), keyID(key)}
}

type point struct {
	date     moment
	value    string
	inserted time.Time
	backfill bool
}

// change is a point with the one that it corrected, if any.
type change struct {
	point
	previous *point
}

// data returns the store, which is seeded late so that New stays cheap.
func (s *Server) data() *market {
	if s.market == nil {
		s.market = seededMarket(time.Now())
	}
	return s.market
}

func (m *market) add(key keyRef, column string, p point) {
	ref := columnRef{key, fold(column)}
	i, _ := slices.BinarySearchFunc(m.points[ref], p, func(held, p point) int {
		if held.date.After(p.date.Time) || (held.date.Equal(p.date.Time) && held.inserted.After(p.inserted)) {
			return 1
		}
		return -1 // of two at the same instant, the later arrival wins
	})
	m.points[ref] = slices.Insert(m.points[ref], i, p)
}

// changes returns everything ever inserted into a column.
func (m *market) changes(key keyRef, column string) []change {
	return changesOf(m.withMoving(columnRef{key, fold(column)}, moment{}))
}

func changesOf(points []point) []change {
	changes := make([]change, len(points))
	for i, p := range points {
		changes[i].point = p
		if i > 0 && points[i-1].date.Equal(p.date.Time) {
			changes[i].previous = &points[i-1]
		}
	}
	return changes
}

// current returns a column as it stood at asOf, or as it stands if asOf is zero. It
// may lack the dates before from.
func (m *market) current(key keyRef, column string, from, asOf moment) []change {
	return lastForEachDate(slices.DeleteFunc(changesOf(m.withMoving(columnRef{key, fold(column)}, from)), func(c change) bool {
		return !instant(c.inserted).within(moment{}, asOf)
	}))
}

func lastForEachDate(changes []change) []change {
	var last []change
	for i, c := range changes {
		if i+1 == len(changes) || !changes[i+1].date.Equal(c.date.Time) {
			last = append(last, c)
		}
	}
	return last
}

// kind is the guide's word for what a change did.
func (c change) kind() string {
	if c.previous == nil {
		return "insert"
	}
	return "update"
}

// corrected returns the point that the change corrected, or the zero point.
func (c change) corrected() point {
	if c.previous == nil {
		return point{}
	}
	return *c.previous
}
