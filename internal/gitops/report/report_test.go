package report

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/words"
)

func change(effect tfplan.Effect, key, from, to string) tfplan.Change {
	s := series.Series{Feed: "ECB", Kind: series.Keyed, Text: key}
	if strings.Contains(key, "*") {
		s.Kind = series.Pattern
	}
	return tfplan.Change{Change: series.Change{Series: s, From: series.ParseColumns(from), To: series.ParseColumns(to)}, Effect: effect}
}

func undoing(stored string, c tfplan.Change) tfplan.Change {
	c.Origin, c.Stored = tfplan.UndoesEdit, series.ParseColumns(stored)
	return c
}

func edited(key, from, to string) tfplan.Edit {
	return tfplan.Edit{Change: change(0, key, from, to).Change}
}

func planOf(lists ...tfplan.List) *tfplan.Plan {
	return &tfplan.Plan{Lists: lists, AccountsOfEnvironment: []string{""}}
}

func write(plan *tfplan.Plan, facts Facts, options page.Options) string {
	return Report{Plan: plan, Facts: facts}.Page().Write(options)
}

func inMarkdown(plan *tfplan.Plan) string { return write(plan, Facts{}, page.Options{Markdown: true}) }

func wantPhrases(t *testing.T, text string, phrases ...string) {
	t.Helper()
	rest := text
	for _, phrase := range phrases {
		var found bool
		if _, rest, found = strings.Cut(rest, phrase); !found {
			t.Fatalf("%q is missing, or out of order, in:\n%.3000s", phrase, text)
		}
	}
}

func wantNone(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(text, phrase) {
			t.Errorf("%q is in:\n%.3000s", phrase, text)
		}
	}
}

func TestAReportInATerminal(t *testing.T) {
	pattern := change(tfplan.Addition, "C.*", "", "Bid")
	plan := planOf(
		tfplan.List{Name: "a_new", Action: tfplan.Create, Changes: []tfplan.Change{pattern}, Settings: []tfplan.SettingChange{{Attribute: "format", To: "xml"}}},
		tfplan.List{Name: "fx", Changes: []tfplan.Change{
			undoing("", change(tfplan.Removal, "ZAR", "Bid", "")), change(tfplan.Widening, "円", "Bid", "Bid,Ask"),
		}})
	facts := Facts{
		Matches: map[Subject]Match{{series: pattern.Series.Key()}: {Count: 1200, Examples: []string{"CAD", "CHF"}}},
		Edits:   map[tfplan.ListID][]mpclient.AuditChange{{Name: "fx"}: {{When: time.Date(2024, 3, 1, 9, 30, 0, 0, time.UTC), Who: "ann@example.com", What: "Added ZAR"}}},
	}
	want := `2 lists change: 1 list created, 1 series removed, 1 changed, 1 added. 1 change
undoes an edit made elsewhere.

! Check before you apply. Someone has changed "fx" outside the configuration,
! for example in the web interface. To keep such an edit, bring it into the
! configuration first: "marketplace pull --edits" does so for sheets.

List fx
=======

  CHANGE        FEED  SERIES  COLUMNS BEFORE  COLUMNS AFTER  WHY
  Remove        ECB   ZAR     Bid             -
                Undoes an edit made elsewhere: someone added it
  More columns  ECB   円      Bid             Bid, Ask       Configuration

Who changed this list last, by the audit log:

- 2024-03-01 09:30 UTC, "ann@example.com": "Added ZAR"

List a_new
==========

This list is new. It gets format "xml".

  CHANGE  FEED  SERIES       COLUMNS BEFORE  COLUMNS AFTER  WHY
  Add     ECB   pattern C.*  -               Bid            Configuration

What the patterns match today, assuming that the server reads each as a regular
expression for a whole key:

- "C.*" in "ECB" matches 1,200 keys: "CAD", "CHF" and 1,198 more.

A series is one key of a feed, or a pattern that stands for several keys. Its
columns are the values that the list publishes for it.

Fingerprint: ` + plan.Fingerprint() + "\n"
	if diff := cmp.Diff(want, write(plan, facts, page.Options{Width: 80})); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	wantPhrases(t, write(plan, facts, page.Options{Width: 50}), `
  CHANGE        FEED  SERIES  COLUMNS BEFORE
  Remove        ECB   ZAR     Bid
                Columns after: -
                Undoes an edit`)
	wantPhrases(t, write(plan, facts, page.Options{Width: 80, Color: true}), "\x1b[1;31mRemove\x1b[0m        ECB")
}

