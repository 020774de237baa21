package e2e

import (
	"net/http"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestWhatAFailedApplyTookIsNoEditMadeElsewhere(t *testing.T) {
	t.Parallel()
	h := adoptAll(t, mockserver.List{Name: "fx", Rows: []mockserver.Row{rate("AUD"), rate("GBP"), rate("USD")}})
	h.apply(t, 0)

	// The deletion of one row takes them all, and the server then takes none back.
	var once sync.Once
	h.mock.OnRequest(func(r mockserver.Request) {
		if r.Method == http.MethodDelete {
			once.Do(func() {
				h.mock.PutList(mockserver.List{Name: "fx"})
				h.mock.Inject(mockserver.Fault{Kind: mockserver.FaultAnswer, Method: http.MethodPost, Status: http.StatusForbidden, Times: -1})
			})
		}
	})
	h.replace(t, "lists/fx.csv", "ECB_EuroFxRef,USD,,Rate\n", "")
	sheet := readFile(t, filepath.Join(h.dir, "lists", "fx.csv"))
	wantText(t, h.apply(t, 1), "repairs pending", filepath.Join("backups", "fx-"))
	h.mock.ClearFaults()

	h.run(t, 0, "terraform", "plan", "-out=saved.tfplan")
	h.write(t, "plan.json", h.run(t, 0, "terraform", "show", "-json", "saved.tfplan"))
	report := h.run(t, 0, "marketplace", "review", "plan.json", "--keep-edits")
	if got := strings.Count(report, "| Unfinished by an earlier apply"); got != 2 {
		t.Errorf("%d changes are called unfinished, want AUD and GBP:\n%s", got, report)
	}
	h.run(t, 0, "marketplace", "pull", "--plan", "plan.json")
	h.run(t, 0, "marketplace", "pull", "--edits")
	if got := readFile(t, filepath.Join(h.dir, "lists", "fx.csv")); got != sheet {
		t.Errorf("the sheet has become:\n%s", got)
	}

	h.apply(t, 0)
	h.wantKeys(t, "fx", "AUD", "GBP")
}
