package reconcile

import (
	"errors"
	"fmt"
	"testing"
)

func TestDamageIsRepairedAndEndsTheRun(t *testing.T) {
	tell(t, map[string]story{
		"the other rows of the target's series": {
			rows: "1 A Open|2 A Low|3 B Open|4 C Open", before: "A=Open,Low C=Open", after: "A=Open",
			events: []event{accepted("trim: 2", "3 B Open|4 C Open"), accepted("repair: A=Open", "3 B Open|4 C Open|5 A Open")},
			result: "wrote; ended: took more; lost A", reached: "A=Open C=Open",
		},
		"a row that went in place of its twin without fields": {
			rows: "1 A Open|2 A Open book|3 A Low", after: "A=Open,Low",
			events: []event{accepted("trim: 1", "1 A Open|2 A Low")}, next: "repair: A=Open*",
		},
		"no copy follows": {
			rows: "1 A Open|2 B Open,Low", before: "A=Open B=Open,Low", after: "B=Open", traits: replacing(),
			events: []event{accepted("remove: 1", ""), accepted("repair: B=Low,Open", "3 B Open,Low")},
			result: "wrote; ended: took more; lost B",
		},
		"a copy that is left does not pass for the target": {
			rows: "1 A Open,Low|2 A Open|3 B Open|4 C Open", before: "A=Open,Low", after: "A=Open",
			events: []event{accepted("trim: 1", "2 A Open|4 C Open")}, result: "ok; wrote",
		},
		"a row with ambiguous keys comes back as the series that owns it": {
			rows: "1 A Open|2 X,Y Open", before: "A=Open x;y=Open", after: "x;y=Open",
			events: []event{accepted("remove: 1", "")}, next: "repair: X;Y=Open",
		},
		"a going column that could not be put back is not journalled": {
			rows: "1 A Open|2 B Open", before: "A=Open B=Open",
			events: []event{accepted("remove: 1", ""), answered(Refused, "repair: B=Open", "")},
			result: "wrote; ended: took more; lost B; B failed: rejected", reached: "nothing",
		},
		"what was not put back leaves the state": {
			rows: "1 A Open|2 B Open|3 C Open", before: "A=Open B=Open", after: "B=Open",
			events: []event{accepted("remove: 1", ""), func(_ *testing.T, r *Run) { r.Halt(errOutage) }},
			result: "wrote; ended: took more; lost B; lost C; owes B=Open; owes C=Open", reached: "nothing",
		},
	})
}

func TestDamageStaysTheReasonForDeletingNoMore(t *testing.T) {
	r := Start([]Goal{goal("A=Open", "")}, list("1 A Open|2 B Open"), Traits{deletes: seenOn("Z", false)})
	take(t, r, "remove: 1", list("1 A Open"))
	if err := r.Traits().NoDeletion; !errors.Is(err, ErrTookMore) {
		t.Errorf("deletions end with %v", err)
	}
}

func TestDeletionThatDoesNotShow(t *testing.T) {
	const two = "1 A Open|2 B Open"
	tell(t, map[string]story{
		"ends all deletions on a list that nobody else has changed": {
			rows: two, before: "A=Open B=Open", events: []event{accepted("remove: 1", two)},
			result: "wrote; left A 1=; left B 2=; because: no effect",
		},
		"is otherwise tried on another series, which confirms it": {
			rows: two + "|3 C Open", before: "A=Open B=Open C=Open",
			events: []event{accepted("remove: 1", two+"|3 C Open|4 X Open"), accepted("remove: 2", two+"|3 C Open|4 X Open|5 Y Open")},
			result: "wrote; left A 1=; left B 2=; left C 3=; because: no effect",
		},
		"is tried twice for one series": {
			rows: "1 A Open", before: "A=Open", events: []event{accepted("remove: 1", two), accepted("remove: 1", two+"|3 C Open")},
			result: "wrote; left A 1=; because: no effect",
		},
		"is tried again where deleting has worked": {
			rows: two, before: "A=Open", traits: trusted(), events: []event{accepted("remove: 1", two)}, next: "remove: 1",
		},
		"says nothing if its answer was unclear": {
			rows: two, before: "A=Open", traits: Traits{deletes: seenOn("Z", false)},
			events: []event{answered(Unclear, "remove: 1", two), answered(Crashed, "remove: 1", two)}, next: "remove: 1",
		},
	})
}

