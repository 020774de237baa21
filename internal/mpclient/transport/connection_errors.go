package transport

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
)

// transportCause sorts a failure below HTTP into one of our causes.
func (c *Client) transportCause(ctx context.Context, err error) error {
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, ErrTimeout):
		return ErrTimeout
	case errors.Is(err, ErrProxy):
		return err
	}
	// As text, because a malformed answer is quoted in it and may echo the password.
	if untrusted, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return fmt.Errorf("%w: %s", ErrCertificate, c.secrets.Plain(strings.TrimPrefix(untrusted.Err.Error(), "x509: ")))
	}
	return fmt.Errorf("%w: %s", ErrConnection, c.secrets.Plain(connectionTrouble(err)))
}

// connectionTrouble puts the common failures in words that need no knowledge of networks.
func connectionTrouble(err error) string {
	if dns, ok := errors.AsType[*net.DNSError](err); ok {
		return fmt.Sprintf("the host name %s could not be looked up (%s)", dns.Name, dns.Err)
	}
	op, _ := errors.AsType[*net.OpError](err)
	switch {
	case op != nil && op.Op == "proxyconnect":
		return fmt.Sprintf("the proxy cannot be reached (%v)", op.Err)
	case op != nil && op.Op == "dial":
		return fmt.Sprintf("nothing answers at %v (%v)", op.Addr, op.Err)
	case errors.Is(err, http.ErrSchemeMismatch):
		return "the endpoint starts with https, but the server there speaks plain http"
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return "it was closed before the whole answer had come"
	}
	return err.Error()
}
