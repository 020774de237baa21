package javaformat

import (
	"regexp"
	"strings"
	"testing"
)

// What is printed and what is refused below is what OpenJDK 17 does with the samples.

type reviewCase struct {
	pattern, printed string
	// doubts holds a part of each doubt, in order.
	doubts []string
}

func checkReviews(t *testing.T, check func(string) Review, cases []reviewCase) {
	t.Helper()
	for _, c := range cases {
		got := check(c.pattern)
		if got.Refusal != "" || got.Printed != c.printed || len(got.Doubts) != len(c.doubts) {
			t.Errorf("%q: got %+v, want %q with the doubts %q", c.pattern, got, c.printed, c.doubts)
			continue
		}
		for i, doubt := range c.doubts {
			if !strings.Contains(got.Doubts[i], doubt) {
				t.Errorf("%q: got the doubt %q, want %q", c.pattern, got.Doubts[i], doubt)
			}
		}
	}
}

func TestDatesThatPrintSomethingElse(t *testing.T) {
	checkReviews(t, CheckDate, []reviewCase{
		{"yyyy-mm-dd", "2024-45-30", []string{"write MM"}},
		{"YYYY-MM-DD", "2025-12-365", []string{"write yyyy", "write dd"}},
		{"hh:mm", "05:45", []string{"12-hour clock"}},
		{"HH:MM:SS", "17:12:42", []string{"write mm", "write ss"}},
		{"yyyyMMddHHMM", "202412301712", []string{"write mm"}},
		{"HH:mm:SS", "17:45:42", []string{"write ss"}},
		{"ss.SS", "09.42", []string{"exactly SSS"}},
		{"ss.SSSSSS", "09.000042", []string{"exactly SSS"}},
		{"ddd", "030", []string{"write EEE"}},
		{"uuuu-MM-dd", "0001-12-30", []string{"write yyyy"}},
		{"%Y-%m-%d", "%2025-%45-%30", []string{"percent sign", "write yyyy", "write MM"}},
		{"2024-03-31", "2024-03-31", []string{"every date prints the same"}},

		{"h:mm a", "5:45 PM", nil},
		{"HH MM/dd", "17 12/30", nil},
		{"EEEE d MMMM yy z", "Monday 30 December 24 UTC", nil},
		{"yyyy-MM-dd'T'HH:mm:ss.SSSXXX", "2024-12-30T17:45:09.042Z", nil},
		{"H 'o''clock' ''yy", "17 o'clock '24", nil},
		{"yyyy年M月", "2024年12月", nil},
	})
}

func TestDateFormatDoubts(t *testing.T) {
	for format, want := range map[string]int{
		"yyyy-MM-dd": 0, "yyyy-MM-dd'T'HH:mm:ss": 0, "yyyyMMddHHmm": 0, "yyyy-DDD": 0, "YYYY-'W'ww": 0, "dd 'Day of my Year' MM": 0, "HH'h'mm": 0,
		"yyyy-mm-dd": 1, "yyyy-mm-dd HH:mm": 1, "YYYY-MM-DD": 2,
	} {
		if got := CheckDate(format); len(got.Doubts) != want || got.Refusal != "" {
			t.Errorf("%q: got %+v, want %d doubts", format, got, want)
		}
	}
}

func TestNumbersThatPrintSomethingElse(t *testing.T) {
	checkReviews(t, CheckNumber, []reviewCase{
		{"###,##", "12,35", []string{"never the decimal mark"}},
		{"0,00", "12,35", []string{"never the decimal mark"}},
		{"0,000", "1,235", []string{"never the decimal mark"}},
		{"#,##.00", "12,34.57", []string{"size of each group"}},
		{"# ##0.00", "1234.57 ", []string{"among the digits"}},
		{"0.00e0", "1234.568e", []string{"among the digits"}},
		{"%.2f", "%123457.2f", []string{"no # or 0"}},
		{"N2", "N21235", []string{"no # or 0"}},
		{"0.01", "1234.61", []string{"digits 1 to 9"}},

		{"###.##", "1234.57", nil},
		{"###.##########", "1234.5678", nil},
		{"00000.000000", "01234.567800", nil},
		{"#,###", "1,235", nil},
		{"#,##0.00;(#,##0.00)", "1,234.57", nil},
		{"0.00%", "123456.78%", nil},
		{"0.00 EUR", "1234.57 EUR", nil},
		{"0.00' per m3'", "1234.57 per m3", nil},
		{"0.00E00", "", nil},
	})
}

func TestPatternsThatJavaRefuses(t *testing.T) {
	for _, c := range []struct {
		check         func(string) Review
		pattern, want string
	}{
		{CheckDate, "yyyy-MM-ddTHH:mm", "'T'"},
		{CheckDate, "h:mm AM/PM", "The letter A"},
		{CheckDate, "h 'o''clock", "never closed"},
		{CheckDate, "XXXX", "Write XXX"},
		{CheckNumber, "#.###,##", "comma after the point"},
		{CheckNumber, "#.#.#", "more than one point"},
		{CheckNumber, "###,", "no digits after it"},
		{CheckNumber, "0.#0", "nearer to the decimal point"},
		{CheckNumber, "0.00E+00", "exponent"},
		{CheckNumber, "0.00EUR", "exponent"},
		{CheckNumber, "#'##0.00", "never closed"},
		{CheckNumber, "0;0;0", "semicolon"},
		{CheckNumber, ";0", "semicolon"},
		{CheckNumber, "0%%", "more than one percent"},
	} {
		if got := c.check(c.pattern); !strings.Contains(got.Refusal, c.want) {
			t.Errorf("%q: got %+v, want a refusal with %q", c.pattern, got, c.want)
		}
	}
}

// Without its quotes, an example that starts with # is a comment in lists.yaml and in HCL.
func TestExamplesOfNumbersAreQuotedAndRaiseNoDoubt(t *testing.T) {
	example := regexp.MustCompile(`as in "([^"]+)"`)
	for _, pattern := range []string{"0;0;0", "0,00", "#,#0.00", "#.##0,00", "#.#.#", "#,.00", "0.#0", "0.00EUR"} {
		review := CheckNumber(pattern)
		found := example.FindStringSubmatch(review.Refusal + strings.Join(review.Doubts, " "))
		if found == nil {
			t.Errorf("%q: no quoted example in %+v", pattern, review)
		} else if again := CheckNumber(found[1]); again.Refusal != "" || again.Doubts != nil {
			t.Errorf("%q: the example %q gives %+v", pattern, found[1], again)
		}
	}
}

func FuzzQuotedTextPrintsAsItIs(f *testing.F) {
	f.Add("yyyy-MM-dd'T'HH:mm")
	f.Add("#,##0.00E0;('%')")
	f.Fuzz(func(t *testing.T, text string) {
		for _, review := range []Review{CheckDate(text), CheckNumber(text)} {
			if review.Refusal != "" && (review.Printed != "" || review.Doubts != nil) {
				t.Fatalf("%q is refused, and yet gives %+v", text, review)
			}
		}
		inQuotes := "'x" + strings.ReplaceAll(text, "'", "''") + "'"
		if got := CheckDate("yyyy" + inQuotes); got.Printed != "2024x"+text || got.Doubts != nil {
			t.Fatalf("%q in a date gives %+v", text, got)
		}
		if got := CheckNumber("0" + inQuotes); got.Printed != "1235x"+text || got.Doubts != nil {
			t.Fatalf("%q in a number gives %+v", text, got)
		}
	})
}
