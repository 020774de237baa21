package wording

import (
	"slices"
	"testing"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/series"
)

func TestTheSameUntouchableRowsAreNamedInWhateverOrderTheyCome(t *testing.T) {
	var rows []reconcile.Untouchable
	for _, key := range "abcdefghijkl" {
		rows = append(rows, reconcile.Untouchable{Row: series.Row{Feed: "F", Keys: string(key)}, Reason: "why"})
	}
	slices.Reverse(rows)
	got := NameUntouchable(rows)
	if want := []string{`feed "F", keys "j", columns "": why`, "and 2 more"}; !slices.Equal(got[9:], want) {
		t.Errorf("got %q, which should end in %q", got, want)
	}
}
