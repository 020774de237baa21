package transport

import (
	"context"
	"net/http"
	"net/url"
	"time"

	"terraform-provider-marketplace/internal/mpclient/transport/transporttest"
)

const (
	testUser     = "desk@example.com"
	testPassword = "s3cr&t <pass>"
)

type reply = transporttest.Reply

var replyDesk = reply{Status: http.StatusOK, Body: `{"name":"desk","rows":[]}`}

func configFor(endpoint string, base http.RoundTripper) Config {
	address, err := url.Parse(endpoint)
	if err != nil {
		panic(err)
	}
	return Config{
		Endpoint: address, Username: testUser, Password: testPassword, UserAgent: "test-agent",
		MaxRetries: 4, IdleTimeout: time.Minute, RequestsPerSecond: 50, Base: base,
	}
}

// scripted returns a client of a server that gives these replies.
func scripted(replies ...reply) (*Client, *transporttest.Script) {
	return scriptedWith(func(*Config) {}, replies...)
}

func scriptedWith(adjust func(*Config), replies ...reply) (*Client, *transporttest.Script) {
	server := &transporttest.Script{Replies: replies}
	config := configFor("https://marketplace.test/lds", server)
	adjust(&config)
	return New(config), server
}

func (c *Client) readList(ctx context.Context, name string) error {
	_, _, err := c.Fetch(ctx, Request{Path: Path("lists", name), Accept: JSON})
	return err
}

func (c *Client) deleteList(ctx context.Context, name string) error {
	return c.Send(ctx, Request{Method: http.MethodDelete, Path: Path("lists", name), Accept: JSON, Write: true})
}

func (c *Client) post(ctx context.Context, path, body string) error {
	return c.Send(ctx, Request{Method: http.MethodPost, Path: path, Accept: JSON, ContentType: JSON, Body: []byte(body), Write: true})
}
