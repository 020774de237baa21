package mockserver

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"net/http"
	"path"
	"slices"
	"strconv"
	"strings"
	"time"
)

// FaultKind is a way for a request to go wrong.
type FaultKind int

// The kinds of fault. "Before" and "After" say whether the request took effect.
const (
	FaultThrottle    FaultKind = iota // 429 with Retry-After; no effect
	FaultErrorBefore                  // Status, 503 by default
	FaultErrorAfter
	FaultDropBefore // the connection breaks without an answer
	FaultDropAfter
	FaultCutBody     // takes effect; the answer ends halfway through its body
	FaultStallBefore // no answer until the client gives up
	FaultStallAfter
	FaultLoginPage // 200 with an HTML sign-in form; no effect
	FaultAnswer    // exactly Status, ContentType and Body; no effect
)

var faultKindNames = [...]string{
	FaultThrottle:    "throttle",
	FaultErrorBefore: "error-before",
	FaultErrorAfter:  "error-after",
	FaultDropBefore:  "drop-before",
	FaultDropAfter:   "drop-after",
	FaultCutBody:     "cut-body",
	FaultStallBefore: "stall-before",
	FaultStallAfter:  "stall-after",
	FaultLoginPage:   "login-page",
	FaultAnswer:      "answer",
}

// FaultKindNames returns the names that ParseFaultKind takes.
func FaultKindNames() []string {
	return slices.Clone(faultKindNames[:])
}

// ParseFaultKind returns the kind with a name such as "drop-after".
func ParseFaultKind(name string) (FaultKind, error) {
	i := slices.Index(faultKindNames[:], name)
	if i < 0 {
		return 0, fmt.Errorf("unknown fault %q: choose from %s", name, strings.Join(faultKindNames[:], ", "))
	}
	return FaultKind(i), nil
}

// String returns the kind's name.
func (k FaultKind) String() string {
	if k < 0 || int(k) >= len(faultKindNames) {
		return "FaultKind(" + strconv.Itoa(int(k)) + ")"
	}
	return faultKindNames[k]
}

func (k FaultKind) takesEffect() bool {
	return k == FaultErrorAfter || k == FaultDropAfter || k == FaultCutBody || k == FaultStallAfter
}

// Fault breaks the requests that match it.
type Fault struct {
	Kind FaultKind
	// Method and Path choose the requests; blank matches any. Path is a
	// path.Match pattern on Request.Path.
	Method, Path string
	// Skip matches pass, then Times of them are hit. Times 0 means once, and a
	// negative Times means always.
	Skip, Times int
	// Status is that of FaultErrorBefore, FaultErrorAfter and FaultAnswer.
	Status int
	// Body and ContentType are those of FaultAnswer. For the two errors, Body
	// is the message in the error document.
	Body, ContentType string
	// RetryAfter is that of FaultThrottle, rounded up to whole seconds.
	RetryAfter time.Duration
}

// Inject adds a fault. Where several are due on one request, the one injected
// first is played and the others wait for the next match.
func (s *Server) Inject(f Fault) {
	s.mu.Lock()
	defer s.mu.Unlock()
	f.Times = cmp.Or(f.Times, 1)
	s.faults = append(s.faults, &f)
}

// ClearFaults removes every fault that has not been played yet.
func (s *Server) ClearFaults() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.faults = nil
}

func (s *Server) nextFault(req Request) (due Fault, found bool) {
	for _, f := range s.faults {
		switch {
		case f.Times == 0 || !f.matches(req):
		case f.Skip > 0:
			f.Skip--
		case !found:
			f.Times--
			due, found = *f, true
		}
	}
	return due, found
}

func (f Fault) matches(req Request) bool {
	if f.Method != "" && !strings.EqualFold(f.Method, req.Method) {
		return false
	}
	matched, _ := path.Match(f.Path, req.Path) // a malformed pattern matches nothing
	return matched || f.Path == ""
}

const loginPage = `<!DOCTYPE html><html><head><title>Sign in</title></head><body>` +
	`<form method="post"><input name="username"><input name="password" type="password"></form></body></html>`

var errDropped = fmt.Errorf("the server closed the connection: %w", io.EOF)

// play returns what the client gets in place of the true answer.
func (f Fault) play(ctx context.Context, answer response) (response, error) {
	switch f.Kind {
	case FaultThrottle:
		seconds := int(math.Ceil(f.RetryAfter.Seconds()))
		return failure(http.StatusTooManyRequests, "Too many requests").
			withHeader("Retry-After", strconv.Itoa(seconds)), nil
	case FaultErrorBefore, FaultErrorAfter:
		status := cmp.Or(f.Status, http.StatusServiceUnavailable)
		return failure(status, cmp.Or(f.Body, http.StatusText(status))), nil
	case FaultDropBefore, FaultDropAfter:
		return response{}, errDropped
	case FaultCutBody:
		return cut(answer), nil
	case FaultStallBefore, FaultStallAfter:
		<-ctx.Done()
		return response{}, ctx.Err()
	case FaultLoginPage:
		return respond(http.StatusOK, mediaHTML, []byte(loginPage)), nil
	default:
		return respond(cmp.Or(f.Status, http.StatusOK), f.ContentType, []byte(f.Body)), nil
	}
}

func cut(r response) response {
	r.body = io.MultiReader(io.LimitReader(r.body, r.length/2), brokenReader{})
	r.length = max(r.length, 1) // an empty body can only be cut if more was promised
	return r
}

type brokenReader struct{}

func (brokenReader) Read([]byte) (int, error) { return 0, io.ErrUnexpectedEOF }
