package transport

import (
	"crypto/x509"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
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
	front, err := mockserver.NewGateway(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		g.protocol.Store(int64(r.ProtoMajor))
		g.ServeHTTP(w, r)
	}), vary)
	if err != nil {
		t.Fatal(err)
	}
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	go func() { _ = front.Serve(listener) }()
	t.Cleanup(func() { _ = front.Close() })
	g.address = listener.Addr().String()
	g.roots.AppendCertsFromPEM(front.CertificatePEM)
	return g
}

func (g *gateway) config() Config {
	config := configFor("https://"+g.address+"/lds", NewPool(g.roots))
	config.Username, config.Password, config.MaxRetries = mockserver.Username, mockserver.Password, 1
	return config
}

func TestTransportRepeatsNoWrite(t *testing.T) {
	t.Parallel()
	const rows = `[{"type":"WILD","feedName":"ECB_EuroFxRef","pattern":"C.*","columns":"Rate"}]`
	for name, write := range map[string]func(*Client) error{
		"with a body": func(c *Client) error { return c.post(t.Context(), "/lists/desk/rows", rows) },
		"without a body": func(c *Client) error {
			return c.Send(t.Context(), Request{Method: http.MethodDelete, Path: "/lists/desk/rows/1", Write: true})
		},
	} {
		for _, protocol := range []int64{1, 2} {
			// The second write loses its answer, on a connection that has been used before.
			g := startGateway(t, mockserver.Variations{GatewayResets: 2})
			config := g.config()
			if protocol == 1 {
				http1 := newHTTPTransport(g.roots)
				http1.ForceAttemptHTTP2 = false
				config.Base = http1
			}
			client := New(config)
			if err := client.post(t.Context(), "/lists", `{"name":"other"}`); err != nil {
				t.Fatal(err)
			}
			err := write(client)
			if sent := len(g.Requests()) - 1; sent != 1 || !IsUnclear(err) || IsCancelled(err) || g.protocol.Load() != protocol {
				t.Errorf("%s, HTTP/%d: sent %d times over HTTP/%d, with the error %v", name, protocol, sent, g.protocol.Load(), err)
			}
			if err := client.readList(t.Context(), "desk"); err != nil {
				t.Errorf("%s, HTTP/%d: the read-back: %v", name, protocol, err)
			}
		}
	}
}

func TestSilentConnectionIsNotUsedAgain(t *testing.T) {
	t.Parallel()
	g := startGateway(t, mockserver.Variations{GatewaySilence: 1})
	config := g.config()
	config.IdleTimeout, config.MaxRetries = time.Second, 2
	client := New(config)
	for i := range 2 {
		if err := client.readList(t.Context(), "desk"); err != nil || g.protocol.Load() != 2 {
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
	config := configFor(server.URL+"/lds", NewPool(roots))
	config.MaxRetries, config.IdleTimeout = 1, time.Second
	client := New(config)

	download := make(chan error)
	go func() {
		err := client.readList(t.Context(), "flowing")
		download <- err
	}()
	<-flowing
	err := client.readList(t.Context(), "stalling")
	close(timedOut)
	if downloadErr := <-download; err != nil || downloadErr != nil {
		t.Errorf("the read that stalled: %v; the one that flowed: %v", err, downloadErr)
	}
}
