package mockserver

import (
	"net/http"
	"testing"
)

const weatherDef = "Def:city*, state*, Date, Hightemp, Lowtemp\n"

func (f fixture) uploadFile(name, content, query string) reply {
	f.t.Helper()
	req := f.request(http.MethodPost, "/providers/LIM/items?id=change2.zip&feed=user_weather&type=cf"+query, string(zipped(name, content)))
	req.Header.Set("Content-Type", mediaBytes)
	return f.send(req)
}

func TestBlankCellKeepsItsValueOnlyInAPartialUpload(t *testing.T) {
	for query, want := range map[string]string{"&partial=True": "100.0,71.543", "": "NaN,71.543"} {
		f := start(t)
		equal(t, f.uploadFile("change.cdf", weatherDef+"Austin,TX,2013-07-27T17:00-0500,,71.543\n", query).status, http.StatusOK)
		equal(t, f.csv("user_weather/ts?City=Austin&State=TX&maxResults=2"), []string{
			"Date,hightemp(Austin;TX),lowtemp(Austin;TX)",
			"2013-07-27T17:00-0500," + want,
			"2013-07-27T18:00-0500,100.0,72.31",
		})
		contains(t, f.get("/feeds/user_weather/items?type=cf"), `"itemId":"change2.zip"`)
	}
}

func TestUploadAddsAKeyOnOneServerOnly(t *testing.T) {
	f := start(t)
	f.uploadFile("new.cdf", "# Provider: LIM\r\nDef:Date, State*, City*, LowTemp\r\n2014-02-02,CO,Denver,12\r\n", "")
	equal(t, f.csv("user_weather/ts?City=Denver&State=CO")[1], "2014-02-02,NaN,12")
	contains(t, f.get("/feeds/user_weather/keys"), "Denver")
	lacks(t, start(t).get("/feeds/user_weather/keys"), "Denver")
}

func TestMetadataUpload(t *testing.T) {
	for query, want := range map[string]string{"&partial=true": `"Height":"149",`, "": ""} {
		f := start(t)
		equal(t, f.SetMetadata(feedWeather, []string{"Austin", "TX"}, map[string]string{"Height": "149"}), nil)
		f.uploadFile("meta.cmf", "Def:City*,State*,Description,Unit\nAustin,TX,Airport,F\n", query)
		equal(t, f.get("/feeds/user_weather/md?City=Austin&State=TX"),
			`[{"City":"Austin","State":"TX","Description":"Airport",`+want+`"Unit":"F"}]`)
	}
}

func TestBadUploadChangesNothing(t *testing.T) {
	const good = weatherDef + "Denver,CO,2014-02-02,1,2\n"
	f := start(t)
	for _, tc := range []struct{ name, content, want string }{
		{"a.txt", good, "only .cdf and .cmf"},
		{"a.cmf", good, "a .cmf file has none"},
		{"a.cdf", "Denver,CO,2014-02-02,1,2\n", "must start with Def:"},
		{"a.cdf", "Def:City*,Date,LowTemp\n", "one value for each"},
		{"a.cdf", "Def:City*,State*,Date,Wind\n", "no column"},
		{"a.cdf", good + "Denver,CO,2014-02-03,1\n", "line 3: wrong number of fields"},
		{"a.cdf", good + "Denver,CO,03/02/2014,1,2\n", "line 3"},
	} {
		got := f.uploadFile(tc.name, tc.content, "")
		equal(t, got.status, http.StatusBadRequest)
		contains(t, got.body, tc.want)
	}
	lacks(t, f.get("/feeds/user_weather/keys"), "Denver")
	equal(t, len(f.Items(feedWeather)), 0)
}
