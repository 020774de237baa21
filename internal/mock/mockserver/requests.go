package mockserver

import (
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// maxBodySize bounds a request body, and what an upload unzips to.
const maxBodySize = 256 << 20

// Request is a request as the server received it.
type Request struct {
	Method string
	// Path is decoded, and without BasePath.
	Path     string
	Query    url.Values
	RawQuery string
	Header   http.Header
	Body     []byte
}

// Requests returns the requests received so far, in order, including those
// that were refused or met a fault.
func (s *Server) Requests() []Request {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Clone(s.requests)
}

// ResetRequests forgets the requests received so far.
func (s *Server) ResetRequests() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.requests = nil
}

// OnRequest has f called after each request took effect and before it is
// answered. No lock is held, so f may call the server's methods. It replaces an
// earlier function; nil removes it.
func (s *Server) OnRequest(f func(Request)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.onRequest = f
}

func readRequest(r *http.Request) (Request, error) {
	req := Request{
		Method:   r.Method,
		Path:     strings.TrimPrefix(r.URL.Path, BasePath),
		Query:    r.URL.Query(),
		RawQuery: r.URL.RawQuery,
		Header:   r.Header.Clone(),
	}
	if r.Body == nil {
		return req, nil
	}
	body := http.MaxBytesReader(nil, r.Body, maxBodySize)
	defer func() { _ = body.Close() }()
	var err error
	req.Body, err = io.ReadAll(body)
	return req, err
}

// admit logs a request and returns the fault that it meets, if any.
func (s *Server) admit(req Request) (Fault, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.opts.DiscardRequests {
		s.requests = append(s.requests, req)
	}
	return s.nextFault(req)
}

func (s *Server) notify(req Request) {
	s.mu.Lock()
	f := s.onRequest
	s.mu.Unlock()
	if f != nil {
		f(req)
	}
}
