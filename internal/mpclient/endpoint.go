package mpclient

import (
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"strings"
)

// ParseEndpoint checks the API's address and gives it a path that ends in /lds.
// Its errors never quote the input, which may hold a password.
func ParseEndpoint(raw string, allowHTTP bool) (*url.URL, error) {
	u, err := url.Parse(strings.TrimSpace(raw))
	switch {
	case err != nil, u.Hostname() == "", u.Scheme != "https" && u.Scheme != "http":
		return nil, errors.New(`the endpoint is not a web address: write it as "https://<host>/lds"`)
	case u.User != nil:
		return nil, errors.New("the endpoint holds credentials: take out the part before the @, and set username and password instead")
	case u.RawQuery != "" || u.ForceQuery || u.Fragment != "":
		return nil, errors.New(`the endpoint has a query or a fragment (a part after ? or #): end it with "/lds"`)
	case u.Scheme == "http" && !allowHTTP && !isLoopback(u.Hostname()):
		return nil, fmt.Errorf("plain http would send the password to %s unencrypted: use https. If you must use http, set allow_http = true in the provider block, or give a command --allow-http", u.Hostname())
	}

	u.Path, u.RawPath = strings.TrimRight(u.Path, "/"), ""
	if u.Path == "" {
		u.Path = "/lds"
	}
	if !strings.HasSuffix(u.Path, "/lds") {
		return nil, fmt.Errorf(`the endpoint's path must end in "/lds", as in "%s://%s/lds"`, u.Scheme, u.Host)
	}
	return u, nil
}

func isLoopback(host string) bool {
	addr, err := netip.ParseAddr(host)
	return strings.EqualFold(host, "localhost") || err == nil && addr.IsLoopback()
}

func sameOrigin(a, b *url.URL) bool {
	return a.Scheme == b.Scheme && strings.EqualFold(a.Host, b.Host)
}

// escape makes text safe as a path segment and as a query value alike.
func escape(text string) string {
	// Servers and proxies resolve a dot segment, which would address something else.
	if text == "." || text == ".." {
		return strings.ReplaceAll(text, ".", "%2E")
	}
	return strings.ReplaceAll(url.QueryEscape(text), "+", "%20")
}

// pathOf joins segments to an escaped path below the endpoint.
func pathOf(segments ...string) string {
	var path strings.Builder
	for _, segment := range segments {
		path.WriteString("/" + escape(segment))
	}
	return path.String()
}
