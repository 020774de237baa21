//go:build unix

package main

import (
	"slices"
	"testing"
)

func timed(seconds ...float64) (r runs) {
	for _, s := range seconds {
		r = append(r, measurement{seconds: s})
	}
	return r
}

func TestRatioIsTheMedianOfThePairs(t *testing.T) {
	// The ratio of the two medians would be 1.5.
	got := timed(2.2, 12, 3).timeOver(timed(2, 10, 1)).String()
	if want := "1.20 (1.10 to 3.00 in 3 pairs)"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
	if got := timed(9, 1, 2, 4).median().seconds; got != 3 {
		t.Errorf("the median of four runs is %v, want 3", got)
	}
}

func TestChosenCaseBringsItsBaselinesFirst(t *testing.T) {
	chosen, err := chooseCases("^100,000")
	var got []string
	for _, c := range chosen {
		got = append(got, c.name)
	}
	if want := []string{"baseline of 400", "10,000 inline rows", "100,000 inline rows"}; !slices.Equal(got, want) {
		t.Errorf("got %q and the error %v, want %q", got, err, want)
	}
	if _, err := chooseCases("no such case"); err == nil {
		t.Error("choosing nothing is no error")
	}
}

func TestStepsThatTakeTurnsShareAResultAndAreComparedInPairs(t *testing.T) {
	got := emptyResults(benchCase{steps: slices.Repeat([]step{{name: "verb"}, {name: "by hand"}}, 3)})
	if len(got) != 2 {
		t.Fatalf("there are %d results, want 2", len(got))
	}
	got.step("verb").runs[thisBuild], got.step("by hand").runs[thisBuild] = timed(2.2, 12, 3), timed(2, 10, 1)
	if paired, apart := got.pairedTimeOver("verb", "by hand", 0).reached, got.timeOver("verb", "by hand", 0).reached; paired != 1.2 || apart != 1.5 {
		t.Errorf("got %v in pairs and %v apart, want 1.2 and 1.5", paired, apart)
	}
}
