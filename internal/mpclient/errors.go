package mpclient

import (
	"errors"
	"time"

	"terraform-provider-marketplace/internal/mpclient/transport"
)

// Error is a request that failed. Its text is free of credentials.
type Error = transport.Error

// Why any request can fail, for errors.Is. Each area has its own causes too.
var (
	ErrReadOnly    = transport.ErrReadOnly
	ErrSignIn      = transport.ErrSignIn
	ErrProxy       = transport.ErrProxy
	ErrConnection  = transport.ErrConnection
	ErrCertificate = transport.ErrCertificate
	ErrTimeout     = transport.ErrTimeout
	ErrRedirect    = transport.ErrRedirect
	ErrNotData     = transport.ErrNotData
	ErrTooLarge    = transport.ErrTooLarge
)

// Status returns the HTTP status behind an error, or zero.
func Status(err error) int { return transport.Status(err) }

// IsTransient reports whether the same request may succeed later.
func IsTransient(err error) bool { return transport.IsTransient(err) }

// IsUnclear reports whether a write that failed may have taken effect.
func IsUnclear(err error) bool { return transport.IsUnclear(err) }

// IsCancelled reports whether the caller's context ended the work.
func IsCancelled(err error) bool { return transport.IsCancelled(err) }

// MayPass reports whether a failure is one that trying later may mend.
func MayPass(err error) bool {
	return (IsTransient(err) || IsUnclear(err)) && !IsCancelled(err)
}

// IsSignInFailure reports whether an error may mean bad credentials. The API
// gives 400 for those too.
func IsSignInFailure(err error) bool {
	return !errors.Is(err, ErrListMissing) && transport.MayRefuseSignIn(Status(err))
}

// Backoff is the pause after a failed attempt, counted from zero.
func Backoff(attempt int, err error) time.Duration { return transport.Backoff(attempt, err) }
