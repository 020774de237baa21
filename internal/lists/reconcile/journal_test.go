package reconcile

import (
	"encoding/json"
	"errors"
	"fmt"
	"testing"
)

// stored is the journal of a run whose last step could not be read back, after a
// trip through private state.
func stored(t *testing.T, r *Run, step string) (journal Journal) {
	t.Helper()
	take(t, r, step, nil)
	r.Halt(errors.New("outage"))
	text, err := json.Marshal(r.Results()[0].Journal)
	if err := errors.Join(err, json.Unmarshal(text, &journal)); err != nil {
		t.Fatal(err)
	}
	return journal
}

func TestNextRunFinishesASwapFromTheJournal(t *testing.T) {
	rows := list("1 A Open,Low book", "2 B Open")
	r := Start([]Goal{goal("A=Open,Low", "A=Open")}, rows, trusted())
	take(t, r, "add: A=Open*", rows) // the server merges
	next := goal("", "A=Open")
	next.Journal = stored(t, r, "swap: 1")

	r = Start([]Goal{next}, list("2 B Open"), Traits{})
	take(t, r, "repair: A=Open*", list("2 B Open", "3 A Open book"))
	if result := r.Results()[0]; !result.OK() {
		t.Errorf("the result is %+v", result)
	}
}

func TestLaterReadSettlesDeletionsThatWereNotReadBack(t *testing.T) {
	journal := stored(t, Start([]Goal{goal("A=Open", "")}, list("1 A Open", "2 B Open", "3 C Open book"), trusted()), "remove: 1")
	for name, c := range map[string]struct {
		later *Snapshot
		want  string
	}{
		"the deletion worked":       {list("2 B Open", "3 C Open book"), "[]"},
		"it did nothing":            {list("1 A Open", "2 B Open", "3 C Open book"), "[]"},
		"a colleague removed a row": {list("3 C Open book"), "[]"},
		"it emptied the list":       {list(), `[Gas "B": Open Gas "C": Open with ` + book + "]"},
	} {
		if left := journal.Settle(c.later); fmt.Sprint(left.Owed) != c.want || left.Unread != nil {
			t.Errorf("%s: %+v is left, want %s", name, left, c.want)
		}
	}
}

func TestColumnThatIsBackWithoutItsFieldsIsStillOwed(t *testing.T) {
	journal := Journal{Owed: list("1 A Open,Low book").Records()}
	if got, want := fmt.Sprint(journal.Settle(list("2 A Low book", "3 A Open")).Owed), `[Gas "A": Open with `+book+"]"; got != want {
		t.Errorf("%s is left, want %s", got, want)
	}
}

func TestColumnComesBackWithEachOfItsFields(t *testing.T) {
	g := Goal{Journal: Journal{Owed: list("1 A Open north", "2 A Open south", "3 A Open west").Records()}}
	wantNext(t, Start([]Goal{g}, list("4 A Open north", "5 A Open south"), Traits{}), "repair: A=Open*")
}

func TestFieldsThatNeverComeBackAreNotPostedForEver(t *testing.T) {
	g := Goal{Journal: Journal{Owed: list("1 A Open book").Records()}}
	r := Start([]Goal{g}, list("2 A Open"), Traits{})
	take(t, r, "repair: A=Open*", list("2 A Open", "3 A Open"))
	wantNext(t, r, "done:")
	wantNext(t, Start([]Goal{g}, list("2 A Open", "3 A Open"), Traits{}), "done:")
}

func TestColumnThatIsOwedWithFieldsAndWithoutComesBackOnce(t *testing.T) {
	r := Start([]Goal{{Journal: Journal{Owed: list("1 A Open,Low", "2 A Open book").Records()}}}, list(), trusted())
	take(t, r, "repair: A=Low", list("3 A Low"))
	take(t, r, "repair: A=Open*", list("3 A Low", "4 A Open book"))
	wantNext(t, r, "done:")
}

func TestOwedRowThatIsRefusedDoesNotKeepTheOthersOfItsSeriesAway(t *testing.T) {
	refusal := errors.New("no such column")
	for name, refuse := range map[string]func(*Run, Step){
		"rejected":       func(r *Run, step Step) { r.Observe(step, Outcome{Verdict: Refused, Err: refusal}, list()) },
		"dropped":        func(r *Run, step Step) { r.Observe(step, Outcome{Accepted: 1}, list()) },
		"cannot be made": func(r *Run, step Step) { r.Fail(step.Requests[0][0], refusal) },
	} {
		t.Run(name, func(t *testing.T) {
			r := Start([]Goal{{Journal: Journal{Owed: list("1 A Retired book", "2 A Low").Records()}}}, list(), trusted())
			refuse(r, r.Next())
			take(t, r, "repair: A=Low", list("3 A Low"))
			wantNext(t, r, "done:")
			if result := r.Results()[0]; len(result.Failed) != 1 || fmt.Sprint(result.Journal.Owed) != `[Gas "A": Retired with `+book+"]" {
				t.Errorf("the result is %+v", result)
			}
		})
	}
}

func TestJournalNamesItsSeries(t *testing.T) {
	journal := Journal{
		Owed:   []Record{{Series: named("C")}, list("1 A Open book|2 A Low,High").Records()[0]},
		Unread: &Deletions{Targets: list("1 B Open|2 A Bid").Records(), Others: list("3 D Open").Records()},
	}
	if got, want := fmt.Sprint(journal.Pending()), `[Gas "A" Gas "B" Gas "C"]`; got != want {
		t.Errorf("%s are pending, want %s", got, want)
	}
	if got, want := fmt.Sprint(journal.Lacking()), `[Gas "A": Open with `+book+`; Low,High]`; got != want {
		t.Errorf("%s is lacking, want %s", got, want)
	}
	if pending := (Journal{}).Pending(); len(pending) > 0 {
		t.Errorf("%v are pending in an empty journal", pending)
	}
}

func TestHalfRewrittenSeriesLeavesTheJournalOnceNothingIsDoubled(t *testing.T) {
	journal := Journal{Owed: []Record{{Series: named("A")}}}
	if left := journal.Settle(list("1 A Open|2 A Open")); left.IsEmpty() {
		t.Error("a doubled series has left the journal")
	}
	if left := journal.Settle(list("1 A Open|2 A Low")); !left.IsEmpty() {
		t.Errorf("%v is left", left)
	}
}
