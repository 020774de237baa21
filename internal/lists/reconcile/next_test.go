package reconcile

import (
	"errors"
	"fmt"
	"strings"
	"testing"
)

func TestFirstStep(t *testing.T) {
	noDeletion := trusted()
	noDeletion.NoDeletion = ErrNoEffect
	three := []string{"1 A Open", "2 B Open", "3 C Open"}

	for name, c := range map[string]struct {
		rows                []string
		before, after, want string
		traits              Traits
	}{
		"nothing is sent for another spelling":                {rows: three, before: "A=Open", after: "a=OPEN", want: "done:"},
		"new series go out together":                          {after: "A=Open B=Open C=Open", want: "add: A=Open B=Open C=Open"},
		"additions come before removals":                      {rows: three, before: "A=Open", after: "D=Open", want: "add: D=Open"},
		"a series that is there already is not posted":        {rows: three, after: "A=Open", want: "done:"},
		"a wanted row that went before the run is left":       {before: "A=Open", after: "A=Open", want: "done:"},
		"other people's series stay":                          {rows: three, before: "B=Open", traits: trusted(), want: "remove: 2"},
		"an untried deletion goes alone, from the front":      {rows: three, before: "B=Open C=Open", want: "remove: 2"},
		"trusted deletions go together":                       {rows: three, before: "B=Open C=Open", traits: trusted(), want: "remove: 2 3"},
		"nothing is deleted without a route":                  {rows: three, before: "A=Open", traits: noDeletion, want: "done:"},
		"only two series try a second row":                    {rows: three, before: "A=Open B=Open C=Open", after: "A=Open,Low B=Open,Low C=Open,Low", want: "add: A=Low B=Low"},
		"a server that appends gets the new column alone":     {rows: three, before: "A=Open", after: "A=Open,Low", traits: trusted(), want: "add: A=Low"},
		"a server that replaces gets all columns":             {rows: three, before: "A=Open", after: "A=Open,Low", traits: replacing(), want: "add: A=Low,Open"},
		"what stays is posted before its row goes":            {rows: []string{"1 A Open,Low"}, before: "A=Open,Low", after: "A=Open", want: "add: A=Open"},
		"a column that came after the plan stays too":         {rows: []string{"1 A Open,Low,High"}, before: "A=Open,Low", after: "A=Open", want: "add: A=High,Open"},
		"fields go with their columns":                        {rows: []string{"1 A Open,Low book"}, before: "A=Open,Low", after: "A=Open", want: "add: A=Open*"},
		"a column with fields and without keeps them":         {rows: []string{"1 A Open,Low,High", "2 A Open,Low book"}, before: "A=Open,Low,High", after: "A=Open", want: "add: A=Open*"},
		"a row of its own is simply deleted":                  {rows: []string{"1 A Open", "2 A Low"}, before: "A=Open,Low", after: "A=Open", want: "trim: 2"},
		"rows that share an identity are swapped":             {rows: []string{"1 A Open", "1 A Low"}, before: "A=Open,Low", after: "A=Open", want: "swap: 1"},
		"nothing is copied into a shared identity":            {rows: []string{"1 A Open", "1 A Low"}, before: "A=Open,Low", after: "A=Open,High", traits: trusted(), want: "add: A=High"},
		"an identity that another series shares is left":      {rows: []string{"1 A Open", "1 B Open"}, before: "A=Open", traits: trusted(), want: "done:"},
		"without deletion, a new column goes beside old ones": {rows: []string{"1 A Open,Low"}, before: "A=Open,Low", after: "A=Open,High", traits: noDeletion, want: "add beside: A=High"},
	} {
		t.Run(name, func(t *testing.T) {
			wantNext(t, Start([]Goal{goal(c.before, c.after)}, list(c.rows...), c.traits), c.want)
		})
	}
}

func TestStepsAreBounded(t *testing.T) {
	var rows, sharing, wide, narrow []string
	for i := range 1001 {
		rows = append(rows, fmt.Sprintf("%d K%d Open", i, i))
		sharing = append(sharing, rows[i], fmt.Sprintf("%d K%d Low", i, i))
		wide, narrow = append(wide, fmt.Sprintf("K%d=Open,Low", i)), append(narrow, fmt.Sprintf("K%d=Open", i))
	}
	all := strings.Join(narrow, " ")
	for name, c := range map[string]struct {
		run      *Run
		requests int
	}{
		"1,000 rows in a POST":         {Start([]Goal{goal("", all)}, list(), trusted()), 2},
		"200 deletions between reads":  {Start([]Goal{goal(all, "")}, list(rows...), trusted()), 200},
		"25 series absent at one time": {Start([]Goal{goal(strings.Join(wide, " "), all)}, list(sharing...), trusted()), 25},
	} {
		if got := len(c.run.Next().Requests); got != c.requests {
			t.Errorf("%s: the step has %d requests, want %d", name, got, c.requests)
		}
	}
}

func TestOnlyRepairsFollowAStop(t *testing.T) {
	g := goal("", "B=Open")
	g.Journal.Owed = list("1 A Open book").Records()
	r := Start([]Goal{g}, list(), Traits{})
	r.Stop(errors.New("interrupted"))
	take(t, r, "repair: A=Open*", list("2 A Open book"))
	wantNext(t, r, "done:")
}

func TestSeriesThatWereDoubledAlreadyDoNotUseUpTheTrial(t *testing.T) {
	r := Start([]Goal{goal("A=Open,Low B=Open,Low", "A=High B=High")}, list("1 A Open,Low", "2 A Low", "3 B Open,Low", "4 B Low"), Traits{})
	take(t, r, "add: A=High B=High", list("1 A Open,Low,High", "2 A Low", "3 B Open,Low,High", "4 B Low"))
	wantNext(t, r, "add: A=High B=High")
}

func TestRowWithTheStrandedCellsIsTheLastToBeSwapped(t *testing.T) {
	for _, rows := range []string{"1 A Open,High,Low book|2 A Low,Close", "1 A High,Low,Open|2 A Open,Close,High"} {
		r := Start([]Goal{goal("A=Open,High,Low,Close", "A=High,Low")}, list(rows), trusted())
		r.Observe(r.Next(), Outcome{Accepted: 1}, list(rows)) // the server merges
		wantNext(t, r, "swap: 2 1")
	}
}

func TestCopiesThatDoubledNothingDoNotUseUpTheTrial(t *testing.T) {
	rows := list("1 A Open,Low", "2 A Low", "3 B Open,Low", "4 B Low", "5 C Open,Low")
	r := Start([]Goal{goal("A=Open,Low B=Open,Low C=Open,Low", "A=Open B=Open C=Open")}, rows, Traits{})
	take(t, r, "add: A=Open B=Open", rows) // the server merges
	for _, swap := range r.tasks[:2] {
		r.CannotPutBack(Action{task: swap}, errors.New("the key has expired"))
	}
	wantNext(t, r, "copy: C=Open")
}
