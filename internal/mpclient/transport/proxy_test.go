package transport

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// proxy tunnels every CONNECT to one address, whatever host it names.
type proxy struct {
	address  string
	connects atomic.Int64
}

func startProxy(t *testing.T, target, wantAuthorization string) *proxy {
	t.Helper()
	p := &proxy{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		p.connects.Add(1)
		if r.Method != http.MethodConnect || r.Header.Get("Authorization") != "" {
			t.Errorf("the proxy got %s with the header %v", r.Method, r.Header)
		}
		if r.Header.Get("Proxy-Authorization") != wantAuthorization {
			w.WriteHeader(http.StatusProxyAuthRequired)
			return
		}
		upstream, err := new(net.Dialer).DialContext(r.Context(), "tcp", target)
		if err != nil {
			w.WriteHeader(http.StatusBadGateway)
			return
		}
		conn, _, _ := http.NewResponseController(w).Hijack()
		t.Cleanup(func() { _, _ = conn.Close(), upstream.Close() })
		_, _ = io.WriteString(conn, "HTTP/1.1 200 OK\r\n\r\n")
		go func() { _, _ = io.Copy(upstream, conn) }()
		_, _ = io.Copy(conn, upstream)
	}))
	t.Cleanup(server.Close)
	p.address = server.Listener.Addr().String()
	return p
}

// clientVia names the gateway LocalHost: only the lower-case name is exempt from
// proxies, and a request that missed the proxy would still stay on this machine.
func (g *gateway) clientVia(t *testing.T, proxyURL string, log *strings.Builder) *Client {
	t.Helper()
	t.Setenv("NO_PROXY", "")
	t.Setenv("no_proxy", "")
	t.Setenv("HTTPS_PROXY", proxyURL)
	config := g.config()
	config.Endpoint.Host = strings.Replace(g.address, "127.0.0.1", "LocalHost", 1)
	config.Log = func(_ context.Context, line string) { log.WriteString(line) }
	return New(config)
}

// The proxy's user is "desk", with the password "p#ss".
const proxyAuthorization = "Basic ZGVzazpwI3Nz"

func TestRequestsGoThroughTheProxy(t *testing.T) {
	for userinfo, authorization := range map[string]string{"": "", "desk:p%23ss@": proxyAuthorization} {
		g := startGateway(t, mockserver.Variations{})
		p := startProxy(t, g.address, authorization)
		client := g.clientVia(t, "http://"+userinfo+p.address, new(strings.Builder))
		if err := client.post(t.Context(), "/lists", `{"name":"other"}`); err != nil {
			t.Fatal(err)
		}
		if err := client.readList(t.Context(), "other"); err != nil || p.connects.Load() != 1 || g.protocol.Load() != 2 {
			t.Errorf("%q: %d tunnels, HTTP/%d, error %v", userinfo, p.connects.Load(), g.protocol.Load(), err)
		}
		if header := g.Requests()[0].Header; header.Get("Proxy-Authorization") != "" {
			t.Errorf("the server got %v", header)
		}
	}
}

func TestProxyThatRefusesIsAskedOnceAndItsPasswordShowsNowhere(t *testing.T) {
	for userinfo, want := range map[string]struct {
		text     string
		connects int64
	}{
		"":              {"407", 1},
		"desk:s3cret@":  {"407", 1},
		"desk:s3cret#@": {"%23", 0},
	} {
		g := startGateway(t, mockserver.Variations{})
		p := startProxy(t, g.address, proxyAuthorization)
		var log strings.Builder
		client := g.clientVia(t, "http://"+userinfo+p.address, &log)
		readErr := client.readList(t.Context(), "desk")
		for _, err := range []error{readErr, client.deleteList(t.Context(), "desk"), client.CheckSignIn(t.Context())} {
			text := fmt.Sprint(err, log.String())
			if !errors.Is(err, ErrProxy) || IsTransient(err) || IsUnclear(err) || !strings.Contains(text, want.text) || strings.Contains(text, "s3cret") {
				t.Errorf("%q: got %s", userinfo, text)
			}
		}
		if got := p.connects.Load(); got != want.connects || len(g.Requests()) > 0 {
			t.Errorf("%q: the proxy was asked %d times, and the server %d", userinfo, got, len(g.Requests()))
		}
	}
}
