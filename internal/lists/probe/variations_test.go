package probe

import (
	"fmt"
	"maps"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

var plainServer = map[string]string{
	"A missing list":             "status 404",
	"Sample rows":                "4 keys of CME_NymexFutures",
	"Feed definitions":           "served",
	"The list of feeds":          "served",
	"Settings of a new list":     "read back as sent",
	"A list without rows":        "rows is an array",
	"A list of one row":          "rows is an array",
	"A second row for a series":  "appended, each under its own identity",
	"A row of several columns":   "read back as sent",
	"Another letter case":        "read back as sent",
	"companyMdColumns":           "kept in a posted row",
	"Several key values":         `joined by ",", in the feed's order`,
	"A pattern row":              "read back as sent",
	"A batch with a bad row":     "rejected whole, with status 400",
	"Writes at the same time":    "4 of 4 kept",
	"A key that the feed lacks":  "the row is taken",
	"What a pattern matches":     "the whole key, in its own letter case",
	"A pattern on several keys":  `matches the first value, or the last value, or all joined by ";"`,
	"Keys in output with commas": "put in quotes",
	"A mapping made by hand":     "not tried: add -mappings",
	mappingsAfter:                "not tried: it takes a mapping made by hand",
	otherIdentities:              "kept after adding, deleting, changing settings",
	"Pages of keys":              "start at 0, and can hold 24 keys or more",
	keyList:                      "24 of 24 keys come",
	keyLists:                     "8 of 8 keys come",
	"Values of an unknown key":   "no data",
	"The header of one series":   "leaves the key out",
	"No data":                    "an empty body",
	"Insert times":               "given",
	"The audit log's end date":   "that day is included",
	"Deleting a row":             "works",
	"Changing settings":          "works",
	"An update with one setting": "keeps what it leaves out",
	"The audit log":              `names the list; fields ["detail" "eventType" "listName" "time" "user"]`,
	"Writes show in reads":       "at once",
	"Deleting a list":            "works",
	"update_list":                `"PUT /lists/{list}"`,
	"delete_list":                `"DELETE /lists/{list}"`,
	"delete_row":                 `"DELETE /lists/{list}/rows/{identity}"`,
	"left":                       "The list NAME was deleted. Nothing is left.",
}

const (
	otherIdentities = "Identities of other rows"
	keyList         = "A comma list of keys"
	keyLists        = "Lists for several keys"
	mappingsAfter   = "Mappings after that change"
	withoutDeleting = "kept after adding, changing settings"
	noUpdate        = "not seen: it takes a route that changes settings"
	leftBehind      = "LEFT BEHIND: the list NAME, with %d rows. Delete it in the web interface."
)

// differences returns how the report of each variation differs from plainServer.
func differences() map[string]map[string]string {
	all := map[string]map[string]string{
		"missing-204":            {"A missing list": "status 204"},
		"missing-null":           {"A missing list": "status 200"},
		"missing-400":            {"A missing list": "status 400"},
		"missing-500":            {"A missing list": "status 500"},
		"loose-json":             {"A list of one row": "rows is a bare object", "Settings of a new list": "header without quotes"},
		"empty-absent":           {"A list without rows": "rows is left out"},
		"empty-null":             {"A list without rows": "rows is null"},
		"empty-string":           {"A list without rows": `rows is ""`},
		"root-key":               {"A list without rows": `rows is an array, under the key "list"`, "A list of one row": `rows is an array, under the key "list"`},
		"respell":                {"A row of several columns": `respelled as "High, Open"`, "Another letter case": "respelled"},
		"keys-semicolon":         {"Several key values": `joined by ";", in the feed's order`},
		"keys-map":               {"Several key values": "given by name"},
		"replace-rows":           {"A second row for a series": "replaces the first"},
		"merge-rows":             {"A second row for a series": "merged into the first"},
		"split-columns":          {"A row of several columns": "split, each under its own identity"},
		"shared-identity":        {"A second row for a series": "appended, under one identity"},
		"put-replaces":           {"An update with one setting": "drops what it leaves out"},
		"drop-bad-rows":          {"A batch with a bad row": "the bad row is dropped without an error"},
		"delimiter-names":        {"Settings of a new list": "delimiter as a name"},
		"lose-concurrent-writes": {"Writes at the same time": "1 of 4 kept"},
		"lag=2s":                 {"Writes show in reads": "after up to 2s"},
		"drop-company-columns":   {"companyMdColumns": "dropped from a posted row"},
		"delete-row-wipes":       {"Deleting a row": "UNSAFE: removes other rows too", "delete_row": `"none"`, otherIdentities: withoutDeleting},
		"delete-row-takes-feed":  {"Deleting a row": "UNSAFE: removes other rows too", "delete_row": `"none"`, otherIdentities: withoutDeleting},
		"identity-positions":     {otherIdentities: "kept after adding, changing settings; changed after deleting"},
		"identity-renewed":       {otherIdentities: "changed after adding, deleting, changing settings"},
		"strict-keys":            {"A key that the feed lacks": "the row is refused, with status 400"},
		"patterns-match-part":    {"What a pattern matches": "any part of a key, in its own letter case"},
		"patterns-ignore-case":   {"What a pattern matches": "the whole key, in any letter case"},
		"unquoted-content":       {"Keys in output with commas": "not put in quotes"},
		"audit-end-exclusive":    {"The audit log's end date": "that day is left out"},
		"pages-from-one":         {"Pages of keys": "start at 1, and can hold 24 keys or more"},
		"page-cap=7":             {"Pages of keys": "start at 0, and hold at most 7 keys", keyList: "7 of 7 keys come", keyLists: "7 of 7 keys come"},
		"key-lists-refused":      {keyList: "24 keys are refused, with status 400", keyLists: "8 keys are refused, with status 400"},
		"key-list-limit=3":       {keyList: "24 keys are refused, with status 400", keyLists: "8 keys are refused, with status 400"},
		"key-list-cap=3":         {keyList: "3 of 24 keys come", keyLists: "3 of 8 keys come"},
		"key-lists-reversed":     {keyList: "24 of 24 keys come, in another order", keyLists: "8 of 8 keys come, in another order"},
		"unknown-keys-refused":   {"Values of an unknown key": "refused, with status 400"},
		"lone-key-named":         {"The header of one series": "names the key"},
		"later-answers":          {"The header of one series": "names the key"},
		"no-data-object":         {"No data": "{}"},
		"no-insert-times": {
			"Insert times":               "not given",
			"What a pattern matches":     "not seen: it takes a key of CME_NymexFutures that has a value with an insert time",
			"A pattern on several keys":  "not seen: it takes a key of ERCOT_SettlementPointPrices that has a value with an insert time",
			"Keys in output with commas": "not seen: it takes a key of ERCOT_SettlementPointPrices that has a value with an insert time",
		},
		"documented-only": {
			"Feed definitions": "no such route (status 404)", "The list of feeds": "no such route (status 404)",
			"Deleting a row": "no such route (status 404)", "delete_row": `"none"`,
			"Changing settings": "no such route (status 405)", "update_list": `"none"`, "An update with one setting": noUpdate,
			"Deleting a list": "no such route (status 405)", "delete_list": `"none"`, "left": fmt.Sprintf(leftBehind, 20),
			otherIdentities: "kept after adding",
		},
		// These change nothing that the probe reports.
		"missing-tomcat-page": {}, "later-keys-shape": {}, "denied-400": {}, "locked-key=AUD": {},
		"gateway-resets=3": {}, "gateway-silence=5": {}, "refused-key=AUD": {}, "lone-key-unnamed": {}, "no-data-empty": {},
	}
	for style, result := range map[string]string{
		"404": "no such route (status 404)", "405": "no such route (status 405)", "501": "no such route (status 501)",
		"ignored": "answers without an error, but does nothing",
	} {
		all["delete-row="+style] = map[string]string{"Deleting a row": result, "delete_row": `"none"`, otherIdentities: withoutDeleting}
		all["update-list="+style] = map[string]string{"Changing settings": result, "update_list": `"none"`, "An update with one setting": noUpdate,
			otherIdentities: "kept after adding, deleting"}
		all["delete-list="+style] = map[string]string{"Deleting a list": result, "delete_list": `"none"`, "left": fmt.Sprintf(leftBehind, 0)}
	}
	for _, setting := range []string{"delimiter", "description", "dtformat", "header", "numberformat", "pubFormat"} {
		all["omit-setting="+setting] = map[string]string{"Settings of a new list": setting + " left out"}
	}
	return all
}

func TestReportsEachVariation(t *testing.T) {
	cases := append(mockserver.VariationNames(),
		"lag=2s,missing-null,keys-map,merge-rows,put-replaces,drop-bad-rows,lose-concurrent-writes",
		"lag=2s,respell,empty-absent,replace-rows,delete-list=ignored",
		"lag=2s,identity-renewed,delete-list=405",
		"respell,identity-positions,delete-list=405",
	)
	known := differences()
	for _, name := range cases {
		t.Run(name, func(t *testing.T) {
			variations, want := strings.Split(name, ","), maps.Clone(plainServer)
			for _, variation := range variations {
				if known[variation] == nil {
					t.Fatalf("say what the probe reports under %s", variation)
				}
				maps.Copy(want, known[variation])
			}
			synctest.Test(t, func(t *testing.T) { checkReport(t, newMock(t, variations...), want) })
		})
	}
}

func checkReport(t *testing.T, mock *mockserver.Server, want map[string]string) {
	mock.PutList(mockserver.List{Name: "desk_prices", Rows: []mockserver.Row{{Feed: defaultFeed, Keys: []string{"CL5F"}, Columns: "Open"}}})
	got := runProbe(t.Context(), t, mock, "yes\n")
	if got.err != nil {
		t.Error(got.err)
	}
	if diff := cmp.Diff(want, got.lines); diff != "" {
		t.Errorf("the report (-want +got):\n%s", diff)
	}

	name := scratchName.FindString(got.text)
	left := plainServer["left"]
	if list, ok := mock.List(name); ok {
		left = fmt.Sprintf(leftBehind, len(list.Rows))
	}
	if got.lines["left"] != left {
		t.Errorf("it says %q, but the truth is %q", got.lines["left"], left)
	}
	for _, request := range mock.Requests() {
		if strings.HasPrefix(request.Path, "/lists") && !strings.Contains(request.Path+string(request.Body), name) {
			t.Errorf("%s %s is not for the scratch list", request.Method, request.Path)
		}
	}
}
