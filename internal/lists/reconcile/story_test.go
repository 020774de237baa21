package reconcile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/series"
)

// story is one goal's way through a run. Lists and goals are written as for list
// and goal, steps as describe gives them, and the result as summary does.
type story struct {
	rows, before, after string
	// owed are the rows of the journal that the run begins with.
	owed      string
	exclusive bool
	traits    Traits
	events    []event
	// next is the step after the events. Left out, the run must be done.
	next string
	// result and reached are checked if they are given.
	result, reached string
}

type event func(*testing.T, *Run)

var (
	errAnswer = errors.New("the server's answer")
	errCancel = errors.New("cancelled")
	errOutage = errors.New("outage")
)

// accepted wants a step, lets the server accept it, and reads the rows back.
func accepted(step, rows string) event {
	return func(t *testing.T, r *Run) { take(t, r, step, list(rows)) }
}

// answered wants a step, lets its first request fail, and reads the rows back.
func answered(verdict Verdict, step, rows string) event {
	return func(t *testing.T, r *Run) {
		wantNext(t, r, step)
		r.Observe(r.Next(), Outcome{Verdict: verdict, Err: errAnswer}, list(rows))
	}
}

// notRead wants a step and lets the server accept it, after which no read works.
func notRead(step string) event {
	return func(t *testing.T, r *Run) {
		take(t, r, step, nil)
		r.Halt(errOutage)
	}
}

// edited is a newer read, with no write of ours before it.
func edited(rows string) event { return func(_ *testing.T, r *Run) { r.See(list(rows)) } }

func cancelled(_ *testing.T, r *Run) { r.Stop(errCancel) }

// expired says that the server might not take back the next step's first series.
func expired(_ *testing.T, r *Run) { r.CannotPutBack(r.Next().Requests[0][0], errAnswer) }

func tell(t *testing.T, stories map[string]story) {
	for name, s := range stories {
		t.Run(name, func(t *testing.T) {
			g := goal(s.before, s.after)
			g.Exclusive, g.Journal.Owed = s.exclusive, list(s.owed).Records()
			r := Start([]Goal{g}, list(s.rows), s.traits)
			for _, happen := range s.events {
				happen(t, r)
			}
			wantNext(t, r, cmp.Or(s.next, "done:"))
			result := r.Results()[0]
			if got := summary(result); s.result != "" && got != s.result {
				t.Errorf("the result is %q, want %q", got, s.result)
			}
			if got := describeSet(result.Reached); s.reached != "" && got != s.reached {
				t.Errorf("the run reached %q, want %q", got, s.reached)
			}
		})
	}
}

// summary gives all that a result says but for Reached, as in "wrote; A failed: dropped".
func summary(result Result) string {
	var parts []string
	say := func(applies bool, format string, args ...any) {
		if applies {
			parts = append(parts, fmt.Sprintf(format, args...))
		}
	}
	say(result.OK(), "ok")
	say(result.Wrote, "wrote")
	say(result.Unverified, "unverified")
	say(result.Err != nil, "ended: %s", nameOf(result.Err))
	for _, lost := range result.Lost {
		say(true, "lost %s", lost.Text)
	}
	for _, failed := range result.Failed {
		say(true, "%s failed: %s", failed.Series.Text, nameOf(failed.Err))
	}
	say(result.NotTried > 0, "%d not tried", result.NotTried)
	say(result.HeldBack > 0, "%d held back", result.HeldBack)
	for _, left := range result.Leftovers {
		say(true, "left %s", describeLeftover(left))
	}
	say(result.RemoveErr != nil, "because: %s", nameOf(result.RemoveErr))
	for _, doubled := range result.Duplicates {
		say(true, "doubled %s", describeLeftover(doubled))
	}
	for _, untouchable := range result.Untouchable {
		say(true, "untouchable %s", untouchable.Row.Identity)
	}
	for _, record := range result.Journal.Owed {
		say(true, "owes %s", describeCells(record.Series, record.Cells))
	}
	say(result.Journal.Unread != nil, "unread deletions")
	return strings.Join(parts, "; ")
}

func nameOf(err error) string {
	names := map[string]error{
		"exists": ErrExists, "no columns": ErrNoColumns, "no effect": ErrNoEffect, "took more": ErrTookMore,
		"dropped": ErrDropped, "rejected": ErrRejected, "unsettled": ErrUnsettled, "untouchable": ErrUntouchable,
		"cannot put back": ErrCannotPutBack, "fields kept": ErrFieldsKept, "fields lost": ErrFieldsLost,
	}
	for name, known := range names {
		if errors.Is(err, known) {
			return name
		}
	}
	return fmt.Sprint(err)
}

// describeLeftover gives the rows to mend and the columns to keep, as in "A 1,2=Open".
func describeLeftover(l Leftover) string {
	return fmt.Sprintf("%s %s=%s", l.Series.Text, strings.Join(l.Identities, ","), l.Keep)
}

func describeCells(name series.Series, cells Cells) string {
	text := name.Text + "=" + strings.Join(slices.Sorted(slices.Values(cells.Columns())), ",")
	if cells.Fields() != nil {
		text += "*"
	}
	return text
}

func describeSet(set series.Set) string {
	var words []string
	for _, entry := range set.Sorted() {
		words = append(words, entry.Series.Text+"="+entry.Columns.String())
	}
	return cmp.Or(strings.Join(words, " "), "nothing")
}

// each repeats a text for some keys of one letter. In it @ is the key, and # counts from 1.
func each(format, keys string) string {
	var parts []string
	for i, key := range keys {
		parts = append(parts, strings.NewReplacer("@", string(key), "#", fmt.Sprint(i+1)).Replace(format))
	}
	return strings.Join(parts, " ")
}
