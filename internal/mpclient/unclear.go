package mpclient

import (
	"context"
	"time"
)

// lookFor asks a few times whether a write with an unclear result took effect,
// as one may show in reads only after a second or two.
func lookFor(ctx context.Context, look func() (found bool, err error)) (bool, error) {
	for _, wait := range []time.Duration{0, time.Second, 2 * time.Second} {
		if err := pause(ctx, wait); err != nil {
			return false, err
		}
		if found, err := look(); found || err != nil {
			return found, err
		}
	}
	return false, nil
}

// pause is Sleep with the caller's own reason for ending ctx.
func pause(ctx context.Context, d time.Duration) error {
	if Sleep(ctx, d) != nil {
		return context.Cause(ctx)
	}
	return nil
}

// WithGrace returns a context that ends a period after ctx does, so that what a
// write did can still be read after a cancellation.
func WithGrace(ctx context.Context, period time.Duration) (context.Context, context.CancelFunc) {
	grace, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() {
		_ = Sleep(grace, period)
		cancel()
	})
	return grace, func() {
		stop()
		cancel()
	}
}

// Sleep waits for d, or until ctx ends.
func Sleep(ctx context.Context, d time.Duration) error {
	if d > 0 {
		select {
		case <-time.After(d):
		case <-ctx.Done():
		}
	}
	return ctx.Err()
}
