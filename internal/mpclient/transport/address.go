package transport

import (
	"net/http"
	"net/url"
	"strings"
)

// Path joins segments to an escaped path below the endpoint.
func Path(segments ...string) string {
	var path strings.Builder
	for _, segment := range segments {
		path.WriteString("/" + Escape(segment))
	}
	return path.String()
}

// Escape makes text safe as a path segment and as a query value alike.
func Escape(text string) string {
	// Servers and proxies resolve a dot segment, which would address something else.
	if text == "." || text == ".." {
		return strings.ReplaceAll(text, ".", "%2E")
	}
	return strings.ReplaceAll(url.QueryEscape(text), "+", "%20")
}

func (c *Client) address(r Request) string {
	address := c.endpoint.String() + r.Path
	if len(r.Query) > 0 {
		address += "?" + strings.ReplaceAll(r.Query.Encode(), "+", "%20")
	}
	return address
}

// checkRedirect keeps credentials at the endpoint's origin. It follows no
// redirect of a write, which net/http would replay or turn into a GET.
func checkRedirect(req *http.Request, via []*http.Request) error {
	if via[0].Method != http.MethodGet || !sameOrigin(req.URL, via[0].URL) || len(via) > 5 {
		return http.ErrUseLastResponse
	}
	return nil
}

func sameOrigin(a, b *url.URL) bool {
	return a.Scheme == b.Scheme && strings.EqualFold(a.Host, b.Host)
}
