package mpclient

import (
	"context"
	"crypto/x509"
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"strconv"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mpclient/transport"
)

// Config says which server to talk to, and how.
type Config struct {
	// Endpoint comes from ParseEndpoint.
	Endpoint           *url.URL
	Username, Password string
	UserAgent          string
	// ReadOnly refuses every write before it is sent.
	ReadOnly   bool
	MaxRetries int
	// RequestTimeout bounds silence, not a whole transfer. Zero is the default.
	RequestTimeout time.Duration
	// RequestsPerSecond of zero is the default.
	RequestsPerSecond float64
	// Routes that are left zero are the assumed ones.
	Routes Routes
	// Transport carries the requests. Nil is NewTransport(nil).
	Transport http.RoundTripper
	// Log gets a line for each request, free of credentials. It may be nil.
	Log func(ctx context.Context, line string)
}

// Defaults for the limits in Config.
const (
	DefaultMaxRetries        = 4
	DefaultRequestTimeout    = 2 * time.Minute
	DefaultRequestsPerSecond = 50
)

// Bounds on the limits in Config.
const (
	MostRetries = 100
	LowestRate  = 0.01
	HighestRate = 1_000_000
)

// ParseRetries reads a Config.MaxRetries.
func ParseRetries(text string) (int, error) {
	n, err := strconv.Atoi(text)
	if err != nil || n < 0 || n > MostRetries {
		return 0, fmt.Errorf("%q is not a number of retries: write a whole number from 0 to %d", text, MostRetries)
	}
	return n, nil
}

// ParseTimeout reads a Config.RequestTimeout.
func ParseTimeout(text string) (time.Duration, error) {
	d, err := time.ParseDuration(text)
	if err != nil || d <= 0 {
		return 0, fmt.Errorf(`%q is not a positive duration: write a number with a unit, such as "90s" or "5m"`, text)
	}
	return d, nil
}

// ParseRate reads a Config.RequestsPerSecond.
func ParseRate(text string) (float64, error) {
	rate, err := strconv.ParseFloat(text, 64)
	if err == nil && rate >= LowestRate && rate <= HighestRate {
		return rate, nil
	}
	return 0, fmt.Errorf("%q is not a valid number of requests per second: write a number from %v to %v", text, LowestRate, HighestRate)
}

// ParseEndpoint checks the API's address and gives it a path that ends in /lds.
// Its errors never quote the input, which may hold a password.
func ParseEndpoint(raw string, allowHTTP bool) (*url.URL, error) {
	u, err := url.Parse(strings.TrimSpace(raw))
	switch {
	case err != nil, u.Hostname() == "", u.Scheme != "https" && u.Scheme != "http":
		return nil, errors.New(`the endpoint is not a web address: write it as "https://<host>/lds"`)
	case u.User != nil:
		return nil, errors.New("the endpoint holds credentials: take out the part before the @, and set username and password instead, as MARKETPLACE_USERNAME and MARKETPLACE_PASSWORD")
	case u.RawQuery != "" || u.ForceQuery || u.Fragment != "":
		return nil, errors.New(`the endpoint has a query or a fragment (a part after ? or #): end it with "/lds"`)
	case u.Scheme == "http" && !allowHTTP && !isLoopback(u.Hostname()):
		return nil, fmt.Errorf("plain http would send the password to %s unencrypted: use https. If you must use http, set allow_http = true in the provider block, and give each marketplace command --allow-http", u.Hostname())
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

// NewTransport returns a Config.Transport that honours HTTPS_PROXY and trusts
// roots, or the system's certificates when roots is nil.
func NewTransport(roots *x509.CertPool) http.RoundTripper { return transport.NewPool(roots) }
