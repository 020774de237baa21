package report

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

var update = flag.Bool("update", false, "write the files in testdata again")

func wantFile(t *testing.T, name, got string) {
	t.Helper()
	path := filepath.Join("testdata", name)
	if *update {
		if err := os.WriteFile(path, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(path)
	if diff := cmp.Diff(string(want), got); err != nil || diff != "" {
		t.Errorf("%s: %v (-want +got):\n%s", path, err, diff)
	}
}

func inJSON(t *testing.T, r Report) string {
	t.Helper()
	encoded, err := json.MarshalIndent(r, "", "  ")
	if err != nil {
		t.Fatal(err)
	}
	return string(encoded) + "\n"
}

func merged(heading string, lists ...tfplan.List) Report {
	return Report{Plan: &tfplan.Plan{Merged: true, Lists: lists}, Accounts: []Account{{"mp.example.com", "robot"}}, Outcome: Outcome{Heading: heading}}
}

func conflictOver(kind tfplan.ConflictKind, key, base, repository, server string) tfplan.Conflict {
	return tfplan.Conflict{Kind: kind, Series: change(0, key, "", "").Series, Columns: tfplan.Sides[series.Columns]{
		Base: series.ParseColumns(base), Repository: series.ParseColumns(repository), Server: series.ParseColumns(server),
	}}
}

func warningOf(list, summary, detail string) tfplan.Diagnostic {
	return tfplan.Diagnostic{List: tfplan.ListID{Name: list}, Summary: summary, Detail: detail}
}

// busyDay has one of each thing that a report can hold.
func busyDay() Report {
	live, dead := change(tfplan.Removal, "CHF", "Bid", ""), change(tfplan.Addition, "CYP", "", "Bid")
	unknown := change(tfplan.Undecided, "USD", "Bid", "")
	unknown.Unknown = tfplan.Columns
	twice := conflictOver(tfplan.SeriesCreatedTwice, "SEK", "", "Bid", "Ask")
	twice.Address, twice.ImportID = "marketplace_list_row.sek", "shared/ECB/keys/SEK"
	r := merged("Plan",
		tfplan.List{Name: "adopted", Imported: true, Conflicts: []tfplan.Conflict{conflictOver(tfplan.ImportDiffers, "NOK", "", "", "Bid")}},
		tfplan.List{Name: "coal", Gone: true},
		tfplan.List{
			Name: "fx", Changes: []tfplan.Change{live, unknown, change(tfplan.Widening, "C.*", "Bid", "Bid,Ask"), dead},
			Settings: []tfplan.SettingChange{{Attribute: "format", From: "csv", To: "xml"}, {Attribute: "max_removed_rows", From: "5", To: "9", Guard: true}},
			Edits:    []tfplan.Edit{edited("ZAR", "", "Bid")}, SettingEdits: []tfplan.SettingEdit{{Attribute: "description", From: "Rates", To: "Zürich's rates"}},
		},
		tfplan.List{Name: "gas desk", Conflicts: []tfplan.Conflict{
			conflictOver(tfplan.SeriesDiffers, "AUD", "Bid", "", "Bid,Ask"),
			{Kind: tfplan.SettingDiffers, Attribute: "description", Value: tfplan.Sides[string]{Base: "Old", Repository: "Ours", Server: "Theirs"}},
		}},
		tfplan.List{Name: "oil", Gone: true, Changes: []tfplan.Change{change(tfplan.Addition, "JPY", "", "Bid")}, Conflicts: []tfplan.Conflict{{Kind: tfplan.DeletedOnServer}}},
		tfplan.List{Name: "retired", Action: tfplan.Forget},
		tfplan.List{Name: "shared", RowsReleased: true, RowsImported: []series.Series{live.Series}, Conflicts: []tfplan.Conflict{twice}},
	)
	r.Plan.Others = []tfplan.Resource{{Address: "terraform_data.a", Action: tfplan.Update, Attributes: []string{"input"}}}
	r.Diagnostics = []tfplan.Diagnostic{
		warningOf("fx", `The feed lacks the key "51288"`, "Did you mean \"0051288\"?\n\nA spreadsheet drops leading zeros."),
		{Summary: "Deprecated attribute", Detail: "Use another.", Address: "terraform_data.a", Source: "main.tf, line 3", Values: []string{`var.a is "b"`}},
	}
	r.Outcome.Advice, r.Outcome.Unlisted = []page.Phrase{page.Say("A sentence of {}.", page.Value("advice"))}, []string{"Gas & Power", "new"}
	day := time.Date(2024, 3, 1, 0, 0, 0, 0, time.UTC)
	r.Facts = Facts{
		Account: r.Accounts[0],
		Health: map[Subject]*health.Verdict{
			{series: live.Series.Key(), columns: "Bid"}: {Status: health.Live, LastValue: day},
			{series: dead.Series.Key(), columns: "Bid"}: {Status: health.Stale, LastValue: day.AddDate(-16, 0, 0)},
		},
		Edits: map[tfplan.ListID][]mpclient.AuditChange{{Name: "fx"}: {{When: day, Who: "robot", What: "Added USD"}, {When: day.Add(-time.Hour), Who: "ann", What: "Added ZAR"}}},
	}
	return r
}

func TestABusyDaysReport(t *testing.T) {
	wantFile(t, "busy_day.txt", busyDay().Page().Write(page.Options{Width: 120}))
}

// The file is a promise to programs that read the report: it may gain fields, and nothing else.
func TestTheJSONFormatStays(t *testing.T) { wantFile(t, "busy_day.json", inJSON(t, busyDay())) }

func TestEachConflictOfAWholeListNamesBothSidesAndTheWaysOut(t *testing.T) {
	added, zar := []tfplan.Change{change(tfplan.Addition, "JPY", "", "Bid")}, []tfplan.Edit{edited("ZAR", "", "Bid")}
	for kind, c := range map[tfplan.ConflictKind]struct {
		list tfplan.List
		want []string
	}{
		tfplan.DeletedOnServer:     {tfplan.List{Gone: true, Changes: added}, []string{"remove its sheet", "--undo FP 'a${b}'\n", "`JPY`"}},
		tfplan.GoneWithRepairs:     {tfplan.List{Gone: true}, []string{"may have lost it", "--undo FP 'a${b}'\n", "remove its sheet"}},
		tfplan.DeletedInRepository: {tfplan.List{Action: tfplan.Delete, Edits: zar}, []string{"put the list back", "`marketplace pull --edits`", "--undo FP 'a${b}'\n", "`ZAR`"}},
		tfplan.ReplacedWithEdits:   {tfplan.List{Action: tfplan.Replace, Tainted: true, Edits: zar}, []string{"\nterraform untaint x.y\n", "--undo FP 'a${b}'\n", "`ZAR`"}},
		tfplan.ListCreatedTwice:    {tfplan.List{Action: tfplan.Create, Changes: added}, []string{"\nmarketplace adopt 'a${b}'\n", "import {\n  to = x.y\n  id = \"a$${b}\"\n}"}},
	} {
		c.list.Name, c.list.Address, c.list.Conflicts = "a${b}", "x.y", []tfplan.Conflict{{Kind: kind}}
		r := merged("Plan", c.list)
		text := strings.ReplaceAll(r.Comment(), r.Plan.Fingerprint(), "FP")
		wantPhrases(t, text, append([]string{"**1 conflict stops the apply.**\n", "### Conflict in list `a${b}`"}, c.want...)...)
		wantNone(t, text, "### List", "that stay")
		wantPhrases(t, inJSON(t, r), `"changes": [],`, `"edits": [],`, `"reason": "`+string(kind))
	}
}

func TestATaintedListThatExistsIsNotOfferedForAdoption(t *testing.T) {
	text := merged("Plan", tfplan.List{Name: "fx", Address: "x.y", Action: tfplan.Create, Tainted: true, Conflicts: []tfplan.Conflict{{Kind: tfplan.ListCreatedTwice}}}).Comment()
	wantPhrases(t, text, "\nterraform untaint x.y\n")
	wantNone(t, text, "adopt", "import")
}

func TestColumnsThatWereNotReadAreNotCalledNone(t *testing.T) {
	r := merged("Plan", tfplan.List{Name: "fx", Conflicts: []tfplan.Conflict{conflictOver(tfplan.SeriesCreatedTwice, "SEK", "", "Bid", "")}})
	wantPhrases(t, r.Comment(), "| Both added it | `fx` | `ECB` | `SEK` | `Bid` |\n")
	wantPhrases(t, inJSON(t, r), `"before": null`, `"unknown": true`)
}

func TestAFailedRunIsNeverCleanAndHasNoFingerprint(t *testing.T) {
	fx := tfplan.List{Name: "fx", Edits: []tfplan.Edit{edited("ZAR", "", "Bid")}, Conflicts: []tfplan.Conflict{conflictOver(tfplan.SeriesDiffers, "AUD", "Bid", "", "Ask")}}
	for _, r := range []Report{
		{Outcome: Outcome{Failed: true}},
		{Plan: &tfplan.Plan{Errored: true}},
		{Plan: &tfplan.Plan{Merged: true}, Outcome: Outcome{Failed: true}},
		{Plan: &tfplan.Plan{Merged: true, Lists: []tfplan.List{fx}}, Outcome: Outcome{Failed: true}},
	} {
		r.Outcome.Heading = "It failed"
		r.Diagnostics = []tfplan.Diagnostic{{IsError: true, Summary: "Refused", Detail: "The cause."}}
		wantPhrases(t, r.Comment(), "## It failed\n", "**1 error.**", "Account and host: not known", "### Errors\n\n**Error:** `Refused`", "> The cause.")
		wantNone(t, r.Comment(), "No changes", "Nothing is written", "Fingerprint", "--undo", r.plan().Fingerprint())
		wantPhrases(t, inJSON(t, r), `"fingerprint": null`, `"failed": true`, `"severity": "error"`)
	}
}

func TestNoWayOutIsOfferedForAWrongAccount(t *testing.T) {
	r := merged("Nothing was applied", tfplan.List{Name: "fx", Gone: true}, tfplan.List{Name: "gas", Gone: true, Conflicts: []tfplan.Conflict{{Kind: tfplan.DeletedOnServer}}})
	r.Outcome.Failed, r.Outcome.WrongAccount = true, true
	wantPhrases(t, r.Comment(), "Account: `robot` on `mp.example.com`.", "- `fx`, `gas`\n", "Fingerprint: "+r.Plan.Fingerprint())
	wantNone(t, r.Comment(), "pull", "remove its sheet", "stay")
}

func TestAfterAnApplyTheSpentFingerprintIsInNoAdvice(t *testing.T) {
	r := merged("Applied", tfplan.List{Name: "fx", Changes: []tfplan.Change{change(tfplan.Addition, "USD", "", "Bid")}, Edits: []tfplan.Edit{edited("ZAR", "", "Bid")}})
	wantPhrases(t, r.Comment(), "`marketplace pull --edits`", "marketplace apply --undo "+r.Plan.Fingerprint()+" fx\n")
	r.Outcome.Applied = true
	wantPhrases(t, r.Comment(), "**1 list changed:** 1 series added.", "`marketplace pull --edits`", "`marketplace plan`")
	wantNone(t, r.Comment(), "--undo")
}

func TestAListsNameIsNeverAnOptionOfTerraforms(t *testing.T) {
	dashed := tfplan.List{Name: "-no-color", Conflicts: []tfplan.Conflict{conflictOver(tfplan.SeriesDiffers, "AUD", "Bid", "", "Ask")}}
	r := merged("Plan", dashed)
	wantPhrases(t, r.Comment(), "--undo "+r.Plan.Fingerprint()+"\n")

	r = merged("Plan", dashed, tfplan.List{Name: "fx", Edits: []tfplan.Edit{edited("ZAR", "", "Bid")}})
	wantPhrases(t, r.Comment(), "no name that starts with a dash")
	wantNone(t, r.Comment(), "--undo "+r.Plan.Fingerprint()+"\n")
}

func TestNoUndoIsOfferedThatAConflictWouldStop(t *testing.T) {
	r := merged("Plan", tfplan.List{Name: "fx", Edits: []tfplan.Edit{edited("ZAR", "", "Bid")}}, tfplan.List{Name: "gas", Gone: true, Conflicts: []tfplan.Conflict{{Kind: tfplan.DeletedOnServer}}})
	wantPhrases(t, r.Comment(), r.Plan.Fingerprint()+" gas\n", "first settle the conflicts")
	wantNone(t, r.Comment(), r.Plan.Fingerprint()+" fx")
}

func TestAPullIsNotOfferedForARowResourceWhichItCannotChange(t *testing.T) {
	ofRow := conflictOver(tfplan.SeriesDiffers, "AUD", "Bid", "Ask", "")
	ofRow.RowResource = true
	text := merged("Plan", tfplan.List{Name: "fx", Conflicts: []tfplan.Conflict{ofRow}}).Comment()
	wantPhrases(t, text, "the `.tf` file", "--undo")
	wantNone(t, text, "marketplace pull")
}

func TestAReportSaysWhereAndWithWhatItsCommandsWork(t *testing.T) {
	r := merged("Plan")
	r.Outcome.Folder, r.Outcome.HasOptions = "gas", true
	wantNone(t, r.Comment(), "options")
	r.Plan.Lists = []tfplan.List{{Name: "fx", Edits: []tfplan.Edit{edited("ZAR", "", "Bid")}}}
	wantPhrases(t, r.Comment(), "this run's options", "the lists in `gas`")
	wantPhrases(t, inJSON(t, r), "this run's options", "Run its commands in that folder")
}

func TestACommandInAMessageStaysOnOneLine(t *testing.T) {
	command := "terraform untaint '" + strings.Repeat("a long name ", 10) + "'"
	r := merged("Plan")
	r.Diagnostics = []tfplan.Diagnostic{warningOf("fx", "Not finished", "Run:\n  "+command)}
	wantPhrases(t, r.Comment(), command)
	wantPhrases(t, r.Page().Write(page.Options{Width: 60}), command)
}

func TestNewsHasOnlyWhatThePreviewLacked(t *testing.T) {
	r := merged("Applied", tfplan.List{Name: "fx", Changes: []tfplan.Change{change(tfplan.Addition, "USD", "", "Bid")}})
	r.Outcome.Applied, r.Diagnostics = true, []tfplan.Diagnostic{warningOf("fx", "Of the plan", ""), warningOf("fx", "Of the apply", "")}
	text := r.News(r.Diagnostics[:1]).Write(page.Options{Markdown: true})
	wantPhrases(t, text, "## Applied", "1 series added", "### Warnings in list `fx`", "Of the apply")
	wantNone(t, text, "Of the plan", "USD")
}

func TestLikeDiagnosticsAreFoldedAndLoseNothingOfTheirOwn(t *testing.T) {
	r := merged("Plan", tfplan.List{Name: "fx", Changes: []tfplan.Change{change(tfplan.Addition, "USD", "", "Bid")}})
	for i := range 40 {
		list := fmt.Sprintf("l%02d", i)
		r.Diagnostics = append(r.Diagnostics,
			warningOf("fx", fmt.Sprintf(`Unknown key "K%d"`, i), fmt.Sprintf("Did you mean \"0K%d\"?\n\nCheck the sheet.", i)),
			warningOf(list, fmt.Sprintf("The list %q was not checked", list), "The feed is down."))
	}
	text := r.Comment()
	wantPhrases(t, text, "**80 warnings.**", "### List `fx`", "`Unknown key \"K0\"` (and 39 more like it)", `"0K0"`, "Check the sheet.", `"0K39"`, `"0K9"`, "| Add |",
		"### Warnings\n", "(in list `l00`, and likewise in `l01`, `l02`", "`l25` and 14 more)")
	if strings.Count(text, "Check the sheet.") != 1 || strings.Count(text, "The feed is down.") != 1 {
		t.Errorf("something is said twice:\n%s", text)
	}
	if got := strings.Count(inJSON(t, r), `"severity": "warning"`); got != 80 {
		t.Errorf("the JSON has %d warnings", got)
	}
}

func TestEachPlaceOfAFoldedErrorStandsUnderItsOwnCause(t *testing.T) {
	r := Report{Outcome: Outcome{Heading: "The plan failed", Failed: true}}
	for _, failure := range [][2]string{{"c.csv", "No header."}, {"b.csv", "No columns."}, {"a.csv", "No header."}} {
		r.Diagnostics = append(r.Diagnostics, tfplan.Diagnostic{
			IsError: true, Summary: "Invalid argument", Detail: failure[1], Source: "lists.tf, line 2", Values: []string{"file is " + failure[0], `path.module is "."`},
		})
	}
	wantPhrases(t, r.Page().Write(page.Options{}), `Error: Invalid argument (and 2 more like it)

  | No header.
  |
  | At lists.tf, line 2, where file is a.csv
  | At lists.tf, line 2, where file is c.csv
  |
  | No columns.
  |
  | At lists.tf, line 2, where file is b.csv
`)
}

func TestConflictsErrorsWarningsAndEditsOutlastAFloodOfChanges(t *testing.T) {
	var flood []tfplan.Edit
	for _, c := range many(5000, "E", tfplan.Addition, "", "Bid") {
		flood = append(flood, tfplan.Edit{Change: c.Change})
	}
	r := merged("Plan",
		tfplan.List{Name: "big", Changes: slices.Concat(many(5000, "R", tfplan.Removal, "Bid", ""), many(5000, "A", tfplan.Addition, "", "Bid")), Edits: flood},
		tfplan.List{Name: "gas", Edits: []tfplan.Edit{edited("ZAR", "", "Bid")}, Conflicts: []tfplan.Conflict{conflictOver(tfplan.SeriesDiffers, "AUD", "Bid", "", "Ask")}})
	r.Diagnostics = []tfplan.Diagnostic{
		warningOf("oil", "A warning", "Its cause."),
		{IsError: true, List: tfplan.ListID{Name: "coal"}, Summary: "An error", Detail: "Its start. " + strings.Repeat("é", 100_000) + " Its end."},
	}
	for _, size := range []int{6_000, page.CommentSize} {
		text := r.Page().Write(page.Options{Markdown: true, MaxSize: size})
		wantPhrases(t, text, "### Conflicts", "`AUD`", "marketplace pull gas", "### Errors in list `coal`", "Its start.", "Not shown: the rest of a long message.", "`R000000`",
			"that stay", "`E000002`", "`ZAR`", "Not shown: 4,997 edits of `big`.", "`marketplace pull --edits`", "### Warnings in list `oil`", "Its cause.", "Fingerprint: ")
		if len(text) > size {
			t.Errorf("the report has %d bytes of %d", len(text), size)
		}
	}
	if text := r.Page().Write(page.Options{}); strings.Count(text, "é") != 100_000 || !strings.Contains(text, "Its end.") {
		t.Error("a long message is not whole in a report without a limit")
	}
}

func TestSecretsShowInNoFormat(t *testing.T) {
	secret := func(c tfplan.Conflict) tfplan.Conflict {
		c.Sensitive, c.ImportID = true, "fx/ECB/keys/s3cret"
		return c
	}
	c := change(tfplan.Addition, "s3cret", "", "s3cret")
	c.Sensitive = tfplan.Keys
	r := merged("Plan",
		tfplan.List{
			Name: "fx", HoldsSecrets: true, Changes: []tfplan.Change{c}, RowsForgotten: []series.Series{c.Series},
			Settings:     []tfplan.SettingChange{{Attribute: "description", From: "s3cret", To: "s3cret", Sensitive: true}},
			Edits:        []tfplan.Edit{{Change: c.Change, Sensitive: true}},
			SettingEdits: []tfplan.SettingEdit{{Attribute: "description", From: "s3cret", To: "s3cret", Sensitive: true}},
			Conflicts: []tfplan.Conflict{
				secret(conflictOver(tfplan.SeriesDiffers, "s3cret", "s3cret", "s3cret", "s3cret")), secret(conflictOver(tfplan.SeriesCreatedTwice, "s3cret", "", "s3cret", "s3cret")),
				secret(tfplan.Conflict{Kind: tfplan.SettingDiffers, Attribute: "format", Value: tfplan.Sides[string]{Base: "s3cret", Repository: "s3cret", Server: "s3cret"}}),
			},
		},
		tfplan.List{Name: "s3cret", SensitiveName: true, Conflicts: []tfplan.Conflict{{Kind: tfplan.ListCreatedTwice, ImportID: "s3cret"}}})
	r.Plan.Secrets = []string{"s3cret", "NG", `Px "1",Vol`}
	r.Accounts[0].Username = "s3cret"
	r.Diagnostics = []tfplan.Diagnostic{{
		List: tfplan.ListID{Name: "s3cret"}, Summary: `The list "s3cret"`, Values: []string{"x is mys3cret"},
		Detail: `A warning: ng, NG5F, "Px \"1\"", vol and S3CRET.`,
	}}
	for _, text := range []string{r.Comment(), r.Page().Write(page.Options{}), inJSON(t, r)} {
		wantNone(t, strings.ToLower(text), "s3cret")
		wantPhrases(t, strings.ReplaceAll(text, `\"`, `"`), `A warning: (sensitive), NG5F, "(sensitive)", (sensitive) and (sensitive).`)
	}
}
