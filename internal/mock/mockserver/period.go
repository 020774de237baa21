package mockserver

import "time"

const (
	unitMinute  = "MINUTE"
	unitHour    = "HOUR"
	unitDay     = "DAY"
	unitWeek    = "WEEK"
	unitMonth   = "MONTH"
	unitQuarter = "QUARTER"
	unitYear    = "YEAR"

	// maxUnits keeps a period within what time.Duration can hold.
	maxUnits = 1_000_000
)

var timeUnits = []string{unitMinute, unitHour, unitDay, unitWeek, unitMonth, unitQuarter, unitYear}

// period is the frequency that numUnits and timeUnits ask for.
type period struct {
	count int
	unit  string
}

// fixedLength is zero for the units that follow the calendar.
func (p period) fixedLength() time.Duration {
	switch p.unit {
	case unitMinute:
		return time.Duration(p.count) * time.Minute
	case unitHour:
		return time.Duration(p.count) * time.Hour
	default:
		return 0
	}
}

// first returns the start of the period that holds m. Weeks start on Monday.
func (p period) first(m moment) moment {
	year, month, date := m.Date()
	switch p.unit {
	case unitWeek:
		date -= (int(m.Weekday()) + 6) % 7
	case unitMonth:
		date = 1
	case unitQuarter:
		month, date = month-(month-1)%3, 1
	case unitYear:
		month, date = time.January, 1
	}
	midnight := time.Date(year, month, date, 0, 0, 0, 0, m.Location())
	return p.advance(moment{midnight, p.fixedLength() == 0}, m.Time)
}

// advance moves the start of a period on to that of the period that holds t.
func (p period) advance(start moment, t time.Time) moment {
	if length := p.fixedLength(); length > 0 {
		return instant(start.Add(t.Sub(start.Time).Truncate(length)))
	}
	for next := p.next(start); !next.After(t); next = p.next(start) {
		start = next
	}
	return start
}

func (p period) next(m moment) moment {
	switch p.unit {
	case unitDay:
		m.Time = m.AddDate(0, 0, p.count)
	case unitWeek:
		m.Time = m.AddDate(0, 0, 7*p.count)
	case unitMonth:
		m.Time = m.AddDate(0, p.count, 0)
	case unitQuarter:
		m.Time = m.AddDate(0, 3*p.count, 0)
	case unitYear:
		m.Time = m.AddDate(p.count, 0, 0)
	default:
		m.Time = m.Add(p.fixedLength())
	}
	return m
}
