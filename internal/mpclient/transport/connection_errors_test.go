package transport

import (
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"testing"
)

func TestFailuresOfTheConnectionAreSaidPlainly(t *testing.T) {
	refused := &net.OpError{Op: "dial", Net: "tcp", Addr: &net.TCPAddr{IP: net.IPv4(127, 0, 0, 1), Port: 8080}, Err: errors.New("connection refused")}
	for want, cause := range map[string]error{
		"the connection failed: the host name mp.test could not be looked up (no such host)":               &net.OpError{Op: "dial", Err: &net.DNSError{Name: "mp.test", Err: "no such host"}},
		"the connection failed: nothing answers at 127.0.0.1:8080 (connection refused)":                    refused,
		"the connection failed: the proxy cannot be reached (dial tcp 127.0.0.1:8080: connection refused)": &net.OpError{Op: "proxyconnect", Err: refused},
		"the connection failed: the endpoint starts with https, but the server there speaks plain http":    http.ErrSchemeMismatch,
		"the connection failed: it was closed before the whole answer had come":                            io.EOF,
		"the server's certificate is not trusted: certificate signed by unknown authority":                 &tls.CertificateVerificationError{Err: x509.UnknownAuthorityError{}},
	} {
		client, _ := scripted(reply{Err: cause})
		if got := fmt.Sprint(client.deleteList(t.Context(), "desk")); got != "DELETE /lists/desk: "+want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}
