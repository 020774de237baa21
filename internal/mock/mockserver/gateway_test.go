package mockserver

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net"
	"net/http"
	"strings"
	"testing"
)

// behindGateway makes the fixture's client reach the server over HTTP/2.
func (f fixture) behindGateway() fixture {
	f.t.Helper()
	gateway, err := NewGateway(f.Server, f.vary)
	equal(f.t, err, nil)
	listener, err := new(net.ListenConfig).Listen(f.t.Context(), "tcp", "127.0.0.1:0")
	equal(f.t, err, nil)
	go func() { _ = gateway.Serve(listener) }()
	f.t.Cleanup(func() { _ = gateway.Close() })

	roots := x509.NewCertPool()
	roots.AppendCertsFromPEM(gateway.CertificatePEM)
	f.client = &http.Client{Transport: &http.Transport{ForceAttemptHTTP2: true, TLSClientConfig: &tls.Config{RootCAs: roots}}}
	f.endpoint = fmt.Sprint("https://", listener.Addr(), BasePath)
	return f
}

func TestGatewayCarriesAnAnswerOfManyFramesWholeOrCutsIt(t *testing.T) {
	f := start(t).behindGateway()
	description := strings.Repeat("long ", 100_000)
	f.SetSettings("desk", Settings{Description: description})
	equal(t, strings.Contains(f.get("/lists/desk"), description), true)

	f.Inject(Fault{Kind: FaultCutBody})
	_, err := f.try(f.request(http.MethodGet, "/lists/desk", ""))
	contains(t, fmt.Sprint(err), "PROTOCOL_ERROR")
}

// This is the danger that the variation stands for.
func TestResetStreamMakesAPlainGoClientWriteTwice(t *testing.T) {
	f := start(t, "gateway-resets=2").behindGateway()
	f.post(audRow)
	f.post(bgnRow)
	equal(t, len(f.desk().Rows), 3)
}
