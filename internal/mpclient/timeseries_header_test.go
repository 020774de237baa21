package mpclient

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestHeaderCellsAreReadWhateverTheyHold(t *testing.T) {
	for _, c := range []struct {
		header  string
		columns []string
		want    []Series
	}{
		{"hightemp(Washington, DC;US),lowtemp(Washington, DC;US)", []string{"HighTemp", "LowTemp"},
			[]Series{{Column: "HighTemp", Key: "Washington, DC;US"}, {Column: "LowTemp", Key: "Washington, DC;US"}}},
		{"Close(CL | Crude (WTI), light),Close(NG | Gas)", nil,
			[]Series{{Column: "Close", Key: "CL", Description: "Crude (WTI), light"}, {Column: "Close", Key: "NG", Description: "Gas"}}},
		{"Close(CL | Crude (WTI, cut sh),Close(NG | 1) Gas, US)", nil,
			[]Series{{Column: "Close", Key: "CL", Description: "Crude (WTI, cut sh"}, {Column: "Close", Key: "NG", Description: "1) Gas, US"}}},
		{`"Close(A,B)",Price (USD)`, nil, []Series{{Column: "Close", Key: "A,B"}, {Column: "Price (USD)"}}},
		{"load(mw)(A),load(mw)", []string{"Load(MW)"}, []Series{{Column: "Load(MW)", Key: "A"}, {Column: "Load(MW)"}}},
	} {
		for i := range c.want {
			c.want[i].Values = []Point{""}
		}
		wantEqual(t, must(parseTimeSeries("Date,"+c.header+"\n2020-01-01,,\n", SeriesQuery{Columns: c.columns})).Series, c.want)
	}
}

func TestWrittenHeaderReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		q := SeriesQuery{Delimiter: rapid.SampledFrom([]rune(",;|\t: ")).Draw(t, "delimiter"), InsertTimes: rapid.Bool().Draw(t, "insert times")}
		header, line := []string{"Date"}, []string{"2020-01-01"}
		var want []Series
		for i := range rapid.IntRange(1, 4).Draw(t, "series") {
			series := Series{
				Column:      rapid.StringMatching(`[A-H][a-z_]{0,6}`).Draw(t, "column"),
				Key:         rapid.StringMatching(`[A-Zü0-9@][A-Z,; ]{0,5}[A-Z]`).Draw(t, "key"),
				Description: rapid.StringMatching(`([a-z,:;| -]|\([a-z, ]{0,4}\)){0,12}`).Draw(t, "description"),
				Values:      []Point{Point(strconv.Itoa(i))},
				Latest:      Point(strconv.Itoa(i)),
			}
			if q.InsertTimes {
				header, line, series.InsertTimes = append(header, "InsertTime"), append(line, "t"), []string{"t"}
			}
			header, line = append(header, series.Column+"("+series.Key+" | "+series.Description+")"), append(line, string(series.Latest))
			want = append(want, series)
		}
		text := strings.Join(header, string(q.Delimiter)) + "\n" + strings.Join(line, string(q.Delimiter))
		got, err := parseTimeSeries(text, q)
		if err != nil || !reflect.DeepEqual(got.Series, want) {
			t.Fatalf("%q gave %+v, %v; want %+v", text, got.Series, err, want)
		}
	})
}

func FuzzTimeSeries(f *testing.F) {
	f.Add("Date,rate\n2011-10-10,1.3593\n", "Rate")
	f.Add("Date,InsertTime,Rate(AUD | Bank, Currency: AUD),InsertTime,Rate(CAD | (a)\n2014-05-05,t,1.4975,t,NaN\n", "")
	f.Add("Date,\"a(,b\",(),)\n1,2,3,4", "(")
	f.Fuzz(func(t *testing.T, text, column string) {
		got, err := parseTimeSeries(text, SeriesQuery{Columns: []string{column}})
		if err != nil {
			return
		}
		for _, series := range got.Series {
			if len(series.Values) != len(got.Dates) || series.InsertTimes != nil && len(series.InsertTimes) != len(got.Dates) {
				t.Fatalf("%+v is not aligned to %q", series, got.Dates)
			}
			if series.Latest != "" && !slices.Contains(series.Values, series.Latest) {
				t.Fatalf("the latest of %+v is none of its values", series)
			}
		}
	})
}
