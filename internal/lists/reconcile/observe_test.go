package reconcile

import (
	"errors"
	"fmt"
	"testing"
)

func TestWhoseLossItIsAfterADeletion(t *testing.T) {
	before := list("1 A Open", "2 B Open", "3 C Open book", "4 Power/D Open")
	for name, c := range map[string]struct {
		after *Snapshot
		want  string
	}{
		"the target alone went":              {list("2 B Open", "3 C Open book", "4 Power/D Open"), "done:"},
		"a colleague removed a row":          {list("3 C Open book", "4 Power/D Open"), "done:"},
		"a colleague emptied a feed":         {list("2 B Open", "3 C Open book"), "done:"},
		"the list was emptied":               {list(), "repair: B=Open C=Open* D=Open"},
		"the target's feed was emptied":      {list("4 Power/D Open"), "repair: B=Open C=Open*"},
		"another row went in its place":      {list("1 A Open", "3 C Open book", "4 Power/D Open"), "repair: B=Open"},
		"the rows have other identities":     {list("7 B Open", "8 C Open book", "9 Power/D Open"), "done:"},
		"the target stayed, with new fields": {list("1 A Open book", "3 C Open book", "4 Power/D Open"), "repair: B=Open"},
	} {
		t.Run(name, func(t *testing.T) {
			r := Start([]Goal{goal("A=Open", "")}, before, trusted())
			take(t, r, "remove: 1", c.after)
			wantNext(t, r, c.want)
			if ours, result := c.want != "done:", r.Results()[0]; result.OK() == ours || errors.Is(r.Traits().NoDeletion, ErrTookMore) != ours {
				t.Errorf("the result is %+v, and deletions end with %v", result, r.Traits().NoDeletion)
			}
		})
	}
}

func TestDeletionsGoTogetherOnlyOnceIdentitiesHaveStayedTwice(t *testing.T) {
	start := func() *Run {
		return Start([]Goal{goal("A=Open B=Open C=Open D=Open", "")}, list("1 A Open", "2 B Open", "3 C Open", "4 D Open", "5 E Open"), Traits{})
	}
	r := start()
	take(t, r, "remove: 1", list("2 B Open", "3 C Open", "4 D Open", "5 E Open"))
	take(t, r, "remove: 2", list("3 C Open", "4 D Open", "5 E Open"))
	wantNext(t, r, "remove: 3 4")

	r = start()
	take(t, r, "remove: 1", list("1 B Open", "2 C Open", "3 D Open", "4 E Open"))
	take(t, r, "remove: 1", list("1 C Open", "2 D Open", "3 E Open"))
	wantNext(t, r, "remove: 1")
}

func TestTraitIsConfirmedByASecondSeriesAndTakenBackByAContradiction(t *testing.T) {
	a, b := named("A").Key(), named("B").Key()
	var got trait
	for _, c := range []struct {
		after                string
		learn                func()
		suspected, confirmed bool
	}{
		{"one series", func() { got.learn(true, a) }, true, false},
		{"the same series again", func() { got.learn(true, a) }, true, false},
		{"another series", func() { got.learn(true, b) }, true, true},
		{"a contradiction on two series", func() { got.learn(false, a, b) }, false, false},
	} {
		if c.learn(); got.seemsTrue() != c.suspected || got.confirmedTrue() != c.confirmed || got.seemsFalse() {
			t.Errorf("after %s the trait is %+v", c.after, got)
		}
	}
}

func TestRowThatStayedOutweighsOneThatWent(t *testing.T) {
	r := Start([]Goal{goal("A=Open B=Open", "A=Open,Low B=Open,Low")}, list("1 A Open", "2 B Open"), Traits{})
	take(t, r, "add: A=Low B=Low", list("2 B Open", "3 A Low", "4 B Low"))
	wantNext(t, r, "repair: A=Open")
}

func TestRefusalOfOneRowDoesNotStopTheOthers(t *testing.T) {
	rows, locked := list("1 A Open", "2 B Open", "3 C Open"), errors.New("locked")
	r := Start([]Goal{goal("A=Open B=Open", "")}, rows, trusted())
	r.Observe(r.Next(), Outcome{Verdict: Refused, Err: locked}, rows)
	take(t, r, "remove: 2", list("1 A Open", "3 C Open"))
	if result := r.Results()[0]; len(result.Leftovers) != 1 || !errors.Is(result.RemoveErr, locked) {
		t.Errorf("the result is %+v", result)
	}
}

func TestDeletionWithoutEffectEndsAlthoughIdentitiesChange(t *testing.T) {
	r := Start([]Goal{goal("A=Open", "")}, list("1 A Open"), Traits{})
	take(t, r, "remove: 1", list("2 A Open"))
	wantNext(t, r, "done:")
	if result := r.Results()[0]; !errors.Is(result.RemoveErr, ErrNoEffect) {
		t.Errorf("the result is %+v", result)
	}
}

