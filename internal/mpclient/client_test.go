package mpclient

import (
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync"
)

const (
	testUser     = "desk@example.com"
	testPassword = "s3cr&t <pass>"
)

// reply is one scripted answer, or a broken connection if err is set.
type reply struct {
	status int
	header http.Header
	body   string
	// reader stands in for body.
	reader func(*http.Request) io.Reader
	err    error
}

// script is a transport that gives its replies in turn, and the last for ever.
// It has no sockets, so tests can use the fake clock of testing/synctest.
type script struct {
	mu       sync.Mutex
	replies  []reply
	received []*http.Request
	bodies   []string
}

func (s *script) RoundTrip(req *http.Request) (*http.Response, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	var sent []byte
	if req.Body != nil {
		sent, _ = io.ReadAll(req.Body)
	}
	r := s.replies[min(len(s.received), len(s.replies)-1)]
	s.received, s.bodies = append(s.received, req), append(s.bodies, string(sent))
	if r.err != nil {
		return nil, r.err
	}
	var body io.Reader = strings.NewReader(r.body)
	if r.reader != nil {
		body = r.reader(req)
	}
	if r.header == nil {
		r.header = http.Header{}
	}
	return &http.Response{StatusCode: r.status, Header: r.header, Body: io.NopCloser(body), ContentLength: -1, Request: req}, nil
}

func (s *script) uris() (uris []string) {
	for _, req := range s.received {
		uris = append(uris, req.URL.RequestURI())
	}
	return uris
}

// scripted returns a client of a server that gives these replies.
func scripted(replies ...reply) (*Client, *script) {
	return scriptedWith(func(*Config) {}, replies...)
}

func scriptedWith(adjust func(*Config), replies ...reply) (*Client, *script) {
	s := &script{replies: replies}
	config := Config{
		Endpoint: &url.URL{Scheme: "https", Host: "marketplace.test", Path: "/lds"},
		Username: testUser, Password: testPassword, UserAgent: "test-agent",
		MaxRetries: DefaultMaxRetries, Transport: s,
	}
	adjust(&config)
	return New(config), s
}

func replyOK(body string) reply { return reply{status: http.StatusOK, body: body} }

var replyDesk = replyOK(`{"name":"desk","rows":[]}`)
