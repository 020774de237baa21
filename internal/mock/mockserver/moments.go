package mockserver

import (
	"fmt"
	"sync"
	"time"
	_ "time/tzdata" // the answers must not depend on the host's zone database
)

const (
	day = 24 * time.Hour

	// The guide writes offsets with a colon in JSON, and without one in CSV.
	layoutMillis   = "2006-01-02T15:04:05.000-07:00"
	layoutSeconds  = "2006-01-02T15:04:05-07:00"
	layoutIntraday = "2006-01-02T15:04-0700"
	layoutInserted = "2006-01-02T15:04:05.000-0700"
)

// serverZone is the zone of the guide's samples.
var serverZone = sync.OnceValue(func() *time.Location {
	loc, err := time.LoadLocation("US/Central")
	if err != nil {
		panic(err) // the database is linked in
	}
	return loc
})

// moment is an instant or, if daily, a calendar day, which is the same day in every zone.
type moment struct {
	time.Time
	daily bool
}

func parseMoment(value string, loc *time.Location) (moment, error) {
	if t, err := time.ParseInLocation(time.DateOnly, value, loc); err == nil {
		return moment{t, true}, nil
	}
	for _, clock := range []string{"T15:04:05", "T15:04"} {
		for _, offset := range []string{"Z07:00", "Z0700", "Z07", ""} {
			if t, err := time.ParseInLocation(time.DateOnly+clock+offset, value, loc); err == nil {
				return moment{t, false}, nil
			}
		}
	}
	return moment{}, fmt.Errorf("%q is no ISO 8601 date or date-time", value)
}

func (m moment) in(loc *time.Location) moment {
	if m.daily {
		return moment{time.Date(m.Year(), m.Month(), m.Day(), 0, 0, 0, 0, loc), true}
	}
	return moment{m.In(loc), false}
}

// compare orders m against a bound, reading a day in the zone of the bound.
func (m moment) compare(bound moment) int {
	return m.in(bound.Location()).Compare(bound.Time)
}

// endOfDay stretches a day to its last instant, for use as an upper bound.
func (m moment) endOfDay() moment {
	if !m.daily {
		return m
	}
	return moment{m.AddDate(0, 0, 1).Add(-time.Nanosecond), false}
}

// within reports whether from <= m <= to. A zero bound is open.
func (m moment) within(from, to moment) bool {
	return (from.IsZero() || m.compare(from) >= 0) && (to.IsZero() || m.compare(to) <= 0)
}

// between is like within, but without to itself.
func (m moment) between(from, to moment) bool {
	return m.within(from, moment{}) && (to.IsZero() || m.compare(to) < 0)
}

func (m moment) String() string {
	if m.daily {
		return m.Format(time.DateOnly)
	}
	return m.Format(layoutIntraday)
}

func instant(t time.Time) moment {
	return moment{Time: t}
}

// insertTime formats an insertion time, or gives "" for none.
func insertTime(t time.Time) string {
	if t.IsZero() {
		return ""
	}
	return t.In(serverZone()).Format(layoutInserted)
}
