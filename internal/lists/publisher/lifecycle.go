package publisher

import (
	"context"
	"errors"
	"fmt"
	"strconv"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// WithDefaults fills in the settings that known lacks, as for a new list. The number
// format rounds no price.
func WithDefaults(known series.Settings) series.Settings {
	return known.Over(series.Settings{
		series.Description:  "",
		series.Format:       "csv",
		series.Delimiter:    "comma",
		series.Header:       strconv.FormatBool(series.HasHeaderByDefault(known[series.Format])),
		series.DateFormat:   "yyyy-MM-dd",
		series.NumberFormat: "###.##########",
	})
}

// guessedSettings returns those that WithDefaults fills in.
func guessedSettings(known series.Settings) series.Settings {
	guessed := WithDefaults(known)
	for setting := range known {
		delete(guessed, setting)
	}
	return guessed
}

// Create makes a list with no rows, or gives reconcile.ErrExists. created may be true along
// with an error: the list then exists, or may, and snapshot may be nil.
func (m *Manager) Create(ctx context.Context, name string, settings series.Settings) (snapshot *Snapshot, created bool, err error) {
	err = m.with(ctx, name, func(l *list) error {
		if _, err := l.recent(ctx); err == nil {
			return reconcile.ErrExists
		} else if !errors.Is(err, mpclient.ErrListMissing) {
			return err
		}
		if snapshot, created, err = l.create(ctx, settings); err != nil {
			return err
		}
		if differing := settings.Differing(snapshot.Settings); len(differing) > 0 {
			first := differing[0]
			return fmt.Errorf("the server made the list with %s %q instead of %q", first, snapshot.Settings[first], settings[first])
		}
		return nil
	})
	return snapshot, created, err
}

func (l *list) create(ctx context.Context, settings series.Settings) (snapshot *Snapshot, created bool, err error) {
	exists := func(ctx context.Context) (bool, error) {
		var err error
		if snapshot, err = l.read(ctx, l.client.PeekList); errors.Is(err, mpclient.ErrListMissing) {
			l.forget() // unproven, so not for others to rely on
			return false, nil
		}
		return err == nil, err
	}
	var turnedAway bool
	created, err = l.confirm(ctx, write{
		kind: CreateList,
		prepare: func(ctx context.Context) error {
			if !turnedAway {
				return nil
			}
			// Someone else may have made it during the pause, and the request might overwrite theirs.
			found, err := exists(ctx)
			if found {
				return reconcile.ErrExists
			}
			return err
		},
		send: func(ctx context.Context) error {
			err := l.client.CreateList(ctx, l.name, settings)
			turnedAway = !mayHaveWritten(err)
			return err
		},
		shows: exists,
	})
	return snapshot, created, err
}

// Delete removes a list. One that is gone already is no error.
func (m *Manager) Delete(ctx context.Context, name string) error {
	return m.with(ctx, name, func(l *list) error {
		gone := func(_ *Snapshot, err error) (bool, error) {
			if errors.Is(err, mpclient.ErrListMissing) {
				return true, nil
			}
			return false, err
		}
		if done, err := gone(l.recent(ctx)); done || err != nil {
			return err
		}
		if err := l.backUp(ctx); err != nil {
			return err
		}
		_, err := l.confirm(ctx, write{
			kind:  DeleteList,
			send:  func(ctx context.Context) error { return l.client.DeleteList(ctx, name) },
			shows: func(ctx context.Context) (bool, error) { return gone(l.refresh(ctx)) },
		})
		return err
	})
}
