package provider

import (
	"context"
	"errors"
	"maps"
	"slices"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/provider/rowsattr"
	"terraform-provider-marketplace/internal/series"
)

// Without a refresh, state may lack an edit that the configuration has taken over, and
// the edit then looks like a change. What is here asks the server which changes are made
// already. A refresh has shared its read, and a read that fails counts nothing as made.

// isGone reports whether the list is proved not to be on the server.
func (d *providerData) isGone(ctx context.Context, list string) bool {
	if !d.connected() {
		return false
	}
	_, err := d.lists.Read(ctx, list)
	return errors.Is(err, mpclient.ErrListMissing)
}

// rowIsGone reports whether the server is known to have nothing of a row resource's series.
func (d *providerData) rowIsGone(ctx context.Context, row *listRowModel) bool {
	held, known := d.heldColumns(ctx, row)
	return known && len(held) == 0
}

func (d *providerData) heldColumns(ctx context.Context, row *listRowModel) (held series.Columns, known bool) {
	if !d.connected() {
		return nil, false
	}
	snapshot, err := d.lists.Read(ctx, row.List.ValueString())
	if err != nil {
		return nil, errors.Is(err, mpclient.ErrListMissing)
	}
	return snapshot.Find(row.storedSeries()).Columns(), true
}

// changesLeft returns the changes of rows that the server does not show yet, and how
// many series there are before those.
func (d *providerData) changesLeft(ctx context.Context, list string, prior, planned rowsattr.Written) (changes []series.Change, size int) {
	changes, size = prior.ChangesTo(planned), prior.Count()
	if len(changes) == 0 || !d.connected() {
		return changes, size
	}
	snapshot, err := d.lists.Read(ctx, list)
	// Adding new series is the common case, and needs no view of a whole large list.
	mayBeMade := func(c series.Change) bool { return len(c.From) > 0 || len(snapshot.Find(c.Series).Rows) > 0 }
	if err == nil && !slices.ContainsFunc(changes, mayBeMade) {
		return changes, size
	}
	before := prior.Set()
	var held series.Set
	if err == nil {
		view := d.lists.SettledView(ctx, snapshot, before)
		held, err = view.Series, view.Err
	}
	if err != nil && !errors.Is(err, mpclient.ErrListMissing) {
		return changes, size
	}

	for _, change := range changes {
		key := change.Series.Key()
		columns := columnsCaughtUp(change, held[key].Columns)
		if delete(before, key); len(columns) > 0 {
			before.Put(change.Series, columns)
		}
	}
	return series.Diff(before, planned.Set()), len(before)
}

// rowCaughtUp returns a row resource's prior columns, with the changes that the server shows already.
func (d *providerData) rowCaughtUp(ctx context.Context, prior *listRowModel, after series.Columns) series.Columns {
	held, known := d.heldColumns(ctx, prior)
	if !known {
		return prior.columns()
	}
	return columnsCaughtUp(series.Change{From: prior.columns(), To: after}, held)
}

// columnsCaughtUp takes the columns that change from the server. One that stays is no
// business of the change, whether the server holds it or not.
func columnsCaughtUp(change series.Change, held series.Columns) series.Columns {
	return change.From.Intersect(change.To).Union(change.From.Union(change.To).Intersect(held))
}

// settingsToSend returns the changes from prior to planned that the server lacks.
func (d *providerData) settingsToSend(ctx context.Context, prior, planned, config *publisherListModel) series.Settings {
	changed := planned.changedFrom(&prior.listSettingsModel)
	if len(changed) == 0 || !d.connected() {
		return changed
	}
	snapshot, err := d.lists.Read(ctx, prior.Name.ValueString())
	if err != nil {
		return changed
	}
	maps.DeleteFunc(changed, func(setting series.Setting, text string) bool {
		held, served := snapshot.Settings[setting]
		return served && setting.Same(held, text)
	})
	if _, newFormat := changed[series.Format]; !newFormat && config.Header.IsNull() {
		delete(changed, series.Header) // it follows only a format that we change
	}
	return changed
}
