package reconcile

import (
	"slices"

	"terraform-provider-marketplace/internal/series"
)

// Deletions is the list around a batch of deletions: all that it takes to tell,
// from a later read, whether they took more than they were meant to.
type Deletions struct {
	// Targets are the cells that were meant to go, and Others all the rest.
	Targets  []Record          `json:"targets"`
	Others   []Record          `json:"others,omitempty"`
	Settings map[string]string `json:"settings,omitempty"`
}

// damage returns the other cells that are gone by our doing. That is so only in
// a shape that a wrong route or a stale identity gives: all of the list, of a
// target's feed or of its series went, or something went in place of a target.
// Any other loss is someone else's edit, and stays.
func (d *Deletions) damage(after *Snapshot) []Record {
	// A scope is the list (the zero key), a feed, or a series.
	scopes := func(key series.Key) []series.Key { return []series.Key{{}, {Feed: key.Feed}, key} }
	others, survives := make(map[series.Key]Cells, len(d.Others)), map[series.Key]bool{}
	var lost []Record
	for _, record := range d.Others {
		key := record.Series.Key()
		others[key] = record.Cells
		gone := record.Cells.minus(after.find(key).cells())
		if len(gone) > 0 {
			lost = append(lost, Record{record.Series, gone})
		}
		if len(gone) < len(record.Cells) {
			for _, scope := range scopes(key) {
				survives[scope] = true
			}
		}
	}

	wiped := map[series.Key]bool{}
	for _, target := range d.Targets {
		key := target.Series.Key()
		if isStillThere(target.Cells, others[key], after.find(key).cells()) {
			return lost
		}
		for _, scope := range scopes(key) {
			wiped[scope] = !survives[scope]
		}
	}
	return slices.DeleteFunc(lost, func(record Record) bool {
		return !slices.ContainsFunc(scopes(record.Series.Key()), func(scope series.Key) bool { return wiped[scope] })
	})
}

// isStillThere also knows a target from a row with the same column and other fields.
func isStillThere(target, others, held Cells) bool {
	return !areGone(target, others, held) || slices.ContainsFunc(target, func(cell Cell) bool {
		return len(held.filter(cell.equals)) > len(others.filter(cell.equals))
	})
}

// areGone counts columns, because identities may have changed and other rows of
// the series may have the same columns.
func areGone(deleted, others, held Cells) bool {
	return !slices.ContainsFunc(deleted, func(cell Cell) bool { return held.countColumn(cell) > others.countColumn(cell) })
}
