package mpclient

import "testing"

func TestDeleteRowRouteMustNameOneRow(t *testing.T) {
	for text, want := range map[string]Route{
		" NONE ":                                NoRoute,
		"delete  /rows/{identity}":              "DELETE /rows/{identity}",
		"POST /lists/{list}/drop?id={identity}": "POST /lists/{list}/drop?id={identity}",
		"DELETE /lists/{list}/rows":             "",
		"DELETE /lists/{list}/rows#{identity}":  "",
		"DELETE /lists/{name}/rows/{identity}":  "",
		"DELETE /100%/{identity}":               "",
		"GET /rows/{identity}":                  "",
		"DELETE https://host.test/{identity}":   "",
		"":                                      "",
	} {
		if got, err := ParseDeleteRowRoute(text); got != want || (err == nil) != (want != "") {
			t.Errorf("%q: got %q and %v, want %q", text, got, err, want)
		}
	}
}

func TestListRoutesKnowNoIdentity(t *testing.T) {
	if _, err := ParseDeleteListRoute("DELETE /lists"); err == nil {
		t.Error("a route that names no list was taken")
	}
	if _, err := ParseUpdateListRoute("PUT /lists/{identity}"); err == nil {
		t.Error("a route with {identity} was taken")
	}
	if _, err := ParseUpdateListRoute("POST /lists"); err != nil {
		t.Error(err)
	}
}
