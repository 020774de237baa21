package reconcile

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestAcceptedPostThatDoesNotShow(t *testing.T) {
	tell(t, map[string]story{
		"is an error": {after: "A=Open", events: []event{accepted("add: A=Open", "")}, result: "wrote; A failed: dropped", reached: "nothing"},
		"is not sent again to a series that has rows": {
			rows: "1 A Open", before: "A=Open", after: "A=Open,Low", events: []event{accepted("add: A=Low", "1 A Open")}, result: "wrote; A failed: dropped",
		},
		"is an error if the rest of its request shows": {
			after: "A=Open B=Open", events: []event{accepted("add: A=Open B=Open", "1 B Open")}, result: "wrote; A failed: dropped", reached: "B=Open",
		},
		"gets one more try if another write may have collided with it": {
			after:  "A=Open",
			events: []event{accepted("add: A=Open", "1 X Open"), accepted("add: A=Open", "1 X Open|2 Y Open")}, result: "wrote; A failed: dropped",
		},
		"a colleague's change of a column is such a write": {
			rows: "1 X Open", after: "A=Open", events: []event{accepted("add: A=Open", "1 X Low")}, next: "add: A=Open",
		},
		"so is one more column": {
			rows: "1 X Open", after: "A=Open", events: []event{accepted("add: A=Open", "1 X Open,Low")}, next: "add: A=Open",
		},
		"and so is a row with ambiguous keys": {after: "A=Open", events: []event{accepted("add: A=Open", "1 x,y Open")}, next: "add: A=Open"},
		"does not bring back a colleague's column that went meanwhile": {
			rows: "1 A Open,Close", before: "A=Open", after: "A=Open,Low", events: []event{accepted("add: A=Low", "")}, next: "repair: A=Open",
		},
		"nor fields that a colleague took from another column": {
			rows: "1 A Close book", after: "A=Low", events: []event{answered(Unclear, "add: A=Low*", "1 A Close")}, next: "add: A=Low",
		},
		"owes the fields that its own column has lost": {
			rows: "1 A Close,Low book", before: "A=Low", events: []event{answered(Unclear, "add: A=Close*", "1 A Close,Low")}, next: "repair: A=Close*",
		},
		"does not take an old column for a part of it that landed": {
			rows: "1 A Open,Low|2 A Close", before: "A=Open,Low", after: "A=Open", events: []event{answered(Unclear, "add: A=Open", "1 A Open,Low")},
			next: "add: A=Open",
		},
	})
}

func TestWhatAShownPostIsBlamedFor(t *testing.T) {
	tell(t, map[string]story{
		"the rest of its series, on a server that may replace": {
			rows: "1 A Open,Close", before: "A=Open", after: "A=Open,Low", events: []event{accepted("add: A=Low", "2 A Low")}, next: "repair: A=Close,Low,Open",
		},
		"not that, where first rows are known to stay": {
			rows: "1 A Open|2 A Close", before: "A=Open", after: "A=Open,Low", traits: trusted(),
			events: []event{accepted("add: A=Low", "1 A Open|3 A Low")}, result: "ok; wrote",
		},
		"fields that went from a column that stayed, on any server": {
			rows: "1 A Open book", before: "A=Open", after: "A=Open,Low", traits: trusted(),
			events: []event{accepted("add: A=Low*", "1 A Open,Low")}, next: "repair: A=Open*",
		},
		"never a going column": {
			rows: "1 A Open,Low", before: "A=Open,Low", after: "A=Open", events: []event{accepted("add: A=Open", "2 A Open")}, result: "ok; wrote",
		},
		"nor its fields": {
			rows: "1 A Open|2 A Low book", before: "A=Open,Low", after: "A=Open,High", traits: trusted(),
			events: []event{accepted("add: A=High*", "1 A Open|2 A Low|3 A High book")}, next: "trim: 2",
		},
	})
}

func TestCopyThatIsMergedIsFollowedByASwap(t *testing.T) {
	tell(t, map[string]story{
		"alone": {
			rows: "1 A Open,Low,High", before: "A=Open,Low", after: "A=Open",
			events: []event{accepted("add: A=High,Open", "1 A Open,Low,High"), accepted("swap: 1", ""), accepted("repair: A=High,Open", "2 A Open,High")},
			result: "ok; wrote",
		},
		"with a new column": {
			rows: "1 A Open,Low", before: "A=Open,Low", after: "A=Open,High", events: []event{accepted("add: A=High,Open", "1 A Open,Low,High")}, next: "swap: 1",
		},
		"but not one that got a row, which a colleague then removed": {
			rows: "1 A Open,Low", before: "A=Open,Low", after: "A=Open",
			events: []event{accepted("add: A=Open", "1 A Open,Low|2 A Open"), edited("1 A Open,Low")}, next: "add: A=Open",
		},
		"nor one that replaced the row, which a colleague then widened": {
			rows: "1 A Open,Low", before: "A=Open,Low", after: "A=Open",
			events: []event{accepted("add: A=Open", "2 A Open"), edited("3 A Open,Low")}, next: "add: A=Open",
		},
		"nor a post that copied nothing": {
			rows: "1 A Open|2 A Low", before: "A=Open,Low", after: "A=Open,High", traits: trusted(),
			events: []event{accepted("add: A=High", "1 A Open,High|2 A Low"), edited("1 A Open,High,Low")}, next: "add: A=High,Open",
		},
	})
}

