package mockserver

import (
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"testing"
)

func TestCreatedListHasItsSettings(t *testing.T) {
	f := start(t)
	body := f.ok(http.MethodPost, "/lists", `{"delimiter":",","description":"my new list","dtformat":"dd/MM/yyyy",
		"header":"false","name":"newlist1","numberformat":"###.##","pubFormat":"csvnoheader"}`)
	equal(t, body, "")
	equal(t, f.get("/lists/newlist1"), `{"delimiter":",","description":"my new list","dtformat":"dd/MM/yyyy",`+
		`"header":"false","numberformat":"###.##","pubFormat":"csvnoheader","name":"newlist1","rows":[]}`)
}

func TestBadListIsRefused(t *testing.T) {
	f := start(t)
	for body, want := range map[string]string{
		`{"name":"desk"}`:                  "already exists",
		`{"name":" "}`:                     "cannot be the name",
		`{"name":"a","header":true}`:       "header must be a string",
		`{"name":"a","header":"yes"}`:      "header must be",
		`{"name":"a","pubFormat":"json"}`:  "pubFormat must be",
		`{"name":"a","delimiter":";"}`:     "delimiter must be",
		`{"name":"a","dtformat":""}`:       "dtformat must",
		`{"name":"a","numberformat":"ab"}`: "numberformat must be",
		`{"name":`:                         "unreadable JSON",
	} {
		f.refused(http.MethodPost, "/lists", body, want)
	}
	equal(t, f.ListNames(), []string{"desk"})
}

func TestNamesWithReservedCharactersAreRouted(t *testing.T) {
	f := start(t)
	const name = "Zürich 50% #1? a+b"
	f.ok(http.MethodPost, "/lists", `{"name":"`+name+`"}`)
	contains(t, f.get("/lists/"+url.PathEscape(name)), name)
	equal(t, f.Requests()[1].Path, "/lists/"+name)
	f.ok(http.MethodDelete, "/lists/"+url.PathEscape(name), "")
	equal(t, f.ListNames(), []string{"desk"})
}

func furnishedList() List {
	return List{
		Name:     "desk",
		Settings: Settings{Description: "old", Delimiter: "\t"},
		Mappings: []string{"42"},
		PubCols:  []string{"PUBVAL", "PUBDATE"},
		Rows: []Row{
			{Feed: "PJM_Da_Hourly_Lmp", Keys: []string{"1047909"}, Columns: "totalLMP", CompanyMdColumns: "stevecol3"},
			{Feed: "user_weather", Keys: []string{"Washington, DC", "US"}, Columns: "HighTemp"},
			{Type: "CURVE", Feed: "lapsed", Columns: "Rate"},
		},
	}
}

func TestPutKeepsWhatItLeavesOut(t *testing.T) {
	f := start(t)
	f.PutList(furnishedList())
	want := f.desk()
	want.Settings.Description = "new"
	f.ok(http.MethodPut, "/lists/desk", `{"description":"new"}`)
	equal(t, f.desk(), want)
}

func TestReplacingPutDropsWhatItLeavesOut(t *testing.T) {
	f := start(t, "put-replaces")
	f.PutList(furnishedList())
	f.ok(http.MethodPut, "/lists/desk", `{"description":"new"}`)
	equal(t, f.desk(), List{Name: "desk", Settings: Settings{"new", "csv", ",", "yyyy-MM-dd", "###.##########", true}})
}

func TestPutTakesTheDocumentAsItWasServed(t *testing.T) {
	for _, variations := range [][]string{
		{},
		{"put-replaces"},
		{"put-replaces", "loose-json", "root-key", "delimiter-names"},
		{"put-replaces", "loose-json", "keys-map", "shared-identity"},
		{"put-replaces", "keys-semicolon", "merge-rows"},
	} {
		t.Run(strings.Join(variations, ","), func(t *testing.T) {
			f := start(t, variations...)
			f.PutList(furnishedList())
			want := f.desk()
			want.Settings.Description = "new"
			served := f.get("/lists/desk?withMappings=true&withPubCols=true&wrap=false")
			f.ok(http.MethodPut, "/lists/desk", strings.Replace(served, `"old"`, `"new"`, 1))
			equal(t, f.desk(), want)
		})
	}
}

func TestPutBringsBackARowWithItsIdentity(t *testing.T) {
	f := start(t)
	row := f.PutRow("desk", furnishedList().Rows[1])
	served := f.get("/lists/desk")
	f.RemoveRow("desk", row.Identity)
	f.ok(http.MethodPut, "/lists/desk", served)
	equal(t, f.desk().Rows, []Row{row})
}

func TestAssumedRoutesMayBeMissing(t *testing.T) {
	for style, status := range map[string]int{"404": 404, "405": 405, "501": 501, "ignored": 200} {
		t.Run(style, func(t *testing.T) {
			f := start(t, "update-list="+style, "delete-list="+style, "delete-row="+style)
			f.post(audRow)
			before := f.desk()
			equal(t, f.do(http.MethodPut, "/lists/desk", `{"description":"new"}`).status, status)
			equal(t, f.do(http.MethodDelete, "/lists/desk/rows/"+before.Rows[0].Identity, "").status, status)
			equal(t, f.do(http.MethodDelete, "/lists/desk", "").status, status)
			equal(t, f.desk(), before)
		})
	}
}

func TestDocumentedOnlyServesNothingElse(t *testing.T) {
	f := start(t, "documented-only")
	f.post(audRow)
	for _, want := range []string{
		"PUT /lists/desk 405",
		"DELETE /lists/desk 405",
		"DELETE /lists/desk/rows/" + f.desk().Rows[0].Identity + " 404",
		"GET /users/desk@example.com/feeds 404",
		"GET /feeds/ECB_EuroFxRef 404",
		"GET /feeds/CME_NymexFutures/contractroots 404",
		"GET /feeds/ECB_EuroFxRef/keys 200",
		"GET /publisher/auditLog 200",
	} {
		part := strings.Fields(want)
		equal(t, part[0]+" "+part[1]+" "+strconv.Itoa(f.do(part[0], part[1], "{}").status), want)
	}
}
