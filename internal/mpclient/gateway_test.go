package mpclient

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/text/moment"
)

// gateway is the mock, with a list named desk, behind HTTPS on loopback.
type gateway struct {
	*mockserver.Server
	address string
	roots   *x509.CertPool
	// protocol is the major HTTP version of the last request.
	protocol atomic.Int64
}

func startGateway(t *testing.T, vary mockserver.Variations) *gateway {
	t.Helper()
	g := &gateway{Server: mockserver.New(mockserver.Options{Variations: vary}), roots: x509.NewCertPool()}
	g.PutList(mockserver.List{Name: "desk"})
	front := must(mockserver.NewGateway(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		g.protocol.Store(int64(r.ProtoMajor))
		g.ServeHTTP(w, r)
	}), vary))
	listener := must(new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0"))
	go func() { _ = front.Serve(listener) }()
	t.Cleanup(func() { _ = front.Close() })
	g.address = listener.Addr().String()
	g.roots.AppendCertsFromPEM(front.CertificatePEM)
	return g
}

func (g *gateway) config() Config {
	return Config{
		Endpoint: &url.URL{Scheme: "https", Host: g.address, Path: "/lds"},
		Username: mockserver.Username, Password: mockserver.Password,
		MaxRetries: 1, Transport: NewTransport(g.roots),
	}
}

func TestTransportRepeatsNoWrite(t *testing.T) {
	t.Parallel()
	row := Row{Type: TypeWild, Feed: "ECB_EuroFxRef", Pattern: "C.*", Columns: "Rate"}
	for name, write := range map[string]func(*Client) error{
		"with a body":    func(c *Client) error { return c.AddRows(t.Context(), "desk", []Row{row}) },
		"without a body": func(c *Client) error { return c.DeleteRow(t.Context(), "desk", "1") },
	} {
		for _, protocol := range []int64{1, 2} {
			// The second write loses its answer, on a connection that has been used before.
			g := startGateway(t, mockserver.Variations{GatewayResets: 2})
			config := g.config()
			if protocol == 1 {
				http1 := newHTTPTransport(g.roots)
				http1.ForceAttemptHTTP2 = false
				config.Transport = http1
			}
			client := New(config)
			if err := client.CreateList(t.Context(), "other", nil); err != nil {
				t.Fatal(err)
			}
			err := write(client)
			if sent := len(g.Requests()) - 1; sent != 1 || !IsUnclear(err) || IsCancelled(err) || g.protocol.Load() != protocol {
				t.Errorf("%s, HTTP/%d: sent %d times over HTTP/%d, with the error %v", name, protocol, sent, g.protocol.Load(), err)
			}
			if _, err := client.GetList(t.Context(), "desk"); err != nil {
				t.Errorf("%s, HTTP/%d: the read-back: %v", name, protocol, err)
			}
		}
	}
}

func TestSilentConnectionIsNotUsedAgain(t *testing.T) {
	t.Parallel()
	g := startGateway(t, mockserver.Variations{GatewaySilence: 1})
	config := g.config()
	config.RequestTimeout, config.MaxRetries = time.Second, 2
	client := New(config)
	for i := range 2 {
		if _, err := client.GetList(t.Context(), "desk"); err != nil || g.protocol.Load() != 2 {
			t.Fatalf("read %d over HTTP/%d: %v", i+1, g.protocol.Load(), err)
		}
	}
}

func TestTimeoutInABodyRetiresItsConnectionAndCutsNoOtherAnswer(t *testing.T) {
	t.Parallel()
	var flowingOn atomic.Value
	flowing, timedOut := make(chan struct{}), make(chan struct{})
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		send := func(text string) {
			_, _ = io.WriteString(w, text)
			_ = http.NewResponseController(w).Flush()
		}
		switch {
		case strings.HasSuffix(r.URL.Path, "/flowing"):
			flowingOn.Store(r.RemoteAddr)
			close(flowing)
			for {
				select {
				case <-time.After(20 * time.Millisecond):
					send(" ")
				case <-timedOut:
					send(`{"rows":[]}`)
					return
				}
			}
		case r.RemoteAddr == flowingOn.Load():
			send("{")
			<-r.Context().Done()
		default:
			send(`{"rows":[]}`)
		}
	}))
	server.EnableHTTP2 = true
	server.StartTLS()
	defer server.Close()
	roots := x509.NewCertPool()
	roots.AddCert(server.Certificate())
	client := New(Config{Endpoint: must(ParseEndpoint(server.URL, false)), MaxRetries: 1, RequestTimeout: time.Second, Transport: NewTransport(roots)})

	download := make(chan error)
	go func() {
		_, err := client.GetList(t.Context(), "flowing")
		download <- err
	}()
	<-flowing
	_, err := client.GetList(t.Context(), "stalling")
	close(timedOut)
	if downloadErr := <-download; err != nil || downloadErr != nil {
		t.Errorf("the read that stalled: %v; the one that flowed: %v", err, downloadErr)
	}
}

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
		if err := client.CreateList(t.Context(), "other", nil); err != nil {
			t.Fatal(err)
		}
		if _, err := client.GetList(t.Context(), "other"); err != nil || p.connects.Load() != 1 || g.protocol.Load() != 2 {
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
		_, readErr := client.GetList(t.Context(), "desk")
		for _, err := range []error{readErr, client.DeleteList(t.Context(), "desk"), client.CheckSignIn(t.Context())} {
			text := fmt.Sprint(err, log.String())
			if !errors.Is(err, ErrProxy) || MayPass(err) || !strings.Contains(text, want.text) || strings.Contains(text, "s3cret") {
				t.Errorf("%q: got %s", userinfo, text)
			}
		}
		if got := p.connects.Load(); got != want.connects || len(g.Requests()) > 0 {
			t.Errorf("%q: the proxy was asked %d times, and the server %d", userinfo, got, len(g.Requests()))
		}
	}
}

func TestAnswersOfLaterServersReadTheSame(t *testing.T) {
	t.Parallel()
	g := startGateway(t, mockserver.Variations{LaterAnswers: true})
	g.SetFormula("spread()", "2024-03-01,1.25\n")
	client := New(g.config())

	formula := must(client.RunFormula(t.Context(), "spread()"))
	wantEqual(t, formula.Rows, [][]string{{"2024-03-01", "1.25"}})
	got := must(client.TimeSeries(t.Context(), "ECB_EuroFxRef", SeriesQuery{
		Keys: map[string]string{"Currency": "USD"}, Columns: []string{"Rate"},
		From: must(moment.Parse("2011-10-10")), To: must(moment.Parse("2011-10-10")),
	}))
	if s := got.Series[0]; !strings.Contains(got.CSV, "Rate(USD)") || s.Column != "Rate" || s.Key != "USD" || s.Latest != "1.3593" {
		t.Errorf("got %+v", got)
	}
}