// serve plays a server that answers each request with a bad row by the verdict.
func serve(r *Run, verdict Verdict, bad string) (requests int) {
	var rows []string
	for step := r.Next(); step.Phase != Done; step = r.Next() {
		var outcome Outcome
		for _, request := range step.Requests {
			if requests++; slices.ContainsFunc(request, func(a Action) bool { return strings.Contains(bad, a.Series.Text) }) {
				outcome.Verdict, outcome.Err = verdict, errAnswer
				break
			}
			outcome.Accepted++
			for _, a := range request {
				rows = append(rows, a.Series.Text+" "+a.Series.Text+" Open")
			}
		}
		r.Observe(step, outcome, list(rows...))
	}
	return requests
}

func TestRejectedBatchIsHalvedUntilItsBadRowsStandAlone(t *testing.T) {
	for name, c := range map[string]struct {
		keys, bad string
		verdict   Verdict
		requests  int
		want      string
	}{
		"one of eight":                   {"ABCDEFGH", "C", Refused, 7, "wrote; C failed: rejected"},
		"the first two":                  {"ABCD", "AB", Refused, 5, "wrote; A failed: rejected; B failed: rejected"},
		"ten are searched for":           {"ABCDEFGHIJKL", "ABCDEFGHIJK", Refused, 21, each("@ failed: rejected;", "ABCDEFGHIJ") + " 2 not tried"},
		"one row crashes the server":     {"AB", "A", Crashed, 3, "wrote; A failed: rejected"},
		"two do, after it has taken one": {"ABC", "BC", Crashed, 5, "wrote; B failed: rejected; C failed: rejected"},
		"two do, and it has taken none":  {"ABCD", "ABCD", Crashed, 4, "ended: the server's answer; A failed: rejected"},
	} {
		r := Start([]Goal{goal("", each("@=Open", c.keys))}, list(), Traits{})
		if requests, got := serve(r, c.verdict, c.bad), summary(r.Results()[0]); got != c.want || requests != c.requests {
			t.Errorf("%s: %q after %d requests, want %q after %d", name, got, requests, c.want, c.requests)
		}
	}
}

func TestHalvesOfARejectedBatchTakeInNoOtherRows(t *testing.T) {
	var rows []string
	for i := range 1001 {
		rows = append(rows, fmt.Sprintf("K%d=Open", i))
	}
	r := Start([]Goal{goal("", strings.Join(rows, " "))}, list(), Traits{})
	r.Observe(r.Next(), Outcome{Verdict: Refused, Err: errAnswer}, list())
	var sizes []int
	for _, request := range r.Next().Requests {
		sizes = append(sizes, len(request))
	}
	if !slices.Equal(sizes, []int{500, 500, 1}) {
		t.Errorf("the requests have %v rows", sizes)
	}
}

func TestRepairsGoOnWhileRowsCrashTheServer(t *testing.T) {
	r := Start([]Goal{{Journal: Journal{Owed: list(each("# @ Open|", "ABCD")).Records()}}}, list(), Traits{})
	serve(r, Crashed, "AB")
	if got, want := summary(r.Results()[0]), "wrote; ended: the server's answer; A failed: rejected; B failed: rejected; owes A=Open; owes B=Open"; got != want {
		t.Errorf("the result is %q, want %q", got, want)
	}
}

func TestTooManyBadRowsEndCopiesButNotDeletions(t *testing.T) {
	const bad = "ABCDEFGHIJ"
	r := Start([]Goal{goal("X=Open,Low Y=Open,Low", each("@=Open", bad+"XY"))}, list("1 X Open,Low|2 Y Open|3 Y Low"), trusted())
	for step := r.Next(); step.Phase == Add; step = r.Next() {
		r.Observe(step, Outcome{Verdict: Refused, Err: errAnswer}, list("1 X Open,Low|2 Y Open|3 Y Low"))
	}
	answered(Refused, "trim: 3", "1 X Open,Low|2 Y Open|3 Y Low")(t, r)
	wantNext(t, r, "done:")
	if result := r.Results()[0]; result.NotTried != 1 || len(result.Leftovers) != 1 {
		t.Errorf("the result is %q", summary(result))
	}
}

