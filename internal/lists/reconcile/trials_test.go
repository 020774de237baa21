package reconcile

import (
	"fmt"
	"testing"
)

func TestPostThatMayOverwriteIsATrial(t *testing.T) {
	five, narrow, wide := each("# @ Open|", "ABCDE"), each("@=Open", "ABCDE"), each("@=Open,Low", "ABCDE")
	rest := "|3 C Open|4 D Open|5 E Open"
	withFields := story{rows: each("# @ Open,Low book|", "ABC"), before: each("@=Open,Low", "ABC"), after: each("@=Open", "ABC")}
	believing := func(s story, traits Traits, next string) story {
		s.traits, s.next = traits, next
		s.traits.deletes = known(true)
		return s
	}
	tell(t, map[string]story{
		"two first rows that stay let the rest go": {
			rows: five, before: narrow, after: wide,
			events: []event{accepted("add: A=Low B=Low", five+"6 A Low|7 B Low")},
			next:   "add: C=Low D=Low E=Low",
		},
		"two that are replaced are repaired, and the rest get all their columns": {
			rows: five, before: narrow, after: wide,
			events: []event{
				accepted("add: A=Low B=Low", "6 A Low|7 B Low"+rest),
				accepted("repair: A=Low,Open B=Low,Open", "8 A Low,Open|9 B Low,Open"+rest),
			},
			next: "add: C=Low,Open D=Low,Open E=Low,Open",
		},
		"a whole row that replaces confirms the suspicion": {
			rows: five, before: narrow, after: wide, traits: Traits{keepsFirstRow: seenOn("Z", false)},
			events: []event{accepted("add: A=Low,Open B=Low,Open", "6 A Low,Open|7 B Low,Open"+rest)},
			next:   "add: C=Low,Open D=Low,Open E=Low,Open",
		},
		"new series show nothing of second rows": {
			rows: five, before: narrow, after: narrow + " X=Open Y=Open", traits: Traits{keepsFirstRow: seenOn("Z", false)},
			events: []event{accepted("add: X=Open Y=Open", five+"6 X Open|7 Y Open"), believes("suspected false", firstRowTrait)},
		},
		"a row that has all the old columns shows nothing either": {
			rows: "1 A Open", owed: "1 A Open book",
			events: []event{accepted("repair: A=Open*", "1 A Open book"), believes("unknown", firstRowTrait)},
		},
		"new series are no trial": {after: each("@=Open", "XYZ"), traits: Traits{keepsFirstRow: seenOn("A", false)}, next: "add: X=Open Y=Open Z=Open"},
		"series with fields are tried last": {
			rows: "1 A Open book|2 B Open|3 C Open", before: each("@=Open", "ABC"), after: each("@=Open,Low", "ABC"),
			next: "add: B=Low C=Low",
		},
		"copies with fields go to two series":          believing(withFields, Traits{}, "add: A=Open* B=Open*"),
		"to all, where first rows stay":                believing(withFields, Traits{keepsFirstRow: known(true)}, "add: A=Open* B=Open* C=Open*"),
		"to all, where fields come back":               believing(withFields, Traits{keepsFields: known(true)}, "add: A=Open* B=Open* C=Open*"),
		"to two, where that is only suspected":         believing(withFields, Traits{keepsFields: seenOn("Z", true)}, "add: A=Open* B=Open*"),
		"copies without fields can overwrite nothing":  believing(story{rows: each("# @ Open,Low|", "ABC"), before: withFields.before, after: withFields.after}, Traits{}, "add: A=Open B=Open C=Open"),
		"a suspicion of replacing lets only two go on": {rows: five, before: narrow, after: wide, traits: Traits{keepsFirstRow: seenOn("Z", false)}, next: "add: A=Low,Open B=Low,Open"},
	})
}

