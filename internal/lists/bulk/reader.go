package bulk

import (
	"context"

	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/lists/publisher"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// Reader reads lists and keeps none of them, so that a run over hundreds stays small.
type Reader struct {
	Client   *mpclient.Client
	Progress Progress
	// lists keeps the feeds' definitions.
	lists *publisher.Manager
}

// NewReader returns a reader that is safe for concurrent use.
func NewReader(client *mpclient.Client, progress Progress) Reader {
	return Reader{Client: client, Progress: progress, lists: publisher.NewManager(client)}
}

// Catalog holds the feeds that the reader has looked up.
func (r Reader) Catalog() *catalog.Catalog { return r.lists.Catalog }

// Read returns a list, and its series as seen by someone who owns the given ones.
func (r Reader) Read(ctx context.Context, name string, owned series.Set) (*publisher.Snapshot, reconcile.View, error) {
	once := publisher.NewManager(r.Client)
	once.Catalog = r.lists.Catalog
	snapshot, err := once.Read(ctx, name)
	if err != nil {
		return nil, reconcile.View{}, err
	}
	view := r.lists.SettledView(ctx, snapshot, owned)
	return snapshot, view, view.Err
}
