package transport

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"net/http"
	"net/http/httptrace"
	"sync/atomic"

	"github.com/hashicorp/go-cleanhttp"
)

// NewPool returns a pool of connections that honours HTTPS_PROXY and trusts roots,
// or the system's certificates when roots is nil.
func NewPool(roots *x509.CertPool) http.RoundTripper {
	pool := &connectionPool{roots: roots}
	pool.current.Store(newHTTPTransport(roots))
	return pool
}

func newHTTPTransport(roots *x509.CertPool) *http.Transport {
	transport := cleanhttp.DefaultPooledTransport()
	transport.MaxIdleConnsPerHost = 10 // Terraform's parallelism
	transport.TLSClientConfig = &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12}
	transport.Proxy, transport.OnProxyConnectResponse = proxyFromEnvironment(), checkProxyAnswer
	return transport
}

// connectionPool starts afresh after a timeout, since HTTP/2 would send every
// later request down the silent connection. Closing that connection instead
// would cut the answers that are still flowing on it.
type connectionPool struct {
	roots   *x509.CertPool
	current atomic.Pointer[http.Transport]
}

func (p *connectionPool) RoundTrip(req *http.Request) (*http.Response, error) {
	transport := p.current.Load()
	retireIfSilent := func(err error) error {
		if errors.Is(context.Cause(req.Context()), ErrTimeout) && p.current.CompareAndSwap(transport, newHTTPTransport(p.roots)) {
			transport.CloseIdleConnections()
		}
		return err
	}
	resp, err := transport.RoundTrip(req)
	if err != nil {
		return nil, retireIfSilent(err)
	}
	resp.Body = struct {
		io.Reader
		io.Closer
	}{blameConnection{resp.Body, retireIfSilent}, resp.Body}
	return resp, nil
}

var errNoAnswer = errors.New("the request was cut off before its answer came")

// withoutReplay keeps net/http from sending a write again, as it does after
// some resets of an HTTP/2 stream. It has no switch for that, and a request
// without a body cannot opt out, so the request is cancelled when it goes for
// a second connection.
func withoutReplay(next http.RoundTripper) http.RoundTripper {
	return roundTripFunc(func(req *http.Request) (*http.Response, error) {
		if req.Method == http.MethodGet {
			return next.RoundTrip(req)
		}
		// withIdleTimeout ends the parent context, and this one with it.
		ctx, cancel := context.WithCancelCause(req.Context())
		var sent atomic.Bool
		stopReplay := func() {
			if sent.Load() {
				cancel(errNoAnswer)
			}
		}
		resp, err := next.RoundTrip(req.WithContext(httptrace.WithClientTrace(ctx, &httptrace.ClientTrace{
			WroteHeaders: func() { sent.Store(true) },
			GetConn:      func(string) { stopReplay() },
			GotConn:      func(httptrace.GotConnInfo) { stopReplay() },
		})))
		if err != nil && errors.Is(context.Cause(ctx), errNoAnswer) {
			return nil, errNoAnswer
		}
		return resp, err
	})
}
