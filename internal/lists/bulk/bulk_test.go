package bulk

import (
	"context"
	"errors"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-marketplace/internal/mpclient"
)

func TestOnlyAServerThatNoListReachesEndsTheRun(t *testing.T) {
	unreached := &mpclient.Error{Cause: mpclient.ErrConnection}
	names := make([]string, 200)

	// Each try takes time, or one worker could get through all lists while another waits for a core.
	synctest.Test(t, func(t *testing.T) {
		var tried atomic.Int64
		_, err := ForEach(t.Context(), nil, "", names, func(context.Context, int) error {
			tried.Add(1)
			time.Sleep(time.Second)
			return unreached
		})
		if !errors.Is(err, unreached) || tried.Load() > 2*parallelLists {
			t.Errorf("got %v after %d lists, want the failure after a few", err, tried.Load())
		}
	})

	failures, err := ForEach(t.Context(), nil, "", names, func(_ context.Context, i int) error {
		if i%25 == 0 {
			return unreached
		}
		return nil
	})
	if err != nil || failures[175] == nil || failures[199] != nil {
		t.Errorf("got %v, and %v for the last list, want each list's own outcome", err, failures[199])
	}
}
