package health

import (
	"testing"
	"time"
)

func day(date string) Day {
	t, err := time.Parse(time.DateOnly, date)
	if err != nil {
		panic(err)
	}
	return DayOf(t)
}

// dated returns a value for each day up to last that has one, inserted daysLate later.
func dated(first, last string, daysLate Day, hasValue func(time.Time) bool) (values []Value) {
	for d := day(first); d <= day(last); d++ {
		if hasValue(d.Time()) {
			values = append(values, Value{d, d + daysLate})
		}
	}
	return values
}

func everyDay(time.Time) bool     { return true }
func weekdays(t time.Time) bool   { return t.Weekday() != time.Saturday && t.Weekday() != time.Sunday }
func fridays(t time.Time) bool    { return t.Weekday() == time.Friday }
func monthStart(t time.Time) bool { return t.Day() == 1 }
func quarterStart(t time.Time) bool {
	return t.Day() == 1 && t.Month()%3 == 1
}
func yearStart(t time.Time) bool { return t.YearDay() == 1 }

// insertedOn changes when each value came.
func insertedOn(values []Value, inserted func(Value) Day) []Value {
	changed := make([]Value, len(values))
	for i, v := range values {
		changed[i] = Value{v.Date, inserted(v)}
	}
	return changed
}

func withoutInsertTimes(values []Value) []Value {
	return insertedOn(values, func(Value) Day { return 0 })
}

func TestEachSeriesIsJudgedByItsOwnRhythm(t *testing.T) {
	const stale, healthy = true, false
	business := dated("2023-01-01", "2025-04-17", 0, weekdays) // to the Thursday before Easter
	lateMonthly := dated("2022-01-01", "2025-03-01", 61, monthStart)
	correctedOn := func(date, since string) func(Value) Day {
		return func(v Value) Day {
			if v.Date >= day(since) {
				return day(date)
			}
			return v.Inserted
		}
	}
	inMonthlyBatches := insertedOn(dated("2023-01-01", "2025-03-31", 0, everyDay), func(v Value) Day {
		return DayOf(time.Date(v.Date.Time().Year(), v.Date.Time().Month()+1, 10, 0, 0, 0, 0, time.UTC))
	})

	for _, tc := range []struct {
		name   string
		values []Value
		today  string
		want   bool
	}{
		{"business days over a weekend with holidays on both sides", business, "2025-04-22", healthy},
		{"business days after 6 days", business, "2025-04-23", stale},
		{"business days after 3 weeks", business, "2025-05-08", stale},
		{"every day after 5 days", dated("2025-03-01", "2025-04-17", 0, everyDay), "2025-04-22", healthy},
		{"every 15 minutes after 10 days", dated("2025-03-01", "2025-04-17", 0, everyDay), "2025-04-27", stale},
		{"day-ahead prices", dated("2025-01-01", "2025-04-18", -1, everyDay), "2025-04-17", healthy},
		{"a forecast until its last date has passed", dated("2025-01-01", "2025-12-31", -300, everyDay), "2026-01-05", healthy},
		{"monthly after 5 weeks", dated("2022-01-01", "2025-03-01", 0, monthStart), "2025-04-05", healthy},
		{"monthly after 3 months, inserted 2 months late", lateMonthly, "2025-06-01", healthy},
		{"monthly after 3 months, without insert times", withoutInsertTimes(lateMonthly), "2025-06-01", healthy},
		{"monthly after 4 months, by date and by insert time", dated("2022-01-01", "2025-03-01", 0, monthStart), "2025-07-01", stale},
		{"monthly after 6 months, without insert times", withoutInsertTimes(lateMonthly), "2025-09-01", stale},
		{"monthly with one release left out", dated("2022-01-01", "2025-03-01", 0, monthStart), "2025-05-03", healthy},
		{"quarterly after 3 months", dated("2020-01-01", "2025-01-01", 0, quarterStart), "2025-04-03", healthy},
		{"quarterly after 7 months", dated("2020-01-01", "2025-01-01", 0, quarterStart), "2025-08-01", stale},
		{"weekly, 5 days late, without insert times", withoutInsertTimes(dated("2023-01-01", "2025-04-11", 5, fridays)), "2025-04-23", healthy},
		{"weekly after 3 weeks", dated("2023-01-01", "2025-04-11", 0, fridays), "2025-05-02", stale},
		{"yearly after 14 months", dated("2020-01-01", "2025-01-01", 0, yearStart), "2026-03-01", healthy},
		{"two values after 400 days", dated("2025-01-01", "2025-01-02", 0, everyDay), "2026-02-06", healthy},
		{"two values after 401 days", dated("2025-01-01", "2025-01-02", 0, everyDay), "2026-02-07", stale},
		{"a young contract in its first long closure", dated("2025-11-03", "2026-02-13", 0, weekdays), "2026-02-24", healthy},
		{"a young contract after 15 days", dated("2025-11-03", "2026-02-13", 0, weekdays), "2026-02-28", stale},
		{"a gap from before the last 400 days", append(dated("2020-01-01", "2020-01-03", 0, weekdays), business...), "2025-04-23", stale},
		{"daily values in monthly batches", inMonthlyBatches, "2025-05-12", healthy},
		{"daily values in monthly batches, after two", inMonthlyBatches, "2025-06-12", stale},
		{"a week after its last value was corrected", insertedOn(business, correctedOn("2025-10-01", "2025-04-17")), "2025-10-08", stale},
		{"an old value corrected today", insertedOn(business, func(v Value) Day {
			if v.Date == day("2025-04-01") {
				return day("2025-10-01")
			}
			return v.Inserted
		}), "2025-10-01", stale},
	} {
		if got := Judge(tc.values, day(tc.today)); got.IsStale() != tc.want {
			t.Errorf("%s: stale is %t, with %+v", tc.name, got.IsStale(), got)
		}
	}
}

func TestUsualGapIgnoresWeekendsAndShortMonths(t *testing.T) {
	for want, hasValue := range map[int]func(time.Time) bool{1: weekdays, 7: fridays, 31: monthStart, 0: yearStart} {
		if got := Judge(dated("2022-01-01", "2025-03-01", 0, hasValue), day("2025-03-01")).UsualGap; got != want {
			t.Errorf("the usual gap is %d, want %d", got, want)
		}
	}
}
