package transport

import (
	"context"
	"errors"
	"math/rand/v2"
	"net/http"
	"strconv"
	"time"

	"github.com/hashicorp/go-retryablehttp"
)

const (
	firstBackoff  = 500 * time.Millisecond
	maxBackoff    = 15 * time.Second
	maxRetryAfter = 2 * time.Minute
)

// Backoff is the pause after a failed attempt, counted from zero: what the
// server asked for, or else an exponential one with jitter.
func Backoff(attempt int, err error) time.Duration {
	if e, ok := errors.AsType[*Error](err); ok && e.RetryAfter > 0 {
		return min(e.RetryAfter, maxRetryAfter)
	}
	ceiling := min(firstBackoff<<min(attempt, 10), maxBackoff)
	// The clock is seed enough, and lets a test on virtual time repeat exactly.
	jitter := rand.New(rand.NewPCG(uint64(time.Now().UnixNano()), 0))
	return ceiling/2 + time.Duration(jitter.Int64N(int64(ceiling/2)))
}

func retryAfter(header http.Header) time.Duration {
	text := header.Get("Retry-After")
	if seconds, err := strconv.ParseInt(text, 10, 32); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if at, err := http.ParseTime(text); err == nil {
		return time.Until(at)
	}
	return 0
}

// retrier returns the retry loop for one request. Every failure it gives is
// what explain makes of it.
func (c *Client) retrier(r Request, explain func(error) error) *retryablehttp.Client {
	var last error
	return &retryablehttp.Client{
		HTTPClient:   c.http,
		RetryMax:     c.maxRetries,
		ErrorHandler: retryablehttp.PassthroughErrorHandler,
		CheckRetry: func(_ context.Context, _ *http.Response, err error) (bool, error) {
			if err == nil {
				return false, nil
			}
			last = explain(err)
			return !r.Write && IsTransient(last) && (r.Final == nil || !r.Final(last)), last
		},
		Backoff: func(_, _ time.Duration, attempt int, _ *http.Response) time.Duration {
			return Backoff(attempt, last)
		},
	}
}
