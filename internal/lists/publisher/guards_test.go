package publisher

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// fail has every request with the method and path answered with a status.
func (w *world) fail(method, path string, status int) {
	w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Method: method, Path: path, Status: status, Times: -1})
}

func (w *world) failReads() { w.fail(http.MethodGet, "/lists/*", http.StatusServiceUnavailable) }

// slowlySaving returns a manager whose backup takes long enough for meanwhile to happen.
func (w *world) slowlySaving(meanwhile func()) *Manager {
	manager := w.manager()
	manager.SaveBackup = func(context.Context, string) (string, error) {
		time.Sleep(2 * time.Second)
		meanwhile()
		return "desk.json", nil
	}
	return manager
}

func TestAStepThatCanTakeIsDecidedFromAFreshRead(t *testing.T) {
	onFakeClock(t, []string{"identity-positions"}, func(t *testing.T, v mockserver.Variations) {
		removal := reconcile.Goal{Before: futures("NG5G", "Open")}
		w := newWorld(v, futureRow("NG5F", "Open"), futureRow("NG5G", "Open"), futureRow("NG5H", "Open"))
		// The row after ours moves into its place.
		wantOK(t, w.slowlySaving(func() { w.RemoveRow(desk, "1") }).Apply(t.Context(), desk, removal))
		if w.wantPublished(t, "ng5h open"); w.writes() != 1 {
			t.Errorf("%d writes, want 1", w.writes())
		}

		w = newWorld(v, futureRow("NG5G", "Open"))
		if result := w.slowlySaving(func() { w.RemoveRow(desk, "1") }).Apply(t.Context(), desk, removal); len(result.Snapshot.Rows)+w.writes() > 0 {
			t.Errorf("when it is gone meanwhile: %d writes, and the last read has %v", w.writes(), result.Snapshot.Rows)
		}

		w = newWorld(v, futureRow("NG5G", "Open"))
		if result := w.slowlySaving(w.failReads).Apply(t.Context(), desk, removal); result.Err == nil || w.writes() > 0 {
			t.Errorf("when that read fails: %d writes and %+v", w.writes(), result)
		}
	})
}

func TestSlowLookUpsCostAnAdditionNoRead(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.afterPath("/feeds/"+nymex, func() { time.Sleep(2 * time.Second) })
		if wantOK(t, w.apply(t, nil, futures("NG5F", "Open"))); w.count(http.MethodGet) != 2 {
			t.Errorf("%d reads, want 2", w.count(http.MethodGet))
		}
	})
}

func TestARefusedReadIsNotRepeatedForEachResource(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.fail(http.MethodGet, "/lists/*", http.StatusForbidden)
		manager := w.manager()
		manager.Apply(t.Context(), desk, reconcile.Goal{})
		reads := w.count(http.MethodGet)
		time.Sleep(time.Minute)
		if result := manager.Apply(t.Context(), desk, reconcile.Goal{}); result.Err == nil || w.count(http.MethodGet) != reads {
			t.Errorf("%d more reads and %v", w.count(http.MethodGet)-reads, result.Err)
		}
	})
}

func TestAReadFromBeforeAWriteIsNeverHandedOut(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		// A repair is still waiting for its answer when the time after a cancellation is up.
		w := newWorld(v)
		w.config.RequestTimeout = time.Hour
		w.Inject(mockserver.Fault{Kind: mockserver.FaultStallAfter, Method: http.MethodPost})
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		manager, wanted := w.manager(), futures("NG5F", "Open")
		result := manager.Apply(ctx, desk, reconcile.Goal{After: wanted, Journal: owing("NG5F", "Open")})
		if now, err := manager.Read(t.Context(), desk); !result.Unverified || err != nil || len(now.Rows) != 1 {
			t.Errorf("the read after %+v gives %+v, %v", result, now, err)
		}
	})
}

