package transport

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"time"
)

// Causes that callers can test for with errors.Is.
var (
	ErrReadOnly    = errors.New("not sent, because read_only is set")
	ErrSignIn      = errors.New("the server has refused the username and password")
	ErrProxy       = errors.New("the proxy cannot be used")
	ErrConnection  = errors.New("the connection failed")
	ErrCertificate = errors.New("the server's certificate is not trusted")
	ErrTimeout     = errors.New("the server sent nothing for longer than request_timeout")
	ErrRedirect    = errors.New("the server redirects the request")
	ErrNotData     = errors.New("the answer is not what was asked for")
	ErrTooLarge    = fmt.Errorf("the answer is over the limit of %d MiB that is held in memory", maxBody>>20)
)

// Error is a request that failed. Its text is free of credentials.
type Error struct {
	Method, Path string
	// Status is zero when no answer came.
	Status int
	// Message is the server's own, as bounded plain text.
	Message    string
	RetryAfter time.Duration
	// Cause is nil when the status says it all.
	Cause error

	// unsent marks a request that was held back. Its Status is that of the
	// refusal that was the reason, if any.
	unsent bool
}

func (e *Error) Error() string {
	text := e.Method + " " + e.Path
	if e.unsent && IsCancelled(e.Cause) {
		return text + " was not sent, because the run ended first"
	}
	if e.unsent {
		return text + " was not sent, because " + e.Cause.Error()
	}
	if e.Status != 0 {
		text += fmt.Sprintf(": status %d %s", e.Status, http.StatusText(e.Status))
	}
	if e.Cause != nil {
		text += ": " + e.Cause.Error()
	}
	// An error document starts with the status, which has been said.
	if message := strings.TrimPrefix(e.Message, fmt.Sprint(e.Status, " ")); message != "" {
		text += fmt.Sprintf(`: the server says "%s"`, message)
	}
	return text
}

func (e *Error) Unwrap() error { return e.Cause }

// Status returns the HTTP status behind an error, or zero.
func Status(err error) int {
	if e, ok := errors.AsType[*Error](err); ok {
		return e.Status
	}
	return 0
}

// IsTransient reports whether the same request may succeed later. A 400, 401 or
// 403 is not transient: repeating a bad sign-in can lock the account.
func IsTransient(err error) bool {
	return errors.Is(err, ErrConnection) || errors.Is(err, ErrTimeout) || isTransientStatus(Status(err))
}

func isTransientStatus(status int) bool {
	return status == http.StatusTooManyRequests || status >= 500 && status != http.StatusNotImplemented
}

// IsUnclear reports whether a write that failed may have taken effect.
func IsUnclear(err error) bool {
	if e, ok := errors.AsType[*Error](err); ok && e.unsent {
		return false
	}
	return IsTransient(err) && Status(err) != http.StatusTooManyRequests ||
		errors.Is(err, ErrNotData) || errors.Is(err, ErrRedirect) || errors.Is(err, ErrTooLarge) || IsCancelled(err)
}

// IsCancelled reports whether the caller's context ended the work.
func IsCancelled(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// MayRefuseSignIn reports whether a status may mean bad credentials.
func MayRefuseSignIn(status int) bool {
	return status == http.StatusBadRequest || status == http.StatusUnauthorized || status == http.StatusForbidden
}
