package mpclient

import (
	"net/http"
	"testing"
	"testing/synctest"

	"terraform-provider-marketplace/internal/series"
)

func TestContentIsReadWithWhateverSettingsAreKnown(t *testing.T) {
	type records = []map[string]string
	for name, c := range map[string]struct {
		settings series.Settings
		ticket   string
		body     string
		want     records
	}{
		"columns in any order":   {series.Settings{series.Format: "csv", series.Header: "true", series.Delimiter: ","}, "", "PUBVAL,Keys\n22.52,\"HB_NORTH,HU\"\n", records{{"Keys": "HB_NORTH,HU", "PUBVAL": "22.52"}}},
		"names of its own":       {series.Settings{series.Format: "csv", series.Header: "true", series.Delimiter: "|"}, "", "52W|a,b\n1|2\n", records{{"52W": "1", "a,b": "2"}}},
		"no header":              {series.Settings{series.Format: "csvnoheader", series.Delimiter: "\t"}, "", "insert\tAUD\n", records{{"1": "insert", "2": "AUD"}}},
		"no settings, header":    {nil, "", "Pub Date|Price\n2020-01-01|1,5\n", records{{"Pub Date": "2020-01-01", "Price": "1,5"}}},
		"no settings, no header": {nil, "", "\"a,b\":1.5\n", records{{"1": "a,b", "2": "1.5"}}},
		"ticket's own delimiter": {series.Settings{series.Format: "csv", series.Header: "false", series.Delimiter: ","}, "t", "insert|a,b,c\n", records{{"1": "insert", "2": "a,b,c"}}},
		"XML": {series.Settings{series.Format: "xml"}, "", `<?xml version="1.0" encoding="ISO-8859-1"?><all><row id="1"><key><name>A&amp;B</name></key><v/></row><row id="2"/></all>`,
			records{{"id": "1", "name": "A&B", "v": ""}, {"id": "2"}}},
		"no data": {nil, "", "{}", nil},
	} {
		t.Run(name, func(t *testing.T) {
			client, _ := scripted(replyOK(c.body))
			wantEqual(t, must(client.Content(t.Context(), &List{Name: "desk", Settings: c.settings}, ContentQuery{TicketID: c.ticket})).Records, c.want)
		})
	}
}

func TestCutXMLIsNoContent(t *testing.T) {
	c, _ := scripted(replyOK("<all><row><v>1</v></row><row>"))
	_, err := c.Content(t.Context(), &List{Name: "desk"}, ContentQuery{})
	wantError(t, err, ErrNotData)
}

func TestIncludeRowsIsARetriedRead(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		c, s := scriptedWith(func(config *Config) { config.ReadOnly = true }, reply{Status: http.StatusBadGateway}, replyOK(""))
		must(c.Content(t.Context(), &List{Name: "desk"}, ContentQuery{IncludeRows: []string{"a", "b"}}))
		wantEqual(t, s.Bodies, []string{`{"includeRows":["a","b"]}`, `{"includeRows":["a","b"]}`})
	})
}
