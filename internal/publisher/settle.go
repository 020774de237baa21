package publisher

import (
	"context"
	"errors"
	"net/http"
	"time"

	"terraform-provider-marketplace/internal/mpclient"
)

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
			err = ErrNoEffect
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
	// prepare, if set, comes before each attempt.
	prepare, send func(context.Context) error
	shows         func() (bool, error)
}

// confirm sends a write until its effect shows. It sends again only after
// reading has shown that the earlier one did nothing. sent says that a write may
// have taken effect although err is set.
func (l *list) confirm(ctx, grace context.Context, w write) (sent bool, err error) {
	for attempt := 0; ; attempt++ {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if w.prepare != nil {
			if err := w.prepare(ctx); err != nil {
				return false, err
			}
		}
		writeErr := w.send(ctx)
		// A 404 may mean that someone else has deleted the target.
		if mayHaveWritten(writeErr) || mpclient.Status(writeErr) == http.StatusNotFound {
			l.forget()
			switch err := settle(grace, true, w.shows); {
			case !errors.Is(err, ErrNoEffect):
				return mayHaveWritten(writeErr), err
			case writeErr == nil:
				return false, err
			}
		}
		if !mpclient.MayPass(writeErr) || attempt >= l.client.MaxRetries() {
			return false, writeErr
		}
		if err := mpclient.Sleep(ctx, mpclient.Backoff(attempt, writeErr)); err != nil {
			return false, err
		}
	}
}
