package transport

import (
	"context"
	"errors"
	"io"
	"net/http"
	"time"
)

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
