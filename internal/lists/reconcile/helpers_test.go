package reconcile

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/series"
)

const book = `{"companyMdColumns":"book"}`

// list reads rows such as "1 A Open,High": an identity, a key and columns. A key
// may follow its feed, as in "Power/A", and a fourth word gives the row fields. One
// text may hold several rows, with bars between them.
func list(rows ...string) *Snapshot {
	var served []series.Row
	for text := range strings.FieldsFuncSeq(strings.Join(rows, "|"), func(r rune) bool { return r == '|' }) {
		words := strings.Fields(text)
		name := named(words[1])
		row := series.Row{Identity: words[0], Type: series.TypeTS, Feed: name.Feed, Keys: name.Text, Columns: words[2]}
		if len(words) > 3 {
			row.Extra = Fields{"companyMdColumns": fmt.Sprintf("%q", words[3])}.Extra()
		}
		served = append(served, row)
	}
	return NewSnapshot(served, nil, nil)
}

func named(text string) series.Series {
	feed, key, ok := strings.Cut(text, "/")
	if !ok {
		feed, key = "Gas", text
	}
	return series.Series{Feed: feed, Kind: series.Keyed, Text: key}
}

// goal reads each side from words such as "A=Open,High".
func goal(before, after string) Goal {
	set := func(text string) series.Set {
		set := series.Set{}
		for word := range strings.FieldsSeq(text) {
			key, columns, _ := strings.Cut(word, "=")
			set.Put(named(key), series.ParseColumns(columns))
		}
		return set
	}
	return Goal{Before: set(before), After: set(after)}
}

func known(value bool) trait { return trait{certainty: confirmed, value: value} }

// trusted is a server that appends, and deletes by identities that stay.
func trusted() Traits {
	return Traits{keepsFirstRow: known(true), deletes: known(true), keepsIdentities: known(true), keepsFields: known(true)}
}

func replacing() Traits {
	traits := trusted()
	traits.keepsFirstRow = known(false)
	return traits
}

// describe gives a step as "add: A=Open B=Open" or "remove: 1 2". A star marks fields.
func describe(step Step) string {
	text := step.Phase.String() + ":"
	for _, a := range slices.Concat(step.Requests...) {
		if a.Identity != "" {
			text += " " + a.Identity
			continue
		}
		text += " " + describeCells(a.Series, a.Cells)
	}
	return text
}

// take wants a step next, lets the server accept it, and reads after back.
func take(t *testing.T, r *Run, want string, after *Snapshot) {
	t.Helper()
	step := r.Next()
	if got := describe(step); got != want {
		t.Fatalf("the next step is %q, want %q", got, want)
	}
	r.Observe(step, Outcome{Accepted: len(step.Requests)}, after)
}

func wantNext(t *testing.T, r *Run, want string) {
	t.Helper()
	if got := describe(r.Next()); got != want {
		t.Fatalf("the next step is %q, want %q", got, want)
	}
}
