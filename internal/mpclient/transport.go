package mpclient

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"github.com/hashicorp/go-cleanhttp"
	"golang.org/x/time/rate"
)

// NewTransport returns a transport that honours HTTPS_PROXY and trusts roots,
// or the system's certificates when roots is nil.
func NewTransport(roots *x509.CertPool) http.RoundTripper {
	transport := cleanhttp.DefaultPooledTransport()
	transport.MaxIdleConnsPerHost = 10 // Terraform's parallelism
	transport.TLSClientConfig = &tls.Config{RootCAs: roots, MinVersion: tls.VersionTLS12}
	return transport
}

type roundTripFunc func(*http.Request) (*http.Response, error)

func (f roundTripFunc) RoundTrip(req *http.Request) (*http.Response, error) { return f(req) }

func withSignIn(next http.RoundTripper, cfg Config) http.RoundTripper {
	return roundTripFunc(func(req *http.Request) (*http.Response, error) {
		req = req.Clone(req.Context())
		req.Header.Set("User-Agent", cfg.UserAgent)
		req.SetBasicAuth(cfg.Username, cfg.Password)
		return next.RoundTrip(req)
	})
}

// checkRedirect keeps credentials at the endpoint's origin. It follows no
// redirect of a write, which net/http would replay or turn into a GET.
func checkRedirect(req *http.Request, via []*http.Request) error {
	if via[0].Method != http.MethodGet || !sameOrigin(req.URL, via[0].URL) || len(via) > 5 {
		return http.ErrUseLastResponse
	}
	return nil
}

func withRateLimit(next http.RoundTripper, limiter *rate.Limiter) http.RoundTripper {
	return roundTripFunc(func(req *http.Request) (*http.Response, error) {
		if err := Sleep(req.Context(), limiter.Reserve().Delay()); err != nil {
			return nil, err
		}
		return next.RoundTrip(req)
	})
}

// withLog logs neither headers nor bodies: either may hold credentials.
func withLog(next http.RoundTripper, log func(context.Context, string), secrets secrets) http.RoundTripper {
	return roundTripFunc(func(req *http.Request) (*http.Response, error) {
		start := time.Now()
		resp, err := next.RoundTrip(req)
		outcome := fmt.Sprint(err)
		if err == nil {
			outcome = fmt.Sprint("status ", resp.StatusCode)
		}
		took := time.Since(start).Round(time.Millisecond)
		log(req.Context(), secrets.mask(fmt.Sprintf("%s %s: %s after %s", req.Method, req.URL.RequestURI(), outcome, took)))
		return resp, err
	})
}

// withIdleTimeout ends a request in which no byte has moved for the timeout, so
// that a long transfer that is still flowing is never cut.
func withIdleTimeout(next http.RoundTripper, timeout time.Duration) http.RoundTripper {
	return roundTripFunc(func(req *http.Request) (*http.Response, error) {
		ctx, cancel := context.WithCancelCause(req.Context())
		watch := &watchdog{ctx: ctx, timeout: timeout, timer: time.AfterFunc(timeout, func() { cancel(ErrTimeout) })}
		release := func() {
			watch.timer.Stop()
			cancel(nil)
		}

		req = req.WithContext(ctx)
		if req.Body != nil && req.Body != http.NoBody {
			req.Body = watchedBody{ReadCloser: req.Body, watch: watch, release: func() {}}
		}
		resp, err := next.RoundTrip(req)
		if err = watch.progress(err); err != nil {
			release()
			return nil, err
		}
		resp.Body = watchedBody{ReadCloser: resp.Body, watch: watch, release: release}
		return resp, nil
	})
}

type watchdog struct {
	ctx     context.Context
	timer   *time.Timer
	timeout time.Duration
}

// progress restarts the clock, and names the timeout if that is what caused err.
func (w *watchdog) progress(err error) error {
	if err == nil || errors.Is(err, io.EOF) {
		w.timer.Reset(w.timeout)
	} else if errors.Is(context.Cause(w.ctx), ErrTimeout) {
		return ErrTimeout
	}
	return err
}

type watchedBody struct {
	io.ReadCloser
	watch   *watchdog
	release func()
}

func (b watchedBody) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	return n, b.watch.progress(err)
}

func (b watchedBody) Close() error {
	defer b.release()
	return b.ReadCloser.Close()
}
