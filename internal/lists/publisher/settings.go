package publisher

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// SettingsChange is what one resource wants of a list's settings.
type SettingsChange struct {
	// Changed are the settings that the plan showed as changing.
	Changed series.Settings
	// Known are those that the plan was made from. They stand in for those that the
	// server leaves out of its answers.
	Known series.Settings
	// Owned says which series the ambiguous rows are, should they need putting back.
	Owned series.Set
}

// SettingsResult says how a SettingsChange went.
type SettingsResult struct {
	// Applied says that the list has the changed settings, even if Err is set.
	Applied bool
	// Unconfirmed says that the server's answers show none of the changed settings.
	Unconfirmed bool
	// LeftOut are settings that nobody knows the value of. The write went without
	// them, and may have reset them.
	LeftOut []series.Setting
	// Dropped are the series that went with the write.
	Dropped []series.Series
	// Journal owes those that are not back, or not known to be.
	Journal reconcile.Journal
	// AddedMeanwhile are the audit log's entries on rows that were added so close to
	// the write that it may have overwritten them.
	AddedMeanwhile []mpclient.AuditEntry
	Err            error
}

// SettingsConflictError says that someone has edited settings that the plan changes
// too. Their edit was left as it is.
type SettingsConflictError struct{ Conflicts []SettingConflict }

// SettingConflict is one setting with its three values.
type SettingConflict struct {
	Setting                    series.Setting
	PlannedFrom, Wanted, Found string
}

func (e *SettingsConflictError) Error() string {
	var parts []string
	for _, c := range e.Conflicts {
		parts = append(parts, fmt.Sprintf("the plan changes %s from %q to %q, but someone has set it to %q", c.Setting, c.PlannedFrom, c.Wanted, c.Found))
	}
	return strings.Join(parts, "; ")
}

// leftToMake returns the changes that a list with the served settings still lacks.
func (c SettingsChange) leftToMake(served series.Settings) (series.Settings, error) {
	left, edited := series.Settings{}, c.Known.Differing(served)
	var conflicts []SettingConflict
	for _, setting := range slices.Sorted(maps.Keys(c.Changed)) {
		wanted := c.Changed[setting]
		switch found, isServed := served[setting]; {
		case isServed && setting.Same(found, wanted):
		case slices.Contains(edited, setting):
			conflicts = append(conflicts, SettingConflict{Setting: setting, PlannedFrom: c.Known[setting], Wanted: wanted, Found: found})
		default:
			left[setting] = wanted
		}
	}
	if len(conflicts) > 0 {
		return nil, &SettingsConflictError{conflicts}
	}
	return left, nil
}

// UpdateSettings changes settings in place, and sees to it that rows survive. It
// sends nothing if the list has the values already, or if someone has given one
// of them a third value, which is a *SettingsConflictError.
func (m *Manager) UpdateSettings(ctx context.Context, name string, change SettingsChange) (result SettingsResult) {
	result.Err = m.with(ctx, name, func(l *list) error {
		update := settingsUpdate{rewrite: rewrite{list: l, owned: change.Owned}, change: change, result: &result}
		return update.run(ctx)
	})
	return result
}

type settingsUpdate struct {
	rewrite
	change SettingsChange
	result *SettingsResult
	// left is the part of the change that the server lacks.
	left series.Settings
}

func (u *settingsUpdate) run(ctx context.Context) error {
	now, err := u.recent(ctx)
	if err != nil {
		return err
	}
	if u.left, err = u.change.leftToMake(now.Settings); len(u.left) == 0 {
		u.result.Applied = err == nil
		return err
	}
	if u.client.Routes().UpdateList == mpclient.NoRoute {
		return mpclient.ErrNoRoute
	}
	if err := u.backUp(ctx); err != nil {
		return err
	}

	addedMeanwhile := u.watchAdditions(ctx)
	_, err = u.confirm(ctx, write{kind: RewriteList, prepare: u.prepare, send: u.sendChange, shows: u.shows})
	if u.result.Unconfirmed && errors.Is(err, reconcile.ErrNoEffect) {
		err = nil
	}
	u.result.Applied = err == nil
	u.settleJournal()
	for _, name := range u.journal.Pending() {
		u.history.takenByRewrite[name.Key()] = true
	}
	if u.result.Journal = u.journal; !u.written || u.after == nil {
		return err
	}

	grace, release := mpclient.WithGrace(ctx, gracePeriod)
	defer release()
	loss := u.mendLosses(grace)
	u.result.AddedMeanwhile = addedMeanwhile()
	return errors.Join(err, loss)
}

func (u *settingsUpdate) prepare(ctx context.Context) error {
	if err := u.read(ctx); err != nil {
		return err
	}
	left, err := u.change.leftToMake(u.served)
	if err == nil && len(left) == 0 {
		return errNotNeeded
	}
	return err
}

func (u *settingsUpdate) sendChange(ctx context.Context) error {
	settings := u.change.Changed.Over(u.served.Over(u.change.Known))
	u.result.LeftOut = lackedSettings(settings)
	return u.send(ctx, settings)
}

func (u *settingsUpdate) shows(ctx context.Context) (shown bool, err error) {
	if err := u.readBack(ctx); err != nil {
		return false, err
	}
	unserved := true
	for setting := range u.left {
		_, isServed := u.after.Settings[setting]
		unserved = unserved && !isServed
	}
	// With nothing to see, wait out the lag before looking for lost rows.
	u.result.Unconfirmed = unserved
	return !unserved && len(u.left.Differing(u.after.Settings)) == 0, nil
}

// mendLosses puts back the rows that the write dropped, as a goal like any other.
func (u *settingsUpdate) mendLosses(ctx context.Context) error {
	u.result.Dropped = u.journal.Pending()
	loss := &LossError{Lost: u.result.Dropped}
	if len(loss.Lost) > 0 {
		u.result.Journal = u.apply(ctx, reconcile.Goal{Journal: u.journal})[0].Journal
		loss.Unrestored = len(u.result.Journal.Owed)
	}
	if len(u.attachments) > 0 {
		now, err := u.client.ListConfiguration(ctx, u.name)
		if err != nil {
			return fmt.Errorf("the list's mappings could not be read back: %w", err)
		}
		kept := now.Attachments()
		maps.DeleteFunc(u.attachments, func(name, _ string) bool { return kept[name] != "" })
		loss.Attachments = u.attachments
	}
	if loss.Unrestored+len(loss.Attachments) > 0 {
		return loss
	}
	return nil
}
