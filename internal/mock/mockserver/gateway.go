package mockserver

import (
	"context"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"time"
)

// Gateway serves a handler as an HTTPS gateway does, over HTTP/2 or HTTP/1.1.
// It plays the variations GatewayResets and GatewaySilence.
type Gateway struct {
	// CertificatePEM is what a client must trust. Each gateway makes its own.
	CertificatePEM []byte

	next   http.Handler
	vary   Variations
	tls    *tls.Config
	server *http.Server
	writes atomic.Int64
}

type connKey struct{}

// NewGateway returns a gateway for localhost that serves nothing yet.
func NewGateway(next http.Handler, vary Variations) (*Gateway, error) {
	certificate, err := selfSigned()
	if err != nil {
		return nil, err
	}
	g := &Gateway{
		CertificatePEM: pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate.Certificate[0]}),
		next:           next,
		vary:           vary,
		tls:            &tls.Config{Certificates: []tls.Certificate{certificate}, NextProtos: []string{"h2", "http/1.1"}},
	}
	// TLS ends in gatewayConn, which must see the frames, so net/http gets plain text.
	protocols := new(http.Protocols)
	protocols.SetHTTP1(true)
	protocols.SetUnencryptedHTTP2(true)
	g.server = &http.Server{
		Handler:   http.HandlerFunc(g.forward),
		Protocols: protocols,
		ConnContext: func(ctx context.Context, conn net.Conn) context.Context {
			return context.WithValue(ctx, connKey{}, conn)
		},
	}
	return g, nil
}

// Serve takes plain TCP connections until Close, and then returns http.ErrServerClosed.
func (g *Gateway) Serve(listener net.Listener) error {
	return g.server.Serve(gatewayListener{listener, g.tls})
}

// Close ends the listener and every connection.
func (g *Gateway) Close() error { return g.server.Close() }

func (g *Gateway) forward(w http.ResponseWriter, r *http.Request) {
	conn := r.Context().Value(connKey{}).(*gatewayConn)
	switch {
	case !strings.HasPrefix(r.URL.Path, BasePath+"/"):
		g.next.ServeHTTP(w, r)
	case g.vary.GatewaySilence > 0 && conn.requests.Add(1) > int64(g.vary.GatewaySilence):
		conn.silent.Store(true)
		<-r.Context().Done()
	case g.vary.GatewayResets > 0 && r.Method != http.MethodGet && g.writes.Add(1)%int64(g.vary.GatewayResets) == 0:
		g.next.ServeHTTP(lostAnswer{}, r)
		panic(http.ErrAbortHandler)
	default:
		g.next.ServeHTTP(w, r)
	}
}

type lostAnswer struct{}

func (lostAnswer) Header() http.Header         { return http.Header{} }
func (lostAnswer) Write(p []byte) (int, error) { return len(p), nil }
func (lostAnswer) WriteHeader(int)             {}

func selfSigned() (tls.Certificate, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return tls.Certificate{}, err
	}
	template := &x509.Certificate{
		Subject:     pkix.Name{CommonName: "Mock MarketPlace"},
		DNSNames:    []string{"localhost"},
		IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)},
		NotBefore:   time.Now().Add(-time.Hour),
		NotAfter:    time.Now().AddDate(1, 0, 0),
		KeyUsage:    x509.KeyUsageDigitalSignature,
		ExtKeyUsage: []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	return tls.Certificate{Certificate: [][]byte{der}, PrivateKey: key}, err
}
