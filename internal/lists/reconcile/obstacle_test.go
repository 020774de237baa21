package reconcile

import "testing"

func TestRowThatMightNotComeBackIsNotTaken(t *testing.T) {
	tell(t, map[string]story{
		"by a swap": {
			rows: "1 A Open|1 A Low", before: "A=Open,Low", after: "A=Open", traits: trusted(),
			events: []event{expired}, result: "A failed: cannot put back",
		},
		"by a post that may replace it": {
			rows: "1 A Open", before: "A=Open", after: "A=Open,Low", events: []event{expired}, result: "A failed: cannot put back",
		},
		"by a copy that will replace it, though nothing is deleted": {
			rows: "1 A Open,Low", before: "A=Open,Low", after: "A=Open", traits: Traits{keepsFirstRow: known(false), NoDeletion: errAnswer},
			events: []event{expired}, result: "A failed: cannot put back",
		},
		"by a repair that may replace it": {
			rows: "1 A Open", owed: "1 A Low", events: []event{expired}, result: "A failed: cannot put back; owes A=Low",
		},
		"a post that takes nothing is still sent": {
			rows: "1 A Open", before: "A=Open", after: "A=Open,Low", traits: trusted(), events: []event{expired}, next: "add: A=Low",
		},
		"once a swap was refused, its series is not swapped again": {
			rows: "1 A Open,Low", before: "A=Open,Low", after: "A=Open", traits: trusted(),
			events: []event{accepted("add: A=Open", "1 A Open,Low|1 A Open"), answered(Refused, "swap: 1", "1 A Open,Low|1 A Open")},
			result: "wrote; left A 1=Open; because: the server's answer; doubled A 1=Open,Low",
		},
	})
}

func TestColumnsAtRisk(t *testing.T) {
	for name, c := range map[string]struct {
		before, after, want string
		traits              Traits
	}{
		"a new series":                            {after: "B=Open"},
		"a second row on an unknown server":       {before: "A=Open", after: "A=Open,High", want: "Open,Low"},
		"a second row where first rows stay":      {before: "A=Open", after: "A=Open,High", traits: Traits{keepsFirstRow: seenOn("Z", true)}},
		"a copy of all that is staying":           {before: "A=Open,Low", after: "A=Open"},
		"a copy that will replace the first row":  {before: "A=Open,Low", after: "A=Open", traits: replacing(), want: "Open"},
		"the removal of all that the series has":  {before: "A=Open,Low"},
		"an addition that will replace the first": {before: "A=Open", after: "A=Open,High", traits: replacing(), want: "Open,Low"},
	} {
		step := Start([]Goal{goal(c.before, c.after)}, list("1 A Open,Low"), c.traits).Next()
		if got := step.Requests[0][0].AtRisk.String(); got != c.want {
			t.Errorf("%s: %q are at risk, want %q", name, got, c.want)
		}
	}
}

func TestUntouchableRowsAreLeft(t *testing.T) {
	const rows = "1 A Open,Low|1 B Open"
	tell(t, map[string]story{
		"no column is added":        {rows: rows, before: "A=Open", after: "A=Open,High", traits: trusted(), result: "A failed: untouchable"},
		"no column is taken":        {rows: rows, before: "A=Open,Low", after: "A=Open", traits: trusted(), result: "ok; untouchable 1"},
		"their fields are repaired": {rows: rows, owed: "1 A Open book", traits: trusted(), next: "repair: A=Open*"},
	})
}

