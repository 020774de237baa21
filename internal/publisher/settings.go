package publisher

import (
	"context"
	"errors"
	"maps"

	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// SettingsChange is what one resource wants of a list's settings.
type SettingsChange struct {
	// Changed are the settings that the plan showed as changing.
	Changed mpclient.Settings
	// Known stand in for those that the server leaves out of its answers.
	Known mpclient.Settings
	// Owned says which series the ambiguous rows are, should they need putting back.
	Owned series.Set
}

// SettingsResult says how a SettingsChange went.
type SettingsResult struct {
	// Applied says that the change was made, even if Err is set.
	Applied bool
	// Unconfirmed says that the server's answers show none of the changed settings.
	Unconfirmed bool
	// Restored counts rows that the server dropped, and that were put back.
	Restored int
	Err      error
}

// UpdateSettings changes settings in place, and sees to it that rows survive.
func (m *Manager) UpdateSettings(ctx context.Context, name string, change SettingsChange) (result SettingsResult) {
	result.Err = m.with(ctx, name, func(l *list) error {
		if l.client.Routes().UpdateList == mpclient.NoRoute {
			return mpclient.ErrNoRoute
		}
		grace, release := mpclient.WithGrace(ctx, gracePeriod)
		defer release()
		update := settingsUpdate{list: l, SettingsChange: change, SettingsResult: &result}
		return update.run(ctx, grace)
	})
	return result
}

type settingsUpdate struct {
	*list
	SettingsChange
	*SettingsResult
	// before and configuration are what the latest write was made from.
	before        *Snapshot
	configuration *mpclient.List
	accepted      bool
}

func (u *settingsUpdate) run(ctx, grace context.Context) error {
	var after *Snapshot
	shows := func() (shown bool, err error) {
		if after, err = u.refresh(grace); err != nil {
			return false, err
		}
		u.Unconfirmed = true
		for setting := range u.Changed {
			_, served := after.Settings[setting]
			u.Unconfirmed = u.Unconfirmed && !served
		}
		// With nothing to see, wait out the lag before looking for lost rows.
		return !u.Unconfirmed && len(u.Changed.Differing(after.Settings)) == 0, nil
	}
	_, err := u.confirm(ctx, grace, write{prepare: u.prepare, send: u.write, shows: shows})
	if u.Unconfirmed && u.accepted && errors.Is(err, ErrNoEffect) {
		err = nil
	}
	u.Applied = err == nil
	if u.configuration == nil || after == nil {
		return err
	}
	return errors.Join(err, u.checkLosses(grace, after))
}

// prepare reads afresh for each attempt, so that no stale rows are sent back.
func (u *settingsUpdate) prepare(ctx context.Context) error {
	before, err := u.refresh(ctx)
	if err != nil {
		return err
	}
	configuration, err := u.client.ListConfiguration(ctx, u.name)
	if err == nil {
		u.before, u.configuration = before, configuration
	}
	return err
}

func (u *settingsUpdate) write(ctx context.Context) error {
	settings := u.Changed.Over(u.configuration.Settings.Over(u.before.Settings.Over(u.Known)))
	err := u.client.UpdateList(ctx, u.configuration, u.before.List, settings)
	u.accepted = err == nil
	return err
}

func (u *settingsUpdate) checkLosses(ctx context.Context, after *Snapshot) error {
	loss := &LossError{}
	if len(lostRows(u.before.Rows, after.Rows)) > 0 {
		loss = u.restore(ctx, u.before, u.before.Rows, u.Owned)
		u.Restored = loss.Lost - len(loss.Unrestored)
	}
	if loss.Attachments = u.configuration.Attachments(); len(loss.Attachments) > 0 {
		now, err := u.client.ListConfiguration(ctx, u.name)
		if err != nil {
			loss.Attachments = nil
		} else {
			kept := now.Attachments()
			maps.DeleteFunc(loss.Attachments, func(name, _ string) bool { return kept[name] != "" })
		}
	}
	if len(loss.Unrestored)+len(loss.Attachments) > 0 {
		return loss
	}
	return nil
}
