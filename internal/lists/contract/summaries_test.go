package contract

import "testing"

func TestSummariesAreRecognisedByTheirReleasedWords(t *testing.T) {
	for _, c := range []struct {
		summary, list string
		notice        Notice
		fromRefresh   bool
	}{
		{`The list "desk" exists already`, "desk", ListExists, false},
		{`The row ECB "AUD" of the list "desk" exists already`, "desk", SeriesExists, false},
		{`The list "desk" is gone`, "desk", ListGone, true},
		{`The list "desk" was changed outside Terraform`, "desk", Edited, true},
		{`Too many rows would be removed from the list "desk"`, "desk", TooManyRemoved, false},
		{`The list "desk" has rows that Terraform leaves alone`, "desk", Other, true},
		{`The list "desk" publishes columns twice`, "desk", Other, true},
		{`An earlier apply left repairs pending in the list "desk"`, "desk", Other, true},
		{`The list "desk" is only forgotten`, "desk", Forgotten, false},
		{`The provider signs in to "example.com" as "desk"`, "", Account, false},
		{`Not refreshed`, "", NotRefreshed, true},
		{`The list "desk" is protected`, "desk", Other, false},
		{`Cannot read the list "desk"`, "desk", Other, false},
		{`Unknown key ECB "the list "`, "", Other, false},
		{``, "", Other, false},
	} {
		list, ok := ListOf(c.summary)
		if list != c.list || ok != (c.list != "") || Classify(c.summary) != c.notice || FromRefresh(c.summary) != c.fromRefresh {
			t.Errorf("%s: list %q, notice %d, from a refresh %t; want %+v", c.summary, list, Classify(c.summary), FromRefresh(c.summary), c)
		}
	}
}

func TestNamesAndKeysCannotPassForWords(t *testing.T) {
	for _, name := range []string{`the list `, `a" is gone`, `the list "other"`, "Zürich\n\\", `x" exists already`} {
		for summary, want := range map[Summary]Notice{
			ListExistsSummary: ListExists, ListGoneSummary: ListGone, EditedSummary: Edited, TooManyRemovedSummary: TooManyRemoved,
			SeriesExistsSummary(`the list "feed" "of the list "`): SeriesExists, DoubledSummary: Other,
		} {
			text := summary.For(name)
			if list, _ := ListOf(text); list != name || Classify(text) != want {
				t.Errorf("%s: list %q and notice %d, want %q and %d", text, list, Classify(text), name, want)
			}
		}
	}
}

func TestAccountComesBackWhole(t *testing.T) {
	const wantHost, wantUser = "[::1]:8080", `Zoë "as" a\b@example.com`
	if host, user, ok := AccountOf(AccountSummary(wantHost, wantUser)); host != wantHost || user != wantUser || !ok {
		t.Errorf("got %q, %q, %t", host, user, ok)
	}
}