func TestAListOverTheLimitIsRefused(t *testing.T) {
	list := &mpclient.List{Rows: make([]series.Row, mpclient.MaxSeries+1)}
	for i := range list.Rows {
		key := strconv.Itoa(i)
		list.Rows[i] = series.Row{Type: series.TypeTS, Feed: "f", Keys: key, Columns: "c", Identity: key}
	}
	if _, err := newSnapshot(t.Context(), list, nil); !errors.Is(err, mpclient.ErrTooManySeries) {
		t.Errorf("got %v", err)
	}
	list.Rows = list.Rows[1:]
	if _, err := newSnapshot(t.Context(), list, nil); err != nil {
		t.Errorf("at the limit: %v", err)
	}
}

func TestAnApplyStartsFromARecentRead(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		manager := w.manager()
		if _, err := manager.Read(t.Context(), desk); err != nil {
			t.Fatal(err)
		}
		w.PutRow(desk, futureRow("NG5F", "Open"))
		time.Sleep(freshFor)
		if manager.Apply(t.Context(), desk, reconcile.Goal{}); w.count(http.MethodGet) != 1 {
			t.Errorf("%d reads within a second, want 1", w.count(http.MethodGet))
		}

		time.Sleep(time.Millisecond)
		if cached, _ := manager.Read(t.Context(), desk); len(cached.Rows) > 0 {
			t.Error("a plan reads the list twice")
		}
		if wantOK(t, manager.Apply(t.Context(), desk, reconcile.Goal{After: futures("NG5F", "Open")})); w.writes() > 0 {
			t.Errorf("%d writes for a row that was added after the last read", w.writes())
		}

		w.PutRow(desk, futureRow("NG5G", "Open"))
		if now, _ := manager.ReadAfresh(t.Context(), desk); len(now.Rows) != 2 {
			t.Errorf("a read afresh has %v", now.Rows)
		}
	})
}

func TestACancelledReadIsNotKeptForOthers(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.Inject(mockserver.Fault{Kind: mockserver.FaultStallBefore})
		manager := w.manager()
		ctx, cancel := context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if _, err := manager.Read(ctx, desk); !mpclient.IsCancelled(err) {
			t.Errorf("got %v", err)
		}
		goal := reconcile.Goal{Before: futures("NG5F", "Open"), Journal: owing("NG5G", "Open")}
		if result := manager.Apply(ctx, desk, goal); !mpclient.IsCancelled(result.Err) || len(result.Reached) != 1 || result.Journal.IsEmpty() {
			t.Errorf("an apply that never began gives %+v", result)
		}
		if _, err := manager.Read(t.Context(), desk); err != nil {
			t.Error(err)
		}
	})
}

func TestNothingIsTakenWhileRowsCannotBeRead(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Open"), futureRow("NG5G", "Open"), mockserver.Row{Feed: ercot, Keys: []string{"HB_NORTH", "HU"}, Columns: "SettlementPointPrice"})
		w.fail(http.MethodGet, "/feeds/"+ercot, http.StatusServiceUnavailable)
		w.fail(http.MethodGet, "/feeds/"+ercot+"/keys", http.StatusServiceUnavailable)

		// An addition takes nothing, and a repair cannot wait.
		wanted := futures("NG5G", "Open,Low", "NG5H", "Open")
		result := w.manager().Apply(t.Context(), desk, reconcile.Goal{Before: futures("NG5F", "Open", "NG5G", "Open"), After: wanted, Journal: owing("NG5G", "Low")})
		if w.wantPublished(t, "hb_north;hu settlementpointprice", "ng5f open", "ng5g low", "ng5g open", "ng5h open"); mpclient.Status(result.Err) != http.StatusServiceUnavailable {
			t.Errorf("got %+v", result)
		}
		if result := w.manager().UpdateSettings(t.Context(), desk, describe("", "new")); result.Err == nil || w.count(http.MethodPut) > 0 {
			t.Errorf("%d PUTs and %+v", w.count(http.MethodPut), result)
		}
		if _, err := w.manager().PlanRestore(t.Context(), &mpclient.List{Name: desk}, nil); err == nil {
			t.Error("a restore is planned")
		}
		snapshot, _ := w.manager().Read(t.Context(), desk)
		w.ResetRequests()
		if view := w.manager().SettledView(t.Context(), snapshot, nil); view.Err == nil || len(w.Requests()) > 0 {
			t.Errorf("the list is taken over, or the failing feed is asked again in %v", w.Requests())
		}
	})
}

