package mpclient

import (
	"io"
	"net/http"
	"strconv"
	"strings"
	"testing"
)

// handled returns a client of a server that answers each request with a body.
func handled(answer func(*http.Request) string) (*Client, *script) {
	return scripted(reply{Status: http.StatusOK, Reader: func(r *http.Request) io.Reader { return strings.NewReader(answer(r)) }})
}

func TestKeysAreCompleteHoweverTheServerPages(t *testing.T) {
	all := [][]string{{"1"}, {"2"}, {"3"}, {"4"}, {"5"}}
	for name, pageOf := range map[string]func(asked int) int{
		"from 0":                func(asked int) int { return asked },
		"from 1":                func(asked int) int { return max(asked-1, 0) },
		"repeats its last page": func(asked int) int { return min(asked, 2) },
	} {
		t.Run(name, func(t *testing.T) {
			c, _ := handled(func(r *http.Request) string {
				asked, _ := strconv.Atoi(r.URL.Query().Get("page"))
				start := min(2*pageOf(asked), len(all))
				body := `[{"keys":[{"value":5}],"desc":"totalRecords"}`
				for _, key := range all[start:min(start+2, len(all))] {
					body += `,{"keys":{"value":` + key[0] + `}}`
				}
				return body + "]"
			})
			keys := must(c.Keys(t.Context(), "f", KeysQuery{}))
			wantEqual(t, keys.Values, all)
			wantEqual(t, keys.Complete, true)

			keys = must(c.Keys(t.Context(), "f", KeysQuery{Limit: 3}))
			wantEqual(t, keys.Values, all[:3])
			wantEqual(t, keys.Complete, false)
		})
	}
}
