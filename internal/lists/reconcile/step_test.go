package reconcile

import "testing"

func TestWhenAStepShows(t *testing.T) {
	accepted := Outcome{Accepted: 1}
	failed := func(verdict Verdict) Outcome { return Outcome{Verdict: verdict, Err: errAnswer} }
	add, remove := goal("", "A=Open,Low"), goal("A=Open", "")
	narrow, repair := goal("A=Open,Low", "A=Open"), Goal{Journal: Journal{Owed: list("1 A Open book").Records()}}
	for name, c := range map[string]struct {
		goal       Goal
		rows, read string
		outcome    Outcome
		want       bool
	}{
		"a new row":                                {add, "", "1 A Open,Low", accepted, true},
		"a new row that lacks a column":            {add, "", "1 A Open", accepted, false},
		"a copy beside the old row":                {narrow, "1 A Open,Low", "1 A Open,Low|2 A Open", accepted, true},
		"a copy in place of the old row":           {narrow, "1 A Open,Low", "2 A Open", accepted, true},
		"no copy yet":                              {narrow, "1 A Open,Low", "1 A Open,Low", accepted, false},
		"no copy, and a colleague's removal":       {narrow, "1 A Open,Low|2 A High", "1 A Open,Low", accepted, false},
		"fields that join the row":                 {repair, "1 A Open", "1 A Open book", accepted, true},
		"a row that came without its fields":       {repair, "1 A Open", "1 A Open|2 A Open", accepted, true},
		"no fields yet":                            {repair, "1 A Open", "1 A Open", accepted, false},
		"a deleted row":                            {remove, "1 A Open", "", accepted, true},
		"a deleted row under another identity":     {remove, "1 A Open", "2 A Open", accepted, false},
		"an unclear request is waited for":         {add, "", "", failed(Unclear), false},
		"until it shows":                           {add, "", "1 A Open,Low", failed(Unclear), true},
		"a refused one is not":                     {add, "", "", failed(Refused), true},
		"nor a refused deletion":                   {remove, "1 A Open", "1 A Open", failed(Refused), true},
		"a row that was not found is still served": {remove, "1 A Open", "1 A Open", failed(NotFound), false},
		"it has another identity":                  {remove, "1 A Open", "2 A Open", failed(NotFound), true},
	} {
		step := Start([]Goal{c.goal}, list(c.rows), Traits{}).Next()
		if got := step.Shown(c.outcome, list(c.read)); got != c.want {
			t.Errorf("%s: shown is %t", name, got)
		}
	}
}

func TestOnlyAStepOnSeriesWithRowsCanTakeAnything(t *testing.T) {
	for _, c := range []struct {
		goal Goal
		want bool
	}{
		{goal("", "B=Open"), false}, {goal("A=Open", "A=Open,Low B=Open"), true}, {goal("A=Open", ""), true},
	} {
		if step := Start([]Goal{c.goal}, list("1 A Open"), Traits{}).Next(); step.CanTake() != c.want {
			t.Errorf("%q can take: %t", describe(step), !c.want)
		}
	}
}

func TestOutcomesThatMayHaveWritten(t *testing.T) {
	for outcome, want := range map[Outcome]bool{
		{Accepted: 1, Verdict: Refused}: true, {Verdict: Unclear}: true, {Verdict: Crashed}: true,
		{Verdict: NotSent}: false, {Verdict: Refused}: false, {Verdict: NotFound}: false,
	} {
		if outcome.MayHaveWritten() != want {
			t.Errorf("%+v may have written: %t", outcome, !want)
		}
	}
}