func TestEveryPassingFaultLeavesARowsKeysOpen(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		for _, kind := range []mockserver.FaultKind{mockserver.FaultThrottle, mockserver.FaultLoginPage} {
			w := worldWithCapital(v)
			w.Inject(mockserver.Fault{Kind: kind, Path: "/feeds/*", Times: -1})
			w.Inject(mockserver.Fault{Kind: kind, Path: "/feeds/*/keys", Times: -1})
			if snapshot, err := w.manager().Read(t.Context(), desk); err != nil || snapshot.Incomplete() == nil {
				t.Errorf("%s: the read is complete, or fails with %v", kind, err)
			}
		}
	})
}

func TestAFeedThatIsGoneBlocksNoOtherRow(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := worldWithCapital(v)
		w.PutRow(desk, futureRow("NG5F", "Open"))
		w.RemoveFeed(cities)
		w.RemoveFeed(nymex)
		wantOK(t, w.apply(t, futures("NG5F", "Open"), nil))
	})
}

func TestAListIsSavedOnceBeforeAnythingCanBeTaken(t *testing.T) {
	takers := map[string]func(*testing.T, *Manager) error{
		"a removal": func(t *testing.T, m *Manager) error {
			return m.Apply(t.Context(), desk, reconcile.Goal{Before: futures("NG5F", "Open", "NG5G", "Open")}).Err
		},
		"a second row": func(t *testing.T, m *Manager) error {
			return m.Apply(t.Context(), desk, reconcile.Goal{After: futures("NG5F", "Low")}).Err
		},
		"settings": func(t *testing.T, m *Manager) error {
			return m.UpdateSettings(t.Context(), desk, describe("", "new")).Err
		},
		"a deletion": func(t *testing.T, m *Manager) error { return m.Delete(t.Context(), desk) },
	}
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		for name, take := range takers {
			w := newWorld(v, futureRow("NG5F", "Open"), futureRow("NG5G", "Open"))
			manager := w.manager()
			tries := 0
			manager.SaveBackup = func(context.Context, string) (string, error) {
				tries++
				time.Sleep(time.Minute)
				return "", errors.New("the disk is full")
			}
			if err := take(t, manager); !errors.Is(err, ErrNoBackup) || w.writes() > 0 || tries != 1 {
				t.Errorf("%s after %d failed backups: %d writes and %v", name, tries, w.writes(), err)
			}

			manager = w.savingManager()
			if added := manager.Apply(t.Context(), desk, reconcile.Goal{After: futures("NG5H", "Open")}); added.BackupFile != "" {
				t.Error("an addition saves the list")
			}
			if err := take(t, manager); err != nil || w.saves != 1 || manager.BackupFile(desk) != "desk.json" {
				t.Errorf("%s: %d backups and %v", name, w.saves, err)
			}
		}
	})
}

func TestAnOutageOfTheLookUpIsWaitedForOnce(t *testing.T) {
	onFakeClock(t, []string{"shared-identity"}, func(t *testing.T, v mockserver.Variations) {
		w, before, after := newWorld(v), series.Set{}, series.Set{}
		// The removals show that deleting works, so that the swaps come in one step.
		for _, key := range []string{"A", "B", "C", "NARROWS1", "NARROWS2", "NARROWS3"} {
			w.PutRow(desk, futureRow(key, "Open"))
			w.PutRow(desk, futureRow(key, "High"))
			if before.Put(keyed(nymex, key), series.Columns{"Open", "High"}); len(key) > 1 {
				after.Put(keyed(nymex, key), series.Columns{"Open"})
			}
		}
		w.fail(http.MethodGet, "/feeds/*/keys", http.StatusServiceUnavailable)
		result := w.apply(t, before, after)
		lookUps := slices.DeleteFunc(w.Requests(), func(r mockserver.Request) bool { return !strings.HasSuffix(r.Path, "/keys") })
		if result.Err == nil || len(lookUps) != 1+w.config.MaxRetries {
			t.Errorf("%d look-ups and %+v", len(lookUps), result)
		}
	})
}

