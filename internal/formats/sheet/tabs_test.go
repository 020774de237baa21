package sheet_test

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"terraform-provider-marketplace/internal/formats/sheet"
)

var (
	fxTab  = []string{"feed,key,columns", "ECB_EuroFxRef,AUD,Rate"}
	fxRows = sheet.Rows{"ECB_EuroFxRef": {Keys: columnsBy{"AUD": "Rate"}}}
)

// withOtherTab returns a workbook with rows on the tab FX, and these lines on the tab Other.
func withOtherTab(t *testing.T, lines string) []byte {
	t.Helper()
	return savedWorkbook(t, func(file *excelize.File) {
		setLines(t, file, "Other", strings.Split(lines, "\n")...)
		setLines(t, file, "FX", fxTab...)
	})
}

func TestRowsOnAnotherTabAreAnErrorThatOffersToNameTheTab(t *testing.T) {
	for name, test := range map[string]struct{ lines, want string }{
		"fields":             {"feed,key,fields\nGas,NG5F,Yield", `line 2: this tab holds rows`},
		"symbol":             {"Gas desk\n\nfeed,symbol,columns\n\nGas,NG5F,Yield", `rename "symbol" to "key"`},
		"misspelled":         {"Feeds,Key,Colums\nGas,NG5F,Yield", `rename "Feeds" to "feed" and "Colums" to "columns"`},
		"all near":           {"Source,Ticker,Fields\nGas,NG5F,Open", `"Ticker" to "key"`},
		"a key's own name":   {"feed,currency,columns\nFx,usd,Yield", `rename "currency" to "key"`},
		"unknown third":      {"feed,key,wanted\nGas,NG5F,Yield", `has no "columns"`},
		"unknown second":     {"feed,what,columns\nGas,NG5F,Yield", `has no "key" or "pattern"`},
		"a tab for one feed": {"key,columns\nNG5F,Yield", `has no "feed"`},
		"another language":   {"Quelle,Kennung,Werte\nCME_NymexFutures,NG5F,Open", "line 2:"},
		"no header":          {"CME_NymexFutures,NG5F,Yield", "line 1: this tab holds rows"},
		"no header, a title": {"Gas\n,,Gas,NG5F,,Open,front month", "line 2:"},
		"no header, pattern": {"ECB_EuroFxRef,,c.*,Rate", "line 1:"},
		"no header, no feed": {"USD,Rate", "line 1:"},
		"below a look-up":    {"Code,Description,Unit\nNG,Natural gas,MMBtu\n\nfeed,symbol,columns\nGas,NG5F,Yield", "line 5:"},
		"far down":           {strings.Repeat("text\n", 150) + "feed,key,columns\nGas,NG5F,Yield", "line 152:"},
	} {
		t.Run(name, func(t *testing.T) {
			raw := withOtherTab(t, test.lines)
			for _, want := range []string{`sheet "Other"`, test.want, `decode_rows(filebase64(…), "FX")`} {
				wantError(t, raw, want)
			}
			if got, err := sheet.DecodeTab(raw, " fx"); err != nil || !cmp.Equal(fxRows, got) {
				t.Errorf("naming the tab gave %v, %v", got, err)
			}
		})
	}
}

