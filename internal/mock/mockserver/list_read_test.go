package mockserver

import (
	"net/http"
	"regexp"
	"slices"
	"testing"
)

func TestRowIsServedWithTheFieldsOfTheGuide(t *testing.T) {
	f := start(t)
	f.post(audRow, `{"columns":"Rate","feedName":"ECB_EuroFxRef","pattern":"C.*","type":"WILD"}`)
	want := regexp.MustCompile(`"rows":\[` +
		`{"columns":"Rate","feedName":"ECB_EuroFxRef","identity":"[0-9a-f]{40}","keys":"AUD","tsid":"[0-9a-f-]{36}","type":"TS"},` +
		`{"columns":"Rate","feedName":"ECB_EuroFxRef","identity":"[0-9a-f]{40}","pattern":"C\.\*","type":"WILD"}]`)
	if got := f.get("/lists/desk"); !want.MatchString(got) {
		t.Errorf("got %s", got)
	}
}

func TestMappingsShowOnlyWhenAskedFor(t *testing.T) {
	f := start(t)
	f.PutList(furnishedList())
	lacks(t, f.get("/lists/desk"), "mappings")
	lacks(t, f.get("/lists/desk?withMappings=true"), "pubCols")
	contains(t, f.get("/lists/desk?withMappings=true&withPubCols=true"), `"mappings":["42"],"pubCols":["PUBVAL","PUBDATE"]`)
}

func TestMissingListStyles(t *testing.T) {
	equal(t, start(t).do(http.MethodGet, "/lists/gone", "").status, http.StatusNotFound)
	for variation, want := range map[string]reply{
		"missing-tomcat-page": {status: 404, body: "<html>"},
		"missing-204":         {status: 204},
		"missing-null":        {status: 200, body: "null"},
		"missing-400":         {status: 400, body: "was not found"},
		"missing-500":         {status: 500, body: "does not exist"},
	} {
		got := start(t, variation).do(http.MethodGet, "/lists/gone", "")
		equal(t, got.status, want.status)
		contains(t, got.body, want.body)
	}
}

func TestShapesOfAnEmptyList(t *testing.T) {
	for variation, want := range map[string]string{
		"empty-absent":        `"name":"desk"}`,
		"empty-null":          `"rows":null}`,
		"empty-string":        `"rows":""}`,
		"root-key":            `{"list":{"delimiter"`,
		"loose-json":          `"header":true`,
		"delimiter-names":     `"delimiter":"comma"`,
		"omit-setting=header": `"dtformat":"yyyy-MM-dd","numberformat"`,
	} {
		contains(t, start(t, variation).get("/lists/desk"), want)
	}
}

func TestLooseJSONUnquotesOnlyValidNumbers(t *testing.T) {
	for key, want := range map[string]string{"1047909": `"keys":1047909`, "0": `"keys":0`, "0051288": `"keys":"0051288"`} {
		f := start(t, "loose-json")
		f.PutRow("desk", Row{Feed: feedPJM, Keys: []string{key}, Columns: "totalLMP"})
		contains(t, f.get("/lists/desk"), `"rows":{"columns"`, want)
	}
}

func TestSpellingOfARow(t *testing.T) {
	for _, tc := range []struct{ variations, want []string }{
		{nil, []string{`"hightemp,lowtemp"`, `"USER_WEATHER"`, `"keys":"zürich,zh"`}},
		{[]string{"keys-semicolon"}, []string{`"keys":"zürich;zh"`}},
		{[]string{"keys-map"}, []string{`"keysMap":{"city":"zürich","STATE":"zh"}`}},
		{[]string{"keys-map", "respell"}, []string{`"LowTemp, HighTemp"`, `"user_weather"`, `{"City":"Zürich","State":"ZH"}`}},
	} {
		f := start(t, tc.variations...)
		f.post(`{"columns":"hightemp,lowtemp","feedName":"USER_WEATHER","keysMap":{"STATE":"zh","city":"zürich"},"type":"TS"}`)
		contains(t, f.get("/lists/desk"), tc.want...)
	}
}

func TestRespellShufflesTheSameWayOnEveryServer(t *testing.T) {
	served := func() string {
		f := start(t, "respell")
		for _, key := range seededFeeds()[fold(feedECB)].Keys {
			f.PutRow("desk", Row{Feed: feedECB, Keys: key, Columns: "Rate"})
		}
		return f.get("/lists/desk")
	}
	keys := regexp.MustCompile(`"keys":"\w+"`).FindAllString(served(), -1)
	equal(t, len(keys), 41)
	equal(t, slices.IsSorted(keys), false)
	equal(t, served(), served())
}