func TestASeriesIsNotPutAtRiskUnlessTheServerWouldTakeItBack(t *testing.T) {
	onFakeClock(t, []string{"merge-rows strict-keys"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("EXPIRED", "Open,High"))
		w.apply(t, futures("EXPIRED", "Open,High"), futures("EXPIRED", "Open"))
		w.wantPublished(t, "expired high", "expired open")
	})
	onFakeClock(t, []string{"merge-rows"}, func(t *testing.T, v mockserver.Variations) {
		before, after := futures("EXPIRED", "Open,High", "NG5F", "Open,High"), futures("EXPIRED", "Open", "NG5F", "Open")
		w := newWorld(v, futureRow("EXPIRED", "Open,High"), futureRow("NG5F", "Open,High"))
		wantFailed(t, w.apply(t, before, after), reconcile.ErrCannotPutBack, "EXPIRED")
		w.wantPublished(t, "expired high", "expired open", "ng5f open")

		// An outage of the look-up is no verdict on a series, and is not waited for once for each.
		w = newWorld(v, futureRow("EXPIRED", "Open,High"), futureRow("NG5F", "Open,High"))
		w.fail(http.MethodGet, "/feeds/*/keys", http.StatusServiceUnavailable)
		if result := w.apply(t, before, after); result.Err == nil || len(result.Failed) > 0 || w.count(http.MethodDelete) > 0 {
			t.Errorf("%d DELETEs and %+v", w.count(http.MethodDelete), result)
		}
	})
	onFakeClock(t, []string{"merge-rows"}, func(t *testing.T, v mockserver.Variations) {
		// A deletion that is tried again does not look its key up again.
		w := newWorld(v, futureRow("NG5F", "Open,High"))
		w.Inject(mockserver.Fault{Kind: mockserver.FaultThrottle, Method: http.MethodDelete})
		w.once(http.MethodDelete, func() { w.fail(http.MethodGet, "/feeds/*/keys", http.StatusServiceUnavailable) })
		wantOK(t, w.apply(t, futures("NG5F", "Open,High"), futures("NG5F", "Open")))
	})
	onFakeClock(t, []string{"replace-rows drop-bad-rows"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Open,Retired"))
		wantFailed(t, w.apply(t, futures("NG5F", "Open,Retired"), futures("NG5F", "Open,Retired,Low")), reconcile.ErrCannotPutBack, "NG5F")
		w.wantPublished(t, "ng5f open", "ng5f retired")

		// A post needs no key in the feed, as a refused one takes nothing.
		w = newWorld(v, futureRow("EXPIRED", "Open"))
		wantOK(t, w.apply(t, futures("EXPIRED", "Open"), futures("EXPIRED", "Open,Low")))
	})
}

func TestARepairSettlesKeysThatSplitInSeveralWays(t *testing.T) {
	onFakeClock(t, []string{"delete-row-wipes"}, func(t *testing.T, v mockserver.Variations) {
		wipe := func(w *world) Result {
			w.PutRow(desk, futureRow("NG5F", "Open"))
			w.PutRow(desk, mockserver.Row{Feed: cities, Keys: []string{"a", "b,c"}, Columns: "Low"})
			w.PutRow(desk, mockserver.Row{Type: "CURVE", Feed: nymex, Keys: []string{"NG"}, Columns: "Open"})
			return w.apply(t, futures("NG5F", "Open"), nil)
		}
		w := worldWithCapital(v)
		result := wipe(w)
		if w.wantPublished(t, "dc;washington, d.c. low"); len(result.Journal.Lacking()) != 2 || len(result.Failed) != 2 ||
			!errors.Is(result.Failed[0].Err, errUnreadableRow) || !errors.Is(result.Failed[1].Err, errUnreadableRow) {
			t.Errorf("got %+v", result)
		}

		// While the feed's keys cannot be had, it is not given up either.
		w = worldWithCapital(v)
		w.fail(http.MethodGet, "/feeds/*/keys", http.StatusServiceUnavailable)
		again := w.manager().Apply(t.Context(), desk, reconcile.Goal{Journal: wipe(w).Journal})
		if len(again.Journal.Lacking()) != 2 || len(again.GivenUp) != 1 {
			t.Errorf("got %+v", again)
		}
	})
}