func TestPostThatDoublesIsATrial(t *testing.T) {
	three, wide, narrow := each("# @ Open,Low|", "ABC"), each("@=Open,Low", "ABC"), each("@=Open", "ABC")
	copied := three + "4 A Open|5 B Open"
	widened := copied + "|6 A High|7 B High"
	// A and B are to gain High as well. The server takes their copies, and drops that column.
	withHighDropped := func(next string, then ...event) story {
		events := []event{accepted("add: A=High,Open B=High,Open", copied), accepted("add: A=High B=High", copied)}
		return story{rows: three, before: wide, after: "A=Open,High B=Open,High C=Open", events: append(events, then...), next: next}
	}
	refused := func(step string) event { return answered(Refused, step, copied) }
	const twoBooks = "1 A Open,Low north|2 A High,Bid south|3 B Open,Low north|4 B High,Bid south"
	tell(t, map[string]story{
		"two series are doubled before a deletion has worked": {rows: three, before: wide, after: narrow, next: "add: A=Open B=Open"},
		"the rest follow once two have": {
			rows: each("# @ Open,Low|", "ABCDE"), before: each("@=Open,Low", "ABCDE"), after: each("@=Open", "ABCDE"),
			traits: Traits{deletes: known(true)}, next: "add: " + each("@=Open", "ABCDE"),
		},
		"series that stay doubled use up the trial": {
			rows: three, before: wide, after: narrow,
			events: []event{
				accepted("add: A=Open B=Open", copied),
				refused("trim: 1"), refused("trim: 2"), refused("trim: 4"), refused("trim: 5"),
			},
			result: "wrote; left A 1=; left B 2=; left C 3=Open; because: the server's answer; doubled A 4=; doubled B 5=",
		},
		"also after a later post that doubled nothing": {
			rows: three, before: wide, after: "A=Open,High B=Open,High C=Open",
			events: []event{
				accepted("add: A=High,Open B=High,Open", copied), accepted("add: A=High B=High", widened),
				answered(Refused, "trim: 1", widened), answered(Refused, "trim: 2", widened),
				answered(Refused, "trim: 4", widened), answered(Refused, "trim: 5", widened),
			},
		},
		"a new column beside a merged copy does not": {
			rows: three + "4 A Low|5 B Low", before: wide, after: "A=Open,High B=Open,High C=Open",
			events: []event{
				accepted("add: A=High,Open B=High,Open", "1 A Open,Low,High|2 B Open,Low,High|3 C Open,Low|4 A Low|5 B Low"), expired, expired,
			},
			next: "copy: C=Open",
		},
		"a copy does although its new column was dropped": withHighDropped("", refused("trim: 4"), refused("trim: 4"), refused("trim: 5"), refused("trim: 5")),
		"but not once the copies are gone":                withHighDropped("add: C=Open", edited(three)),
		"a series in the trial gets all its copies": {
			rows: twoBooks, before: each("@=Open,Low,High,Bid", "AB"), after: each("@=Open,High", "AB"),
			events: []event{accepted("add: A=Open* B=Open*", twoBooks+"|5 A Open north|6 B Open north")}, next: "add: A=High* B=High*",
		},
		"a series in the trial keeps its place, whoever has the next turn": {
			rows: "9 0 Open|" + twoBooks, before: "0=Open,Low " + each("@=Open,Low,High,Bid", "AB"), after: "0=Open " + each("@=Open,High", "AB"),
			events: []event{accepted("add: A=Open* B=Open*", "9 0 Open,Low|"+twoBooks+"|5 A Open north|6 B Open north")}, next: "add: A=High* B=High*",
		},
		"a copy that only waited for the trial has met no obstacle": {
			rows: "1 A Open,Low|2 B Open,Low|3 C Open,Low book", before: wide, after: narrow, traits: Traits{keepsFirstRow: known(true), keepsFields: known(false)},
			next: "add: A=Open B=Open", result: "left A 1=Open; left B 2=Open; left C 3=Open; because: no effect",
		},
		"a server that replaces doubles nothing": {
			rows: three, before: wide, after: narrow, traits: Traits{keepsFirstRow: known(false)}, next: "add: A=Open B=Open C=Open",
		},
		"a deletion that needs no copy is tried first": {
			rows: "1 A Open,Low|2 B Open|3 B Low", before: "A=Open,Low B=Open,Low", after: "A=Open,High B=Open", next: "trim: 3",
		},
		"a copy waits for such a deletion even on a trusted server": {
			rows: "1 A Open,Low|2 B Open", before: "A=Open,Low B=Open", after: "A=Open", traits: trusted(),
			events: []event{accepted("remove: 2", "1 A Open,Low")}, next: "add: A=Open",
		},
		"a repair is sent although nothing can be deleted": {
			rows: "1 A Open,Low", before: "A=Open,Low", after: "A=Open", owed: "1 A Open book",
			traits: Traits{NoDeletion: ErrNoEffect}, next: "repair: A=Open*",
		},
		"each trial has its own two places": {
			rows: three + "4 D Open|5 E Open|6 F Open", before: wide + " " + each("@=Open", "DEF"), after: narrow + " " + each("@=Open,Low", "DEF"),
			next: "add: A=Open B=Open D=Low E=Low",
		},
		"a post that waits for one trial takes no place in the other": {
			rows:   "1 A Open|2 B Open|3 C Open,Low|4 C High|5 D Open,Low|6 E Open,Low",
			before: "A=Open B=Open C=Open,Low,High D=Open,Low E=Open,Low", after: "A=Open,Low B=Open,Low C=Open,High D=Open E=Open",
			next: "add: A=Low B=Low D=Open E=Open",
		},
	})
}

