package publisher

import (
	"context"
	"errors"
	"slices"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// Result says how far a goal was reached.
type Result struct {
	reconcile.Result
	// Snapshot is the last read of the list, or nil if there was none.
	Snapshot *Snapshot
	// BackupFile is where the list was saved, if it was.
	BackupFile string
}

func notStarted(goal reconcile.Goal, err error) Result {
	return Result{Result: reconcile.Result{Err: err, Reached: goal.Before, Journal: goal.Journal}}
}

// Apply takes a list's rows to a goal, in a run of its own.
func (m *Manager) Apply(ctx context.Context, name string, goal reconcile.Goal) (result Result) {
	if err := m.with(ctx, name, func(l *list) error {
		result = l.apply(ctx, goal)[0]
		return nil
	}); err != nil {
		return notStarted(goal, err)
	}
	return result
}

// applier sends the steps of one run.
type applier struct {
	*list
	run *reconcile.Run
	// ctx ends ordinary writes. grace outlives it, for reads and repairs.
	ctx, grace context.Context
	snapshot   *Snapshot
	// recreated says that a deletion took the whole list, which was made again.
	recreated bool
	// takenBack holds the series that the server has been found to take back.
	takenBack map[series.Key]bool
}

// apply needs the list's lock.
func (l *list) apply(ctx context.Context, goals ...reconcile.Goal) []Result {
	grace, release := mpclient.WithGrace(ctx, gracePeriod)
	defer release()
	a := &applier{list: l, ctx: ctx, grace: grace, takenBack: map[series.Key]bool{}}

	results := make([]Result, len(goals))
	if err := a.start(goals); err != nil {
		for i, goal := range goals {
			results[i] = notStarted(goal, err)
		}
		return results
	}
	if err := l.retry(ctx, a.takeStep); err != nil {
		a.run.Stop(err)
		_ = l.retry(grace, a.takeStep) // repairs only: the journal keeps what this leaves
	}

	l.traits = a.run.Traits()
	for i, result := range a.run.Results() {
		if len(result.Lost) > 0 {
			result.Err = &LossError{Lost: result.Lost, Unrestored: len(result.Journal.Lacking()), ListRecreated: a.recreated}
		}
		results[i] = Result{Result: result, Snapshot: a.snapshot, BackupFile: l.manager.BackupFile(l.name)}
	}
	return results
}

func (a *applier) start(goals []reconcile.Goal) (err error) {
	a.snapshot, err = a.recent(a.ctx)
	unread := slices.IndexFunc(goals, func(goal reconcile.Goal) bool { return goal.Journal.Unread != nil })
	if errors.Is(err, mpclient.ErrListMissing) && unread >= 0 {
		a.snapshot, err = a.recreate(settingsOf(goals[unread].Journal.Unread.Settings))
	}
	if err == nil {
		a.run = reconcile.Start(goals, a.snapshot.Snapshot, a.traits)
	}
	return err
}

// recreate makes the list again after a deletion of a row has taken it.
func (a *applier) recreate(settings series.Settings) (*Snapshot, error) {
	snapshot, _, err := a.create(a.grace, settings.Over(DefaultSettings()))
	a.recreated = err == nil
	return snapshot, err
}

// takeStep is a try: it decides, sends, reads back and observes.
func (a *applier) takeStep(failures int) (progress bool, err error) {
	step, rows, err := a.nextStep(failures > 0)
	if err != nil || step.Phase == reconcile.Done {
		return false, err
	}
	outcome := a.send(step, rows, failures)

	after := a.snapshot
	if outcome.Accepted > 0 || outcome.Verdict != reconcile.NotSent {
		if after, err = a.readBack(step, outcome); err != nil {
			a.run.Observe(step, outcome, nil)
			a.run.GoBlind(err)
			return false, nil // a read has had its retries already
		}
	}
	a.snapshot = after
	if a.run.Observe(step, outcome, after.Snapshot) {
		return outcome.Accepted > 0, outcome.Err
	}
	return true, nil
}

// readBack also tells a bad row from bad credentials, which share a status.
func (a *applier) readBack(step reconcile.Step, outcome reconcile.Outcome) (after *Snapshot, err error) {
	a.forget()
	err = settle(a.grace, step.CanTake(), func() (shown bool, err error) {
		after, err = a.refresh(a.grace)
		return err == nil && step.Shown(outcome, after.Snapshot), err
	})
	switch {
	case errors.Is(err, reconcile.ErrNoEffect):
		return after, nil
	case errors.Is(err, mpclient.ErrListMissing) && step.Deletes() && outcome.MayHaveWritten():
		return a.recreate(a.snapshot.Settings)
	}
	return after, err
}

func settingsOf(stored map[string]string) series.Settings {
	settings := series.Settings{}
	for name, value := range stored {
		settings[series.Setting(name)] = value
	}
	return settings
}