func TestAListIsTakenOverWithTheKeysThatItsFeedSettles(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := worldWithCapital(v)
		w.PutRow(desk, mockserver.Row{Feed: cities, Keys: []string{"a", "b,c"}, Columns: "Low"})
		w.PutRow(desk, mockserver.Row{Type: "CURVE", Feed: ercot, Keys: []string{"HB_NORTH", "HU"}, Columns: "Low"})
		w.PutRow(desk, mockserver.Row{Feed: nymex, Keys: []string{"NG5F"}})
		w.PutRow(desk, mockserver.Row{Keys: []string{"a,b"}, Columns: "Low"})
		view := func(owned series.Set) reconcile.View {
			snapshot, _ := w.manager().ReadAfresh(t.Context(), desk)
			return w.manager().SettledView(t.Context(), snapshot, owned)
		}
		if got := view(nil); got.Err != nil || len(series.Diff(got.Series, capital("Low"))) > 0 || len(got.Untouchable) != 4 {
			t.Errorf("got %+v", got)
		}
		for _, r := range w.Requests() {
			if !strings.HasPrefix(r.Path, "/lists") && !strings.HasPrefix(r.Path, "/feeds/"+cities) {
				t.Errorf("%s is asked about a row that no key can settle", r.Path)
			}
		}
		owned := series.Set{}
		owned.Put(keyed(cities, "a;b,c"), series.Columns{"Low"})
		if got := view(owned); len(got.Series) != 2 {
			t.Errorf("for the owner of the other row: %+v", got)
		}

		w.PutRow(desk, mockserver.Row{Feed: cities, Keys: []string{"DC", "Washington, D.C."}, Columns: "High", TSID: "another"})
		if got := view(nil); len(got.Series) > 0 {
			t.Errorf("rows that may be of two series are taken over: %+v", got)
		}
		w.fail(http.MethodGet, "/feeds/*/keys", http.StatusServiceUnavailable)
		if got := view(nil); got.Err == nil {
			t.Errorf("without the keys: %+v", got)
		}
	})
}

func TestAWriteThatCannotBeReadBackIsTheLast(t *testing.T) {
	onFakeClock(t, []string{"delete-row-wipes"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Open"), futureRow("NG5G", "Open"), futureRow("NG5H", "Open"))
		w.once(http.MethodDelete, w.failReads)
		result := w.apply(t, futures("NG5F", "Open", "NG5G", "Open"), nil)
		if !result.Unverified || result.Journal.Unread == nil || result.Err == nil || w.writes() != 1 {
			t.Fatalf("%d writes and %+v", w.writes(), result)
		}

		w.ClearFaults()
		wantOK(t, w.manager().Apply(t.Context(), desk, reconcile.Goal{Journal: result.Journal}))
		w.wantPublished(t, "ng5g open", "ng5h open")
	})
}

func TestOnlyAWriteThatCanTakeWaitsOutFailingReads(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		for _, c := range []struct {
			method   string
			goal     reconcile.Goal
			status   int
			verified bool
		}{
			{http.MethodDelete, reconcile.Goal{Before: futures("NG5F", "Open")}, http.StatusServiceUnavailable, true},
			{http.MethodDelete, reconcile.Goal{Before: futures("NG5F", "Open")}, http.StatusForbidden, false},
			{http.MethodPost, reconcile.Goal{After: futures("NG5G", "Open")}, http.StatusServiceUnavailable, false},
		} {
			w := newWorld(v, futureRow("NG5F", "Open"))
			w.config.MaxRetries = 0
			w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Method: http.MethodGet, Path: "/lists/*", Skip: 1, Status: c.status})
			if result := w.manager().Apply(t.Context(), desk, c.goal); result.OK() != c.verified || result.Unverified == c.verified {
				t.Errorf("%s and then %d: %+v", c.method, c.status, result)
			}
		}
	})
}

