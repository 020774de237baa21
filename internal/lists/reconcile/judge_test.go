package reconcile

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/series"
)

func TestWriteThatIsNotReadBackIsJournalledAtItsWorst(t *testing.T) {
	const ended = "wrote; unverified; ended: outage"
	tell(t, map[string]story{
		"a new series takes nothing": {after: "A=Open", events: []event{notRead("add: A=Open")}, result: ended, reached: "nothing"},
		"a second row may have replaced the first": {
			rows: "1 A Open,Close", before: "A=Open", after: "A=Open,Low", events: []event{notRead("add: A=Low")},
			result: ended + "; owes A=Close,Open", reached: "A=Open",
		},
		"where first rows stay, it may only have doubled a column": {
			rows: "1 A Open", before: "A=Open", after: "A=Open,Low", traits: trusted(), events: []event{notRead("add: A=Low")}, result: ended + "; owes A=",
		},
		"a copy can have taken only fields": {
			rows: "1 A Open,Low book", before: "A=Open,Low", after: "A=Open", events: []event{notRead("add: A=Open*")}, result: ended + "; owes A=Open*",
		},
		"and nothing, if there are none": {
			rows: "1 A Open,Low", before: "A=Open,Low", after: "A=Open", events: []event{notRead("add: A=Open")}, result: ended + "; owes A=",
		},
		"a repair leaves its series half rewritten": {
			rows: "1 A Open", before: "A=Open", after: "A=Open", owed: "1 A Open book", traits: trusted(),
			events: []event{notRead("repair: A=Open*"), edited("1 A Open book")}, result: ended + "; owes A=",
		},
		"someone else's series is not ours to tidy": {
			rows: "1 A Open", owed: "1 A Open book", traits: trusted(),
			events: []event{notRead("repair: A=Open*"), edited("1 A Open book")}, result: ended,
		},
		"a swap has taken its stranded cells, and maybe more": {
			rows: "1 A Open|1 A Low", before: "A=Open,Low", after: "A=Open", events: []event{notRead("swap: 1")},
			result: ended + "; owes A=Open; unread deletions",
		},
		"a deletion that was refused has taken nothing": {
			rows: "1 A Open", before: "A=Open",
			events: []event{func(_ *testing.T, r *Run) {
				r.Observe(r.Next(), Outcome{Verdict: Refused, Err: errAnswer}, nil)
				r.Halt(errOutage)
			}},
			result: "ended: outage",
		},
	})
}

func TestDoubledColumnsAreMendedOrNamed(t *testing.T) {
	const doubled = "1 A Open,Low|2 A Open"
	copied := accepted("add: A=Open", doubled)
	tell(t, map[string]story{
		"a copy that a cancellation leaves is journalled": {
			rows: "1 A Open,Low", before: "A=Open,Low", after: "A=Open", events: []event{copied, cancelled},
			result: "wrote; ended: cancelled; doubled A 2=; owes A=",
		},
		"one that was there before is only named": {
			rows: doubled, before: "A=Open,Low", after: "A=Open", events: []event{cancelled}, result: "ended: cancelled; doubled A 2=",
		},
		"a journalled series stays journalled": {
			rows: doubled, before: "A=Open,Low", after: "A=Open,Low", events: []event{journalled("A"), cancelled},
			result: "ended: cancelled; doubled A 2=; owes A=",
		},
		"and is mended by the next run": {
			rows: doubled, before: "A=Open,Low", after: "A=Open,Low", events: []event{journalled("A")}, next: "trim: 2",
		},
		"someone else's is not": {rows: doubled, events: []event{journalled("A")}, result: "ok"},
		"but is named if our repair doubled it": {
			rows: "1 A Open", owed: "1 A Open book", events: []event{accepted("repair: A=Open*", "1 A Open|2 A Open book")}, result: "ok; wrote; doubled A 1=",
		},
		"of two rows with a column, the one with fields stays": {rows: "1 A Open,Low|2 A Open book", after: "A=Open", next: "add: A=Low"},
		"and else the wider":                      {rows: "1 A Open|2 A Open,Low", after: "A=Open", next: "trim: 1"},
		"rows that share an identity are swapped": {rows: "1 A Open book|1 A Open book", after: "A=Open", next: "swap: 1"},
		"between different fields a person must choose": {
			rows: "2 A Open north|1 A Open south", after: "A=OPEN", result: "ok; doubled A 1,2=OPEN",
		},
		"untouchable rows may be of different series": {rows: "1 A Open|1 A Open|1 B Open", after: "A=Open", result: "ok"},
	})
}

