package provider

import (
	"net/http"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestFormulaIsARetriedRead(t *testing.T) {
	t.Parallel()
	onEachServer(t, func(_ *testing.T, s *server) {
		s.SetFormula("spread(1 + 2)", "2018-06-01,6860.50\r\n\"July, 2018\",NaN\r\n")
		s.Inject(mockserver.Fault{Kind: mockserver.FaultErrorAfter, Method: http.MethodPost})
		w := s.workspace("read_only = true").configure(`
data "marketplace_formula" "spread" { script = "spread(1 + 2)" }
output "spread" { value = [data.marketplace_formula.spread.rows, data.marketplace_formula.spread.csv] }`)
		w.apply().succeeds()

		w.wantOutput("spread", `[[["2018-06-01", "6860.50"], ["July, 2018", "NaN"]], "2018-06-01,6860.50\r\n\"July, 2018\",NaN\r\n"]`)
		s.wantRequests(2, http.MethodPost, "/formulas/run/js")
	})
}
