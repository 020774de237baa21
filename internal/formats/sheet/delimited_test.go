package sheet_test

import (
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/formats/sheet"
)

const (
	plainHeader = "feed,key,columns\n"
	fullHeader  = "feed,key,pattern,columns,note\n"
)

func TestUntidyTextGivesTheCleanRow(t *testing.T) {
	for name, text := range map[string]string{
		"no final line end":        plainHeader + "Fx,AUD,Rate",
		"header spellings":         "FEED_NAME, Keys ,column\nFx,AUD,Rate\n",
		"declared delimiter":       "sep=:\nfeed:key:columns\nFx:AUD:Rate\n",
		"quoted declaration":       "\"sep=;\";;\nfeed;key;columns\nFx;AUD;Rate\n",
		"title with commas":        "Prices, by desk; May, 2024\nfeed;key;columns\nFx;AUD;Rate\n",
		"title with a stray quote": "\"Morning\" run\n" + plainHeader + "Fx,AUD,Rate\n",
		"title like a header":      "Feed,Key\n" + plainHeader + "Fx,AUD,Rate\n",
		"blank lines":              "\n \n" + plainHeader + ",,\n\t\n\"\",\"\"\nFx,AUD,Rate\n,,,,,\n",
		"spaces of any kind":       plainHeader + "\u00a0Fx\u3000,\u200bA\u200bUD\u202f,\tRate\uFEFF\n",
		"spaces around quotes":     plainHeader + ` "Fx" , "AUD" ,"Rate" `,
		"blank tab cells":          "feed\tpattern\tkey\tcolumns\nFx\t\t\"AUD\"\tRate\n",
		"short line":               fullHeader + "Fx,AUD,,Rate\n",
		"long line":                fullHeader + "Fx,AUD,,Rate,spot,,,\n",
		"trailing delimiters":      fullHeader + "Fx,AUD,,Rate,spot,\nFx,AUD,,Rate,,\n",
		"row numbers":              ",feed,key,columns\n0,Fx,AUD,Rate\n",
		"repeated header":          plainHeader + "Fx,AUD,Rate\n\uFEFFFeed,Key,Columns\nFx,AUD,Rate\n",
		"other headers repeat":     "feed,key,columns,note,note\nFx,AUD,Rate,a,b\n",
		"note on several lines":    fullHeader + "Fx,AUD,,Rate,\"asked for\nin May, by mail, twice, at least\"\n",
		"anything in a note":       fullHeader + "Fx,AUD,,Rate,#N/A for 2\" pipes\n",
		"empty column names":       plainHeader + `Fx,AUD,", Rate,"`,
	} {
		t.Run(name, func(t *testing.T) { wantRows(t, []byte(text), rateOf("AUD")) })
	}
}

func TestKeysInTextStayAsWritten(t *testing.T) {
	for written, want := range map[string]string{
		`00123`:          "00123",
		`1.50`:           "1.50",
		`1E5`:            "1E5",
		`="00123"`:       "00123",
		`"=""00123"""`:   "00123",
		`="1.05E+06"`:    "1.05E+06",
		`"a,""b"""`:      `a,"b"`,
		`A\;B; C`:        `A\;B; C`,
		`#2 Oil`:         "#2 Oil",
		`'s-Gravenhage`:  "'s-Gravenhage",
		"New\u00a0York":  "New York",
		"Zu\u0308rich":   "Zürich",
		"HB_NORTH;HU   ": "HB_NORTH;HU",
	} {
		t.Run(written, func(t *testing.T) { wantRows(t, []byte(plainHeader+"Fx,"+written+",Rate"), rateOf(want)) })
	}
}

func TestLinesOfOneSeriesMergeUnderTheFirstSpelling(t *testing.T) {
	text := fullHeader + `Fx,Aud,,"Bid, Ask"
Gas,,Aud,Low
FX,AUD,,"ASK,Mid,bid"
fx,,C.*,Bid
fx,,c.*,Ask
Fx,,C.*,Mid
Fx,C.*,,Low
`
	wantRows(t, []byte(text), sheet.Rows{
		"Fx":  {Keys: columnsBy{"Aud": "Bid,Ask,Mid", "C.*": "Low"}, Patterns: columnsBy{"C.*": "Bid,Mid", "c.*": "Ask"}},
		"Gas": {Patterns: columnsBy{"Aud": "Low"}},
	})
}