// journalled starts the run again, from a journal that has a series as half rewritten.
func journalled(key string) event {
	return func(_ *testing.T, r *Run) {
		g := r.goals[0].Goal
		g.Journal = g.Journal.Owing(Record{Series: named(key)})
		*r = *Start([]Goal{g}, r.first, r.traits)
	}
}

func TestResultOfANewSeries(t *testing.T) {
	tell(t, map[string]story{
		"an exclusive one that exists fails":    {rows: "1 A Open", after: "A=Open", exclusive: true, result: "A failed: exists"},
		"and is not written":                    {rows: "1 A Low", after: "A=Open", exclusive: true, result: "A failed: exists"},
		"also while a journal repairs it":       {rows: "1 A Open", after: "A=Open", owed: "1 A Low", exclusive: true, next: "repair: A=Low", result: "A failed: exists; owes A=Low"},
		"one that was in state is not new":      {rows: "1 A Open", before: "A=Open", after: "A=Open,Low", exclusive: true, next: "add: A=Low"},
		"its own row does not count":            {after: "A=Open", exclusive: true, events: []event{accepted("add: A=Open", "1 A Open")}, result: "ok; wrote"},
		"ambiguous rows may be another series'": {rows: "1 X,Y Open", after: "x;y=Open", next: "add: X;Y=Open"},
		"so it is posted, once":                 {rows: "1 X,Y Open", after: "x;y=Open", events: []event{accepted("add: X;Y=Open", "1 X,Y Open,Low|2 X,Y Open")}, next: "trim: 2"},
	})
}

func TestSeriesWithoutColumnsFailsAndRemovesNothing(t *testing.T) {
	g := goal("A=Open", "")
	g.After[named("A").Key()] = series.Entry{Series: named("A")}
	g.Journal.Owed = []Record{{Series: named("A")}}
	for _, rows := range []string{"1 A Open", "1 A Open|2 A Open", ""} {
		r := Start([]Goal{g}, list(rows), trusted())
		wantNext(t, r, "done:")
		if got := summary(r.Results()[0]); !strings.HasPrefix(got, "A failed: no columns") {
			t.Errorf("the result is %q", got)
		}
	}
}

