package mpclient

import (
	"io"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
)

func TestUploadIsSentAgainOnlyAfterA429(t *testing.T) {
	listed, unlisted := replyOK(`[{"itemId":"new.zip"}]`), replyOK(`[]`)
	for name, c := range map[string]struct {
		replies []reply
		posts   int
		want    error
	}{
		"throttled":          {[]reply{{Status: http.StatusTooManyRequests}, replyOK("")}, 2, nil},
		"listed late":        {[]reply{{Status: http.StatusBadGateway}, unlisted, listed}, 1, nil},
		"never listed":       {[]reply{{Err: io.ErrUnexpectedEOF}, unlisted}, 1, ErrUploadUnknown},
		"login page":         {[]reply{replyOK("<html>Sign in</html>")}, 1, ErrUploadUnknown},
		"listing is refused": {[]reply{{Status: http.StatusBadGateway}, {Status: http.StatusForbidden}}, 1, ErrUploadUnknown},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				client, s := scripted(c.replies...)
				wantError(t, client.Upload(t.Context(), Upload{DataProvider: "LIM", Feed: "f", ID: "new.zip", Zip: []byte("zip")}, func(string) {}), c.want)
				wantEqual(t, strings.Count(strings.Join(s.Bodies, ""), "zip"), c.posts)
			})
		})
	}
}