func TestAListIsMadeAgainOnlyIfOurDeletionTookIt(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Open"), futureRow("NG5G", "Open"))
		w.SetSettings(desk, mockserver.Settings{Delimiter: "|"})
		w.config.Routes.DeleteRow = "DELETE /lists/{list}?row={identity}"
		w.once(http.MethodDelete, w.failReads)
		journal := w.apply(t, futures("NG5F", "Open"), nil).Journal
		if result := w.manager().Apply(t.Context(), desk, reconcile.Goal{Journal: journal}); result.Journal.Unread == nil || w.writes() != 1 {
			t.Errorf("while it cannot be read: %d writes and %+v", w.writes(), result)
		}
		w.ClearFaults()
		wantOK(t, w.manager().Apply(t.Context(), desk, reconcile.Goal{Journal: journal}))
		if w.wantPublished(t, "ng5g open"); w.settings().Delimiter != "|" {
			t.Errorf("the settings are %+v", w.settings())
		}

		// A colleague deletes it after our post, or after a deletion that was refused.
		for method, goal := range map[string]reconcile.Goal{http.MethodPost: {After: futures("NG5G", "Open")}, http.MethodDelete: {Before: futures("NG5F", "Open")}} {
			w := newWorld(v, futureRow("NG5F", "Open"))
			w.fail(http.MethodDelete, "", http.StatusForbidden)
			w.once(method, w.removeDesk)
			if wantListMissing(t, w.manager().Apply(t.Context(), desk, goal).Err); len(w.ListNames()) > 0 {
				t.Errorf("it is back after a %s", method)
			}
		}
	})
}

func TestARowInTheNewListIsNoSurvivorOfTheOld(t *testing.T) {
	onFakeClock(t, []string{"omit-setting=delimiter"}, func(t *testing.T, v mockserver.Variations) {
		for _, inTheNextApply := range []bool{false, true} {
			w := newWorld(v, futureRow("NG5F", "Open"), futureRow("NG5G", "Open"), futureRow("NG5H", "Open"))
			w.config.Routes.DeleteRow = "DELETE /lists/{list}?row={identity}"
			goal := reconcile.Goal{Before: futures("NG5F", "Open")}
			if inTheNextApply {
				w.fail(http.MethodPost, "/lists", http.StatusForbidden)
				for range 2 {
					goal = reconcile.Goal{Journal: w.manager().Apply(t.Context(), desk, goal).Journal}
				}
				w.ClearFaults()
			}
			w.afterPath("/lists", func() { w.PutRow(desk, futureRow("NG5G", "Open")) })
			result := w.manager().Apply(t.Context(), desk, goal)
			if w.wantPublished(t, "ng5g open", "ng5h open"); !inTheNextApply && !strings.Contains(fmt.Sprint(result.Err), `with delimiter "comma", as the server does not show`) {
				t.Errorf("got %+v", result)
			}
		}
	})
}

func TestWhatIsKnownOfTheServerIsKeptForTheList(t *testing.T) {
	onFakeClock(t, []string{"delete-row=405"}, func(t *testing.T, v mockserver.Variations) {
		for route, tries := range map[mpclient.Route]int{"": 1, mpclient.NoRoute: 0} {
			w := newWorld(v, futureRow("NG5F", "Open"), futureRow("NG5G", "Open,Low"))
			w.config.Routes.DeleteRow = route
			manager := w.manager()
			if tries > 0 {
				manager.Apply(t.Context(), desk, reconcile.Goal{Before: futures("NG5F", "Open")})
			}
			// No row is copied where its old one cannot go.
			result := manager.Apply(t.Context(), desk, reconcile.Goal{Before: futures("NG5G", "Open,Low"), After: futures("NG5G", "Open")})
			if len(result.Leftovers) != 1 || w.writes() != tries {
				t.Errorf("route %q: %d writes and %+v", route, w.writes(), result)
			}
		}
	})
}