func TestEachKindOfChangeIsNamed(t *testing.T) {
	unfinished := change(tfplan.Rewrite, "GBP", "Bid", "Bid")
	unfinished.Origin = tfplan.Unfinished
	plan := planOf(
		tfplan.List{Name: "adopted", Imported: true},
		tfplan.List{Name: "guarded", Settings: []tfplan.SettingChange{{Attribute: "deletion_protection", From: "false", To: "true", Guard: true}}},
		tfplan.List{Name: "back", Action: tfplan.Create, Gone: true},
		tfplan.List{
			Name:     "fx",
			Changes:  []tfplan.Change{undoing("Bid", change(tfplan.Narrowing, "AUD", "Bid,Ask", "Bid")), unfinished, undoing("Bid", change(tfplan.Addition, "USD", "", "Bid"))},
			Settings: []tfplan.SettingChange{{Attribute: "delimiter", From: "pipe", To: "\t"}, {Attribute: "description", To: "Ours", Origin: tfplan.UndoesEdit}},
		},
		tfplan.List{Name: "old", Action: tfplan.Delete},
		tfplan.List{Name: "pulled", Edits: []tfplan.Edit{{Kept: true}, {Kept: true}}},
		tfplan.List{Name: "tainted", Action: tfplan.Replace, Tainted: true, Address: `marketplace_publisher_list.desk["tainted"]`},
	)
	plan.Others = []tfplan.Resource{{Address: "marketplace_list_ticket.run", Action: tfplan.Replace}, {Address: "terraform_data.a", Action: tfplan.Update, Attributes: []string{"input"}}}

	wantPhrases(t, inMarkdown(plan),
		"**4 lists change:** 1 list deleted, 1 replaced, 1 created, 2 series changed, 1 added, 2 settings changed. **4 changes each undo an edit made elsewhere.** "+
			"1 list is imported. 1 list changes only in how it is managed. 2 other resources change.\n",
		"Someone has changed `back` and `fx`", "> An earlier apply stopped before it had finished 1 series.",
		"### List `old`\n\n**This list is deleted.**", "### List `tainted`\n\n**This list is deleted and created again.**", "`terraform untaint 'marketplace_publisher_list.desk[\"tainted\"]'`",
		"### List `back`\n\n**Creating this list undoes an edit made elsewhere:** someone deleted it.",
		"| **Fewer columns** | `ECB` | `AUD` | `Bid`, **`Ask`** | `Bid` | **Undoes an edit made elsewhere:** someone added `Ask` |\n",
		"| Write again | `ECB` | `GBP` | `Bid` | `Bid` | Unfinished by an earlier apply |\n",
		"| Add | `ECB` | `USD` | - | `Bid` | **Undoes an edit made elsewhere:** someone removed it |\n",
		"| Delimiter | `pipe` | `\\t` | Configuration |\n",
		"| Description | (none) | `Ours` | **Undoes an edit made elsewhere:** someone changed it |\n",
		"- `adopted`: It is imported", "Deletion protection goes from `false` to `true`.",
		"- `marketplace_list_ticket.run` is destroyed and created again, which runs a list.\n", "- `terraform_data.a` is changed in `input`.\n",
		"this plan keeps\n\n- `pulled`: 2 edits.\n")
}

func TestOnlyAWholePlanIsCalledClean(t *testing.T) {
	wantPhrases(t, inMarkdown(planOf()), "**No changes.**\n\nFingerprint: ")
	fx := tfplan.List{Name: "fx", Edits: []tfplan.Edit{edited("ZAR", "", "Bid")}}
	for first, plan := range map[string]*tfplan.Plan{
		"**The plan failed.**":          {Errored: true, Lists: []tfplan.List{fx}},
		"**The plan is incomplete.**\n": {Incomplete: true},
	} {
		text := inMarkdown(plan)
		if !strings.HasPrefix(text, first) || strings.Contains(text, "No changes") || strings.Contains(text, "keeps") {
			t.Errorf("want %q first, and no word of comfort:\n%s", first, text)
		}
		if plan.Errored {
			wantPhrases(t, text, "| Added | `fx` | `ECB` | `ZAR` | - | `Bid` |")
		}
	}
}

