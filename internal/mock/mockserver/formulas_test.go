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

func TestLaterServersNeedNoMediaTypes(t *testing.T) {
	f := start(t, "later-answers").behindGateway()
	f.SetFormula("a.toCsv()", "2018-05-29,6860\n")
	formula := f.request(http.MethodPost, "/formulas/run/js", "a.toCsv()")
	formula.Header.Del("Content-Type")
	got := f.send(formula)
	equal(t, got.body, "2018-05-29,6860\n")
	equal(t, got.header.Get("Content-Type"), "")

	series := f.request(http.MethodGet, "/feeds/ECB_EuroFxRef/ts?Currency=USD&fromDateTime=2011-10-10&toDateTime=2011-10-10", "")
	series.Header.Set("Accept", "*/*")
	equal(t, f.send(series).body, "Date,rate(USD)\n2011-10-10,1.3593\n")
}
