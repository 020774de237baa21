package mpclient

import (
	"encoding/json"
	"slices"
	"testing"

	"terraform-provider-marketplace/internal/series"

	"github.com/google/go-cmp/cmp"
)

func TestListIsReadInEveryShape(t *testing.T) {
	const row = `{"columns":"Rate","companyMdColumns":"stevecol3","feedName":"ECB_EuroFxRef",` +
		`"identity":"df80d7316e46a442f7b4d4b424faca15f9d0f0ef","keys":"AUD","tsid":"ad4cecff-9a5b-4c64-a002-305ab8e8be50","type":"TS"}`
	aud := []Row{{
		Type: "TS", Feed: "ECB_EuroFxRef", Columns: "Rate", Keys: "AUD",
		Identity: "df80d7316e46a442f7b4d4b424faca15f9d0f0ef", TSID: "ad4cecff-9a5b-4c64-a002-305ab8e8be50",
		Extra: map[string]json.RawMessage{"companyMdColumns": json.RawMessage(`"stevecol3"`)},
	}}

	for body, want := range map[string][]Row{
		`{"rows":[` + row + `]}`:                               aud,
		"\uFEFF" + `{"name":"desk","rows":` + row + `}`:        aud,
		`{"list":{"name":"desk","rows":[` + row + `]}}`:        aud,
		`{"name":"desk","rows":{"row":[` + row + `]}}`:         aud,
		`{"name":"desk"}`:                                      {},
		`{"name":"desk","rows":null}`:                          {},
		`{"name":"desk","rows":""}`:                            {},
		`{"rows":{"keys":10479090000000000001,"type":"ts"}}`:   {{Type: "TS", Keys: "10479090000000000001"}},
		`{"rows":{"keysMap":{"ID":1.50},"columns":["A","B"]}}`: {{KeysMap: map[string]string{"ID": "1.50"}, Columns: "A,B"}},
	} {
		client, _ := scripted(replyOK(body))
		list, err := client.GetList(t.Context(), "desk")
		if err != nil {
			t.Fatalf("%s: %v", body, err)
		}
		if diff := cmp.Diff(want, list.Rows); diff != "" {
			t.Errorf("%s (-want +got):\n%s", body, diff)
		}
	}
}

func TestSettingsAreReadInOneSpelling(t *testing.T) {
	client, _ := scripted(replyOK(`{"name":"desk","delimiter":"TAB","header":false,"pubFormat":"CSV","description":"","dtformat":null}`))
	list, err := client.GetList(t.Context(), "desk")
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(series.Settings{series.Delimiter: "\t", series.Header: "false", series.Format: "csv", series.Description: ""}, list.Settings); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestUpdateSendsBackAllThatWasRead(t *testing.T) {
	client, server := scripted(
		replyOK(`{"name":"desk","rows":{"identity":"1","odd":[1.10]}}`),
		replyOK(`{"name":"desk","description":"old","mappings":[{"to":"<a>"}]}`),
	)
	list, _ := client.GetList(t.Context(), "desk")
	configuration, _ := client.ListConfiguration(t.Context(), "desk")
	if err := client.UpdateList(t.Context(), configuration, list, series.Settings{series.Description: "new", series.Delimiter: "pipe"}); err != nil {
		t.Fatal(err)
	}

	if got, want := server.URIs()[1], "/lds/lists/desk?withMappings=true&withPubCols=true&wrap=false"; got != want {
		t.Errorf("read %s, want %s", got, want)
	}
	want := `{"delimiter":"|","description":"new","mappings":[{"to":"<a>"}],"name":"desk","rows":[{"identity":"1","odd":[1.10]}]}`
	if server.Received[2].Method != "PUT" || server.Bodies[2] != want {
		t.Errorf("sent %s %s, want PUT %s", server.Received[2].Method, server.Bodies[2], want)
	}
}

func TestNamesStayTextInAPath(t *testing.T) {
	client, server := scriptedWith(func(c *Config) { c.Routes.DeleteList = "POST /drop?name={list}" }, replyOK(""))
	for _, err := range []error{
		client.DeleteRow(t.Context(), "a b@+&%#?;ü{identity}", ".."),
		client.DeleteList(t.Context(), "a&b=c d"),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	want := []string{"/lds/lists/a%20b%40%2B%26%25%23%3F%3B%C3%BC%7Bidentity%7D/rows/%2E%2E", "/lds/drop?name=a%26b%3Dc%20d"}
	if !slices.Equal(server.URIs(), want) {
		t.Errorf("sent %q, want %q", server.URIs(), want)
	}
}
