package mockserver

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// formatDate renders the common letters of a Java SimpleDateFormat pattern,
// and copies any others.
func formatDate(t time.Time, pattern string) string {
	var out strings.Builder
	for i, part := range strings.Split(pattern, "'") {
		if quoted := i%2 == 1; quoted {
			out.WriteString(part)
			continue
		}
		for part != "" {
			n := 1
			for n < len(part) && part[n] == part[0] {
				n++
			}
			out.WriteString(dateField(t, part[:n]))
			part = part[n:]
		}
	}
	return out.String()
}

var dateLayouts = map[string]string{
	"yy": "06", "YY": "06", "MMM": "Jan", "MMMM": "January", "E": "Mon", "EEE": "Mon", "EEEE": "Monday",
	"h": "3", "hh": "03", "a": "PM", "z": "MST", "Z": "-0700", "XXX": "Z07:00",
}

// dateField renders a run of one letter.
func dateField(t time.Time, letters string) string {
	if layout, ok := dateLayouts[letters]; ok {
		return t.Format(layout)
	}
	var n int
	switch letters[0] {
	case 'y', 'Y':
		n = t.Year()
	case 'M':
		n = int(t.Month())
	case 'd':
		n = t.Day()
	case 'D':
		n = t.YearDay()
	case 'H':
		n = t.Hour()
	case 'm':
		n = t.Minute()
	case 's':
		n = t.Second()
	case 'S':
		n = t.Nanosecond() / int(time.Millisecond)
	default:
		return letters
	}
	return fmt.Sprintf("%0*d", len(letters), n)
}

// formatNumber rounds a value as a pattern such as ###.## or ###,00 asks.
// What is no number stays as it is.
func formatNumber(value, pattern string) string {
	n, err := strconv.ParseFloat(value, 64)
	if err != nil || math.IsNaN(n) {
		return value
	}
	mark := strings.LastIndexAny(pattern, ".,")
	if mark < 0 {
		return strconv.FormatFloat(n, 'f', 0, 64)
	}
	places := pattern[mark+1:]
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(n, 'f', len(places), 64), ".")
	fraction = fraction[:min(len(fraction), max(len(strings.TrimRight(fraction, "0")), strings.Count(places, "0")))]
	if fraction == "" {
		return whole
	}
	return whole + pattern[mark:mark+1] + fraction
}
