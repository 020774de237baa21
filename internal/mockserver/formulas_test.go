package mockserver

import (
	"net/http"
	"testing"
)

func TestOnlyARegisteredFormulaIsAnswered(t *testing.T) {
	f := start(t)
	f.SetFormula("var a = 1;\na.toCsv()", "2018-05-29,6860\n")
	for script, want := range map[string]string{"var a = 1;\r\na.toCsv()\r\n": "2018-05-29,6860\n", "other()": ""} {
		req := f.request(http.MethodPost, "/formulas/run/js", script)
		req.Header.Set("Content-Type", mediaText)
		got := f.send(req)
		equal(t, got.status, http.StatusOK)
		equal(t, got.body, want)
	}
	f.refused(http.MethodPost, "/formulas/run/js", "other()", "text/plain")
}