func TestARefreshOnlyPlanListsTheEditsThatItWouldErase(t *testing.T) {
	plan := planOf(
		tfplan.List{Name: "fx", Edits: []tfplan.Edit{edited("ZAR", "", "Bid"), edited("AUD", "Bid", ""), edited("USD", "Bid", "Ask")}, SettingEdits: []tfplan.SettingEdit{{Attribute: "description", From: "Old", To: "Theirs"}}},
		tfplan.List{Name: "gas", Gone: true})
	plan.RefreshOnly = true
	wantPhrases(t, inMarkdown(plan), "**This plan only refreshes the state.**\n\n- **5 edits were made elsewhere.**", "the next apply would undo them", "`marketplace pull --edits`",
		"| Changed | `fx` |  | Description | `Old` | `Theirs` |", "| Added | `fx` | `ECB` | `ZAR` | - | `Bid` |",
		"| **Removed** | `fx` | `ECB` | `AUD` | `Bid` | - |", "| Changed | `fx` | `ECB` | `USD` | **`Bid`** | **`Ask`** |", "| **Deleted** | `gas` |  | the whole list |")
	wantNone(t, inMarkdown(plan), "No changes", "keeps")
}

func TestAnEditThatGoesWithItsListIsNamed(t *testing.T) {
	text := inMarkdown(planOf(tfplan.List{Name: "fx", Action: tfplan.Delete, SettingEdits: []tfplan.SettingEdit{{Attribute: "description", To: "Theirs"}}}))
	wantPhrases(t, text, "| `fx` | Description | (none) | `Theirs` | **Goes with the list** |")
	wantNone(t, text, "keeps")
}

func TestAccountsAreNamedApart(t *testing.T) {
	removal := []tfplan.Change{change(tfplan.Removal, "BGN", "Bid", "")}
	wantPhrases(t, inMarkdown(planOf(
		tfplan.List{Name: "desk", Account: "marketplace", Changes: removal},
		tfplan.List{Name: "desk", Account: "marketplace.london", Changes: removal},
		tfplan.List{Name: "desk", Account: "marketplace.oslo", Changes: removal},
	)), "### List `desk` of `marketplace`\n", "### List `desk` of `marketplace.london`\n", "### List `desk` of `marketplace.oslo`\n")
}

func TestAnUnknownActionIsNeverHarmless(t *testing.T) {
	text := inMarkdown(&tfplan.Plan{Others: []tfplan.Resource{{Address: "a.b", Action: "melt"}, {Address: "a.c", Action: tfplan.ForgetAndCreate}}})
	wantPhrases(t, text, "**The plan has an action that this release does not know.**", "`a.b` gets the action `melt`", "`a.c` is created again, and the old one is left as it is.")
	wantNone(t, text, "Nothing is written")
}

func TestListsThatChangeAlikeAreNamedTogether(t *testing.T) {
	plan := planOf(tfplan.List{Name: "odd", Changes: []tfplan.Change{change(tfplan.Removal, "HRK", "Bid,Ask", "")}})
	for i := range 200 {
		limit := []tfplan.SettingChange{{Attribute: "max_removed_rows", To: fmt.Sprint(i), Guard: true}}
		plan.Lists = append(plan.Lists, tfplan.List{Name: fmt.Sprint("old", i), Imported: true, Settings: limit})
	}
	for i := range 30 {
		plan.Lists = append(plan.Lists, tfplan.List{Name: fmt.Sprint("fx", i), Changes: []tfplan.Change{change(tfplan.Removal, "HRK", "Bid", "")}})
	}
	text := inMarkdown(plan)
	wantPhrases(t, text, "**31 lists change:** 31 series removed. 200 lists are imported.",
		"### List `odd`", "### 30 lists that change alike\n\n- `fx0`, `fx1`,", "`fx29`\n", "| **Remove** | `ECB` | `HRK` | `Bid` | - |",
		"- Each of 200 lists (`old0`, `old1`, `old2`, `old3`, `old4` and 195 more): It is imported")
	if lines := strings.Count(text, "\n"); lines > 30 {
		t.Errorf("the report has %d lines", lines)
	}
}

