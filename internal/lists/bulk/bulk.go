// Package bulk works on hundreds of lists in one run, several at a time.
package bulk

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"terraform-provider-marketplace/internal/mpclient"
)

// parallelLists is as many as Terraform reads at once.
const parallelLists = 10

// Progress shows long work, which has total steps, or an unknown number if that
// is -1. step is called concurrently. A nil Progress shows nothing.
type Progress func(title string, total int) (step, end func())

// Start begins to show a piece of work.
func (p Progress) Start(title string, total int) (step, end func()) {
	if p == nil {
		return func() {}, func() {}
	}
	return p(title, total)
}

// ForEach does the work for several lists at once, and returns the error of each
// that failed. Only what would fail them all ends it early: a wrong password, or a
// server that the first lists all fail to reach.
func ForEach(ctx context.Context, progress Progress, title string, names []string, work func(ctx context.Context, i int) error) ([]error, error) {
	step, end := progress.Start(title, len(names))
	defer end()

	failures := make([]error, len(names))
	var ended, unreached atomic.Int64
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(parallelLists)
	for i := range names {
		group.Go(func() error {
			defer step()
			if failures[i] = groupCtx.Err(); failures[i] == nil {
				failures[i] = work(groupCtx, i)
			}
			isFirst := ended.Add(1) <= parallelLists
			if IsSignInRefused(failures[i]) ||
				isFirst && isUnreached(failures[i]) && int(unreached.Add(1)) == min(len(names), parallelLists) {
				return failures[i]
			}
			return nil
		})
	}
	return failures, cmp.Or(group.Wait(), ctx.Err())
}

// IsSignInRefused reports whether every other request would fail as this one has.
func IsSignInRefused(err error) bool {
	return errors.Is(err, mpclient.ErrSignIn) || mpclient.Status(err) == http.StatusUnauthorized
}

func isUnreached(err error) bool {
	_, wasSent := errors.AsType[*mpclient.Error](err)
	return wasSent && mpclient.Status(err) == 0
}
