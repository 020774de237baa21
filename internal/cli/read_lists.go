package cli

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/publisher"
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
func (r listReader) read(ctx context.Context, name string, owned series.Set) (*publisher.Snapshot, publisher.View, error) {
	once := publisher.NewManager(r.client)
	once.Catalog = r.lists.Catalog
	snapshot, err := once.Read(ctx, name)
	if err != nil {
		return nil, publisher.View{}, err
	}
	view := r.lists.SettledView(ctx, snapshot, owned)
	return snapshot, view, view.Err
}

// forEachList does the work for several lists at once, and returns the error of
// each that failed. Only what would fail them all, such as a wrong password, ends it early.
func (a *app) forEachList(ctx context.Context, title string, names []string, work func(ctx context.Context, i int) error) ([]error, error) {
	bar := a.startProgress(title, len(names))
	defer bar.end()

	failures := make([]error, len(names))
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(parallelLists)
	for i := range names {
		group.Go(func() error {
			defer bar.step()
			if failures[i] = groupCtx.Err(); failures[i] == nil {
				failures[i] = work(groupCtx, i)
			}
			if errors.Is(failures[i], mpclient.ErrSignIn) {
				return failures[i]
			}
			return nil
		})
	}
	return failures, explainSignIn(errors.Join(group.Wait(), ctx.Err()))
}

func explainSignIn(err error) error {
	if errors.Is(err, mpclient.ErrSignIn) {
		return fmt.Errorf("%w\nCheck MARKETPLACE_USERNAME and MARKETPLACE_PASSWORD, or the endpoint's entry in ~/.netrc", err)
	}
	return err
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
