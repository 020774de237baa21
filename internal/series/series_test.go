package series

import (
	"slices"
	"strings"
	"testing"
)

func TestKeysAreJoinedAsTheInterfaceSays(t *testing.T) {
	for want, values := range map[string][]string{
		`HB_NORTH;HU`: {"HB_NORTH", "HU"},
		`a\;b;c\\`:    {"a;b", `c\`},
		`a;b\`:        {`a;b\`},
	} {
		if got := JoinKeys(values); got != want {
			t.Errorf("%q joins to %q, want %q", values, got, want)
		}
	}
}

func TestKeysThatDoNotFitTheFeedAreRefused(t *testing.T) {
	for text, want := range map[string]string{"a": `"<City>;<State>"`, "a;b;c": `a backslash before a ";" within a value`, `a\b;c`: "backslash", `a;b\`: "backslash"} {
		if _, err := SplitKeys(text, []string{"City", "State"}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestAListThatCannotBeAddressedIsToBeRenamedAndNotCopied(t *testing.T) {
	for _, name := range []string{"Gas/Power", "tickets"} {
		if err := CheckListName(name); err == nil || !strings.Contains(err.Error(), "rename it in the web interface") {
			t.Errorf("%q: got %v", name, err)
		}
	}
}

func FuzzKeyJoining(f *testing.F) {
	f.Add("HB_NORTH", "HU", `a\;b;c`)
	f.Add(`\`, ";", `\x;`)
	f.Add("", "Zürich, ZH", ";")
	f.Fuzz(func(t *testing.T, a, b, text string) {
		names := []string{"A", "B"}
		for _, values := range [][]string{{a}, {a, b}} {
			if got, err := SplitKeys(JoinKeys(values), names[:len(values)]); err != nil || !slices.Equal(got, values) {
				t.Fatalf("%q came back as %q: %v", values, got, err)
			}
		}
		if values, err := SplitKeys(text, names); err == nil && JoinKeys(values) != text {
			t.Fatalf("%q and %q are two spellings of one series", text, JoinKeys(values))
		}
	})
}

func FuzzSeriesID(f *testing.F) {
	f.Add("desk", "ECB_EuroFxRef", "AUD", false)
	f.Add("a b", "keys", "EUR/USD/patterns/x", true)
	f.Add("a/b", "", "", false)
	f.Fuzz(func(t *testing.T, list, feed, text string, pattern bool) {
		series := Series{Feed: feed, Kind: Keyed, Text: text}
		if pattern {
			series.Kind = Pattern
		}
		id := series.ID(list)
		gotList, got, ok := ParseID(id)
		if ok && got.ID(gotList) != id {
			t.Fatalf("%q came back as %q", id, got.ID(gotList))
		}
		valid := CheckListName(list) == nil && CheckFeedName(feed) == nil && text != ""
		if valid && (!ok || gotList != list || got != series) {
			t.Fatalf("%q parses to %q and %+v", id, gotList, got)
		}
	})
}