func TestSensitiveValuesAreHiddenAndUnknownOnesCalledSo(t *testing.T) {
	marked := func(sensitive, unknown tfplan.Extent, c tfplan.Change) tfplan.Change {
		c.Sensitive, c.Unknown = sensitive, unknown
		return c
	}
	pattern := marked(tfplan.Keys, 0, change(tfplan.Addition, "s3cret.*", "", "s3cret"))
	whole := marked(tfplan.Feed, 0, change(tfplan.Addition, "s3cret", "", "s3cret"))
	whole.Series.Feed = "s3cret"
	plan := planOf(tfplan.List{
		Name: "s3cret", SensitiveName: true, HoldsSecrets: true,
		Changes: []tfplan.Change{
			marked(tfplan.Columns, 0, undoing("Bid", change(tfplan.Narrowing, "AUD", "Bid,s3cret", "Bid"))), pattern, whole,
			marked(0, tfplan.Columns, change(tfplan.Undecided, "USD", "Bid", "")), marked(0, tfplan.Keys, change(tfplan.Undecided, "", "", "")),
		},
		Settings: []tfplan.SettingChange{{Attribute: "description", From: "s3cret", To: "s3cret2", Sensitive: true}, {Attribute: "format", From: "csv", Unknown: true}},
	})
	text := write(plan, Facts{
		Matches: map[Subject]Match{{series: pattern.Series.Key()}: {Count: 1, Examples: []string{"s3cret"}}},
		Edits:   map[tfplan.ListID][]mpclient.AuditChange{{Name: "s3cret"}: {{What: "Added s3cret"}}},
	}, page.Options{Markdown: true})

	if strings.Contains(text, "s3cret") {
		t.Errorf("a sensitive value shows:\n%s", text)
	}
	wantPhrases(t, text, "| `AUD` | (sensitive) | (sensitive) |", "| `ECB` | pattern (sensitive) | - | (sensitive) |",
		"| `ECB` | `USD` | `Bid` | (unknown) |", "| `ECB` | (unknown) | (unknown) | (unknown) |", "| Format | `csv` | (unknown) |")
}

func many(n int, prefix string, effect tfplan.Effect, from, to string) []tfplan.Change {
	changes := make([]tfplan.Change, n)
	for i := range changes {
		changes[i] = change(effect, fmt.Sprintf("%s%06d", prefix, i), from, to)
	}
	return changes
}

func cutTo(t *testing.T, limit int, plan *tfplan.Plan) string {
	t.Helper()
	text := write(plan, Facts{}, page.Options{Markdown: true, MaxSize: limit})
	if len(text) > limit || !strings.HasSuffix(text, "\nFingerprint: "+plan.Fingerprint()+"\n") {
		t.Fatalf("the report has %d bytes of %d, and ends in %q", len(text), limit, text[len(text)-60:])
	}
	return text
}

func TestRemovalsAreCutLastAndWhatIsCutIsCounted(t *testing.T) {
	plan := planOf(
		tfplan.List{Name: "big", Changes: slices.Concat(many(400, "R", tfplan.Removal, "Bid", ""), many(3000, "A", tfplan.Addition, "", "Bid"),
			[]tfplan.Change{undoing("Bid", change(tfplan.Addition, "ZAR", "", "Bid"))})},
		tfplan.List{Name: "small", Changes: many(2, "S", tfplan.Addition, "", "Bid")})

	text := cutTo(t, page.CommentSize, plan)
	shown := strings.Count(text, "`A0")
	wantPhrases(t, text, "400 series removed, 3,003 added", "`R000399`", "`ZAR`", "Not shown: "+words.Number(3000-shown)+" series added.", "`S000001`", "add `--max-size 0`")
	if len(text) < page.CommentSize-100 {
		t.Errorf("only %d bytes are used", len(text))
	}

	text = cutTo(t, 10_000, plan)
	shown = strings.Count(text, "`R0")
	wantPhrases(t, text, fmt.Sprintf("Not shown: %d series removed, 3,001 added. **Of these, 1 change undoes an edit made elsewhere.**", 400-shown),
		"There is no room for 1 section: `small`. That leaves out 2 series added.")
	if shown < 100 {
		t.Errorf("only %d removals are shown", shown)
	}

	if text := inMarkdown(plan); strings.Count(text, "`A0") != 3000 || strings.Contains(text, "Not shown") {
		t.Error("a report without a limit is cut")
	}
}

func TestManyListsWithLongNamesFitToo(t *testing.T) {
	plan := &tfplan.Plan{Errored: true}
	for i := range 300 {
		plan.Lists = append(plan.Lists, tfplan.List{
			Name: fmt.Sprint(i, strings.Repeat("𝔁", 400)), Action: tfplan.Delete, Changes: []tfplan.Change{undoing("", change(tfplan.Removal, "ZAR", "Bid", ""))},
		})
	}
	for _, limit := range []int{page.SmallestSize, page.CommentSize} {
		wantPhrases(t, cutTo(t, limit, plan), "300 lists deleted", "There is no room for")
	}
}

func BenchmarkCommentOf200ListsOf500Changes(b *testing.B) {
	plan := planOf()
	for i := range 200 {
		plan.Lists = append(plan.Lists, tfplan.List{Name: fmt.Sprint(i), Changes: many(500, fmt.Sprint("K", i), tfplan.Widening, "Bid", "Bid,Ask")})
	}
	for b.Loop() {
		Report{Plan: plan}.Comment()
	}
}
