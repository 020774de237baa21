package publisher

import (
	"context"
	"fmt"
	"net/http"
	"sync"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
)

func TestABatchWaitsForCompanyButNotLong(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		for _, c := range []struct {
			goals      int
			gap, start time.Duration
		}{
			{1, 0, quietGap},
			{3, 40 * time.Millisecond, 130 * time.Millisecond},
			{10, time.Millisecond, 9 * time.Millisecond},
		} {
			w, began := newWorld(v), time.Now()
			var start time.Duration
			w.once(http.MethodGet, func() { start = time.Since(began) })
			manager := w.manager()
			var appliers sync.WaitGroup
			for i := range c.goals {
				appliers.Go(func() {
					manager.ApplyShared(t.Context(), desk, reconcile.Goal{After: futures(fmt.Sprint("K", i), "Open")})
				})
				time.Sleep(c.gap)
			}
			if appliers.Wait(); start != c.start || w.writes() != 1 {
				t.Errorf("%d goals began after %s with %d writes, want %s and 1", c.goals, start, w.writes(), c.start)
			}
		}
	})
}

func TestACancelledGoalLeavesTheQueueOrLearnsWhatHappened(t *testing.T) {
	onFakeClock(t, []string{"lag=2s"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5G", "Open"))
		manager := w.manager()
		applyFor := func(limit time.Duration) Result {
			ctx, cancel := context.WithTimeout(t.Context(), limit)
			defer cancel()
			return manager.ApplyShared(ctx, desk, reconcile.Goal{Before: futures("NG5G", "Open"), After: futures("NG5F", "Open")})
		}
		result := applyFor(time.Millisecond)
		if time.Sleep(time.Minute); !mpclient.IsCancelled(result.Err) || len(w.Requests()) > 0 {
			t.Errorf("while it waits: %d requests and %+v", len(w.Requests()), result)
		}

		result = applyFor(time.Second)
		if w.wantPublished(t, "ng5f open", "ng5g open"); !mpclient.IsCancelled(result.Err) || !result.Wrote || len(result.Reached) != 2 {
			t.Errorf("during its run: %+v", result)
		}
	})
}

func TestACancelledGoalIsNotAppliedWithItsCompany(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		manager := w.manager()
		ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
		defer cancel()
		manager.ApplyShared(ctx, desk, reconcile.Goal{After: futures("NG5F", "Open")})
		wantOK(t, manager.ApplyShared(t.Context(), desk, reconcile.Goal{After: futures("NG5G", "Open")}))
		w.wantPublished(t, "ng5g open")
	})
}
