package mockserver

import (
	"cmp"
	"fmt"
	"hash/crc32"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Rhythm is how often a moving series has a value.
type Rhythm string

// The rhythms. Weekly values are dated Friday, and slower ones the first of a month.
const (
	QuarterHourly Rhythm = "quarter-hourly"
	Hourly        Rhythm = "hourly"
	Daily         Rhythm = "daily"
	BusinessDays  Rhythm = "business-days"
	Weekly        Rhythm = "weekly"
	Monthly       Rhythm = "monthly"
	Quarterly     Rhythm = "quarterly"
)

// RhythmNames returns the rhythms, fastest first.
func RhythmNames() []string {
	return []string{
		string(QuarterHourly), string(Hourly), string(Daily), string(BusinessDays), string(Weekly), string(Monthly), string(Quarterly),
	}
}

func (r Rhythm) has(date time.Time) bool {
	switch r {
	case BusinessDays:
		return date.Weekday() != time.Saturday && date.Weekday() != time.Sunday
	case Weekly:
		return date.Weekday() == time.Friday
	case Monthly:
		return date.Day() == 1
	case Quarterly:
		return date.Day() == 1 && date.Month()%3 == 1
	default:
		return true
	}
}

// step is zero for a rhythm of whole days.
func (r Rhythm) step() time.Duration {
	switch r {
	case QuarterHourly:
		return 15 * time.Minute
	case Hourly:
		return time.Hour
	default:
		return 0
	}
}

// MovingSeries get made-up values in every column as the clock goes on. They are
// computed for each answer, so thousands take no memory. A stored value wins.
type MovingSeries struct {
	Feed   string
	Keys   [][]string
	Rhythm Rhythm
	// DaysLate is how long after its date a value is inserted. It is -1 for day-ahead prices.
	DaysLate int
	// First and Last are the days that bound the dates. A zero First is two years before the
	// end, or 60 days for an intraday rhythm. A zero Last is no end.
	First, Last time.Time
}

// AddMovingSeries starts or replaces series, and gives their feed any keys that are new.
func (s *Server) AddMovingSeries(m MovingSeries) error {
	if !slices.Contains(RhythmNames(), string(m.Rhythm)) {
		return fmt.Errorf("%q is no rhythm: choose from %s", m.Rhythm, strings.Join(RhythmNames(), ", "))
	}
	if m.First.IsZero() {
		m.First = cmp.Or(m.Last, time.Now()).AddDate(-2, 0, 0)
		if m.Rhythm.step() > 0 {
			m.First = cmp.Or(m.Last, time.Now()).AddDate(0, 0, -60)
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, key := range m.Keys {
		f, err := s.feedWithKey(m.Feed, key)
		if err != nil {
			return err
		}
		s.addKey(f.Name, key)
		s.data().moving[refer(f.Name, key)] = schedule{m.Rhythm, m.DaysLate, serverDay(m.First), serverDay(m.Last)}
	}
	return nil
}

// EndSeries takes away a key's values after the day last, stored or moving. The key stays in its feed.
func (s *Server) EndSeries(feedName string, key []string, last time.Time) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	f, err := s.feedHolding(feedName, key)
	if err != nil {
		return err
	}
	m, ref, end := s.data(), refer(f.Name, key), moment{serverDay(last), true}.endOfDay()
	if plan, moves := m.moving[ref]; moves {
		plan.last = serverDay(last)
		m.moving[ref] = plan
	}
	for _, column := range f.Columns {
		stored := columnRef{ref, fold(column)}
		m.points[stored] = slices.DeleteFunc(m.points[stored], func(p point) bool { return !p.date.within(moment{}, end) })
	}
	return nil
}

// serverDay is the start of t's day in the server's zone, or zero for zero.
func serverDay(t time.Time) time.Time {
	if t.IsZero() {
		return t
	}
	return moment{t, true}.in(serverZone()).Time
}

type schedule struct {
	rhythm      Rhythm
	daysLate    int
	first, last time.Time
}

// withMoving adds to a column's stored points those of its schedule. It may leave
// out those that are dated before from, so that a request for a few days is cheap.
func (m *market) withMoving(ref columnRef, from moment) []point {
	stored := m.points[ref]
	plan, moves := m.moving[ref.keyRef]
	if !moves {
		return stored
	}
	level := float64(20 + crc32.ChecksumIEEE([]byte(ref.key+ref.column))%80)
	held := map[int64]bool{}
	for _, p := range stored {
		held[p.date.Unix()] = true
		if value, err := strconv.ParseFloat(p.value, 64); err == nil && !math.IsNaN(value) {
			level = value
		}
	}

	points := slices.Clone(stored)
	for date, inserted := range plan.since(from) {
		if !held[date.Unix()] {
			price := level * (1 + 0.02*math.Sin(float64(date.Unix())/1e6))
			points = append(points, point{date: date, value: strconv.FormatFloat(price, 'f', 4, 64), inserted: inserted})
		}
	}
	slices.SortStableFunc(points, func(a, b point) int { return a.date.Compare(b.date.Time) })
	return points
}

// since yields the date and the insert time of each value that has arrived by now.
func (s schedule) since(from moment) iter.Seq2[moment, time.Time] {
	const dailyDelay = 7*time.Hour + 45*time.Minute
	start := s.first
	if dayBefore := serverDay(from.Time).AddDate(0, 0, -1); dayBefore.After(start) {
		start = dayBefore
	}
	return func(yield func(moment, time.Time) bool) {
		now, step := time.Now(), s.rhythm.step()
		for date := start; s.last.IsZero() || !date.After(s.last); date = date.AddDate(0, 0, 1) {
			for at := date; at.Day() == date.Day(); at = at.Add(cmp.Or(step, 2*day)) {
				inserted := at.AddDate(0, 0, s.daysLate).Add(cmp.Or(step, dailyDelay))
				if inserted.After(now) || s.rhythm.has(date) && !yield(moment{at, step == 0}, inserted) {
					return
				}
			}
		}
	}
}
