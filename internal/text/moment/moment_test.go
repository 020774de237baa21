package moment

import (
	"testing"
)

func mustParse(t *testing.T, text string) Moment {
	t.Helper()
	m, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestMomentsKeepTheirSpellingAndConvertToUTC(t *testing.T) {
	for text, utc := range map[string]string{
		"2019-04-19":                        "2019-04-19",
		"2019-04-19T10:30":                  "2019-04-19T10:30:00Z",
		"2019-04-19T10:30:05Z":              "2019-04-19T10:30:05Z",
		"2019-04-19T01:00+02":               "2019-04-18T23:00:00Z",
		"2013-07-27T17:00-0500":             "2013-07-27T22:00:00Z",
		"2017-04-12T00:00:00.0000000-04:00": "2017-04-12T04:00:00Z",
		"2017-04-12T00:00:00.25+05:30":      "2017-04-11T18:30:00.25Z",
	} {
		if m := mustParse(t, text); m.String() != text || m.UTC().String() != utc {
			t.Errorf("%s reads as %s, and in UTC as %s, want %s", text, m, m.UTC(), utc)
		}
	}
}

func TestMalformedMomentsAreRefused(t *testing.T) {
	for _, text := range []string{"", "2019-02-29", "2019-4-19", "19/04/2019", "2019-04-19 10:30", "2019-04-19T7:30", "2019-04-19T25:00", "2019-04-19Z", "2019-04-19T10:30+2"} {
		if _, err := Parse(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestAfterHoldsOnlyInEveryZone(t *testing.T) {
	for _, c := range []struct {
		from, to string
		want     bool
	}{
		{"2020-01-02", "2020-01-01", true},
		{"2020-01-01T23:00", "2020-01-01", false},
		{"2020-01-01T10:00+02:00", "2020-01-01T09:00Z", false},
		{"2020-01-01T10:00-02:00", "2020-01-01T11:00Z", true},
		{"2020-01-01T10:00Z", "2020-01-01T05:00", false},
		{"2020-01-02T10:00Z", "2020-01-01T05:00", true},
	} {
		if got := mustParse(t, c.from).After(mustParse(t, c.to)); got != c.want {
			t.Errorf("%s after %s is %t", c.from, c.to, got)
		}
	}
}
