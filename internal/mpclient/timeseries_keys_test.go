package mpclient

import (
	"testing"

	"terraform-provider-marketplace/internal/series"
)

func TestSeriesCarriesTheKeyAsItWasAskedFor(t *testing.T) {
	type keys = map[string]string
	for _, c := range []struct {
		asked      keys
		cell, want string
	}{
		{keys{"Currency": "usd"}, "rate", "usd"},
		{keys{"Currency": "usd"}, "rate(USD)", "usd"},
		{keys{"Currency": "aud, Cad"}, "rate(CAD | Canadian dollar)", "Cad"},
		{keys{"Currency": "USD,usd"}, "rate(usd)", "usd"},
		{keys{"Name": "a;b"}, "rate(A;B)", "a;b"},
		{keys{"Type": "hu", "Name": "hb_north,hb_south"}, "price(HB_SOUTH;HU)", "hb_south;hu"},
		{keys{"City": "washington, dc", "State": "us"}, "high(Washington, DC;US)", "washington, dc;us"},
		{keys{"City": "zürich", "State": "zh"}, "high(Zu\u0308rich;ZH)", "zürich;zh"},
		{keys{"City": "ny", "State": "Ny"}, "high(NY;NY)", "ny;Ny"},
		// What the request does not name stays as served.
		{keys{"State": "tx"}, "high(Austin;TX)", "Austin;tx"},
	} {
		q := SeriesQuery{Keys: c.asked}
		got := must(parseTimeSeries("Date,"+c.cell+"\n2020-01-01,1\n", q))
		wantEqual(t, q.RequestedKeys().Respell(got.Series[0].Key), c.want)
	}
}

func FuzzRespelledKeyIsTheSameKey(f *testing.F) {
	f.Add("hb_north,hb_south", "hu", "HB_SOUTH;HU")
	f.Add("a;b", ", ", "A;B;;")
	f.Fuzz(func(t *testing.T, first, second, served string) {
		got := SeriesQuery{Keys: map[string]string{"a": first, "b": second}}.RequestedKeys().Respell(served)
		if series.Fold(series.Fold(got)) != series.Fold(series.Fold(served)) {
			t.Fatalf("%q became %q", served, got)
		}
	})
}
