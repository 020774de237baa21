package report

import (
	"errors"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
)

func patternIn(feed string, effect tfplan.Effect, text string) tfplan.Change {
	c := change(effect, text, "Rate", "")
	c.Series.Feed = feed
	return c
}

func reportWith(t *testing.T, faults ...mockserver.Fault) (string, error) {
	mock := mockserver.New(mockserver.Options{})
	mock.PutList(mockserver.List{Name: "fx"})
	mock.PutList(mockserver.List{Name: "taken"})
	time.Sleep(time.Hour)
	mock.PutRow("fx", mockserver.Row{Feed: "ECB_EuroFxRef", Keys: []string{"ZAR"}, Columns: "Rate"})
	mock.AddAuditEntries(mockserver.AuditEntry{Time: time.Now(), User: "scheduler@example.com", EventType: mockserver.EventRunList, List: "fx"})
	for _, fault := range faults {
		mock.Inject(fault)
	}

	plan := planOf(
		tfplan.List{Name: "free", Action: tfplan.Create},
		tfplan.List{Name: "fx", Changes: []tfplan.Change{
			undoing("", change(tfplan.Removal, "ZAR", "Rate", "")),
			patternIn("ECB_EuroFxRef", tfplan.Removal, "CH.*"), patternIn("ECB_EuroFxRef", tfplan.Addition, "C*"), patternIn("ECB_EuroFxRef", tfplan.Addition, "(?<=C).*"),
			patternIn("ERCOT_SettlementPointPrices", tfplan.Addition, ".*_NORTH"), patternIn("CME_NymexFutures", tfplan.Addition, "NG.*"),
		}},
		tfplan.List{Name: "taken", Address: "x.taken", Action: tfplan.Create})
	return lookedUp(t, mock, plan)
}

func lookedUp(t *testing.T, mock *mockserver.Server, plan *tfplan.Plan) (string, error) {
	facts, err := QuestionsOn(plan).LookUp(t.Context(), mpclient.Config{
		Endpoint: &url.URL{Scheme: "http", Host: "127.0.0.1", Path: mockserver.BasePath},
		Username: mockserver.Username, Password: mockserver.Password, Transport: mock.Transport(),
	})
	return write(plan, facts, page.Options{Markdown: true}), err
}

func TestTheServerAddsMatchesEditorsAndListsThatExist(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		text, err := reportWith(t)
		if err != nil || strings.Contains(text, "scheduler") {
			t.Fatalf("%v, or a run passes for an edit:\n%s", err, text)
		}
		wantPhrases(t, text,
			"`CH.*` in `ECB_EuroFxRef` matches 1 key: `CHF`.", "`C*` in `ECB_EuroFxRef` **matches no key.**", "`(?<=C).*` in `ECB_EuroFxRef` cannot be read",
			"matches 2 keys: `HB_NORTH;HU` and `LZ_NORTH;LZ`.", "matches 12 keys: `NG5F`, `NG5G`, `NG5H`, `NG5J`, `NG5K` and 7 more.",
			"- 2000-01-01 01:00 UTC, `colleague@example.com`: `Added ECB_EuroFxRef ZAR`\n- 2000-01-01 00:00 UTC, `colleague@example.com`: `Created the list`\n\n",
			"### List `free`\n\n**This list is new.**", "### List `taken`\n\n> **A list of this name exists already,**", "```\nmarketplace adopt taken\n```", "  to = x.taken\n  id = \"taken\"")
	})
}

func TestALookUpThatFailsOrHangsCostsOnlyItsOwnFacts(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		text, err := reportWith(t,
			mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: "/publisher/auditLog", Status: http.StatusNotFound, Times: -1},
			mockserver.Fault{Kind: mockserver.FaultStallBefore, Path: "/feeds/CME_NymexFutures/keys", Skip: 1, Times: -1})
		if err == nil || strings.Contains(text, "audit log") || strings.Contains(text, "NG5F") {
			t.Errorf("%v:\n%s", err, text)
		}
		wantPhrases(t, text, "someone added it", "matches 1 key: `CHF`.", "exists already")
	})
}

// withPrices has the feed "ECB", whose key DEAD has ended and whose other keys are live.
func withPrices(t *testing.T, live ...string) *mockserver.Server {
	mock := mockserver.New(mockserver.Options{})
	keys := [][]string{{"DEAD"}}
	for _, key := range live {
		keys = append(keys, []string{key})
	}
	mock.AddFeed(mockserver.Feed{Name: "ECB", KeyNames: []string{"Currency"}, Columns: []string{"Bid"}, Keys: keys})
	err := errors.Join(
		mock.AddMovingSeries(mockserver.MovingSeries{Feed: "ECB", Keys: keys[:1], Rhythm: mockserver.BusinessDays, Last: time.Date(1999, 6, 30, 0, 0, 0, 0, time.UTC)}),
		mock.AddMovingSeries(mockserver.MovingSeries{Feed: "ECB", Keys: keys[1:], Rhythm: mockserver.BusinessDays}))
	if err != nil {
		t.Fatal(err)
	}
	return mock
}

