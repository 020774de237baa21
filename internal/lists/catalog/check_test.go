package catalog

import (
	"fmt"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/series"
)

func (w *world) check(t *testing.T, target series.Series, from, to string) string {
	var lines []string
	for _, f := range w.catalog().Check(t.Context(), []series.Change{{Series: target, From: series.ParseColumns(from), To: series.ParseColumns(to)}}) {
		lines = append(lines, fmt.Sprintf("certain=%v %v", f.Problem.Certain(), f.Err))
	}
	return strings.Join(lines, "\n")
}

func TestMistakesAreFoundWithASuggestion(t *testing.T) {
	pattern := func(text string) series.Series { return series.Series{Feed: ecb, Kind: series.Pattern, Text: text} }
	variations := []string{"", "loose-json root-key empty-absent", "later-keys-shape pages-from-one page-cap=25"}
	onFakeClock(t, variations, func(t *testing.T, v mockserver.Variations) {
		for _, c := range []struct {
			series   series.Series
			from, to string
			want     []string
		}{
			{keyed("ecb_eurofxref", "aud"), "", "rate", nil},
			{keyed(weather, "Washington, DC;US"), "", "LowTemp", nil},
			{keyed("ECB_EuroFX", "AUD"), "", "Rate", []string{"certain=true", `Did you mean "ECB_EuroFxRef"?`}},
			{keyed(nymex, "NG5F"), "Open", "Open,Setlement_Price", []string{"certain=true", `Did you mean "Settlement_Price"?`}},
			{keyed(ercot, "HB_NORTH"), "", "SettlementPointPrice", []string{"certain=true", "<SettlementPointName>;<SettlementPointType>"}},
			{keyed(ecb, "USDD"), "", "Rate", []string{"certain=false", `no key "USDD" yet. Did you mean "USD"?`}},
			{keyed(ecb, "US"), "", "Rate", []string{"certain=false", `no key "US" yet`}},
			{keyed(ecb, "UDS"), "", "Rate", []string{`Did you mean "USD"?`}},
			{keyed(ecb, "jyp"), "", "Rate", []string{`Did you mean "JPY"?`}},
			{keyed(nymex, "NG5F"), "", "Hgih", []string{`Did you mean "High"?`}},
			{pattern("C*"), "", "Rate", []string{"certain=false", `Did you mean "C.*"?`}},
			{pattern("*USD"), "", "Rate", []string{"certain=false", `write ".*"`}},
			{pattern("[A-C"), "", "Rate", []string{"certain=false", "missing closing ]"}},
			{pattern(`(?!USD)\p{Alpha}++`), "", "Rate", nil},
			// What is only removed, or is there already, is not checked.
			{keyed("Lapsed", "X"), "A,B", "A", nil},
			{keyed(nymex, "Expired"), "Retired", "Retired,Open", nil},
		} {
			got := newWorld(v).check(t, c.series, c.from, c.to)
			for _, want := range c.want {
				if !strings.Contains(got, want) {
					t.Errorf("%s: got %q, want %q", c.series, got, want)
				}
			}
			if c.want == nil && got != "" {
				t.Errorf("%s: got %q, want nothing", c.series, got)
			}
		}
	})
}

func TestKeyNamesComeFromTheKeysWhereFeedsHaveNoDefinition(t *testing.T) {
	onFakeClock(t, []string{"documented-only"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		if got := w.check(t, keyed(ercot, "HB_NORTH"), "", "Any"); !strings.HasPrefix(got, "certain=true the feed has 2 keys") {
			t.Errorf("wrong keys: got %q", got)
		}
		if got := w.check(t, keyed("Nowhere", "X"), "", "Any"); !strings.HasPrefix(got, "certain=false") {
			t.Errorf("a feed that cannot be looked up: got %q", got)
		}
	})
}

func TestKeyLookUpsAreBounded(t *testing.T) {
	onFakeClock(t, []string{"", "page-cap=2"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		catalog, warned := w.catalog(), 0
		for i := range 100 {
			warned += len(catalog.Check(t.Context(), []series.Change{{Series: keyed(nymex, fmt.Sprintf("K%04d", i)), To: series.Columns{"Open"}}}))
		}
		if requests := len(w.Requests()); requests > 21 || warned < 10 || v.PageCap == 0 && warned != 100 {
			t.Errorf("%d requests gave %d warnings, want the feed and at most 20 look-ups", requests, warned)
		}
	})
}
