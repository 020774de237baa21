package forge

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/hashicorp/go-cleanhttp"
	"github.com/hashicorp/go-retryablehttp"
)

const (
	retries = 3
	// longestWait is the most that a job waits for a rate limit to end.
	longestWait    = time.Minute
	requestTimeout = 30 * time.Second
)

// firstPause comes before the first repeat of a request that failed, and then doubles.
var firstPause = 500 * time.Millisecond

// newClient returns the HTTP client of both adapters. It speaks to the API's own host
// alone, repeats what is safe to repeat, and turns each refusal into a *refusal.
func newClient(api *url.URL) *http.Client {
	retrying := &retryablehttp.Client{
		HTTPClient: &http.Client{
			Transport:     cleanhttp.DefaultPooledTransport(),
			Timeout:       requestTimeout,
			CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		},
		RetryMax:     retries,
		CheckRetry:   shouldRetry,
		Backoff:      pause,
		ErrorHandler: retryablehttp.PassthroughErrorHandler,
	}
	return &http.Client{
		Transport: refusalsAsErrors{&retryablehttp.RoundTripper{Client: retrying}},
		CheckRedirect: func(next *http.Request, via []*http.Request) error {
			// Go follows most redirects of a write with a GET, whose success would pass for the write's.
			if next.URL.Scheme != api.Scheme || !strings.EqualFold(next.URL.Host, api.Host) || next.Method != via[0].Method || len(via) > 5 {
				return &redirection{to: next.URL.Scheme + "://" + next.URL.Host + next.URL.EscapedPath()}
			}
			return nil
		},
	}
}

type refusalsAsErrors struct{ next http.RoundTripper }

func (t refusalsAsErrors) RoundTrip(req *http.Request) (*http.Response, error) {
	resp, err := t.next.RoundTrip(req)
	if err != nil {
		return nil, &noAnswer{err}
	}
	if resp.StatusCode < http.StatusBadRequest {
		return resp, nil
	}
	defer resp.Body.Close()
	body, _ := io.ReadAll(io.LimitReader(resp.Body, 1<<16))
	wait, limited := rateLimit(resp)
	return nil, &refusal{status: resp.StatusCode, reason: reasonIn(body), rateLimited: limited, wait: wait}
}

// shouldRetry repeats no POST whose outcome is unknown, as that could post twice.
func shouldRetry(ctx context.Context, resp *http.Response, err error) (bool, error) {
	if ctx.Err() != nil {
		return false, ctx.Err()
	}
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return !strings.EqualFold(failure.Op, http.MethodPost) && !failure.Timeout(), nil
	}
	if err != nil {
		return false, err
	}
	if wait, limited := rateLimit(resp); limited {
		return wait <= longestWait, nil
	}
	return resp.StatusCode >= http.StatusInternalServerError && resp.Request.Method != http.MethodPost, nil
}

func pause(_, _ time.Duration, attempt int, resp *http.Response) time.Duration {
	var wait time.Duration
	if resp != nil {
		wait, _ = rateLimit(resp)
	}
	return max(wait, firstPause<<attempt)
}

// rateLimit reports whether a rate limit refused the request, and how long it lasts.
// GitHub also answers 403 for one.
func rateLimit(resp *http.Response) (wait time.Duration, limited bool) {
	header := resp.Header
	spent := header.Get("X-RateLimit-Remaining") == "0"
	if resp.StatusCode != http.StatusTooManyRequests && (resp.StatusCode != http.StatusForbidden || !spent && header.Get("Retry-After") == "") {
		return 0, false
	}
	if seconds, err := strconv.ParseInt(header.Get("Retry-After"), 10, 32); err == nil {
		return time.Duration(seconds) * time.Second, true
	}
	reset := header.Get("RateLimit-Reset")
	if spent {
		reset = header.Get("X-RateLimit-Reset")
	}
	if seconds, err := strconv.ParseInt(reset, 10, 64); err == nil {
		return time.Until(time.Unix(seconds, 0)), true
	}
	if header.Get("X-GitHub-Request-Id") != "" {
		return time.Minute, true // what GitHub asks for when it names no time
	}
	return 0, true
}
