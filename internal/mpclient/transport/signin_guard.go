package transport

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
)

// maxFailedSignIns is how often credentials that have never worked may be
// refused in a run. More can lock the account.
const maxFailedSignIns = 3

// signInGuard sends one request at a time until the server has accepted one,
// and none once the credentials are known to be wrong.
//
// A 401 shows that at once. A 400 or 403 does not, as an unsubscribed feed or a
// missing list may get one too: before the next request, the guard asks routes
// that depend on neither.
type signInGuard struct {
	client   *Client
	next     http.RoundTripper
	accepted atomic.Bool
	// silence is the latest timeout. Those who waited behind it share it, or a
	// server that is down would be awaited for each of them in turn.
	silence atomic.Pointer[error]

	// turn is held for a request, and guards the fields below.
	turn     chan struct{}
	refusals []*Error
	unasked  []Request
	// verdict is why nothing more is sent.
	verdict error
}

func newSignInGuard(client *Client, next http.RoundTripper, signsOfLife []Request) *signInGuard {
	return &signInGuard{client: client, next: next, turn: make(chan struct{}, 1), unasked: slices.Clone(signsOfLife)}
}

// CheckSignIn returns ErrSignIn if the requests so far have failed because the
// credentials are wrong, and ErrProxy if the proxy has turned them away. It asks
// the server only when that is in doubt.
func (c *Client) CheckSignIn(ctx context.Context) error {
	g := c.signIn
	if g.accepted.Load() || g.takeTurn(ctx) != nil {
		return nil
	}
	defer g.endTurn()
	g.settleDoubt(ctx)
	return g.verdict
}

func (g *signInGuard) RoundTrip(req *http.Request) (*http.Response, error) {
	if g.accepted.Load() {
		return g.next.RoundTrip(req)
	}
	if err := g.takeTurn(req.Context()); err != nil {
		return nil, heldBack{err}
	}
	if !slices.ContainsFunc(g.unasked, g.client.matcher(req)) {
		g.settleDoubt(req.Context())
	}
	if g.accepted.Load() {
		g.endTurn()
		return g.next.RoundTrip(req)
	}
	defer g.endTurn()
	if g.verdict != nil {
		return nil, heldBack{g.verdict}
	}
	return g.try(req)
}

func (g *signInGuard) takeTurn(ctx context.Context) error {
	earlier := g.silence.Load()
	select {
	case g.turn <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	if silence := g.silence.Load(); silence != earlier && !g.accepted.Load() {
		g.endTurn()
		return *silence
	}
	return nil
}

func (g *signInGuard) endTurn() { <-g.turn }

func (g *signInGuard) settleDoubt(ctx context.Context) {
	for _, r := range slices.Clone(g.unasked) {
		if len(g.refusals) == 0 || g.verdict != nil || g.accepted.Load() {
			return
		}
		req, err := g.client.build(ctx, r)
		if err != nil {
			return
		}
		if resp, err := g.try(req.Request); err == nil {
			// Read to the end, so that the connection can be used again.
			_, _ = io.Copy(io.Discard, io.LimitReader(resp.Body, SniffLength))
			_ = resp.Body.Close()
		}
	}
}

// try sends a request, and notes what its outcome says about the credentials.
func (g *signInGuard) try(req *http.Request) (*http.Response, error) {
	resp, err := g.next.RoundTrip(req)
	if err != nil {
		netErr, isNet := errors.AsType[net.Error](err)
		switch {
		case req.Context().Err() != nil:
		case errors.Is(err, ErrProxy):
			g.verdict = err // the account at the proxy can be locked too
		case errors.Is(err, ErrTimeout), isNet && netErr.Timeout():
			g.silence.Store(new(g.client.transportCause(req.Context(), err)))
		}
		return nil, err
	}

	if !isTransientStatus(resp.StatusCode) {
		g.unasked = slices.DeleteFunc(g.unasked, g.client.matcher(req))
	}
	switch {
	case MayRefuseSignIn(resp.StatusCode):
		g.noteRefusal(req, resp)
	case resp.StatusCode < http.StatusMultipleChoices && !strings.Contains(resp.Header.Get("Content-Type"), "html"):
		g.accepted.Store(true) // but not by a login page
	}
	return resp, nil
}

func (g *signInGuard) noteRefusal(req *http.Request, resp *http.Response) {
	// No more than this is ever read of a failure.
	head, _ := io.ReadAll(io.LimitReader(resp.Body, SniffLength))
	_ = resp.Body.Close()
	resp.Body = io.NopCloser(bytes.NewReader(head))

	refusal := &Error{
		Method: req.Method, Path: strings.TrimPrefix(req.URL.EscapedPath(), g.client.endpoint.EscapedPath()),
		Status: resp.StatusCode, Message: g.client.serverMessage(head),
	}
	switch g.refusals = append(g.refusals, refusal); {
	case refusal.Status == http.StatusUnauthorized:
		g.verdict = fmt.Errorf("%w. The refused request was %w", ErrSignIn, refusal)
	case len(g.refusals) == maxFailedSignIns:
		g.verdict = fmt.Errorf("%w. It turned down %d requests and accepted none, so no more are sent. The last was %w", ErrSignIn, maxFailedSignIns, refusal)
	}
}

// matcher tells whether a request is the one that req sends.
func (c *Client) matcher(req *http.Request) func(Request) bool {
	return func(r Request) bool { return req.Method == http.MethodGet && req.URL.String() == c.address(r) }
}