func TestFieldsAreNotLost(t *testing.T) {
	dropping := func(traits Traits) Traits {
		traits.keepsFields = seenOn("Z", false)
		return traits
	}
	widen := func(rows string, traits Traits, next, result string) story {
		return story{rows: rows, before: "A=Open", after: "A=Open,High", traits: traits, next: next, result: result}
	}
	narrow := func(rows string, traits Traits, next, result string, events ...event) story {
		return story{rows: rows, before: "A=Open,Low", after: "A=Open", traits: traits, events: events, next: next, result: result}
	}
	const twoRows = "1 A Open,Low book|2 A Open"
	tell(t, map[string]story{
		"no post may replace them where the server drops fields": widen("1 A Open book", dropping(Traits{}), "", "A failed: fields kept"),
		"a series without fields has none to lose":               widen("1 A Open", dropping(Traits{}), "add: A=High", ""),
		"a post beside them takes none":                          widen("1 A Open book", dropping(trusted()), "add: A=High*", ""),
		"one row cannot replace two with different fields":       widen("1 A Open north|2 A Low south", replacing(), "", "A failed: fields kept"),
		"it can replace one with fields and one without":         widen("1 A Open book|2 A Low", replacing(), "add: A=High,Low,Open*", ""),
		"different fields are no obstacle on other servers":      widen("1 A Open north|2 A Low south", Traits{}, "add: A=High*", ""),
		"nor may a copy replace them":                            narrow("1 A Open|2 A Low,Close book", dropping(replacing()), "", "A failed: fields kept"),

		"a copy that comes without them is deleted, and the old row kept": narrow("1 A Open,Low book", trusted(), "", "wrote; A failed: fields kept",
			accepted("add: A=Open*", "1 A Open,Low book|2 A Open"), accepted("trim: 2", "1 A Open,Low book")),
		"a copy that comes with them lets the old row go": narrow("1 A Open,Low book", Traits{}, "trim: 1", "",
			accepted("add: A=Open*", "1 A Open,Low book|2 A Open book"), believes("unknown", fieldsTrait)),
		"a row that replaces with them shows that they come back": narrow("1 A Open,Low book", Traits{keepsFirstRow: known(false)}, "", "ok; wrote",
			accepted("add: A=Open*", "2 A Open book"), believes("suspected true", fieldsTrait)),
		"a row that replaces without them has lost them": narrow("1 A Open,Low book", replacing(), "", "wrote; A failed: fields lost; owes A=Open*",
			accepted("add: A=Open*", "2 A Open"), believes("unknown", fieldsTrait)),
		"no swap where the server drops fields": narrow("1 A Open,Low book", dropping(trusted()), "", "wrote; A failed: fields kept",
			accepted("add: A=Open*", "1 A Open,Low book")),
		"no swap whose repair would be merged into a row without them": narrow(twoRows, trusted(), "", "wrote; A failed: fields kept; doubled A 2=",
			accepted("add: A=Open*", twoRows)),

		"that is no obstacle where rows only share an identity": narrow("1 A Open,Low book|1 A Open book|2 A Open", trusted(), "swap: 1", ""),
		"nor to a post": {
			rows: twoRows + "|3 A High", before: "A=Open,Low,High", after: "A=Open,High",
			events: []event{accepted("add: A=Open*", twoRows+"|3 A High"), edited(twoRows)}, next: "add: A=High*",
		},
		"a repair that comes without them does not end the change": {
			rows: "1 A Open|2 A Low", before: "A=Open,Low", after: "A=Open", owed: "1 A Open book", traits: trusted(),
			events: []event{accepted("repair: A=Open*", "1 A Open|2 A Low|3 A Open")}, next: "trim: 2 3",
		},
		"owed columns are repaired even at the cost of fields": {
			rows: "1 A Open book", owed: "1 A Low", traits: dropping(replacing()), next: "repair: A=Low,Open*",
		},
		"a new column that comes without them does not end the change": {
			rows: "1 A Open book|2 A Low", before: "A=Open,Low", after: "A=Open,High", traits: Traits{},
			events: []event{accepted("add: A=High*", "1 A Open book|2 A Low|3 A High"), believes("suspected false", fieldsTrait)},
			next:   "trim: 2",
		},
		"a row without fields shows nothing of them": {
			after: "A=Open", events: []event{accepted("add: A=Open", "1 A Open"), believes("unknown", fieldsTrait)},
		},
		"owed fields that leave no trace are not posted again": {
			rows: "1 A Open", owed: "1 A Open book", events: []event{accepted("repair: A=Open*", "1 A Open")},
			result: "wrote; A failed: fields lost; owes A=Open*",
		},
		"a column that comes back without them is not posted again": {
			owed: "1 A Open book", events: []event{accepted("repair: A=Open*", "1 A Open")},
			result: "wrote; A failed: fields lost; owes A=Open*",
		},
		"its other columns still are": {
			owed: "1 A Open north|2 A Low south", events: []event{accepted("repair: A=Open*", "1 A Open")}, next: "repair: A=Low*",
		},
		"each set of fields gets its row": {
			owed: "1 A Open north|2 A Open south", events: []event{accepted("repair: A=Open*", "1 A Open north")}, next: "repair: A=Open*",
		},
		"but not where each row replaces the last": {
			owed: "1 A Open north|2 A Open south", traits: replacing(), events: []event{accepted("repair: A=Open*", "1 A Open north")},
			result: "wrote; A failed: fields lost; owes A=Open*",
		},
	})
}
