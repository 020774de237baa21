package health

import (
	"flag"
	"math/rand/v2"
	"testing"
)

var seriesPerCalendar = flag.Int("series", 4, "how many series to draw of each calendar")

const year = 365

// eachSeries draws four years of each series, with its insert times and without.
func eachSeries(t *testing.T, test func(c calendar, seed int, first Day, arrived, served []Value)) {
	t.Helper()
	for kind, c := range calendars {
		for seed := range *seriesPerCalendar {
			r := rand.New(rand.NewPCG(uint64(kind), uint64(seed)))
			first := day("2021-01-01") + Day(r.IntN(3*year))
			values := c.draw(r, first, first+4*year+30)
			test(c, seed, first, values, values)
			test(c, seed, first, values, withoutInsertTimes(values))
		}
	}
}

// Each check runs before that day's values arrive, when a series is at its most silent.
func TestNoFalseAlarmOnAnyDayOfThreeYears(t *testing.T) {
	checks, alarms := 0, 0
	eachSeries(t, func(c calendar, seed int, first Day, arrived, served []Value) {
		known := 0
		for today := first + year; today < first+4*year; today++ {
			for known < len(arrived) && arrived[known].Inserted < today {
				known++
			}
			checks++
			if j := Judge(served[:known], today); j.IsStale() {
				alarms++
				t.Errorf("%s, seed %d: stale on %s, with %+v and the last value %v", c.name, seed, today.Time(), j, served[known-1])
			}
		}
	})
	t.Logf("%d false alarms in %d checks of %d series", alarms, checks, len(calendars)**seriesPerCalendar)
}

func TestEachEndedDailySeriesIsFoundWithin16Days(t *testing.T) {
	foundAfter := map[Day]int{}
	eachSeries(t, func(c calendar, seed int, _ Day, _, served []Value) {
		var lastLongGap Day
		for i := 3; c.isDaily && i < len(served); i++ {
			last := served[i]
			if last.Date-served[i-1].Date > 10 {
				lastLongGap = last.Date
			}
			// Every eleventh day meets each weekday, and each holiday in some year.
			if i%11 != seed%11 || last.Date-lastLongGap <= lookBack || last.Date-served[0].Date < 30 {
				continue
			}
			end := max(last.Date, last.Inserted)
			foundAfter[Day(Judge(served[:i+1], end).Allowed+1)]++
			if j := Judge(served[:i+1], end+16); !j.IsStale() {
				t.Errorf("%s, seed %d: it ended on %s, and is not found: %+v", c.name, seed, end.Time(), j)
			}
		}
	})
	if t.Logf("days until found, with the number of endings: %v", foundAfter); len(foundAfter) == 0 {
		t.Error("no series has ended")
	}
}
