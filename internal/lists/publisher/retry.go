package publisher

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"time"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
)

// gracePeriod is how long reading back and repairs go on after a cancellation.
const gracePeriod = 20 * time.Second

// try is one write with its read-back, decided from a read, so that none is
// replayed blindly. failures counts the tries before it that failed in a row.
// progress says that something was done, and that there may be more to do.
type try func(failures int) (progress bool, err error)

// retry is the one loop in which writes are sent. It ends when a try has nothing
// to do, or fails for good.
func (l *list) retry(ctx context.Context, next try) error {
	for failures := 0; ctx.Err() == nil; {
		progress, err := next(failures)
		if progress {
			failures = 0
		}
		switch {
		case err == nil && progress:
		case !mpclient.MayPass(err), failures >= l.client.MaxRetries():
			return err
		default:
			_ = mpclient.Sleep(ctx, mpclient.Backoff(failures, err))
			failures++
		}
	}
	return ctx.Err()
}

// settlePauses come before each read that waits for a write to show. They add up
// to five seconds, against a server that may lag by one or two.
var settlePauses = []time.Duration{0, 250 * time.Millisecond, 750 * time.Millisecond, 1500 * time.Millisecond, 2500 * time.Millisecond}

// settle reads until shows is true, and gives ErrNoEffect if it never is. Only a
// patient one goes on after a read that failed.
func settle(ctx context.Context, patient bool, shows func() (bool, error)) error {
	var err error
	for _, pause := range settlePauses {
		if err := mpclient.Sleep(ctx, pause); err != nil {
			return err
		}
		var shown bool
		shown, err = shows()
		switch {
		case err == nil && shown:
			return nil
		case err == nil:
			err = reconcile.ErrNoEffect
		case !patient || !mpclient.MayPass(err):
			return err
		}
	}
	return err
}

// mayHaveWritten reports whether a write with this outcome may take effect.
func mayHaveWritten(err error) bool { return err == nil || mpclient.IsUnclear(err) }

// write is a request that changes a list as a whole.
type write struct {
	kind Write
	// prepare, if set, comes before each try.
	prepare, send func(context.Context) error
	shows         func(context.Context) (bool, error)
}

// errNotNeeded is how prepare says that someone else has done what the write would.
var errNotNeeded = errors.New("the list is as wanted already")

// confirm sends a write until its effect shows. sent says that it may have taken
// effect although err is set.
func (l *list) confirm(ctx context.Context, w write) (sent bool, err error) {
	grace, release := mpclient.WithGrace(ctx, gracePeriod)
	defer release()
	// A read has had its retries, and a write that cannot be read back must not be repeated.
	var readErr error
	// unseen says that an earlier try may still take effect.
	var unseen bool
	writeErr := l.retry(ctx, func(int) (bool, error) {
		if unseen {
			if shown, err := w.shows(grace); shown || err != nil {
				sent, readErr = true, err
				return false, nil
			}
		}
		if w.prepare != nil {
			if readErr = w.prepare(ctx); readErr != nil {
				return false, nil
			}
		}
		if unseen {
			l.repeats.add(w.kind)
		}
		err := w.send(ctx)
		// A 404 may mean that someone else has deleted the target, and any refusal that the earlier try has arrived.
		if !mayHaveWritten(err) && mpclient.Status(err) != http.StatusNotFound && !unseen {
			return false, err
		}
		l.forget()
		unseen = unseen || mayHaveWritten(err)
		shown := settle(grace, true, func() (bool, error) { return w.shows(grace) })
		if errors.Is(shown, reconcile.ErrNoEffect) {
			return false, cmp.Or(err, shown)
		}
		sent, readErr = unseen, shown
		return false, nil
	})
	if errors.Is(readErr, errNotNeeded) {
		return false, nil
	}
	return sent, cmp.Or(readErr, writeErr)
}
