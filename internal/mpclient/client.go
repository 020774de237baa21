// Package mpclient speaks the MarketPlace HTTP API, with a file for each of its
// areas. It retries reads, never replays a write, and takes every shape of
// answer that the server may give.
//
// An endpoint builds a [transport.Request], has package transport carry it, and
// reads the answer with package lenient. Callers need neither of the two.
package mpclient

import (
	"cmp"
	"context"
	"net/url"
	"sync"

	"terraform-provider-marketplace/internal/mpclient/transport"
)

// Client is safe for concurrent use.
type Client struct {
	transport  *transport.Client
	endpoint   *url.URL
	username   string
	readOnly   bool
	maxRetries int
	routes     Routes
	// secrets are masked in messages, and distinctive, which are some of them, in data.
	secrets, distinctive transport.Secrets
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
	}
	if cfg.Transport == nil {
		cfg.Transport = NewTransport(nil)
	}
	c.transport = transport.New(transport.Config{
		Endpoint:          cfg.Endpoint,
		Username:          cfg.Username,
		Password:          cfg.Password,
		UserAgent:         cfg.UserAgent,
		ReadOnly:          cfg.ReadOnly,
		MaxRetries:        cfg.MaxRetries,
		IdleTimeout:       cmp.Or(cfg.RequestTimeout, DefaultRequestTimeout),
		RequestsPerSecond: cmp.Or(cfg.RequestsPerSecond, DefaultRequestsPerSecond),
		SignsOfLife:       c.signsOfLife(),
		Base:              cfg.Transport,
		Log:               cfg.Log,
	})
	c.secrets = c.transport.Secrets()
	c.distinctive = c.secrets.Distinctive()
	return c
}

// Endpoint returns the API's address. It holds no credentials.
func (c *Client) Endpoint() string { return c.endpoint.String() }

// MaxRetries is how often a failed request may be tried again. The client does
// that for reads; for writes it is up to the caller, who must read first.
func (c *Client) MaxRetries() int { return c.maxRetries }

// Routes returns the routes in use for what the guide does not document.
func (c *Client) Routes() Routes { return c.routes }

// CheckSignIn returns ErrSignIn if the requests so far have failed because the
// credentials are wrong, and ErrProxy if the proxy has turned them away.
func (c *Client) CheckSignIn(ctx context.Context) error { return c.transport.CheckSignIn(ctx) }

// Redact masks the password in served data, should the server echo it.
func (c *Client) Redact(text string) string { return c.distinctive.Mask(text) }