func TestCoverPagesAndLookUpsAreNoObstacle(t *testing.T) {
	for name, lines := range map[string]string{
		"cover":              "Morning run\nOwner,Anna Berg\nReviewed,2026-03-02,by Tom\nFeeds,ECB_EuroFxRef,ERCOT_SettlementPointPrices\nVersion,3,Final",
		"instructions":       "How to fill in the FX tab\nfeed,The feed's name,ECB_EuroFxRef\nkey,The symbol,AUD\ncolumns,What to publish,Rate",
		"change log":         "Date,Who,What\n2026-01-05,Anna,added AUD to ECB_EuroFxRef",
		"currencies":         "Currency,Name,Country\nAUD,Dollar,Australia",
		"bare currencies":    "AUD,Dollar,Australia\nUSD,Dollar,USA",
		"hubs":               "HB_NORTH,TX,North\nHB_WEST,TX,West",
		"feeds":              "Feed,Description,Owner\nECB_EuroFxRef,FX,Anna",
		"bare feeds":         "ECB_EuroFxRef,Euro reference rates,Anna",
		"feeds, odd labels":  "Feed,Origin,Rhythm\nECB_EuroFxRef,ECB,Daily",
		"keys":               "feed,key,description\nECB_EuroFxRef,USD,Dollar",
		"keys to pick from":  "feed,key\nECB_EuroFxRef,USD",
		"our own keys":       "feed,key,nickname\nECB_EuroFxRef,AUD,Aussie",
		"columns":            "feed,column,unit\nECB_EuroFxRef,Rate,EUR",
		"columns, explained": "Feed,Column,Name\nECB_EuroFxRef,Rate,Reference rate",
		"columns, rounded":   "Feed,Column,Decimals\nECB_EuroFxRef,Rate,4",
		"another vendor":     "Source,Ticker,Field\nOther vendor,EURAUD Curncy,PX_LAST",
		"prices":             "Day,Open,High,Low\n2026-03-02,1.5,1.7,1.4",
		"settings":           "Key,Value\nRegion,EMEA",
	} {
		t.Run(name, func(t *testing.T) { wantRows(t, withOtherTab(t, lines), fxRows) })
	}
}

func TestAHiddenTabIsNotReadInPlaceOfAVisibleOne(t *testing.T) {
	raw := savedWorkbook(t, func(file *excelize.File) {
		setLines(t, file, "Sheet1", "feed,symbol,columns", "ECB_EuroFxRef,USD,Rate")
		setLines(t, file, "Last year", fxTab...)
		must(t, file.SetSheetVisible("Last year", false))
	})
	wantError(t, raw, `sheet "Sheet1", line 2: this tab holds rows, but only the hidden tab "Last year" would be read`)
	wantError(t, raw, `rename "symbol" to "key"`)
	wantError(t, raw, `decode_rows(filebase64(…), "Sheet1")`)
}

func TestWithoutAHeaderTheErrorIsAboutTheTabThatHasTheRows(t *testing.T) {
	for lines, want := range map[string]string{
		"Feed,Symbol,Fields\nGas,NG5F,Open": `sheet "Gas", line 1: the header has no "key" or "pattern" and no "columns"; rename "Symbol" to "key" and "Fields" to "columns"`,
		"CME_NymexFutures,NG5F,Open":        `sheet "Gas", line 1: found no header`,
	} {
		wantError(t, savedWorkbook(t, func(file *excelize.File) {
			setLines(t, file, "Sheet1", "feed,key,description", "Gas,NG5F,Front month")
			setLines(t, file, "Gas", strings.Split(lines, "\n")...)
		}), want)
	}
}

func TestNamingATab(t *testing.T) {
	raw := withOtherTab(t, "feed,key,columns\nFx,BGN,Rate")
	wantError(t, raw, `as in decode_rows(filebase64(…), "Other")`)
	for tab, want := range map[string]sheet.Rows{"FX": fxRows, "Other": rateOf("BGN")} {
		if got, err := sheet.DecodeTab(raw, tab); err != nil || !cmp.Equal(want, got) {
			t.Errorf("%s gave %v, %v", tab, got, err)
		}
	}
	for _, test := range []struct {
		raw       []byte
		tab, want string
	}{
		{raw, "Gas", `no tab "Gas"; name one of its tabs: "Sheet1", "Other", "FX"`},
		{raw, "Sheet1", `the tab "Sheet1" is empty`},
		{[]byte(plainHeader + "Fx,AUD,Rate"), "FX", "has no tabs"},
	} {
		if _, err := sheet.DecodeTab(test.raw, test.tab); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%s gave %v; want %q", test.tab, err, test.want)
		}
	}
}

func TestStruckThroughLinesCount(t *testing.T) {
	wantRows(t, savedWorkbook(t, func(file *excelize.File) {
		setLines(t, file, "Sheet1", fxTab...)
		struck, err := file.NewStyle(&excelize.Style{Font: &excelize.Font{Strike: true}})
		must(t, err)
		must(t, file.SetCellStyle("Sheet1", "A2", "C2", struck))
	}), fxRows)
}