func TestAddedAndRemovedSeriesShowTheirLastValues(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		mock := withPrices(t, "AUD", "CHF")
		plan := planOf(
			tfplan.List{Name: "a", Changes: []tfplan.Change{change(tfplan.Removal, "AUD", "Bid", ""), change(tfplan.Addition, "DEAD", "", "Bid"), change(tfplan.Addition, "TYPO", "", "Bid")}},
			tfplan.List{Name: "b", Changes: []tfplan.Change{change(tfplan.Removal, "DEAD", "Bid", ""), change(tfplan.Addition, "CHF", "", "Bid")}})
		text, err := lookedUp(t, mock, plan)
		if err != nil {
			t.Fatal(err)
		}
		// The clock stands at the start of Saturday, 1 January 2000.
		wantPhrases(t, text, "**1 removed series is still live.**\n- **2 added series are dead already.**", "Looked up with the account `"+mockserver.Username+"` on `127.0.0.1`.",
			"`AUD` | `Bid` | - | Configuration; **still live**, last value 1999-12-31 |",
			"`DEAD` | - | `Bid` | Configuration; **dead already**, last value 1999-06-30 |",
			"`TYPO` | - | `Bid` | Configuration; **dead already**, no such key |",
			"`DEAD` | `Bid` | - | Configuration; dead, last value 1999-06-30 |", "`CHF` | - | `Bid` | Configuration; last value 1999-12-31 |",
			"Fingerprint: "+plan.Fingerprint())
		wantNone(t, text, "not looked up")

		mock.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: "/feeds/ECB/ts", Status: http.StatusInternalServerError, Times: -1})
		if text, err = lookedUp(t, mock, plan); err == nil {
			t.Error("a failure goes without a word")
		}
		wantPhrases(t, text, "`AUD` | `Bid` | - | Configuration; last value not known |")
		wantNone(t, text, "still live")
	})
}

func TestAtMost200SeriesAreLookedUpAndRemovalsFirst(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		added, removed := many(150, "A", tfplan.Addition, "", "Bid"), many(150, "R", tfplan.Removal, "Bid", "")
		var keys []string
		for _, c := range slices.Concat(added, removed) {
			keys = append(keys, c.Series.Text)
		}
		mock := withPrices(t, keys...)
		text, err := lookedUp(t, mock, planOf(tfplan.List{Name: "a", Changes: added}, tfplan.List{Name: "b", Changes: removed}, tfplan.List{Name: "c", Changes: removed}))
		if live := strings.Count(text, "; last value"); err != nil || live != 50 || len(mock.Requests()) > 5 {
			t.Errorf("%d additions were looked up, in %d requests: %v", live, len(mock.Requests()), err)
		}
		wantPhrases(t, text, "**300 removed series are still live.**", "100 more were not looked up.")
	})
}

func TestNothingIsAskedAboutImportsSecretsOrAnotherAccount(t *testing.T) {
	importing, secret := change(tfplan.Removal, "AUD", "Bid", ""), change(tfplan.Addition, "AUD", "", "Bid")
	importing.Importing, secret.Sensitive = true, tfplan.Keys
	london := tfplan.List{Name: "desk", Account: "marketplace.london", Action: tfplan.Create, Changes: []tfplan.Change{
		undoing("", change(tfplan.Removal, "AUD", "Bid", "")), change(tfplan.Addition, "C.*", "", "Bid"),
	}}
	for name, list := range map[string]tfplan.List{
		"an import":              {Name: "fx", Imported: true, Conflicts: []tfplan.Conflict{{Kind: tfplan.ImportDiffers}}},
		"an import's difference": {Name: "fx", Imported: true, Changes: []tfplan.Change{importing}},
		"a secret":               {Name: "fx", Changes: []tfplan.Change{secret}},
		"another account":        london,
	} {
		if questions := QuestionsOn(&tfplan.Plan{Lists: []tfplan.List{list}, AccountsOfEnvironment: []string{"", "marketplace"}}); !questions.IsEmpty() {
			t.Errorf("%s has the questions %+v", name, questions)
		}
	}

	synctest.Test(t, func(t *testing.T) {
		mock, ours := withPrices(t, "AUD", "CHF"), london
		mock.PutList(mockserver.List{Name: "desk"})
		ours.Account = "marketplace"
		text, _ := lookedUp(t, mock, &tfplan.Plan{Lists: []tfplan.List{ours, london}, AccountsOfEnvironment: []string{ours.Account}})
		ofOurs, ofLondon, _ := strings.Cut(text, "### List `desk` of `marketplace.london`")
		facts := []string{"exists already", "still live", "matches 1 key", "audit log"}
		wantPhrases(t, ofOurs, facts...)
		wantNone(t, ofLondon, facts...)
	})
}
