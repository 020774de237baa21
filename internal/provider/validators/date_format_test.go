package validators

import (
	"testing"
)

func TestDateFormatDoubts(t *testing.T) {
	t.Parallel()
	for format, want := range map[string]int{
		"yyyy-MM-dd": 0, "yyyy-MM-dd'T'HH:mm:ss": 0, "yyyyMMddHHmm": 0, "yyyy-DDD": 0, "YYYY-'W'ww": 0, "dd 'Day of my Year' MM": 0, "HH'h'mm": 0,
		"yyyy-mm-dd": 1, "yyyy-mm-dd HH:mm": 1, "YYYY-MM-DD": 2,
	} {
		if got := dateFormatDoubts(format); len(got) != want {
			t.Errorf("%q: got %q, want %d doubts", format, got, want)
		}
	}
}