func TestCancellationSendsNoFurtherRequestOfAStep(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		wantOK(t, w.apply(t, nil, symbols(10)))
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		w.OnRequest(func(mockserver.Request) {
			if w.count(http.MethodDelete) == 5 {
				cancel()
			}
		})
		result := w.manager().Apply(ctx, desk, reconcile.Goal{Before: symbols(10)})
		if !mpclient.IsCancelled(result.Err) || w.count(http.MethodDelete) != 5 || len(w.rows()) != 5 || len(result.Reached) != 5 || result.Unverified {
			t.Errorf("%d rows are left after %+v", len(w.rows()), result)
		}

		// A look-up that is cut short says nothing about its row.
		w = newWorld(v)
		w.Inject(mockserver.Fault{Kind: mockserver.FaultStallBefore, Path: "/feeds/*"})
		ctx, cancel = context.WithTimeout(t.Context(), time.Second)
		defer cancel()
		if result := w.manager().Apply(ctx, desk, reconcile.Goal{After: symbols(2)}); !mpclient.IsCancelled(result.Err) || len(result.Failed)+w.writes() > 0 {
			t.Errorf("%d writes and %+v", w.writes(), result)
		}
	})
}

func TestARowThatCannotBeMadeFailsAlone(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w, wanted := newWorld(v), futures("NG5F", "Open")
		wanted.Put(keyed("A_Feed", "x"), series.Columns{"Open"})
		result := w.apply(t, nil, wanted)
		if w.wantPublished(t, "ng5f open"); len(result.Failed) != 1 || result.Err != nil || w.writes() != 1 {
			t.Errorf("%d writes and %+v", w.writes(), result)
		}
	})
}

func TestEachWriteGetsItsRetriesAndNoMore(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.fail(http.MethodPost, "", http.StatusServiceUnavailable)
		if result := w.apply(t, nil, symbols(2)); result.Err == nil || w.writes() != 1+mpclient.DefaultMaxRetries {
			t.Errorf("%d writes and %+v", w.writes(), result)
		}

		// One that was turned away needs no read-back.
		w = newWorld(v)
		w.fail(http.MethodPost, "", http.StatusForbidden)
		if w.apply(t, nil, symbols(2)); w.writes() != 1 || w.count(http.MethodGet) != 1 {
			t.Errorf("%d writes and %d reads, want one of each", w.writes(), w.count(http.MethodGet))
		}

		// A write that works makes up for the failures before it, also within one step.
		w = newWorld(v)
		wantOK(t, w.apply(t, nil, symbols(12)))
		w.config.MaxRetries = 1
		w.OnRequest(func(r mockserver.Request) {
			if r.Method == http.MethodDelete && w.count(http.MethodDelete)%2 == 1 {
				w.Inject(mockserver.Fault{Kind: mockserver.FaultThrottle, Method: http.MethodDelete})
			}
		})
		wantOK(t, w.apply(t, symbols(12), nil))
	})
}

func TestARowThatCrashesTheServerIsFoundInFewTries(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.Inject(mockserver.Fault{Kind: mockserver.FaultThrottle, Method: http.MethodPost})
		var sizes []int
		w.config.Transport = roundTripper(func(r *http.Request) (*http.Response, error) {
			if body := takeBody(r); r.Method == http.MethodPost {
				if sizes = append(sizes, strings.Count(body, "feedName")); strings.Contains(body, "K0003") {
					return &http.Response{StatusCode: http.StatusInternalServerError, Body: http.NoBody, Request: r}, nil
				}
			}
			return w.Transport().RoundTrip(r)
		})
		wantFailed(t, w.apply(t, nil, symbols(4)), reconcile.ErrRejected, "K0003")
		// A batch is halved after its own second failure, whatever the other half met. The row alone gets all five tries.
		if want := []int{4, 4, 2, 2, 2, 2, 1, 1, 1, 1, 1, 1}; !slices.Equal(sizes, want) {
			t.Errorf("the posts had %v rows, want %v", sizes, want)
		}
	})
}
