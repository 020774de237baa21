package mpclient

import (
	"testing"
)

func TestRecordsComeFromAnyShapeOfAnswer(t *testing.T) {
	for body, want := range map[string][]map[string]string{
		`[{"a":1,"b":{"c":true}},{"a":"x"}]`: {{"a": "1", "b": `{"c":true}`}, {"a": "x"}},
		`{"range":{"start":"2011-10-10"}}`:   {{"start": "2011-10-10"}},
		`{"start":1.50}`:                     {{"start": "1.50"}},
		`["2011-10-10","2015-07-07"]`:        {{"1": "2011-10-10", "2": "2015-07-07"}},
		`[[1,2],[3,4]]`:                      {{"1": "1", "2": "2"}, {"1": "3", "2": "4"}},
		"\uFEFFa,a,\r\n1,2,3\r\n":            {{"a": "1", "a_2": "2", "3": "3"}},
		"City,Unit\nZ\xfcrich,\xb0C\n":       {{"City": "Zürich", "Unit": "°C"}},
		`{"md":""}`:                          nil,
		`{}`:                                 nil,
		``:                                   nil,
	} {
		c, _ := scripted(replyOK(body))
		wantEqual(t, must(c.Metadata(t.Context(), "f", nil)).Records, want)
	}
}

func TestProseAndCutJSONAreNoRecords(t *testing.T) {
	for _, body := range []string{"Service unavailable", "Sorry, try again later", `[{"a":1},`} {
		c, _ := scripted(replyOK(body))
		_, err := c.SeriesRange(t.Context(), "f", nil)
		wantError(t, err, ErrNotData)
	}
}
