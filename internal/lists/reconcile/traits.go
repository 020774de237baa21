package reconcile

import "terraform-provider-marketplace/internal/series"

// Traits are what runs on one list have come to believe about the server. The
// zero value knows nothing.
type Traits struct {
	// keepsFirstRow is false where a second row for a series replaces the first.
	keepsFirstRow  belief
	deletes        belief
	keepsIdentity  belief
	keepsRowFields belief
	// NoDeletion is why no more rows are deleted: the route is missing or unsafe.
	NoDeletion error
}

func (t Traits) replaces() bool { return t.keepsFirstRow.suspected(false) }

// belief is unknown, suspected or confirmed. One observation can be a colleague's
// edit, so it takes a second, on another series, to confirm it.
type belief struct {
	value     bool
	witnesses int
	// witness is the first series that showed it.
	witness series.Key
}

func (b belief) suspected(value bool) bool { return b.witnesses > 0 && b.value == value }
func (b belief) confirmed(value bool) bool { return b.witnesses > 1 && b.value == value }
func (b belief) settled() bool             { return b.witnesses > 1 }

// learn takes in what one step showed on some series. A contradiction takes the
// belief back and no more, since one sweeping edit can mislead on many series.
func (b *belief) learn(value bool, witnesses ...series.Key) {
	for _, witness := range witnesses {
		switch {
		case b.suspected(!value):
			*b = belief{}
			return
		case b.witnesses == 0:
			*b = belief{value: value, witnesses: 1, witness: witness}
		case witness != b.witness:
			b.witnesses = 2
		}
	}
}
