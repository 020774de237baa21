package mockserver

import (
	"net/http"
	"strings"
	"testing"
)

func futuresRow(columns string) string {
	return `{"columns":"` + columns + `","feedName":"CME_NymexFutures","keysMap":{"Symbol":"NG5F"},"type":"TS"}`
}

func TestSecondRowForASeries(t *testing.T) {
	for variations, want := range map[string]struct {
		columns    []string
		identities int
	}{
		"":                              {[]string{"Open,High", "high,Low"}, 2},
		"replace-rows":                  {[]string{"high,Low"}, 1},
		"merge-rows":                    {[]string{"Open,High,Low"}, 1},
		"shared-identity":               {[]string{"Open,High", "high,Low"}, 1},
		"split-columns":                 {[]string{"Open", "High", "high", "Low"}, 4},
		"split-columns replace-rows":    {[]string{"high", "Low"}, 2},
		"split-columns merge-rows":      {[]string{"Open", "High", "Low"}, 3},
		"split-columns shared-identity": {[]string{"Open", "High", "high", "Low"}, 1},
	} {
		t.Run(variations, func(t *testing.T) {
			f := start(t, strings.Fields(variations)...)
			f.post(futuresRow("Open,High"))
			f.post(strings.Replace(futuresRow("high,Low"), "NG5F", "ng5f", 1))
			var columns []string
			identities := map[string]bool{}
			for _, r := range f.desk().Rows {
				columns, identities[r.Identity] = append(columns, r.Columns), true
			}
			equal(t, columns, want.columns)
			equal(t, len(identities), want.identities)
		})
	}
}

func TestWhatDeletingOneRowLeaves(t *testing.T) {
	for variation, left := range map[string]int{"": 2, "shared-identity": 1, "delete-row-wipes": 0} {
		f := start(t, strings.Fields(variation)...)
		f.post(audRow, audRow, bgnRow)
		path := "/lists/desk/rows/" + f.desk().Rows[0].Identity
		f.ok(http.MethodDelete, path, "")
		equal(t, len(f.desk().Rows), left)
		equal(t, f.do(http.MethodDelete, path, "").status, http.StatusNotFound)
	}
}

func TestBadRowRejectsItsBatchOrIsDropped(t *testing.T) {
	for _, tc := range []struct{ good, bad, want string }{
		{`ECB_EuroFxRef`, `ECB`, "unknown feed"},
		{`"Rate"`, `"Rate,Rat"`, "has no column"},
		{`"Rate"`, `" "`, "no column is named"},
		{`Currency`, `Ccy`, "has no key name"},
		{`"AUD"`, `"AUD","currency":"BGN"`, "one value for each"},
		{`"AUD"`, `""`, "one value for each"},
		{`"TS"`, `"WILD"`, "either type TS"},
		{`"keysMap":{"Currency":"AUD"}`, `"keys":"AUD"`, "as keysMap"},
	} {
		bad := strings.Replace(audRow, tc.good, tc.bad, 1)
		f := start(t)
		f.refused(http.MethodPost, "/lists/desk/rows", "["+bgnRow+","+bad+"]", tc.want)
		equal(t, len(f.desk().Rows), 0)

		f = start(t, "drop-bad-rows")
		f.post(bgnRow, bad)
		equal(t, len(f.desk().Rows), 1)
	}
}

func TestUnknownKeyIsAcceptedUnlessKeysAreStrict(t *testing.T) {
	row := strings.Replace(audRow, "AUD", "XXX", 1)
	start(t).post(row)
	start(t, "strict-keys").refused(http.MethodPost, "/lists/desk/rows", "["+row+"]", "has no key")
}

func TestCompanyColumnsAreKeptUnlessDropped(t *testing.T) {
	for variation, want := range map[string]string{"": "stevecol3", "drop-company-columns": ""} {
		f := start(t, strings.Fields(variation)...)
		f.post(strings.Replace(audRow, "{", `{"companyMdColumns":"stevecol3",`, 1))
		equal(t, f.desk().Rows[0].CompanyMdColumns, want)
	}
}
