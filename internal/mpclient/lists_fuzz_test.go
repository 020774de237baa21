package mpclient

import (
	"bytes"
	"testing"

	"terraform-provider-marketplace/internal/mpclient/lenient"

	"github.com/google/go-cmp/cmp"
)

// FuzzListJSON holds that any answer is refused or read, and that what was read
// reads the same again from the JSON that we give out or send back.
func FuzzListJSON(f *testing.F) {
	for _, seed := range []string{
		`{"name":"desk","header":true,"rows":[{"keys":"A","type":"TS"},{"pattern":"C.*","x":{"y":[1e3]}}]}`,
		`{"list":{"name":"desk","rows":{"keysMap":{"a":1},"columns":["A",2]}}}`,
		`{"rows":""}`, `{"a":{"b":null}}`, `[[]]`, `null`, `{"rows":[null]}`, `{} x`, "",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		doc, err := lenient.ParseJSON(body)
		if err != nil {
			return
		}
		if again, err := lenient.ParseJSON(doc.Encode()); err != nil || !bytes.Equal(again.Encode(), doc.Encode()) {
			t.Fatalf("%q does not survive encoding: %v", body, err)
		}

		list, ok := decodeList(doc, "desk")
		if !ok {
			return
		}
		doc, _ = lenient.ParseJSON([]byte(list.JSON()))
		again, ok := decodeList(doc, "desk")
		if !ok || again.JSON() != list.JSON() || len(again.Rows) != len(list.Rows) || !cmp.Equal(again.Settings, list.Settings) {
			t.Fatalf("%q reads differently from %s", body, list.JSON())
		}
	})
}
