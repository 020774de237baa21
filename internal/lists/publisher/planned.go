package publisher

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// history is what this Terraform run has done to a list. All its goals were planned
// before any of that, and Terraform hands them over in any order.
type history struct {
	// putBack holds the absent series that a journal has brought back.
	putBack map[series.Key]bool
	// dropped holds the columns that goals have given up.
	dropped series.Set
	// takenByRewrite holds the series that a change of settings may have taken.
	takenByRewrite map[series.Key]bool
}

func newHistory() history {
	return history{putBack: map[series.Key]bool{}, dropped: series.Set{}, takenByRewrite: map[series.Key]bool{}}
}

// applyPlanned is apply for the goals of a plan, which the list has moved on from.
// It needs the list's lock.
func (l *list) applyPlanned(ctx context.Context, goals ...reconcile.Goal) []Result {
	first, err := l.firstRead(ctx, goals)
	if err != nil {
		return notStartedAll(goals, err)
	}
	for i := range goals {
		if goals[i].Before, err = l.withRowsHeld(ctx, first, goals[i]); err != nil {
			return notStartedAll(goals, err)
		}
		l.history.noteDropped(goals[i])
	}
	givenUp, err := l.repairUnwanted(ctx, first, goals)

	// A series that a repair has put back is the row that its resource was about to create.
	claimed := make([]bool, len(goals))
	for i, goal := range goals {
		claimed[i] = goal.Exclusive && l.history.claim(goal.After)
		goals[i].Exclusive = goal.Exclusive && !claimed[i]
	}

	var results []Result
	if err == nil {
		results = l.apply(ctx, goals...)
	} else {
		results = notStartedAll(goals, err)
	}
	for i := range results {
		result := &results[i]
		// With a snapshot, the caller stores the journal as it is now.
		result.GivenUp, result.Snapshot, result.Wrote = givenUp[i], cmp.Or(result.Snapshot, first), result.Wrote || claimed[i]
	}
	return results
}

// firstRead makes the list again if a journal says that one of our deletions took it,
// and then has that journal owe all the rows.
func (l *list) firstRead(ctx context.Context, goals []reconcile.Goal) (*Snapshot, error) {
	snapshot, err := l.recent(ctx)
	unread := slices.IndexFunc(goals, func(goal reconcile.Goal) bool { return goal.Journal.Unread != nil })
	if !errors.Is(err, mpclient.ErrListMissing) || unread < 0 {
		return snapshot, err
	}
	grace, release := mpclient.WithGrace(ctx, gracePeriod)
	defer release()
	if snapshot, _, err = l.create(grace, WithDefaults(settingsOf(goals[unread].Journal.Unread.Settings))); err != nil {
		return nil, err
	}
	for i := range goals {
		goals[i].Journal = goals[i].Journal.Settle(noRows())
	}
	return snapshot, nil
}

func settingsOf(stored map[string]string) series.Settings {
	settings := series.Settings{}
	for name, value := range stored {
		settings[series.Setting(name)] = value
	}
	return settings
}

// withRowsHeld returns a goal's Before with the new series that the list holds already
// in rows whose keys split in several ways. The feed's keys tell; without them such
// a row might be another series', and the goal's would be posted beside it.
func (l *list) withRowsHeld(ctx context.Context, now *Snapshot, goal reconcile.Goal) (series.Set, error) {
	joined := map[string][]string{}
	for key, entry := range goal.After {
		if _, isOld := goal.Before[key]; !isOld && !goal.Exclusive {
			if held := now.Find(entry.Series).Series; held.Kind == reconcile.Ambiguous {
				joined[held.Feed] = append(joined[held.Feed], held.Text)
			}
		}
	}
	if len(joined) == 0 {
		return goal.Before, nil
	}
	settled, err := splitKeys(ctx, l.catalog, joined)
	if err != nil {
		return goal.Before, err
	}
	before := series.Set{}
	for _, name := range settled {
		wanted := goal.After[name.Key()]
		if held := wanted.Columns.Intersect(now.Find(name).Columns()); len(held) > 0 {
			before.Put(wanted.Series, held)
		}
	}
	maps.Copy(before, goal.Before)
	return before, nil
}

func (h history) noteDropped(goal reconcile.Goal) {
	for key, was := range goal.Before {
		if dropped := was.Columns.Minus(goal.After[key].Columns); len(dropped) > 0 {
			h.dropped.Put(was.Series, h.dropped[key].Columns.Union(dropped))
		}
	}
}

// claim reports whether a repair has put the series back. Only the first to ask
// is told so, as a series has one owner.
func (h history) claim(wanted series.Set) bool {
	isPutBack := func(key series.Key) bool { return h.putBack[key] }
	claimed := slices.ContainsFunc(slices.Collect(maps.Keys(wanted)), isPutBack)
	for key := range wanted {
		delete(h.putBack, key)
	}
	return claimed
}