func TestWantedRowThatGoesDuringTheRunIsPostedAgain(t *testing.T) {
	r := Start([]Goal{goal("A=Open", "A=Open B=Open")}, list("1 A Open", "2 C Open"), Traits{})
	take(t, r, "add: B=Open", list("3 B Open"))
	wantNext(t, r, "add: A=Open")
}

func TestNoGoalSucceedsAfterAFailedRead(t *testing.T) {
	r, gone := Start([]Goal{goal("", "A=Open"), goal("B=Open", "")}, list("1 B Open"), Traits{}), errors.New("the list is gone")
	take(t, r, "add: A=Open", list("1 B Open", "2 A Open"))
	r.Halt(gone)
	wantNext(t, r, "done:")
	for _, result := range r.Results() {
		if !errors.Is(result.Err, gone) {
			t.Errorf("the result is %+v", result)
		}
	}
}

func TestFailedRunRecordsOnlyItsOwnWrites(t *testing.T) {
	r := Start([]Goal{goal("A=Open B=Open", "A=Open C=Open")}, list("1 A Open", "2 B Open"), Traits{})
	take(t, r, "add: C=Open", list("1 A Open,High", "2 B Open", "3 C Open", "4 D Open"))
	r.Stop(errors.New("interrupted"))
	if got, want := fmt.Sprint(r.Results()[0].Reached.Sorted()), fmt.Sprint(goal("", "A=Open B=Open C=Open").After.Sorted()); got != want {
		t.Errorf("the run reached %s, want %s", got, want)
	}
}

func TestRowThatWasTakenInPartMayHaveReplacedAnother(t *testing.T) {
	r := Start([]Goal{{Journal: Journal{Owed: list("1 A Open,Retired").Records()}}}, list("2 A Close"), Traits{})
	take(t, r, "repair: A=Open,Retired", list("3 A Open"))
	if owed := r.Results()[0].Journal.Owed; len(owed) != 1 || !owed[0].Cells.Columns().Has("Close") {
		t.Errorf("the journal owes %v", owed)
	}
}

func TestUnchangedSeriesThatOthersDoubleIsNamedAndNotWritten(t *testing.T) {
	r := Start([]Goal{goal("A=Open", "A=Open B=Open")}, list("1 A Open"), trusted())
	r.See(list())
	r.See(list("2 A Open", "3 A Open", "4 B Open"))
	wantNext(t, r, "done:")
	if result := r.Results()[0]; !result.OK() || len(result.Duplicates) != 1 {
		t.Errorf("the result is %+v", result)
	}
}

func TestFieldsThatAPostStripsFromOtherPeoplesColumnsAreJournalled(t *testing.T) {
	r := Start([]Goal{{Journal: Journal{Owed: list("1 A Open book").Records()}}}, list("2 A Open", "3 A Low book"), replacing())
	take(t, r, "repair: A=Low,Open*", list("4 A Open,Low"))
	if owed := r.Results()[0].Journal.Owed; len(owed) != 1 || !owed[0].Cells.Columns().Has("Low") {
		t.Errorf("the journal owes %v", owed)
	}
}

func TestColumnThatWentBeforeTheRunStaysDriftInAChangedSeries(t *testing.T) {
	r := Start([]Goal{goal("A=Open,High B=Open", "A=Open,High,Low")}, list("1 A Open", "2 B Open"), trusted())
	take(t, r, "add: A=Low", list("1 A Open", "2 B Open", "3 A Low"))
	r.Stop(errors.New("interrupted"))
	if got, want := fmt.Sprint(r.Results()[0].Reached.Sorted()), fmt.Sprint(goal("", "A=Open,High,Low B=Open").After.Sorted()); got != want {
		t.Errorf("the run reached %s, want %s", got, want)
	}
}

func TestWriteThatLandsAfterItsReadBackIsOurs(t *testing.T) {
	unclear := Outcome{Verdict: Unclear, Err: errors.New("bad gateway")}
	g := goal("", "A=Open")
	g.Exclusive = true
	r := Start([]Goal{g}, list(), trusted())
	r.Observe(r.Next(), unclear, list())
	r.See(list("1 A Open"))
	if result := r.Results()[0]; !result.OK() || !result.Wrote {
		t.Errorf("the result is %+v", result)
	}

	rows := list("1 A Open,High", "1 A Low", "2 B Open")
	r = Start([]Goal{goal("A=Open,Low", "A=Open")}, rows, trusted())
	r.Observe(r.Next(), unclear, rows)
	r.See(list("2 B Open"))
	wantNext(t, r, "repair: A=High,Open")
}