func TestFailedDeletion(t *testing.T) {
	const two = "1 A Open|2 B Open"
	after := func(verdict Verdict, traits Traits, rows, next string) story {
		return story{rows: two, before: "A=Open B=Open", traits: traits, events: []event{answered(verdict, "remove: 1", rows)}, next: next}
	}
	hasWorked := Traits{deletes: seenOn("Z", true)}
	tell(t, map[string]story{
		"a missing route ends all deletions":                    after(NoRoute, hasWorked, two, ""),
		"so does a row that is there and not found":             after(NotFound, Traits{}, two, ""),
		"once deleting has worked, that is about the row alone": after(NotFound, hasWorked, two, "remove: 2"),
		"a row that is not found and gone is no fault":          after(NotFound, Traits{}, "2 B Open", "remove: 2"),
		"a refused row is given up, whatever its identity now":  after(Refused, Traits{}, "0 A Open|2 B Open", "remove: 2"),
		"a request that was not sent comes up again":            after(NotSent, Traits{}, two, "remove: 1"),
		"a refused removal is not counted as held back": {
			rows: two, before: "A=Open B=Open", after: "B=Open",
			events: []event{answered(Refused, "remove: 1", two), edited("1 A Open"), answered(Refused, "add: B=Open", "1 A Open")},
			result: "B failed: rejected; left A 1=; because: the server's answer",
		},
		"a refused stale row has its copy deleted in its place": {
			rows: "1 A Open,Low", before: "A=Open,Low", after: "A=Open",
			events: []event{
				accepted("add: A=Open", "1 A Open,Low|2 A Open"),
				answered(Refused, "trim: 1", "1 A Open,Low|2 A Open"), accepted("trim: 2", "1 A Open,Low"),
			},
			result: "wrote; left A 1=Open; because: the server's answer", reached: "A=Open,Low",
		},
		"the stale row stays even if its copy is wider": {
			rows: "1 A Open,Low", before: "A=Open,Low", after: "A=Open,High,Close", traits: trusted(),
			events: []event{
				accepted("add: A=Close,High,Open", "1 A Open,Low|2 A Open,High,Close"),
				answered(Refused, "trim: 1", "1 A Open,Low|2 A Open,High,Close"),
				answered(Refused, "add: A=Close,High", "1 A Open,Low|2 A Open,High,Close"),
			},
		},
	})
}

func TestManyRefusalsAreTheUsersUnlessADeletionHasWorked(t *testing.T) {
	const keys = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	for want, traits := range map[int]Traits{25: {}, 26: {deletes: seenOn("0", true)}} {
		rows := list(each("# @ Open|", keys))
		r, requests := Start([]Goal{goal(each("@=Open", keys), "")}, rows, traits), 0
		for step := r.Next(); step.Phase != Done; step = r.Next() {
			r.Observe(step, Outcome{Verdict: Refused, Err: errAnswer}, rows)
			requests++
		}
		if requests != want {
			t.Errorf("%d deletions were tried, want %d", requests, want)
		}
	}
}

// A colleague who undoes each write would keep a run going for ever.
func TestRunEndsByItsBudgets(t *testing.T) {
	posted := func(rows, undone string) func(*Run, Step, int) {
		return func(r *Run, step Step, _ int) {
			r.Observe(step, Outcome{Accepted: 1}, list(rows))
			r.See(list(undone))
		}
	}
	for name, c := range map[string]struct {
		goal   Goal
		rows   string
		play   func(r *Run, step Step, n int)
		writes int
	}{
		"an addition": {goal("", "A=Open"), "", posted("1 A Open", ""), 8},
		"a copy":      {goal("A=Open,Low", "A=Open"), "1 A Open,Low", posted("1 A Open,Low|2 A Open", "1 A Open,Low"), 11},
		"a deletion":  {goal("A=Open", ""), "1 A Open", posted("", "1 A Open"), 11},
		"a row whose identity keeps changing": {goal("A=Open", ""), "0 A Open", func(r *Run, step Step, n int) {
			r.Observe(step, Outcome{Verdict: NotFound, Err: errAnswer}, list(fmt.Sprint(n, " A Open")))
		}, 11},
		"a repair that always takes another column": {Goal{Journal: Journal{Owed: list("1 A C1").Records()}}, "1 A C0", func(r *Run, step Step, n int) {
			r.Observe(step, Outcome{Accepted: 1}, list(fmt.Sprintf("1 A C%d", n%2)))
			r.traits = Traits{}
		}, 14},
	} {
		r, writes := Start([]Goal{c.goal}, list(c.rows), Traits{}), 0
		for step := r.Next(); step.Phase != Done && writes < 100; step = r.Next() {
			writes++
			c.play(r, step, writes)
		}
		if failed := r.Results()[0].Failed; writes != c.writes || len(failed) != 1 || !errors.Is(failed[0].Err, ErrUnsettled) {
			t.Errorf("%s: %v after %d writes, want %d", name, failed, writes, c.writes)
		}
	}
}
