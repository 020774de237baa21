package mpclient

import (
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"testing"
)

func TestItemsAreCompleteOnAServerThatCapsItsAnswers(t *testing.T) {
	c, _ := handled(func(r *http.Request) string {
		skip, _ := strconv.Atoi(r.URL.Query().Get("skip"))
		var page []string
		for n := skip; n < min(skip+2, 5); n++ { // newest first
			page = append(page, fmt.Sprintf(`{"itemId":%d,"storeTime":"2020-01-0%dT00:00:00Z"}`, n, 9-n))
		}
		return "[" + strings.Join(page, ",") + "]"
	})
	for want, q := range map[string]ItemsQuery{"43210": {}, "321": {Skip: 1, Limit: 3}, "43": {Skip: 3, Limit: 9}} {
		var got string
		for _, item := range must(c.Items(t.Context(), "f", q)) {
			got += item.ID
		}
		wantEqual(t, got, want)
	}
}

func TestItemIsRefusedIfCorruptOrIfItHoldsThePassword(t *testing.T) {
	c, _ := scripted(replyOK("abd"), replyOK("user "+testPassword))
	_, err := c.Item(t.Context(), "f", "a.zip", "900150983cd24fb0d6963f7d28e17f72")
	wantError(t, err, ErrChecksum)
	_, err = c.Item(t.Context(), "f", "a.zip", "")
	wantError(t, err, ErrHoldsSecret)
}
