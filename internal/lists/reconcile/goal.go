package reconcile

import (
	"errors"

	"terraform-provider-marketplace/internal/series"
)

// Goal is what one resource wants of a list's rows.
type Goal struct {
	// Before and After are the two sides of the plan. Only what is in Before and
	// not in After is removed.
	Before, After series.Set
	// Exclusive fails a series with ErrExists if it is new and yet on the server.
	Exclusive bool
	// KeyNames stand in when the feed's own cannot be looked up.
	KeyNames []string
	// Journal comes from the Result of an earlier run.
	Journal Journal
}

func (g Goal) names(key series.Key) bool {
	return len(g.Before[key].Columns)+len(g.After[key].Columns) > 0
}

// Overlaps reports whether two goals name a series in common, so that they
// cannot share a run.
func (g Goal) Overlaps(other Goal) bool {
	for _, set := range []series.Set{g.Before, g.After} {
		for key := range set {
			if other.names(key) {
				return true
			}
		}
	}
	return false
}

// activeGoal is a goal on its way through a run.
type activeGoal struct {
	Goal
	// unread are its deletions that could not be read back.
	unread *Deletions
	// damaged are the series from which its deletions took more than was meant.
	damaged []series.Series
	// badRows counts its rows that the server rejected.
	badRows int
}

// maxBadRows is how many rejected rows of a goal are searched for.
const maxBadRows = 10

func (g *activeGoal) hasTooManyBadRows() bool { return g.badRows >= maxBadRows }

// Causes that callers can test for with errors.Is.
var (
	ErrExists        = errors.New("it exists already")
	ErrNoColumns     = errors.New("it has no columns")
	ErrNoEffect      = errors.New("the server accepted the request, but reading back shows no change")
	ErrTookMore      = errors.New("a deletion removed rows that it was not meant to")
	ErrDropped       = errors.New("the server accepted the row, but the list does not hold it when read back")
	ErrRejected      = errors.New("the server rejected the row")
	ErrUnsettled     = errors.New("the server keeps the series in rows that cannot be brought to the wanted columns")
	ErrUntouchable   = errors.New("its rows cannot be changed safely")
	ErrCannotPutBack = errors.New("it was left as it is, because changing it may take its old row away, and the server might not take that row back")
	ErrFieldsKept    = errors.New("the old row was kept, because a new one would lack fields that were set in the web interface")
	ErrFieldsLost    = errors.New("the server dropped fields that were set in the web interface")
)