func TestHowARunEnds(t *testing.T) {
	tell(t, map[string]story{
		"a cancellation fails what is not done": {after: "A=Open", events: []event{cancelled}, result: "ended: cancelled"},
		"and not a goal that is reached":        {after: "A=Open", events: []event{accepted("add: A=Open", "1 A Open"), cancelled}, result: "ok; wrote", reached: "nothing"},
		"a stop without a cause is none":        {after: "A=Open", events: []event{func(_ *testing.T, r *Run) { r.Stop(nil) }}, next: "add: A=Open"},
		"no repair follows a failed read": {
			owed: "1 A Open", events: []event{func(_ *testing.T, r *Run) { r.Halt(errOutage) }, cancelled}, result: "ended: outage; owes A=Open",
		},
		"a series with repairs still to try has not failed for good": {
			owed: "1 A Open north|2 A Low south", events: []event{accepted("repair: A=Open*", "1 A Open"), cancelled},
			next: "repair: A=Low*", result: "wrote; ended: cancelled; owes A=Low,Open*",
		},
		"the first cause is the one that is told": {
			after: "A=Open", events: []event{cancelled, func(_ *testing.T, r *Run) { r.Halt(errOutage) }}, result: "ended: cancelled",
		},
		"without deletion, a narrowing is left to a person, whatever else is in its way": {
			rows: "1 A Open,Low book", before: "A=Open,Low", after: "A=open", traits: Traits{keepsFields: seenOn("Z", false), NoDeletion: errAnswer},
			result: "left A 1=open; because: the server's answer",
		},
		"the state does not get a column that was not added, nor lose one that was not removed": {
			rows: "1 A Open|2 A Low", before: "A=Open,Low", after: "A=Open,High", traits: trusted(),
			events: []event{accepted("add: A=High", "1 A Open|2 A Low")}, reached: "A=Open,Low",
		},
		"the state has the configuration's spelling": {
			rows: "1 A Open", before: "A=Open", after: "A=LOW,OPEN B=Open", events: []event{accepted("add: A=LOW B=Open", "1 A Open,Low")}, reached: "A=LOW,OPEN",
		},
		"the state does not get a change that a colleague made for us": {
			rows: "1 A Open", before: "A=Open", after: "B=Open C=Open", events: []event{edited("2 B Open"), cancelled}, reached: "A=Open",
		},
	})
}

func TestJournalDoesNotOweWhatThePlanRemoves(t *testing.T) {
	tell(t, map[string]story{
		"a column":               {before: "A=Open,Low", after: "A=Open", owed: "1 A Open,Low", next: "repair: A=Open"},
		"a series":               {before: "A=Open", owed: "1 A Open", result: "ok"},
		"nor what is back again": {rows: "1 A Open|2 A Open", before: "A=Open", after: "A=Open", owed: "1 A Open", result: "ok; doubled A 2="},
	})
}

func TestOnlyWantedColumnsThatGoDuringTheRunArePostedAgain(t *testing.T) {
	unchanged := func(rows, then, next string) story {
		columns := "A=Open,Low " + each("@=Open", "BCDEFGHIJKLM")
		return story{rows: rows, before: columns, after: columns, traits: trusted(), events: []event{edited(then)}, next: next}
	}
	tell(t, map[string]story{
		"a column that was changed":        unchanged("1 A Open,Low", "1 A Open,High", "add: A=Low"),
		"in the order of their series":     unchanged(each("# @ Open|", "MLKJIHGFEDCB"), "", "add: "+each("@=Open", "BCDEFGHIJKLM")),
		"in the spelling that they had":    unchanged("1 b Open", "", "add: b=Open"),
		"not a colleague's column":         unchanged("1 A Open,Low,High", "1 A Open,Low", ""),
		"nor one that went before the run": unchanged("1 A Open", "1 A Open,High", ""),
	})
}

