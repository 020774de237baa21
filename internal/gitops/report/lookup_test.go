package report

import (
	"net/http"
	"net/url"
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
		tfplan.List{Name: "taken", Action: tfplan.Create})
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
			"### List `free`\n\n**This list is new.**", "### List `taken`\n\n> **A list of this name exists already,**", "```\nmarketplace adopt taken\n```")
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
