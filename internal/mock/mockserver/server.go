// Package mockserver is a stateful stand-in for the MarketPlace API.
//
// It checks sign-in, validates what it is sent and computes its answers from
// what it stores. Where the API guide leaves behaviour open, [Variations]
// chooses one; [Server.Inject] breaks chosen requests.
//
// The package shares no types with the client, so that one misreading of the
// guide cannot pass on both sides. A Server starts no goroutines and takes time
// only from package time, so it runs under testing/synctest.
package mockserver

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"net/http"
	"sync"
	"time"
)

// The credentials that a server accepts unless Options names others.
const (
	Username = "desk@example.com"
	Password = "mock-Pa55word"
)

// BasePath is the path under which the API is served.
const BasePath = "/lds"

// Options configures a Server. The zero value is a well-behaved server.
type Options struct {
	Variations Variations
	// Latency delays every request.
	Latency time.Duration
	// Username and Password default to the constants of the same names.
	Username, Password string
	// DiscardRequests keeps Requests empty, for a server that runs for long.
	DiscardRequests bool
	// KeepVersions records each write to a list, for Versions.
	KeepVersions bool
}

// Server is a mock MarketPlace. Its methods are safe for concurrent use.
type Server struct {
	opts Options
	vary Variations

	mu        sync.Mutex
	feeds     map[string]*feed   // changes to the seeded feeds; nil marks a removal
	lists     map[string][]*list // every list of a name that a read may still show, oldest first
	versions  map[string][]Version
	serial    int     // makes identities unique
	market    *market // seeded on first use
	worker    worker
	formulas  map[string]string
	audit     []AuditEntry
	faults    []*Fault
	requests  []Request
	onRequest func(Request)
}

// New returns a server with the seeded feeds and no lists.
func New(opts Options) *Server {
	opts.Username = cmp.Or(opts.Username, Username)
	opts.Password = cmp.Or(opts.Password, Password)
	return &Server{
		opts:     opts,
		vary:     opts.Variations,
		feeds:    map[string]*feed{},
		lists:    map[string][]*list{},
		versions: map[string][]Version{},
		formulas: map[string]string{},
	}
}

// exchange plays one request, with its fault if it has one. An error stands
// for a connection that ends without an answer.
func (s *Server) exchange(r *http.Request) (response, error) {
	req, err := readRequest(r)
	if err != nil {
		return response{}, fmt.Errorf("reading the request: %w", err)
	}
	if err := sleep(r.Context(), s.opts.Latency); err != nil {
		return response{}, err
	}

	fault, faulty := s.admit(req)
	var resp response
	if !faulty || fault.Kind.takesEffect() {
		resp = s.answer(r, req)
	}
	s.notify(req)
	if faulty {
		return fault.play(r.Context(), resp)
	}
	return resp, nil
}

func (s *Server) answer(r *http.Request, req Request) response {
	user, password, _ := r.BasicAuth()
	if user != s.opts.Username || password != s.opts.Password {
		if s.vary.Denied400 {
			return failure(http.StatusBadRequest, "Not authorised")
		}
		return failure(http.StatusUnauthorized, "Bad credentials").
			withHeader("WWW-Authenticate", `Basic realm="MarketPlace"`)
	}
	return s.dispatch(r.URL.EscapedPath(), req)
}

// ServeHTTP serves the API under BasePath.
func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	resp, err := s.exchange(r)
	if err != nil {
		panic(http.ErrAbortHandler)
	}
	w.Header()["Content-Type"] = nil // or net/http guesses one
	for name, values := range resp.headers() {
		w.Header()[name] = values
	}
	w.WriteHeader(resp.status)
	if _, err := io.Copy(w, resp.body); err != nil {
		// The part that was written must arrive before the connection breaks.
		_ = http.NewResponseController(w).Flush()
		panic(http.ErrAbortHandler)
	}
}

func sleep(ctx context.Context, d time.Duration) error {
	if d <= 0 {
		return ctx.Err()
	}
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}