func TestGoalsThatShareARun(t *testing.T) {
	summaries := func(r *Run) string {
		var all []string
		for _, result := range r.Results() {
			all = append(all, summary(result))
		}
		return strings.Join(all, " / ")
	}
	want := func(t *testing.T, r *Run, want string) {
		t.Helper()
		if got := summaries(r); got != want {
			t.Errorf("the results are %q, want %q", got, want)
		}
	}

	t.Run("one's failed addition does not hold back another's removal", func(t *testing.T) {
		r := Start([]Goal{goal("", "A=Open"), goal("B=Open", "")}, list("1 B Open"), Traits{})
		answered(Refused, "add: A=Open", "1 B Open")(t, r)
		take(t, r, "remove: 1", list())
		want(t, r, "A failed: rejected / ok; wrote")
	})
	t.Run("damage is journalled by the goal that did it", func(t *testing.T) {
		r := Start([]Goal{goal("", "A=Open"), goal("Z=Open", ""), goal("", "")}, list("2 Z Open"), Traits{})
		take(t, r, "add: A=Open", list("1 A Open|2 Z Open"))
		take(t, r, "remove: 2", list())
		answered(Refused, "repair: A=Open", "")(t, r)
		want(t, r, "wrote; A failed: rejected / wrote; ended: took more; lost A; owes A=Open / ok")
	})
	t.Run("a journal's columns are not put back for a goal that removes them", func(t *testing.T) {
		owing := Goal{Journal: Journal{Owed: list("1 A Open,Low").Records()}}
		wantNext(t, Start([]Goal{owing, goal("A=Open,Low", "A=Open")}, list(), Traits{}), "repair: A=Open")
	})
	t.Run("a repair fails for the goal that has the series", func(t *testing.T) {
		r := Start([]Goal{goal("A=Open", "A=Open"), {Journal: Journal{Owed: list("1 A Open").Records()}}}, list(), Traits{})
		serve(r, Refused, "A")
		want(t, r, "A failed: rejected / owes A=Open")
	})
	t.Run("a goal that still owes cells is told why the run stopped", func(t *testing.T) {
		r := Start([]Goal{{Journal: Journal{Owed: list("1 B Open|2 A Open").Records()}}, goal("", "B=Open")}, list(), Traits{})
		r.Stop(errCancel)
		serve(r, Refused, "AB")
		want(t, r, "ended: cancelled; A failed: rejected; owes A=Open; owes B=Open / B failed: rejected")
	})
}

func TestGoalsOverlapIfEitherSideNamesASeriesOfTheOther(t *testing.T) {
	for _, c := range []struct {
		a, b Goal
		want bool
	}{
		{goal("", "A=Open"), goal("a=Low", ""), true},
		{goal("A=Open", ""), goal("", "A=Open"), true},
		{goal("A=Open", "B=Open"), goal("C=Open", "Power/A=Open"), false},
	} {
		if got := c.a.Overlaps(c.b); got != c.want {
			t.Errorf("%v overlaps %v: %t", c.a, c.b, got)
		}
	}
}

func TestResultWithAnythingLeftIsNotOK(t *testing.T) {
	for _, result := range []Result{
		{Err: errCancel}, {Failed: []RowError{{}}}, {NotTried: 1}, {HeldBack: 1}, {Leftovers: []Leftover{{}}},
		{Journal: Journal{Owed: []Record{{}}}}, {Journal: Journal{Unread: &Deletions{}}},
		{Failed: []RowError{{}}, NotTried: 1}, {NotTried: 1, HeldBack: 1}, {HeldBack: 1, Leftovers: []Leftover{{}}},
	} {
		if result.OK() {
			t.Errorf("%+v is OK", result)
		}
	}
}

func TestLeftoverSaysWhatToDo(t *testing.T) {
	got := fmt.Sprint(list("3 B Open,Low,High|2 B Open,Low|1 B Open|4 A Open,Low|5 A Low,High").Doubled(goal("", "A=Open B=Open").After))
	want := `[Gas "A": leave only the columns High, each once (identity 5) Gas "B": delete the row with identity 1, 2]`
	if got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestDoubledSeriesAreNamedInOrder(t *testing.T) {
	const keys = "ABCDEFGHIJKLMNOP"
	var got string
	for _, doubled := range list(each("#a @ Open|#b @ Open|", keys)).Doubled(goal("", each("@=Open", keys)).After) {
		got += doubled.Series.Text
	}
	if got != keys {
		t.Errorf("they are named as %s", got)
	}
}

func TestLostFieldsAreQuotedApartFromThoseThatMayStillComeBack(t *testing.T) {
	g := Goal{Journal: Journal{Owed: list("1 A Low north|2 A Open book").Records()}}
	failed := Start([]Goal{g}, list("3 A Open|4 A Open"), Traits{}).Results()[0].Failed
	if len(failed) != 1 || !strings.HasSuffix(failed[0].Err.Error(), book) {
		t.Errorf("failed: %v", failed)
	}
}
