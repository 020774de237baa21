package series

import (
	"flag"
	"log"
	"maps"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// TestMain seeds the property tests. The same flags on the command line win.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			log.Fatal(err)
		}
	}
	m.Run()
}

func oneOf[T any](t *rapid.T, values ...T) T { return rapid.SampledFrom(values).Draw(t, "choice") }

func cellsOf(set Set) map[string]bool {
	cells := map[string]bool{}
	for key, entry := range set {
		for _, column := range entry.Columns {
			cells[Series(key).ID(strings.ToLower(column))] = true
		}
	}
	return cells
}

func drawSet(t *rapid.T, label string) Set {
	set := Set{}
	for range rapid.IntRange(0, 8).Draw(t, label) {
		series := Series{Feed: oneOf(t, "F", "f", "G"), Kind: oneOf(t, Keyed, Pattern), Text: oneOf(t, "a", "A", "b")}
		columns := rapid.SliceOfN(rapid.SampledFrom([]string{"Open", " open", "High ", "Low"}), 1, 3).Draw(t, "columns")
		set.Put(series, ParseColumns(strings.Join(columns, ",")))
	}
	return set
}

func TestApplyingTheDiffGivesTheWantedRows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		before, after := drawSet(t, "before"), drawSet(t, "after")
		result := maps.Clone(before)
		for _, change := range Diff(before, after) {
			was := cellsOf(result)
			if result.Put(change.Series, change.To); len(change.To) == 0 {
				delete(result, change.Series.Key())
			}
			if maps.Equal(was, cellsOf(result)) {
				t.Fatalf("%+v changes nothing", change)
			}
		}
		if !maps.Equal(cellsOf(result), cellsOf(after)) {
			t.Fatalf("got %v, want %v", result, after)
		}
		if again := Diff(result, after); len(again) > 0 {
			t.Fatalf("a second diff has %v", again)
		}
	})
}

func TestOnlyPatternsMindLetterCase(t *testing.T) {
	set := func(feed string, kind Kind, text, columns string) Set {
		s := Set{}
		s.Put(Series{Feed: feed, Kind: kind, Text: text}, ParseColumns(columns))
		return s
	}
	if changes := Diff(set("Feed", Keyed, "Zürich", "Open,High"), set("FEED", Keyed, "ZU\u0308RICH", " high , OPEN,")); len(changes) > 0 {
		t.Errorf("respelling gave %v", changes)
	}
	if changes := Diff(set("Feed", Pattern, `\d`, "Open"), set("Feed", Pattern, `\D`, "Open")); len(changes) != 2 {
		t.Errorf("another pattern gave %v", changes)
	}
}

func TestLargeRemovalIsOverThirtyPercentOfTenOrMore(t *testing.T) {
	for counts, want := range map[[2]int]bool{{3, 10}: false, {4, 10}: true, {9, 9}: false, {301, 1000}: true} {
		if got := IsLargeRemoval(counts[0], counts[1]); got != want {
			t.Errorf("%d of %d: got %v", counts[0], counts[1], got)
		}
	}
}

func TestInvisibleNamesAreNoColumns(t *testing.T) {
	for _, text := range []string{"\u00a0", "\u200b", "\ufeff, \u3000", "\u2060\u00ad", "\u3164"} {
		if got := ParseColumns(text); len(got) > 0 {
			t.Errorf("%+q gives the columns %+q", text, got)
		}
	}
}
