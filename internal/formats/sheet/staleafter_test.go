package sheet_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"terraform-provider-marketplace/internal/formats/sheet"
)

const staleHeader = "feed,key,columns,stale_after\n"

// wantSilences compares, by key of the feed Fx, "never", the days, or the start of the error.
func wantSilences(t *testing.T, raw []byte, want map[string]string) {
	t.Helper()
	silences, err := sheet.StaleAfter(raw, "")
	must(t, err)
	if len(silences) != len(want) {
		t.Errorf("got %v, want %v", silences, want)
	}
	for key, text := range want {
		got := silences[fx(key).Key()]
		switch {
		case got.Err != nil && strings.Contains(text, "line ") && strings.Contains(got.Err.Error(), text) && got.Days == 0 && !got.Never:
		case got == sheet.Silence{Never: true} && text == "never":
		case got == sheet.Silence{Days: got.Days} && fmt.Sprint(got.Days) == text:
		default:
			t.Errorf("%s: got %+v, want %s", key, got, text)
		}
	}
}

func TestStaleAfterIsReadAsPeopleAndSpreadsheetsWriteIt(t *testing.T) {
	for text, want := range map[string]string{
		"never": "never", " NEVER\u00a0": "never", `="Never"`: "never",
		"30": "30", "030": "30", "30.0": "30", "30,00": "30", "'30": "30", `="30"`: "30",
		"30 days": "30", "30\u00a0Days": "30", "30d": "30", "1 day": "1", "2.5": "3", "0,5": "1",
		"3.0E+01": "30", "３０": "30", "1,200": "1200", "1.095,00": "1095", "1,000.00": "1000", "1\u202f000": "1000", "1’000": "1000",
		strings.Repeat("9", 400): "36500",
	} {
		t.Run(text, func(t *testing.T) {
			wantSilences(t, []byte("feed;key;columns;stale_after\nFx;AUD;Rate;"+text+"\nFx;BGN;Rate;\nFx;CHF;Rate"), map[string]string{"AUD": want})
		})
	}
}

func TestABadStaleAfterSpoilsOnlyItsSeriesAndNoRow(t *testing.T) {
	for _, text := range []string{
		"soon", "-5", "0", "0.0", "3 weeks", "30-60", "1,000", "30.000", "1e3", "NaN", "Inf", "#N/A", "2026-03-01", "50%", "TRUE",
		"Rate", "Bid,Ask", "CME_NymexFutures", "key", "columns", `="a"&"b"`,
	} {
		t.Run(text, func(t *testing.T) {
			raw := []byte("feed;key;columns;stale_after\nFx;AUD;Rate;" + text + "\nFx;BGN;Rate;7\nFx;aud;Rate;7\n")
			wantSilences(t, raw, map[string]string{"AUD": "line 2: the stale_after cell (column D) holds", "BGN": "7"})
			wantRows(t, raw, sheet.Rows{"Fx": {Keys: columnsBy{"AUD": "Rate", "BGN": "Rate"}}})
		})
	}
}

func TestLinesOfOneSeriesMustAgreeOnStaleAfter(t *testing.T) {
	const lines = staleHeader + "Fx,AUD,Bid,30\nFX,aud,Ask,never\nFx,BGN,Bid,\nFx,BGN,Ask,never\nFx,CHF,Bid,7\nFx,CHF,Ask,7 days\nFx,CHF,Mid,"
	for _, raw := range inBothForms(t, lines) {
		wantSilences(t, raw, map[string]string{
			"AUD": `line 3: the stale_after cell (column D) holds "never", but line 2 gives the same series "30"`, "BGN": "never", "CHF": "7",
		})
	}
}

func TestStaleAfterIsFoundWhereverItsHeaderIs(t *testing.T) {
	for _, lines := range []string{
		"Stale After,feed,key,columns\n9,Fx,AUD,Rate",
		"Title\nfeed,key,STALE-AFTER,columns\nFx,AUD,9,Rate",
		"feed,key,columns,Stale after (days)\nFx,AUD,Rate,9",
		"feed,key,columns,stale_after,note\nFx,BGN,Rate,,5\nfeed,key,columns,note,stale_after\nFx,AUD,Rate,5,9",
		staleHeader + "Fx,AUD,Rate,9,",
	} {
		for _, raw := range inBothForms(t, lines) {
			wantSilences(t, raw, map[string]string{"AUD": "9"})
		}
	}
	wantSilences(t, []byte(plainHeader+"Fx,AUD,Rate"), nil)
	wantError(t, []byte(staleHeader+"Fx,AUD,Bid,Ask,"), `"Ask" may belong further left`)
}

func TestStaleAfterIsNeverTakenForPartOfARow(t *testing.T) {
	for _, raw := range inBothForms(t, "feed,key,columns,stale_after,source,ticker\nFx,AUD,Rate,Open,Fx,EURAUD") {
		wantRows(t, raw, rateOf("AUD"))
	}
	wantRows(t, withOtherTab(t, "feed,key,stale_after\nECB_EuroFxRef,USD,never"), fxRows)
}

func TestStaleAfterInAWorkbook(t *testing.T) {
	raw := savedWorkbook(t, func(file *excelize.File) {
		setLines(t, file, "Sheet1", "feed,key,columns,stale_after", "Fx,AUD,Rate,never", "Fx,BGN,Rate", "Fx,CHF,Rate", "Fx,DKK,Rate")
		must(t, file.MergeCell("Sheet1", "D2", "D3"))
		must(t, file.SetCellFloat("Sheet1", "D4", 45, -1, 64))
		must(t, file.SetCellFormula("Sheet1", "D5", "D4*2"))
	})
	wantSilences(t, raw, map[string]string{
		"AUD": "never", "BGN": `sheet "Sheet1", line 3: the stale_after cell (column D) is one of the merged cells D2:D3`,
		"CHF": "45", "DKK": "line 5: the stale_after cell (column D) holds a formula without a saved result",
	})
	if _, err := sheet.StaleAfter(raw, "Other"); err == nil {
		t.Error("a tab that is not there was read")
	}
}

func TestAnEditKeepsStaleAfter(t *testing.T) {
	const before = staleHeader + "Fx,AUD,Rate,never\nFx,BGN,Bid,45\nFx,BGN,Ask,\nFx,CHF,Rate,9\n"
	edited, err := sheet.Edit([]byte(before), changes("Fx AUD Bid", "Fx BGN Ask", "Fx CHF", "Fx ~Z.* Rate"))
	must(t, err)
	want := "feed,key,columns,stale_after,pattern\nFx,AUD,Bid,never\nFx,BGN,Ask,45\nFx,,Rate,,Z.*\n"
	if diff := cmp.Diff(want, string(edited)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
