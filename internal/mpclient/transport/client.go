// Package transport carries a request to the server and its answer back. It
// retries reads, never replays a write, keeps to a rate, stops a wrong password
// before it locks the account, and keeps that password out of every error. It
// knows no endpoint: package mpclient has those, and is the one to import.
package transport

import (
	"context"
	"fmt"
	"net/http"
	"net/url"
	"time"
)

// Config says which server to talk to, and how. Only Log may be left out.
type Config struct {
	Endpoint           *url.URL
	Username, Password string
	UserAgent          string
	ReadOnly           bool
	MaxRetries         int
	// IdleTimeout bounds silence, not a whole transfer.
	IdleTimeout       time.Duration
	RequestsPerSecond float64
	// SignsOfLife are reads that any user may make, by which a refusal of the
	// credentials is told from that of one request.
	SignsOfLife []Request
	Base        http.RoundTripper
	Log         func(ctx context.Context, line string)
}

// Client is safe for concurrent use.
type Client struct {
	endpoint   *url.URL
	readOnly   bool
	maxRetries int
	secrets    Secrets
	http       *http.Client
	signIn     *signInGuard
}

// New returns a client. It sends nothing.
func New(cfg Config) *Client {
	c := &Client{
		endpoint:   cfg.Endpoint,
		readOnly:   cfg.ReadOnly,
		maxRetries: cfg.MaxRetries,
		secrets:    newSecrets(cfg.Username, cfg.Password),
	}

	// Innermost first, so that waiting for a turn or for the rate limit is no timeout.
	next := withoutReplay(cfg.Base)
	next = withIdleTimeout(next, cfg.IdleTimeout)
	next = withCredentials(next, cfg)
	if cfg.Log != nil {
		next = withLog(next, cfg.Log, c.secrets)
	}
	next = withRateLimit(next, cfg.RequestsPerSecond)
	c.signIn = newSignInGuard(c, next, cfg.SignsOfLife)

	c.http = &http.Client{Transport: c.signIn, CheckRedirect: checkRedirect}
	return c
}

// Secrets returns the forms of the client's password.
func (c *Client) Secrets() Secrets { return c.secrets }

type roundTripFunc func(*http.Request) (*http.Response, error)

func (f roundTripFunc) RoundTrip(req *http.Request) (*http.Response, error) { return f(req) }

// heldBack is a request that a round tripper did not send, and why.
type heldBack struct{ error }

func withCredentials(next http.RoundTripper, cfg Config) http.RoundTripper {
	return roundTripFunc(func(req *http.Request) (*http.Response, error) {
		req = req.Clone(req.Context())
		req.Header.Set("User-Agent", cfg.UserAgent)
		req.SetBasicAuth(cfg.Username, cfg.Password)
		return next.RoundTrip(req)
	})
}

// withLog logs neither headers nor bodies: either may hold credentials.
func withLog(next http.RoundTripper, log func(context.Context, string), secrets Secrets) http.RoundTripper {
	return roundTripFunc(func(req *http.Request) (*http.Response, error) {
		start := time.Now()
		resp, err := next.RoundTrip(req)
		outcome := fmt.Sprint(err)
		if err == nil {
			outcome = fmt.Sprint("status ", resp.StatusCode)
		}
		took := time.Since(start).Round(time.Millisecond)
		log(req.Context(), secrets.Mask(fmt.Sprintf("%s %s: %s after %s", req.Method, req.URL.RequestURI(), outcome, took)))
		return resp, err
	})
}
