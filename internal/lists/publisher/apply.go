package publisher

import (
	"context"
	"errors"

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
	// GivenUp has left the journal without being put back. This is the last record of it.
	GivenUp []GivenUp
}

func notStarted(goal reconcile.Goal, err error) Result {
	return Result{Result: reconcile.Result{Err: err, Reached: goal.Before, Journal: goal.Journal}}
}

func notStartedAll(goals []reconcile.Goal, err error) []Result {
	results := make([]Result, len(goals))
	for i, goal := range goals {
		results[i] = notStarted(goal, err)
	}
	return results
}

// Apply takes a list's rows to a goal, in a run of its own.
func (m *Manager) Apply(ctx context.Context, name string, goal reconcile.Goal) (result Result) {
	if err := m.with(ctx, name, func(l *list) error {
		result = l.applyPlanned(ctx, goal)[0]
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
	// unseen holds the writes that no read has shown, and that may still take effect.
	unseen map[rowWrite]bool
}

// apply needs the list's lock.
func (l *list) apply(ctx context.Context, goals ...reconcile.Goal) []Result {
	grace, release := mpclient.WithGrace(ctx, gracePeriod)
	defer release()
	first, err := l.recent(ctx)
	if err != nil {
		return notStartedAll(goals, err)
	}
	a := &applier{
		list: l, run: reconcile.Start(goals, first.Snapshot, l.traits), ctx: ctx, grace: grace, snapshot: first,
		takenBack: map[series.Key]bool{}, unseen: map[rowWrite]bool{},
	}
	if err := l.retry(ctx, a.takeStep); err != nil {
		a.run.Stop(err)
		_ = l.retry(grace, a.takeStep) // repairs only: the journal keeps what this leaves
	}

	l.traits = a.run.Traits()
	results := make([]Result, len(goals))
	for i, result := range a.run.Results() {
		if len(result.Lost) > 0 {
			result.Err = &LossError{Lost: result.Lost, Unrestored: len(result.Journal.Lacking()), ListRecreated: a.recreated}
		}
		results[i] = Result{Result: result, Snapshot: a.snapshot, BackupFile: l.manager.BackupFile(l.name)}
	}
	return results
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
			a.run.Halt(err)
			return false, nil // a read has had its retries already
		}
	}
	a.snapshot = after
	a.noteUnseen(step, outcome)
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