func TestDeletionIsATrial(t *testing.T) {
	shared, wide, narrow := "1 A Open book|1 A Low book|2 B Open book|2 B Low book|3 C Open|3 C Low", each("@=Open,Low", "ABC"), each("@=Open", "ABC")
	fieldsUnknown := trusted()
	fieldsUnknown.keepsFields = trait{}
	merged := accepted("add: A=Open* B=Open*", shared)
	tell(t, map[string]story{
		"the second trial is on another series": {
			rows: "1 A Open|2 A Low|3 B Open", before: "A=Open,Low B=Open",
			events: []event{accepted("remove: 1", "2 A Low|3 B Open")}, next: "remove: 3",
		},
		"identities that are numbers say which row is in front": {rows: "9 A Open|2 B Open", before: "A=Open B=Open", next: "remove: 2"},
		"stable identities alone do not end it":                 {rows: "1 A Open|2 B Open", before: "A=Open B=Open", traits: Traits{keepsIdentities: known(true)}, next: "remove: 1"},
		"other identities go by their place":                    {rows: "x B Open|y A Open", before: "A=Open B=Open", next: "remove: x"},
		"series with fields are swapped last, and one at a time": {
			rows: shared, before: wide, after: narrow, traits: fieldsUnknown,
			events: []event{
				accepted("swap: 3", "1 A Open book|1 A Low book|2 B Open book|2 B Low book"),
				accepted("repair: C=Open", "1 A Open book|1 A Low book|2 B Open book|2 B Low book|4 C Open"),
				accepted("add: A=Open* B=Open*", "1 A Open book|1 A Low book|2 B Open book|2 B Low book|4 C Open"),
				accepted("swap: 1", "2 B Open book|2 B Low book|4 C Open"),
				accepted("repair: A=Open*", "2 B Open book|2 B Low book|4 C Open|5 A Open book"),
				believes("suspected true", fieldsTrait),
			},
			next: "swap: 2",
		},
		"a series without fields is swapped before them": {
			rows: "1 A Open,Low book|2 B Open,Low|3 C Open,Low", before: wide, after: narrow, traits: fieldsUnknown,
			events: []event{accepted("add: A=Open* B=Open C=Open", "1 A Open,Low book|2 B Open,Low|3 C Open,Low")}, next: "swap: 2 3",
		},
		"they go together where fields come back": {
			rows: shared, before: "A=Open,Low B=Open,Low", after: "A=Open B=Open", traits: trusted(), events: []event{merged}, next: "swap: 1 2",
		},
	})
}

func TestWhatDeletionsShowOfIdentities(t *testing.T) {
	for name, c := range map[string]struct{ rows, after, want string }{
		"a row behind kept its identity":          {"1 A Open|2 B Open", "2 B Open", "suspected true"},
		"a row behind has moved up":               {"1 A Open|2 B Open", "1 B Open", "suspected false"},
		"a colleague removed the row behind":      {"1 A Open|2 B Open", "", "unknown"},
		"a colleague replaced the row behind":     {"1 A Open|2 B Open|0 C Open", "2 B Low|0 C Open", "unknown"},
		"only a row in front is left":             {"2 A Open|1 B Open", "1 B Open", "unknown"},
		"the row that is left stood in the front": {"y B Open|x A Open", "y B Open", "unknown"},
	} {
		t.Run(name, func(t *testing.T) {
			r := Start([]Goal{goal("A=Open", "")}, list(c.rows), Traits{})
			r.Observe(r.Next(), Outcome{Accepted: 1}, list(c.after))
			believes(c.want, identitiesTrait)(t, r)
		})
	}
	tell(t, map[string]story{
		"a deleted copy is not taken for a row that has moved": {
			rows: "1 A Open|2 A Open|3 B Open", before: "A=Open", after: "A=Open,Low", traits: Traits{keepsFirstRow: known(true)},
			events: []event{
				accepted("add: A=Low", "1 A Open|2 A Open|3 B Open|4 A Low"),
				accepted("trim: 2", "1 A Open|3 B Open|4 A Low"), believes("suspected true", identitiesTrait),
			},
		},
		"a row that is back under a new identity ends deletions in bulk": {
			rows: "1 A Open|2 B Open", before: "A=Open B=Open", traits: trusted(),
			events: []event{answered(NotFound, "remove: 1 2", "3 A Open|4 B Open")}, next: "remove: 3",
		},
		"a row that a colleague removed does not": {
			rows: "1 A Open|2 B Open|3 C Open", before: "A=Open B=Open C=Open", traits: trusted(),
			events: []event{answered(NotFound, "remove: 1 2 3", "2 B Open|3 C Open")}, next: "remove: 2 3",
		},
	})
}

func seenOn(key string, value bool) trait {
	return trait{certainty: suspected, value: value, firstSeenOn: named(key).Key()}
}

func firstRowTrait(t Traits) trait   { return t.keepsFirstRow }
func fieldsTrait(t Traits) trait     { return t.keepsFields }
func identitiesTrait(t Traits) trait { return t.keepsIdentities }

// believes wants a trait to be "unknown", "suspected true" and so on.
func believes(want string, which func(Traits) trait) event {
	return func(t *testing.T, r *Run) {
		t.Helper()
		have := which(r.Traits())
		got := [...]string{"unknown", fmt.Sprint("suspected ", have.value), fmt.Sprint("confirmed ", have.value)}[have.certainty]
		if got != want {
			t.Fatalf("the trait is %s, want %s", got, want)
		}
	}
}
