package mpclient

import (
	"fmt"
	"testing"
)

func TestListSizeCountsSeriesAndNotRows(t *testing.T) {
	var body []byte
	for i := range 200_000 {
		body = fmt.Appendf(body, `{"tsid":"%d"},`, i)
	}
	if hasTooManySeries(append(body, `{"tsid":"7","type":"TS"}`...)) {
		t.Error("a second row for a series was counted")
	}
	if !hasTooManySeries(append(body, `{"tsid":"new"}`...)) {
		t.Error("a series past the limit was not counted")
	}
}
