package health

import (
	"math/rand/v2"
	"slices"
	"time"
	_ "time/tzdata"
)

// calendar draws the values of one kind of series, from the day first to the day last.
type calendar struct {
	name    string
	isDaily bool
	draw    func(r *rand.Rand, first, last Day) []Value
}

var calendars = []calendar{
	{"American exchange", true, exchange(americanHoliday, 0)},
	{"European exchange", true, exchange(europeanHoliday, 0)},
	{"Chinese exchange", true, exchange(chineseHoliday, 0)},
	{"exchange that closes only for the lunar new year", true, exchange(lunarWeek, 0)},
	{"American exchange with holes", true, exchange(americanHoliday, 0.2)},
	{"European exchange with holes", true, exchange(europeanHoliday, 0.2)},
	{"real-time hours in Chicago", true, hourly("America/Chicago", time.Hour)},
	{"day-ahead hours in Berlin", true, hourly("Europe/Berlin", -24*time.Hour)},
	{"weekly statistics", false, statistics(fridays, 3, 10)},
	{"monthly statistics", false, statistics(monthStart, 35, 90)},
	{"quarterly statistics", false, statistics(quarterStart, 45, 120)},
}

// exchange settles on trading days, and publishes that day or the next. It closes for
// a storm or a funeral about every other year, and misses up to mostHoles of its days.
func exchange(isHoliday func(time.Time) bool, mostHoles float64) func(*rand.Rand, Day, Day) []Value {
	return func(r *rand.Rand, first, last Day) (values []Value) {
		holes, daysLate := r.Float64()*mostHoles, Day(r.IntN(2))
		for d := first; d <= last; d++ {
			if weekdays(d.Time()) && !isHoliday(d.Time()) && r.Float64() >= holes && r.IntN(500) > 0 {
				values = append(values, Value{d, d + daysLate})
			}
		}
		return values
	}
}

// hourly dates its values in a zone with summer time, and inserts them in UTC. It
// has an outage of up to two days about once a year.
func hourly(zone string, delay time.Duration) func(*rand.Rand, Day, Day) []Value {
	return func(r *rand.Rand, first, last Day) (values []Value) {
		location, err := time.LoadLocation(zone)
		if err != nil {
			panic(err)
		}
		for at := first.Time(); at.Before(last.Time()); at = at.Add(time.Hour) {
			if r.IntN(365*24) == 0 {
				at = at.Add(time.Duration(r.IntN(48)) * time.Hour)
			}
			v := Value{day(at.In(location).Format(time.DateOnly)), DayOf(at.Add(delay))}
			if len(values) > 0 && values[len(values)-1].Date == v.Date {
				values = values[:len(values)-1]
			}
			values = append(values, v)
		}
		return values
	}
}

// statistics come late, on a working day, and slip by up to three days. One release
// in fifty is left out, but never two in a row.
func statistics(isPeriod func(time.Time) bool, leastDelay, mostDelay int) func(*rand.Rand, Day, Day) []Value {
	return func(r *rand.Rand, first, last Day) (values []Value) {
		delay, wasLeftOut := leastDelay+r.IntN(mostDelay-leastDelay+1), false
		for d := first - Day(delay); d <= last; d++ {
			if !isPeriod(d.Time()) {
				continue
			}
			if wasLeftOut = !wasLeftOut && r.IntN(50) == 0; wasLeftOut {
				continue
			}
			inserted := d + Day(delay+max(r.IntN(8)-4, 0))
			for !weekdays(inserted.Time()) || americanHoliday(inserted.Time()) {
				inserted++
			}
			values = append(values, Value{d, inserted})
		}
		return values
	}
}

func isOneOf(t time.Time, monthAndDay ...string) bool {
	return slices.Contains(monthAndDay, t.Format("01-02"))
}

// daysAfter reports whether t is within these days of one of the dates.
func daysAfter(t time.Time, dates []Day, from, to Day) bool {
	return slices.ContainsFunc(dates, func(d Day) bool { return d+from <= DayOf(t) && DayOf(t) <= d+to })
}

func days(dates ...string) (all []Day) {
	for _, date := range dates {
		all = append(all, day(date))
	}
	return all
}

var (
	easter       = days("2021-04-04", "2022-04-17", "2023-04-09", "2024-03-31", "2025-04-20", "2026-04-05", "2027-03-28", "2028-04-16")
	lunarNewYear = days("2021-02-12", "2022-02-01", "2023-01-22", "2024-02-10", "2025-01-29", "2026-02-17", "2027-02-06", "2028-01-26")
)

func americanHoliday(t time.Time) bool {
	isFixed := func(t time.Time) bool { return isOneOf(t, "01-01", "06-19", "07-04", "12-25") }
	week, month := (t.Day()+6)/7, t.Month()
	switch t.Weekday() {
	case time.Monday:
		return isFixed(t) || isFixed(t.AddDate(0, 0, -1)) ||
			month <= time.February && week == 3 || month == time.May && t.Day() > 24 || month == time.September && week == 1
	case time.Thursday:
		return isFixed(t) || month == time.November && week == 4
	case time.Friday:
		return isFixed(t) || isFixed(t.AddDate(0, 0, 1)) || daysAfter(t, easter, -2, -2)
	default:
		return isFixed(t)
	}
}

func europeanHoliday(t time.Time) bool {
	return isOneOf(t, "01-01", "05-01", "12-24", "12-25", "12-26", "12-31") || daysAfter(t, easter, -2, 1)
}

func lunarWeek(t time.Time) bool { return daysAfter(t, lunarNewYear, -1, 5) }

func chineseHoliday(t time.Time) bool {
	return daysAfter(t, lunarNewYear, -1, 6) || isOneOf(t, "01-01", "04-04", "04-05") ||
		t.Month() == time.May && t.Day() <= 5 || t.Month() == time.October && t.Day() <= 7
}
