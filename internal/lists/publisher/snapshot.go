package publisher

import (
	"context"
	"fmt"

	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// Snapshot is one read of a list, as served and by series. It never changes once
// made, so callers can share it.
type Snapshot struct {
	*mpclient.List
	*reconcile.Snapshot
}

func newSnapshot(ctx context.Context, list *mpclient.List, feeds *catalog.Catalog) (*Snapshot, error) {
	keyNames := map[string]reconcile.KeyNames{}
	for _, row := range list.Rows {
		if !reconcile.NeedsKeyNames(row) {
			continue
		}
		feed, err := feeds.Feed(ctx, row.Feed)
		if !mpclient.IsUnclear(err) && !mpclient.IsTransient(err) {
			err = nil // a feed that is gone leaves its rows ambiguous for good
		}
		keyNames[series.Fold(row.Feed)] = reconcile.KeyNames{Names: feed.KeyNames, Err: err}
	}
	settings := make(map[string]string, len(list.Settings))
	for setting, value := range list.Settings {
		settings[string(setting)] = value
	}

	bySeries := reconcile.NewSnapshot(list.Rows, keyNames, settings)
	if bySeries.SeriesCount() > mpclient.MaxSeries {
		return nil, fmt.Errorf("%w: the server holds more", mpclient.ErrTooManySeries)
	}
	return &Snapshot{List: list, Snapshot: bySeries}, nil
}
