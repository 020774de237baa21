package mockserver

import (
	"net/http"
	"strings"
	"testing"
)

func TestFeedDefinition(t *testing.T) {
	equal(t, start(t).get("/feeds/ecb_eurofxref"),
		`{"name":"ECB_EuroFxRef","dataSource":"ECB","fields":[{"fieldName":"Currency","type":"k"},{"fieldName":"Rate","type":"v"}]}`)
}

func TestSubscriptionsChangeOnOneServerOnly(t *testing.T) {
	const path = "/users/desk@example.com/feeds"
	f := start(t)
	f.post(audRow)
	f.AddFeed(Feed{Name: "Own", DataSource: "Desk", KeyNames: []string{"K"}, Columns: []string{"V"}})
	f.RemoveFeed(feedECB)

	contains(t, f.get(path), `{"name":"Own","dataSource":"Desk"}`)
	lacks(t, f.get(path), feedECB)
	f.refused(http.MethodGet, "/feeds/ECB_EuroFxRef", "", "no subscription")
	contains(t, f.get("/lists/desk"), "AUD")
	contains(t, start(t).get(path), feedECB)
	equal(t, f.do(http.MethodGet, "/users/other@example.com/feeds", "").status, http.StatusForbidden)
}

func TestKeysComeTenAtATime(t *testing.T) {
	f := start(t)
	equal(t, strings.Count(f.get("/feeds/ECB_EuroFxRef/keys"), "Currency"), 10)
	equal(t, strings.Count(f.get("/feeds/ECB_EuroFxRef/keys?limit=500"), "Currency"), 41)
	f.refused(http.MethodGet, "/feeds/ECB_EuroFxRef/keys?ticker=M", "", "no key name")
}

func TestPagesAndShapesOfKeys(t *testing.T) {
	const (
		aud = `{"matche":[{"keys":{"key":"Currency","value":"AUD"}}]}`
		bgn = `{"matche":[{"keys":{"key":"Currency","value":"BGN"}}]}`
	)
	for _, tc := range []struct{ variation, path, want string }{
		{"", "ECB_EuroFxRef/keys?currency=bg", bgn},
		{"", "ECB_EuroFxRef/keys?limit=1&page=1", bgn},
		{"", "ECB_EuroFxRef/keys?page=5", `{"matche":[]}`},
		{"pages-from-one", "ECB_EuroFxRef/keys?limit=1&page=0", aud},
		{"pages-from-one", "ECB_EuroFxRef/keys?limit=1&page=1", aud},
		{"page-cap=1", "ECB_EuroFxRef/keys?limit=500&page=1", bgn},
		{"", "user_weather/keys?State=T", `{"matche":[{"keys":[{"key":"City","value":"Austin"},{"key":"State","value":"TX"}]}]}`},
		{"later-keys-shape", "ECB_EuroFxRef/keys?limit=1",
			`[{"keys":[{"value":"AUD"}],"desc":"AUD"},{"keys":[{"value":"41"}],"desc":"totalRecords"}]`},
	} {
		equal(t, start(t, strings.Fields(tc.variation)...).get("/feeds/"+tc.path), tc.want)
	}
}
