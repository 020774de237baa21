// Package transporttest has a server for tests that gives scripted answers.
package transporttest

import (
	"io"
	"net/http"
	"strings"
	"sync"
)

// Reply is one scripted answer, or a broken connection if Err is set.
type Reply struct {
	Status int
	Header http.Header
	Body   string
	// Reader stands in for Body.
	Reader func(*http.Request) io.Reader
	Err    error
}

// Script is a transport that gives its replies in turn, and the last for ever.
// It has no sockets, so tests can use the fake clock of testing/synctest.
type Script struct {
	mu       sync.Mutex
	Replies  []Reply
	Received []*http.Request
	Bodies   []string
}

// RoundTrip notes the request, and gives the next reply.
func (s *Script) RoundTrip(req *http.Request) (*http.Response, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	var sent []byte
	if req.Body != nil {
		sent, _ = io.ReadAll(req.Body)
	}
	r := s.Replies[min(len(s.Received), len(s.Replies)-1)]
	s.Received, s.Bodies = append(s.Received, req), append(s.Bodies, string(sent))
	if r.Err != nil {
		return nil, r.Err
	}
	var body io.Reader = strings.NewReader(r.Body)
	if r.Reader != nil {
		body = r.Reader(req)
	}
	if r.Header == nil {
		r.Header = http.Header{}
	}
	return &http.Response{StatusCode: r.Status, Header: r.Header, Body: io.NopCloser(body), ContentLength: -1, Request: req}, nil
}

// URIs returns the path and query of each request so far.
func (s *Script) URIs() (uris []string) {
	for _, req := range s.Received {
		uris = append(uris, req.URL.RequestURI())
	}
	return uris
}