func TestWrongTextIsAnErrorWithItsLine(t *testing.T) {
	tests := map[string]struct{ text, want string }{
		"nothing":                   {" \n,,\n", "the sheet is empty"},
		"no rows":                   {"\n" + plainHeader + ",,\n", "line 2: there are no rows"},
		"no header":                 {"Fx,AUD,Rate\n", `line 1: found no header, but "Fx", "AUD", "Rate"`},
		"header too far down":       {strings.Repeat("title\n", 100) + plainHeader + "Fx,AUD,Rate", "first 100 lines"},
		"header lacks columns":      {"Prices\nfeed;key;fields\nFx;AUD;Rate\n", `line 2: the header has no "columns"`},
		"header lacks a key":        {"feed,symbol,columns\nFx,AUD,Rate\n", `line 1: the header has no "key" or "pattern"`},
		"header twice":              {"feed,key,columns,Keys\nFx,AUD,Rate,BGN\n", `line 1: columns B and D both have the header "key"`},
		"another header":            {plainHeader + "Fx,AUD,Rate\nkey,feed,columns\nBGN,Fx,Rate\n", "line 3: is a second header"},
		"another header, near ours": {plainHeader + "Fx,AUD,Rate\nFeed,Symbol,Fields\nGas,NG5F,Open\n", "line 3: is a second header"},
		"two delimiters":            {"feed;key;columns\nFx;AUD;Rate\n" + plainHeader + "Fx,BGN,Rate\n", "line 3: there is a header with the delimiter ',', and on line 1"},
		"row above the header":      {"CME,NG5F,Open\n" + plainHeader + "Fx,AUD,Rate\n", "line 1: looks like a row but is above the header"},
		"known feed above":          {"My Fx,BGN,Rate\n" + plainHeader + "my fx,AUD,Rate\n", "line 1: looks like a row"},
		"no feed":                   {plainHeader + "Fx,AUD,Rate\n,BGN,Rate\n", "line 3: has no feed"},
		"only a note":               {fullHeader + "Fx,AUD,,Rate\n,,,,and BGN\n", "line 3: has no feed"},
		"no key":                    {plainHeader + "Fx,,Rate\n", `line 2: "Fx" has neither a key nor a pattern`},
		"key and pattern":           {fullHeader + "Fx,AUD,C.*,Rate\n", `line 2: has both a key ("AUD") and a pattern ("C.*")`},
		"no columns":                {plainHeader + "Fx,AUD,\" , \"\n", `line 2: "AUD" has no columns`},
		"lines after a note":        {"sep=,\r\n" + fullHeader + "Fx,AUD,,Rate,\"a\r\nb\"\r\n\r\nFx,BGN\r\n", `line 6: "BGN" has no columns`},
		"comment":                   {plainHeader + "#Fx,AUD,Rate\n", "line 2: the feed cell (column A) starts with #"},
		"rounded key":               {plainHeader + "Fx,1.05E+06,Rate\n", `line 2: the key cell (column B) holds "1.05E+06", a number that a spreadsheet has rounded`},
		"rounded, with a comma":     {"feed;key;columns\nFx;1,05E+06;Rate\n", "has rounded"},
		"apostrophe":                {plainHeader + "Fx,'00123,Rate\n", "the apostrophe may only mark text"},
		"error value":               {plainHeader + "Fx,#REF!,Rate\n", `holds the error "#REF!"`},
		"formula":                   {plainHeader + `Fx,="0"&"1",Rate`, "holds the formula"},
		"curly quotes":              {fullHeader + "Fx,AUD,,“Bid,Ask”\n", "line 2: the columns cell (column D) starts with a quotation mark"},
		"line break in a key":       {plainHeader + "Fx,\"AUD\nBGN\",Rate\n", "line 2: the key cell (column B) holds a line break"},
		"pushed past the end":       {plainHeader + "Fx,AUD,Bid,Ask\n", `line 2: "Ask" is in column D, which has no header`},
		"pushed under a blank":      {"feed,key,columns,,\nFx,AUD,Bid,Ask,\n", `line 2: "Ask" is in column D`},
		"pushed the note out":       {fullHeader + "Fx,AUD,,Bid,Ask,spot\n", `line 2: "spot" is in column F`},
		"pushed into the note":      {fullHeader + "Fx,AUD,,Bid,Ask,\n", `line 2: has more cells than the header, so "Ask"`},
		"key pushed columns":        {"feed;key;columns;note\nFx;HB;HU;Price;\n", `line 2: has more cells than the header, so "Price"`},
		"unclosed quote":            {fullHeader + "Fx,AUD,,Rate,\"spot\nFx,BGN,,Rate,\n", `line 2: the quote that opens "\"spot" is not closed`},
		"closed by the next":        {plainHeader + "Fx,AUD,\"Bid,Ask\nFx,BGN,\"Bid,Ask\"\n", "line 2: the quote that opens"},
		"ditto marks":               {fullHeader + "Fx,AUD,,Rate,\"\nFx,BGN,,Rate,\"\n", "line 2: a quote opens here and takes in line 3"},
		"quote in a left note":      {"note,feed,key,columns\n\"a,Fx,AUD,Rate\nb\",Fx,BGN,Rate\n", "line 2: a quote opens here and takes in line 3"},
		"quote in the header":       {"feed,key,columns,\"note\nFx,AUD,Rate,2\"\nFx,BGN,Rate\n", "line 1: a quote opens here and takes in line 2"},
		"endless line":              {plainHeader + strings.Repeat("a,", 20_000), "line 2: has more cells than a spreadsheet has columns"},
		"mixed encodings":           {plainHeader + "Fx,Zürich,Rate\nFx,Malm\xf6,Rate\n", "line 2 holds UTF-8 and line 3"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) { wantError(t, []byte(test.text), test.want) })
	}
}

func TestAnErrorListsTheFirstTenProblemsBriefly(t *testing.T) {
	_, err := sheet.Decode([]byte(plainHeader + strings.Repeat("Fx,"+strings.Repeat("K", 5000)+",\n", 50)))
	if err == nil {
		t.Fatal("lines without columns were accepted")
	}
	lines := strings.Split(err.Error(), "\n")
	if len(lines) != 11 || !strings.HasPrefix(lines[0], "line 2:") || !strings.HasPrefix(lines[9], "line 11:") ||
		!strings.Contains(lines[10], "more problems") || len(err.Error()) > 2000 {
		t.Errorf("want lines 2 to 11 with their keys cut short, and a note of more; got:\n%v", err)
	}
}
