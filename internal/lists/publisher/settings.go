package publisher

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"time"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// SettingsChange is what one resource wants of a list's settings.
type SettingsChange struct {
	// Changed are the settings that the plan showed as changing.
	Changed series.Settings
	// Known stand in for those that the server leaves out of its answers.
	Known series.Settings
	// Attachments, as mpclient.List gives them, are sent where the list lacks them.
	Attachments map[string]string
	// Owned says which series the ambiguous rows are, should they need putting back.
	Owned series.Set
}

// SettingsResult says how a SettingsChange went.
type SettingsResult struct {
	// Applied says that the change was made, even if Err is set.
	Applied bool
	// Unconfirmed says that the server's answers show none of the changed settings.
	Unconfirmed bool
	// Dropped are the series that went with the write.
	Dropped []series.Series
	// Journal owes those that are not back, or not known to be.
	Journal reconcile.Journal
	// AddedMeanwhile are the audit log's entries on rows that were added so close to
	// the write that it may have overwritten them.
	AddedMeanwhile []mpclient.AuditEntry
	Err            error
}

// UpdateSettings changes settings in place, and sees to it that rows survive.
func (m *Manager) UpdateSettings(ctx context.Context, name string, change SettingsChange) (result SettingsResult) {
	result.Err = m.with(ctx, name, func(l *list) error {
		if l.client.Routes().UpdateList == mpclient.NoRoute {
			return mpclient.ErrNoRoute
		}
		update := settingsUpdate{list: l, SettingsChange: change, SettingsResult: &result}
		return update.run(ctx)
	})
	return result
}

type settingsUpdate struct {
	*list
	SettingsChange
	*SettingsResult
	// before and configuration are what the latest write was made from, and after
	// its read-back, if that worked.
	before, after     *Snapshot
	configuration     *mpclient.List
	accepted, written bool
}

func (u *settingsUpdate) run(ctx context.Context) error {
	if err := u.backUp(ctx); err != nil {
		return err
	}
	addedMeanwhile := u.watchAdditions(ctx)
	_, err := u.confirm(ctx, write{prepare: u.prepare, send: u.send, shows: u.shows})
	if u.Unconfirmed && u.accepted && errors.Is(err, reconcile.ErrNoEffect) {
		err = nil
	}
	u.Applied, u.Unconfirmed = err == nil, u.Unconfirmed && len(u.Changed) > 0
	if !u.written || u.after == nil {
		return err
	}

	grace, release := mpclient.WithGrace(ctx, gracePeriod)
	defer release()
	loss := u.mendLosses(grace)
	u.AddedMeanwhile = addedMeanwhile()
	return errors.Join(err, loss)
}

// watchAdditions returns a function that gives the audit log's entries on rows that
// have been added to the list since, newest first. Counting entries needs neither
// the server's clock nor its field names. A failure only costs the warning.
func (l *list) watchAdditions(ctx context.Context) func() []mpclient.AuditEntry {
	from, to := mpclient.AuditDays(time.Now(), 1)
	query := mpclient.AuditQuery{From: from, To: to, EventType: mpclient.AuditAddRows, List: l.name}
	before, err := l.client.AuditLog(ctx, query)
	return func() []mpclient.AuditEntry {
		if err != nil {
			return nil
		}
		now, _ := l.client.AuditLog(ctx, query)
		return now.Entries[:max(len(now.Entries)-len(before.Entries), 0)]
	}
}

// prepare reads right before each try, so that no stale rows are sent back.
func (u *settingsUpdate) prepare(ctx context.Context) (err error) {
	if u.before, err = u.refresh(ctx); err != nil {
		return err
	}
	if u.configuration, err = u.client.ListConfiguration(ctx, u.name); err != nil {
		return err
	}
	u.Known = u.configuration.Settings.Over(u.before.Settings.Over(u.Known))
	if u.configuration.HasRows() {
		u.before, err = newSnapshot(ctx, u.configuration, u.catalog)
	} else if len(u.before.Rows) > 0 {
		u.before, err = u.refresh(ctx) // it may lack them because they have just been removed
	}
	if err != nil {
		return err
	}
	if err := u.before.Incomplete(); err != nil {
		return err
	}
	// Those of an earlier try go out again, in case it dropped them.
	if u.configuration, err = u.configuration.WithAttachments(u.Attachments); err == nil {
		u.Attachments = u.configuration.Attachments()
	}
	return err
}

func (u *settingsUpdate) send(ctx context.Context) error {
	err := u.client.UpdateList(ctx, u.configuration, u.before.List, u.Changed.Over(u.Known))
	if u.accepted = err == nil; mayHaveWritten(err) {
		u.settleJournal()
		u.Journal, u.written, u.after = u.Journal.Owing(u.before.Records(u.Owned)...), true, nil
	}
	return err
}

func (u *settingsUpdate) shows(ctx context.Context) (shown bool, err error) {
	if u.after, err = u.refresh(ctx); err != nil {
		return false, err
	}
	u.Unconfirmed = true
	for setting := range u.Changed {
		_, served := u.after.Settings[setting]
		u.Unconfirmed = u.Unconfirmed && !served
	}
	// With nothing to see, wait out the lag before looking for lost rows.
	return !u.Unconfirmed && len(u.Changed.Differing(u.after.Settings)) == 0, nil
}

func (u *settingsUpdate) settleJournal() {
	if u.after != nil {
		u.Journal = u.Journal.Settle(u.after.Snapshot)
	}
}

// mendLosses puts back the rows that the write dropped, as a goal like any other.
func (u *settingsUpdate) mendLosses(ctx context.Context) error {
	u.settleJournal()
	u.Dropped = u.Journal.Pending()
	loss := &LossError{Lost: u.Dropped}
	if len(u.Dropped) > 0 {
		u.Journal = u.apply(ctx, reconcile.Goal{Journal: u.Journal})[0].Journal
		loss.Unrestored = len(u.Journal.Owed)
	}
	if len(u.Attachments) > 0 {
		now, err := u.client.ListConfiguration(ctx, u.name)
		if err != nil {
			return fmt.Errorf("the list's mappings could not be read back: %w", err)
		}
		kept := now.Attachments()
		maps.DeleteFunc(u.Attachments, func(name, _ string) bool { return kept[name] != "" })
		loss.Attachments = u.Attachments
	}
	if loss.Unrestored+len(loss.Attachments) > 0 {
		return loss
	}
	return nil
}
