package cli

import (
	"cmp"
	"context"
	"errors"
	"net/http"
	"slices"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// parallelLists is as many as Terraform reads at once.
const parallelLists = 10

// listReader reads lists and keeps none of them, so that a run over hundreds stays small.
type listReader struct {
	client *mpclient.Client
	lists  *publisher.Manager
}

func (a *app) newListReader() (listReader, error) {
	client, err := a.readOnlyClient()
	if err != nil {
		return listReader{}, err
	}
	return listReader{client: client, lists: publisher.NewManager(client)}, nil
}

// read returns a list, and its series as seen by someone who owns the given ones.
func (r listReader) read(ctx context.Context, name string, owned series.Set) (*publisher.Snapshot, reconcile.View, error) {
	once := publisher.NewManager(r.client)
	once.Catalog = r.lists.Catalog
	snapshot, err := once.Read(ctx, name)
	if err != nil {
		return nil, reconcile.View{}, err
	}
	view := r.lists.SettledView(ctx, snapshot, owned)
	return snapshot, view, view.Err
}

// forEachList does the work for several lists at once, and returns the error of
// each that failed. Only what would fail them all ends it early: a wrong password,
// or a server that the first lists all fail to reach.
func (a *app) forEachList(ctx context.Context, title string, names []string, work func(ctx context.Context, i int) error) ([]error, error) {
	bar := a.startProgress(title, len(names))
	defer bar.end()

	failures := make([]error, len(names))
	var ended, unreached atomic.Int64
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(parallelLists)
	for i := range names {
		group.Go(func() error {
			defer bar.step()
			if failures[i] = groupCtx.Err(); failures[i] == nil {
				failures[i] = work(groupCtx, i)
			}
			isFirst := ended.Add(1) <= parallelLists
			if isSignInRefused(failures[i]) ||
				isFirst && isUnreached(failures[i]) && int(unreached.Add(1)) == min(len(names), parallelLists) {
				return failures[i]
			}
			return nil
		})
	}
	return failures, cmp.Or(group.Wait(), ctx.Err())
}

func isSignInRefused(err error) bool {
	return errors.Is(err, mpclient.ErrSignIn) || mpclient.Status(err) == http.StatusUnauthorized
}

func isUnreached(err error) bool {
	_, wasSent := errors.AsType[*mpclient.Error](err)
	return wasSent && mpclient.Status(err) == 0
}

// distinctNames checks the names on a command line, and returns each once, sorted.
func distinctNames(args []string) ([]string, error) {
	for _, name := range args {
		if err := series.CheckListName(name); err != nil {
			return nil, usageError{err}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(args))), nil
}
