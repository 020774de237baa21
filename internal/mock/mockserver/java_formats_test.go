package mockserver

import (
	"testing"
	"time"
)

func TestFormatDate(t *testing.T) {
	date := time.Date(2014, time.May, 5, 7, 34, 16, 811e6, serverZone())
	for pattern, want := range map[string]string{
		"yyyy-MM-dd'T'HH:mm:ss.SSSZ": "2014-05-05T07:34:16.811-0500",
		"EEE d MMM yy h a":           "Mon 5 May 14 7 AM",
		"yyyy-mm-DD":                 "2014-34-125", // minutes and the day of the year, as in Java
		"yyyy年M月":                    "2014年5月",
	} {
		equal(t, formatDate(date, pattern), want)
	}
}

func TestFormatNumber(t *testing.T) {
	for _, tc := range []struct{ value, pattern, want string }{
		{"1.3593", "###.##", "1.36"},
		{"1.3593", "###,##", "1,36"},
		{"1.3593", "###.##########", "1.3593"},
		{"1.3593", "###", "1"},
		{"100.0", "###.##", "100"},
		{"19.3", "0.00", "19.30"},
		{"NaN", "###.##", "NaN"},
	} {
		equal(t, formatNumber(tc.value, tc.pattern), tc.want)
	}
}
