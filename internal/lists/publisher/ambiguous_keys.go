package publisher

import (
	"context"
	"maps"
	"strings"

	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/series"
)

// SettledView is View for someone who takes a list over. Where a row's keys split
// in several ways, and only one of them is a key of the feed, it is that series.
func (m *Manager) SettledView(ctx context.Context, snapshot *Snapshot, owned series.Set) reconcile.View {
	view := snapshot.View(owned)
	joined := map[string][]string{}
	for _, left := range view.Untouchable {
		if row := left.Row; row.Type == series.TypeTS && isJoined(row.Keys) && series.CheckFeedName(row.Feed) == nil {
			joined[row.Feed] = append(joined[row.Feed], row.Keys)
		}
	}
	if view.Err != nil || len(joined) == 0 {
		return view
	}

	settled, err := splitKeys(ctx, m.Catalog, joined)
	if err != nil {
		view.Err = err
		return view
	}
	claimed := series.Set{}
	for _, name := range settled {
		if !snapshot.Find(name).IsUntouchable() {
			claimed.Put(name, nil)
		}
	}
	maps.Copy(claimed, owned)
	return snapshot.View(claimed)
}

func isJoined(keys string) bool { return strings.ContainsAny(keys, ",;") }

// splitKeys returns the series that the feeds' keys settle, of joined keys by feed.
func splitKeys(ctx context.Context, feeds *catalog.Catalog, joined map[string][]string) (settled []series.Series, err error) {
	for feed, texts := range joined {
		names, err := feeds.Split(ctx, feed, texts)
		if err != nil {
			return nil, err
		}
		settled = append(settled, names...)
	}
	return settled, nil
}
