package mpclient

import (
	"errors"
	"testing"
)

func TestKeyNeverOverridesAParameter(t *testing.T) {
	c, s := scripted(replyOK(""))
	_, seriesErr := c.TimeSeries(t.Context(), "f", SeriesQuery{Keys: map[string]string{"COLS": "a"}})
	_, keysErr := c.Keys(t.Context(), "f", KeysQuery{Prefixes: map[string]string{"limit": "a"}})
	for _, err := range []error{seriesErr, keysErr} {
		if _, ok := errors.AsType[*KeyCollisionError](err); !ok {
			t.Errorf("got %v, want a collision", err)
		}
	}
	wantEqual(t, s.URIs(), nil)
}

func TestQueryTextArrivesIntact(t *testing.T) {
	c, s := scripted(replyOK(""))
	must(c.TimeSeries(t.Context(), "a b", SeriesQuery{Keys: map[string]string{"K&": "@ü 5%#?"}, From: momentOf("2020-01-01T00:00+01:00")}))
	wantEqual(t, s.URIs(), []string{"/lds/feeds/a%20b/ts?K%26=%40%C3%BC%205%25%23%3F&fromDateTime=2020-01-01T00%3A00%2B01%3A00"})
}

func TestKeyMayHaveTheNameOfAnotherRoutesParameter(t *testing.T) {
	c, s := scripted(replyOK(""))
	must(c.Metadata(t.Context(), "f", map[string]string{"TimeZone": "CET"}))
	must(c.SeriesRange(t.Context(), "f", map[string]string{"Fill": "a"}))
	must(c.SeriesChanges(t.Context(), "f", ChangesQuery{Keys: map[string]string{"Desc": "a"}}))
	if _, err := c.SeriesChanges(t.Context(), "f", ChangesQuery{Keys: map[string]string{"InsertTimes": "a"}}); err == nil {
		t.Error("a key overrides a parameter of its own route")
	}
	wantEqual(t, s.URIs(), []string{"/lds/feeds/f/md?TimeZone=CET", "/lds/feeds/f/ts/range?Fill=a", "/lds/feeds/f/ts/changes?Desc=a"})
}
