package reconcile

import (
	"slices"
	"strconv"

	"terraform-provider-marketplace/internal/series"
)

// places says where each identity stands in the list. Rows may be served in any
// order, so an identity that is a number is believed over the row's place.
func (s *Snapshot) places() map[string]int {
	places := make(map[string]int, len(s.served))
	for place, row := range s.served {
		if number, err := strconv.Atoi(row.Identity); err == nil {
			place = number
		}
		places[row.Identity] = place
	}
	return places
}

// keptIdentities reports whether rows still have their identities after some
// were deleted. That they have is certain only if one stood behind a deleted row:
// where identities are positions, deleting the last row moves none.
func keptIdentities(before, after *Snapshot, deleted []Action) (kept, certain bool) {
	places, gone := before.places(), map[string]bool{}
	earliest := places[deleted[0].Identity]
	for _, a := range deleted {
		gone[a.Identity], earliest = true, min(earliest, places[a.Identity])
	}
	for key, group := range before.all {
		now := after.find(key).Rows
		for _, row := range group.Rows {
			sameColumns := func(other series.Row) bool { return other.Columns == row.Columns }
			sameRow := func(other series.Row) bool { return sameColumns(other) && other.Identity == row.Identity }
			switch {
			case gone[row.Identity]:
			case slices.ContainsFunc(now, sameRow):
				certain = certain || places[row.Identity] > earliest
			case slices.ContainsFunc(now, sameColumns):
				return false, true
			}
		}
	}
	return true, certain
}
