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
	// recreatedFrom is set once a deletion has taken the whole list: the settings that it showed.
	recreatedFrom series.Settings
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
			loss := &LossError{Lost: result.Lost, Unrestored: len(result.Journal.Lacking()), ListRecreated: a.recreatedFrom != nil}
			if result.Err = loss; loss.ListRecreated {
				loss.Guessed = guessedSettings(a.recreatedFrom)
			}
		}
		results[i] = Result{Result: result, Snapshot: a.snapshot, BackupFile: l.manager.BackupFile(l.name)}
	}
	return results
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
		after, err = a.readBack(step, outcome)
	}
	tookList := errors.Is(err, mpclient.ErrListMissing) && step.Deletes() && outcome.MayHaveWritten()
	if tookList {
		a.recreatedFrom = a.snapshot.Settings
		after, _, err = a.create(a.grace, WithDefaults(a.recreatedFrom))
	}
	if err != nil {
		a.run.Observe(step, outcome, nil)
		a.run.Halt(err)
		return false, nil // a read has had its retries already
	}

	a.snapshot = after
	a.noteUnseen(step, outcome)
	if tookList {
		a.run.Observe(step, outcome, noRows())
		a.run.See(after.Snapshot)
	} else if a.run.Observe(step, outcome, after.Snapshot) {
		return outcome.Accepted > 0, outcome.Err
	}
	return true, nil
}

// noRows is what the loss of a whole list is judged by. A row that someone has added
// to the new list already would pass for a survivor, and its neighbours for their edit.
func noRows() *reconcile.Snapshot { return reconcile.NewSnapshot(nil, nil, nil) }

// readBack also tells a bad row from bad credentials, which share a status.
func (a *applier) readBack(step reconcile.Step, outcome reconcile.Outcome) (after *Snapshot, err error) {
	a.forget()
	err = settle(a.grace, step.CanTake(), func() (shown bool, err error) {
		after, err = a.refresh(a.grace)
		return err == nil && step.Shown(outcome, after.Snapshot), err
	})
	if errors.Is(err, reconcile.ErrNoEffect) {
		return after, nil
	}
	return after, err
}
