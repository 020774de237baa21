// Package mpclient speaks the MarketPlace HTTP API. It retries reads, never
// replays a write, and takes every shape of answer that the server may give.
package mpclient

import (
	"cmp"
	"context"
	"net/http"
	"net/url"
	"sync"
	"time"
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

// Client is safe for concurrent use.
type Client struct {
	endpoint   *url.URL
	username   string
	readOnly   bool
	maxRetries int
	routes     Routes
	secrets    secrets
	http       *http.Client
	signIn     *signInGuard
	// ticketTurns holds, by list, the channel on which RunTicket takes turns.
	ticketTurns sync.Map
}

// New returns a client. It sends nothing.
func New(cfg Config) *Client {
	c := &Client{
		endpoint:   cfg.Endpoint,
		username:   cfg.Username,
		readOnly:   cfg.ReadOnly,
		maxRetries: cfg.MaxRetries,
		routes:     cfg.Routes.withDefaults(),
		secrets:    newSecrets(cfg.Username, cfg.Password),
	}

	transport := cfg.Transport
	if transport == nil {
		transport = NewTransport(nil)
	}

	// Innermost first, so that waiting for a turn or for the rate limit is no timeout.
	transport = withoutReplay(transport)
	transport = withIdleTimeout(transport, cmp.Or(cfg.RequestTimeout, DefaultRequestTimeout))
	transport = withCredentials(transport, cfg)
	if cfg.Log != nil {
		transport = withLog(transport, cfg.Log, c.secrets)
	}
	transport = withRateLimit(transport, cmp.Or(cfg.RequestsPerSecond, DefaultRequestsPerSecond))
	c.signIn = newSignInGuard(c, transport)

	c.http = &http.Client{Transport: c.signIn, CheckRedirect: checkRedirect}
	return c
}

// MaxRetries is how often a failed request may be tried again. The client does
// that for reads; for writes it is up to the caller, who must read first.
func (c *Client) MaxRetries() int { return c.maxRetries }

// Routes returns the routes in use for what the guide does not document.
func (c *Client) Routes() Routes { return c.routes }
