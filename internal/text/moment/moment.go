// Package moment reads ISO 8601 dates and date-times.
package moment

import (
	"fmt"
	"regexp"
	"time"
)

// MaxOffset is as far as any time zone is from UTC.
const MaxOffset = 14 * time.Hour

// Moment is an ISO 8601 date or date-time, with or without an offset. It keeps
// its spelling, as the server reads one without an offset in a zone of its own.
// The zero value is no moment.
type Moment struct {
	text string
	// at is in UTC when the text has no offset.
	at              time.Time
	dateOnly, zoned bool
}

// momentSyntax is stricter than time.Parse, which takes "T7:00" and "05,5".
var momentSyntax = regexp.MustCompile(`^\d{4}-\d\d-\d\d(?:T\d\d:\d\d(:\d\d(?:\.\d{1,9})?)?(Z|[+-]\d\d(?::?\d\d)?)?)?$`)

var offsetLayouts = map[int]string{len("Z"): "Z07", len("+01"): "Z07", len("+0100"): "Z0700", len("+01:00"): "Z07:00"}

// Parse reads a date or a date-time.
func Parse(text string) (Moment, error) {
	if parts := momentSyntax.FindStringSubmatch(text); parts != nil {
		seconds, offset := parts[1], parts[2]
		m := Moment{text: text, dateOnly: len(text) == len(time.DateOnly), zoned: offset != ""}
		layout := time.DateOnly
		if !m.dateOnly {
			layout += "T15:04"
		}
		if seconds != "" {
			layout += ":05"
		}
		var err error
		if m.at, err = time.Parse(layout+offsetLayouts[len(offset)], text); err == nil {
			return m, nil
		}
	}
	return Moment{}, fmt.Errorf(`%.40q is no ISO 8601 date or date-time: write it as "2024-03-31", "2024-03-31T17:00:00" or "2024-03-31T17:00:00+02:00"`, text)
}

// ParseDate reads a date without a time, as midnight in UTC.
func ParseDate(text string) (time.Time, error) {
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		return time.Time{}, fmt.Errorf(`%.40q is no date: write it as "2024-03-31", without a time`, text)
	}
	return date, nil
}

// DateOf returns the day of an instant, in UTC.
func DateOf(instant time.Time) Moment {
	at := instant.UTC().Truncate(24 * time.Hour)
	return Moment{text: at.Format(time.DateOnly), at: at, dateOnly: true}
}

// String returns the moment as it was written.
func (m Moment) String() string { return m.text }

// UTC returns the moment in UTC, where one without an offset is taken to be
// already. A date stays a date.
func (m Moment) UTC() Moment {
	if m.text != "" && !m.dateOnly {
		m.text = m.at.UTC().Format(time.RFC3339Nano)
	}
	m.zoned = true
	return m
}

// After reports whether m is after the end of other in whatever zone the server
// reads them. It is false if either is no moment.
func (m Moment) After(other Moment) bool {
	end := other.at
	if other.dateOnly {
		end = end.Add(24*time.Hour - time.Nanosecond)
	}
	if m.zoned != other.zoned {
		end = end.Add(MaxOffset)
	}
	return m.text != "" && other.text != "" && m.at.After(end)
}

// Instant returns the moment's start, in UTC if it has no offset. It is the zero
// time for no moment.
func (m Moment) Instant() time.Time { return m.at }

// HasOffset reports whether the moment says which zone it is in.
func (m Moment) HasOffset() bool { return m.zoned }
