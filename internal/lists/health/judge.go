package health

import (
	"slices"
	"time"
)

// Day is a calendar day, counted from 1 January 1900. Zero is no day.
type Day int32

const secondsPerDay = 24 * 60 * 60

var dayZero = time.Date(1900, time.January, 1, 0, 0, 0, 0, time.UTC)

// DayOf returns the day of an instant in UTC.
func DayOf(t time.Time) Day { return Day(max(t.Unix()-dayZero.Unix(), 0) / secondsPerDay) }

// Time returns the day's start in UTC.
func (d Day) Time() time.Time { return dayZero.AddDate(0, 0, int(d)) }

// Value says that a series has a value for Date. Inserted is when that arrived,
// if the server tells.
type Value struct{ Date, Inserted Day }

// All of these are days.
const (
	// lookBack holds each yearly closure, also one that follows the moon.
	lookBack = 400
	// shortestAlarm is a weekend with a holiday on both sides. No series is stale within it.
	shortestAlarm = 5
	// longClosure covers an exchange's first lunar new year, or a run of holes.
	longClosure = 14
	// Without insert times, these stand in for the delay of publication.
	weeklyDelay, monthlyDelay = 14, 100
)

// Judgement is what a series' past says about its silence. Its figures are days.
type Judgement struct {
	// Silence is negative while the last value is dated ahead.
	Silence, Allowed int
	// UsualGap is zero if there are too few values to tell.
	UsualGap int
}

// IsStale reports whether the series has been silent for longer than its past explains.
func (j Judgement) IsStale() bool { return j.Silence > j.Allowed }

// Judge takes at least one value, one for each date, oldest first. Where a late
// alarm and a false one are both possible, it chooses the late one.
func Judge(values []Value, today Day) Judgement {
	last := values[len(values)-1]
	for values[0].Date < last.Date-lookBack {
		values = values[1:]
	}
	gaps := make([]int, len(values)-1)
	for i := range gaps {
		gaps[i] = int(values[i+1].Date - values[i].Date)
	}
	slices.Sort(gaps)

	j := Judgement{Silence: int(today - max(last.Date, last.Inserted))}
	if len(gaps) < 2 {
		j.Allowed = max(lookBack, int(last.Date-values[0].Date)*3/2)
		return j
	}
	j.UsualGap = gaps[len(gaps)/2]
	longest := max(gaps[len(gaps)-1], longestWait(values))
	j.Allowed = max(shortestAlarm, longest*3/2)

	if j.UsualGap < shortestAlarm {
		if !isDependable(values, longest) {
			j.Allowed = max(j.Allowed, longClosure)
		}
		return j
	}
	// A year has too few releases to show that one may be left out.
	j.Allowed = max(j.Allowed, 2*j.UsualGap+shortestAlarm)
	switch {
	case last.Inserted != 0:
	case j.UsualGap > 7:
		j.Allowed += max(monthlyDelay, j.UsualGap*3/2)
	default:
		j.Allowed += weeklyDelay
	}
	return j
}

// longestWait is the longest time between two deliveries, which is longer than any
// gap where releases slip, or where a month's daily values come together.
func longestWait(values []Value) (longest int) {
	// newer is the newest value of the delivery that came next.
	newer := values[len(values)-1]
	for _, v := range slices.Backward(values) {
		// A value that seems to have come after a newer one was only corrected then.
		if v.Inserted != 0 && v.Inserted < newer.Inserted {
			// A wait far beyond the dates that it brought is a correction too.
			longest = max(longest, int(min(newer.Inserted-v.Inserted, 2*(newer.Date-v.Date))))
			newer = v
		}
	}
	return longest
}

// isDependable reports whether a daily series has shown all the gaps that it is
// likely to have: it has a value on every day, or on every trading day of a whole
// year whose closures were short. Without insert times, a delay may add to a closure.
func isDependable(values []Value, longestGap int) bool {
	last := values[len(values)-1]
	span := int(last.Date-values[0].Date) + 1
	percent := 100 * len(values) / span
	everyDay, tradingDays := percent >= 98, percent >= 68 && percent <= 72
	return everyDay || tradingDays && span >= lookBack-10 && longestGap <= shortestAlarm && last.Inserted != 0
}