func TestFailedRequestComesUpAgainUnlessItLandedOrItsRowsAreAtFault(t *testing.T) {
	for name, c := range map[string]struct {
		verdict       Verdict
		after, result string
		again         bool
	}{
		"not sent":                        {verdict: NotSent, again: true, result: "A failed: unsettled"},
		"unclear":                         {verdict: Unclear, again: true, result: "A failed: unsettled"},
		"unclear, and it landed":          {verdict: Unclear, after: "1 A Open", result: "ok; wrote"},
		"crashed, and it landed":          {verdict: Crashed, after: "1 A Open", result: "ok; wrote"},
		"refused":                         {verdict: Refused, result: "A failed: rejected"},
		"refused, and a colleague has it": {verdict: Refused, after: "1 A Open", result: "ok"},
	} {
		r := Start([]Goal{goal("", "A=Open")}, list(), Traits{})
		again := r.Observe(r.Next(), Outcome{Verdict: c.verdict, Err: errAnswer}, list(c.after))
		if got := summary(r.Results()[0]); again != c.again || got != c.result {
			t.Errorf("%s: again is %t and the result %q, want %t and %q", name, again, got, c.again, c.result)
		}
	}
}

func TestFailedAddition(t *testing.T) {
	tell(t, map[string]story{
		"holds back its goal's removals": {
			rows: "1 A Open", before: "A=Open", after: "B=Open", events: []event{answered(Refused, "add: B=Open", "1 A Open")},
			result: "B failed: rejected; 1 held back", reached: "A=Open",
		},
		"does not hold back a trim": {
			rows: "1 A Open|2 A Low", before: "A=Open,Low", after: "A=Open B=Open",
			events: []event{answered(Refused, "add: B=Open", "1 A Open|2 A Low")}, next: "trim: 2",
		},
		"nor one whose other columns a colleague has removed": {
			rows: "1 A Low", before: "A=Open,Low", after: "A=Open B=Open",
			events: []event{answered(Refused, "add: B=Open", "1 A Low")}, next: "trim: 1",
		},
		"is not blamed for a trim that cannot be made": {
			rows: "1 A Open|2 A Low", before: "A=Open,Low", after: "A=Open B=Open", traits: Traits{NoDeletion: errAnswer},
			events: []event{answered(Refused, "add: B=Open", "1 A Open|2 A Low")}, result: "B failed: rejected; left A 2=; because: the server's answer",
		},
		"leaves the going columns of its own series": {
			rows: "1 A Open|2 A Low", before: "A=Open,Low", after: "A=Open,High", traits: trusted(),
			events: []event{answered(Refused, "add: A=High", "1 A Open|2 A Low")}, result: "A failed: rejected",
		},
		"leaves the rows that others doubled": {
			rows: "1 A Open|2 A Open", before: "A=Open", after: "A=Open,High", traits: trusted(),
			events: []event{answered(Refused, "add: A=High", "1 A Open|2 A Open")},
		},
		"has its copy undone": {
			rows: "1 A Open,Low", before: "A=Open,Low", after: "A=Open,High", traits: trusted(),
			events: []event{
				accepted("add: A=High,Open", "1 A Open,Low|2 A Open"), accepted("add: A=High", "1 A Open,Low|2 A Open"),
				accepted("trim: 2", "1 A Open,Low"),
			},
			result: "wrote; A failed: dropped",
		},
		"does not keep its series from being repaired": {
			rows: "1 A Open|2 B Open|3 B Low", before: "A=Open B=Open,Low", after: "A=Open,High B=Open", traits: trusted(),
			events: []event{
				answered(Refused, "add: A=High", "1 A Open|2 B Open|3 B Low"), accepted("trim: 3", ""),
				accepted("repair: A=Open B=Open", "4 A Open|5 B Open"),
			},
			result: "wrote; ended: took more; lost A; lost B",
		},
		"is not taken for ours if a colleague makes the row later": {
			after: "A=Open", exclusive: true, events: []event{answered(NotSent, "add: A=Open", ""), edited("1 A Open")}, result: "A failed: exists",
		},
	})
}

// A column that has left its feed is left out of a repair, so the row never shows whole.
func TestRowThatLandsInPart(t *testing.T) {
	tell(t, map[string]story{
		"shows that the server replaces, so that repairs do not undo each other": {
			rows: "1 A Open", owed: "1 A High,Retired",
			events: []event{accepted("repair: A=High,Retired", "2 A High"), accepted("repair: A=High,Open,Retired", "3 A High,Open")},
			result: "wrote; A failed: dropped; owes A=Retired",
		},
		"does not keep a column from coming back with its other fields": {
			owed:   "1 A Low,Retired north|2 A Low south|3 B Open",
			events: []event{accepted("repair: A=Low,Retired* B=Open", "1 A Low north|3 B Open")}, next: "repair: A=Low*",
		},
		"shows that the server does not replace": {
			rows: "1 A Open", owed: "1 A High,Retired",
			events: []event{accepted("repair: A=High,Retired", "1 A Open|2 A High"), believes("suspected true", firstRowTrait)},
			next:   "repair: A=Retired",
		},
		"is blamed for the rest of its series, even if it brought only fields": {
			rows: "1 A Open,Close", owed: "1 A Open,Retired book",
			events: []event{accepted("repair: A=Open,Retired*", "2 A Open book")}, next: "repair: A=Close,Open,Retired*",
		},
	})
}
