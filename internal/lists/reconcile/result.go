package reconcile

import (
	"fmt"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/series"
)

// Result says how far a Goal was reached.
type Result struct {
	// Wrote says that a write for this goal may have taken effect, and Unverified
	// that the last one could not be read back.
	Wrote, Unverified bool
	// Reached, if the goal was not, is its Before with our own writes in it. Other
	// people's edits stay out, so that the next refresh finds them as drift.
	Reached series.Set
	// Journal is for the next run to finish.
	Journal Journal

	// Err is what ended the work early.
	Err error
	// Lost are the series that a deletion damaged, whether they are back or not.
	Lost   []series.Series
	Failed []RowError
	// NotTried counts additions given up after too many bad rows.
	NotTried int
	// HeldBack counts removals not made, because an addition failed that may
	// have been meant to take their place.
	HeldBack int
	// Leftovers are removals that could not be made, because of RemoveErr.
	Leftovers []Leftover
	RemoveErr error

	// Duplicates publish a wanted column twice.
	Duplicates []Leftover
	// Untouchable rows stay, although the goal would have changed them.
	Untouchable []Untouchable
}

// OK reports whether the goal was reached.
func (r Result) OK() bool {
	return r.Err == nil && len(r.Failed)+r.NotTried+r.HeldBack+len(r.Leftovers) == 0 && r.Journal.IsEmpty()
}

// RowError is the failure of one series, which does not stop the others.
type RowError struct {
	Series series.Series
	Err    error
}

// Leftover is a removal that a person has to make.
type Leftover struct {
	Series     series.Series
	Identities []string
	// Keep is empty when the rows are to go whole.
	Keep series.Columns
}

func (l Leftover) String() string {
	identities := strings.Join(l.Identities, ", ")
	if len(l.Keep) == 0 {
		return fmt.Sprintf("%s: delete the row with identity %s", l.Series, identities)
	}
	return fmt.Sprintf("%s: leave only the columns %s, each once (identity %s)", l.Series, l.Keep, identities)
}

func leftoverOf(name series.Series, group Group, wanted, going series.Columns) Leftover {
	stale, stranded := staleRows(group.mostWorthKeepingFirst(going), going)
	if len(stale) == 0 {
		stale, stranded = group.targets(), group.cells() // they differ in their fields, so a person must choose
	}
	leftover := Leftover{Series: name, Keep: stranded.Columns().SpelledAs(wanted)}
	for _, row := range stale {
		leftover.Identities = append(leftover.Identities, row.identity)
	}
	slices.Sort(leftover.Identities)
	return leftover
}
