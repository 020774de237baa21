package reconcile

import "terraform-provider-marketplace/internal/series"

// Traits are what runs on one list have come to believe about the server. The
// zero value knows nothing.
type Traits struct {
	// keepsFirstRow is false where a second row for a series replaces the first.
	keepsFirstRow trait
	// keepsFields is true where a posted row comes back with its fields.
	keepsFields trait
	// deletes is true where a deletion takes its row.
	deletes trait
	// keepsIdentities is true where a deletion leaves those of the other rows alone.
	keepsIdentities trait
	// NoDeletion is why no more rows are deleted: the route is missing or unsafe.
	NoDeletion error
}

func (t Traits) replaces() bool { return t.keepsFirstRow.seemsFalse() }

// fieldsSurviveAPost reports whether they are sure to stay in the old row, or to
// come back in the new one.
func (t Traits) fieldsSurviveAPost() bool {
	return t.keepsFirstRow.confirmedTrue() || t.keepsFields.confirmedTrue()
}

// deletesInBulk reports whether several deletions may rest on one read.
func (t Traits) deletesInBulk() bool {
	return t.deletes.confirmedTrue() && t.keepsIdentities.confirmedTrue()
}

type trait struct {
	certainty   certainty
	value       bool
	firstSeenOn series.Key
}

// certainty grows by series. One observation can be a colleague's edit, so it takes
// a second, on another series, to confirm a trait.
type certainty int

const (
	unknown certainty = iota
	suspected
	confirmed
)

// A trait seems true or false once it is suspected, and still when it is confirmed.
func (t trait) seemsTrue() bool  { return t.certainty != unknown && t.value }
func (t trait) seemsFalse() bool { return t.certainty != unknown && !t.value }

func (t trait) isConfirmed() bool    { return t.certainty == confirmed }
func (t trait) confirmedTrue() bool  { return t.isConfirmed() && t.value }
func (t trait) confirmedFalse() bool { return t.isConfirmed() && !t.value }

// learn takes in what one step showed on some series. A contradiction makes the
// trait unknown and no more, since one sweeping edit can mislead on many series.
func (t *trait) learn(value bool, seenOn ...series.Key) {
	for _, key := range seenOn {
		switch {
		case t.certainty == unknown:
			*t = trait{certainty: suspected, value: value, firstSeenOn: key}
		case value != t.value:
			*t = trait{}
			return
		case key != t.firstSeenOn:
			t.certainty = confirmed
		}
	}
}
