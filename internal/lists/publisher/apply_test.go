package publisher

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// onFakeClock runs a test once for each of the variations, given by their names.
func onFakeClock(t *testing.T, variations []string, test func(*testing.T, mockserver.Variations)) {
	t.Helper()
	for _, names := range variations {
		played, err := mockserver.ParseVariations(strings.Fields(names)...)
		if err != nil {
			t.Fatal(err)
		}
		t.Run(names, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) { test(t, played) })
		})
	}
}

var (
	plain = []string{""}
	// secondRows are the ways in which a server may take a second row for a series.
	secondRows = []string{
		"", "replace-rows", "merge-rows", "split-columns", "shared-identity", "split-columns shared-identity",
		"replace-rows split-columns", "merge-rows split-columns", "merge-rows lag=2s", "replace-rows lag=2s",
	}
)

func (w *world) apply(t *testing.T, before, after series.Set) Result {
	return w.manager().Apply(t.Context(), desk, reconcile.Goal{Before: before, After: after})
}

func wantOK(t *testing.T, result Result) {
	t.Helper()
	if !result.OK() {
		t.Fatalf("the goal was not reached: %+v", result)
	}
}

func wantFailed(t *testing.T, result Result, cause error, texts ...string) {
	t.Helper()
	var got []string
	for _, failed := range result.Failed {
		if got = append(got, failed.Series.Text); !errors.Is(failed.Err, cause) {
			t.Errorf("%s failed with %q, want %q", failed.Series, failed.Err, cause)
		}
	}
	if !slices.Equal(got, texts) || result.Err != nil {
		t.Errorf("%q failed and the run ended with %v, want %q and no error", got, result.Err, texts)
	}
}

// symbols returns the series K0000 and up, of which some have a bad column.
func symbols(count int, bad ...int) series.Set {
	set := series.Set{}
	for i := range count {
		column := "Open"
		if slices.Contains(bad, i) {
			column = "Bogus"
		}
		set.Put(keyed(nymex, fmt.Sprintf("K%04d", i)), series.Columns{column})
	}
	return set
}

func TestColumnsChangeWithTheirUnmanagedFields(t *testing.T) {
	onFakeClock(t, secondRows, func(t *testing.T, v mockserver.Variations) {
		row := futureRow("NG5F", "Open,High")
		row.CompanyMdColumns = "book"
		w := newWorld(v, row)

		wantOK(t, w.apply(t, futures("NG5F", "Open,High"), futures("NG5F", "Open,Low")))
		w.wantPublished(t, "ng5f low", "ng5f open")
		for _, row := range w.rows() {
			if strings.Contains(row.Columns, "Open") && row.CompanyMdColumns != "book" {
				t.Errorf("%+v lost its companyMdColumns", row)
			}
		}
	})
}

func TestColumnsKeepTheirOwnFieldsThroughASwap(t *testing.T) {
	onFakeClock(t, []string{"shared-identity"}, func(t *testing.T, v mockserver.Variations) {
		dressed := futureRow("NG5F", "Low")
		dressed.CompanyMdColumns = "book"
		w := newWorld(v, futureRow("NG5F", "Open,High"), dressed)

		wantOK(t, w.apply(t, futures("NG5F", "Open,High,Low"), futures("NG5F", "Open,Low")))
		if w.wantPublished(t, "ng5f low", "ng5f open"); w.count(http.MethodDelete) != 1 {
			t.Errorf("%d DELETEs, want 1", w.count(http.MethodDelete))
		}
		for _, row := range w.rows() {
			if (row.CompanyMdColumns == "book") != (row.Columns == "Low") {
				t.Errorf("%s has the companyMdColumns %q", row.Columns, row.CompanyMdColumns)
			}
		}
	})
}

func TestOldRowStaysIfTheNewOneComesBackBare(t *testing.T) {
	onFakeClock(t, []string{"drop-company-columns"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		old := w.PutRow(desk, mockserver.Row{Feed: nymex, Keys: []string{"NG5F"}, Columns: "Open,High", CompanyMdColumns: "book"})

		wantFailed(t, w.apply(t, futures("NG5F", "Open,High"), futures("NG5F", "Open")), reconcile.ErrFieldsKept, "NG5F")
		if rows := w.rows(); len(rows) != 1 || rows[0].Identity != old.Identity {
			t.Errorf("the list holds %+v, want only the old row", rows)
		}
	})
}

func TestFieldsThatCannotBeKeptAreQuoted(t *testing.T) {
	onFakeClock(t, []string{"drop-company-columns replace-rows"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, mockserver.Row{Feed: nymex, Keys: []string{"NG5F"}, Columns: "Open,High", CompanyMdColumns: "book"})
		result := w.apply(t, futures("NG5F", "Open,High"), futures("NG5F", "Open"))
		if wantFailed(t, result, reconcile.ErrFieldsLost, "NG5F"); !strings.Contains(result.Failed[0].Err.Error(), `{"companyMdColumns":"book"}`) {
			t.Error(result.Failed[0].Err)
		}
	})
}

func TestColumnsAreAddedWithoutADeleteRoute(t *testing.T) {
	onFakeClock(t, secondRows, func(t *testing.T, v mockserver.Variations) {
		v.DocumentedOnly = true
		w := newWorld(v, futureRow("NG5F", "Open"), futureRow("NG5G", "Open"))
		wantOK(t, w.apply(t, futures("NG5F", "Open", "NG5G", "Open"), futures("NG5F", "Open,Low", "NG5G", "Open,Low")))
		w.wantPublished(t, "ng5f low", "ng5f open", "ng5g low", "ng5g open")
	})
}

func TestOnlyTwoSeriesFindOutThatTheServerReplaces(t *testing.T) {
	onFakeClock(t, []string{"replace-rows"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Open"), futureRow("NG5G", "Open"), futureRow("NG5H", "Open"))
		w.OnRequest(func(mockserver.Request) {
			if !slices.Contains(w.published(), "ng5h open") {
				t.Error("the third series lost a column too")
			}
		})
		wantOK(t, w.apply(t, futures("NG5F", "Open", "NG5G", "Open", "NG5H", "Open"), futures("NG5F", "Open,Low", "NG5G", "Open,Low", "NG5H", "Open,Low")))
	})
}

func TestCancellationStillPutsASwappedRowBack(t *testing.T) {
	onFakeClock(t, []string{"merge-rows", "shared-identity lag=2s"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Open,High"))
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		w.OnRequest(func(r mockserver.Request) {
			if r.Method == http.MethodDelete {
				cancel()
			}
		})
		w.manager().Apply(ctx, desk, reconcile.Goal{Before: futures("NG5F", "Open,High"), After: futures("NG5F", "Open")})
		w.wantPublished(t, "ng5f open")
	})
}

func TestRowThatCouldNotBePostedAgainIsNotSwapped(t *testing.T) {
	onFakeClock(t, []string{"drop-bad-rows"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Open,Retired,High"))
		result := w.apply(t, futures("NG5F", "Open,Retired,High"), futures("NG5F", "Open,Retired"))
		if w.wantPublished(t, "ng5f high", "ng5f open", "ng5f retired"); len(result.Failed) != 1 {
			t.Errorf("got %+v, want one failure", result)
		}
	})
}

func TestColumnAddedAfterThePlanSurvives(t *testing.T) {
	onFakeClock(t, secondRows, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Open,Low"))
		wantOK(t, w.apply(t, futures("NG5F", "Open"), nil))
		w.wantPublished(t, "ng5f low")
	})
}

func TestDroppedRowIsNamedAndHoldsRemovalsBack(t *testing.T) {
	onFakeClock(t, []string{"drop-bad-rows"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5H", "Open"))
		result := w.apply(t, futures("NG5H", "Open"), futures("NG5F", "Open", "NG5G", "Bogus"))
		wantFailed(t, result, reconcile.ErrDropped, "NG5G")
		if w.wantPublished(t, "ng5f open", "ng5h open"); result.HeldBack != 1 || w.writes() != 1 {
			t.Errorf("%d removals held back after %d writes, want 1 and 1", result.HeldBack, w.writes())
		}
	})
}

func TestLateRowIsAwaitedAndNotSentAgain(t *testing.T) {
	onFakeClock(t, []string{"lag=2s"}, func(t *testing.T, v mockserver.Variations) {
		for _, kind := range []mockserver.FaultKind{mockserver.FaultErrorAfter, mockserver.FaultDropAfter, mockserver.FaultStallAfter} {
			w := newWorld(v)
			w.Inject(mockserver.Fault{Kind: kind, Method: http.MethodPost})
			wantOK(t, w.apply(t, nil, futures("NG5F", "Open")))
			if w.wantPublished(t, "ng5f open"); w.writes() != 1 {
				t.Errorf("%s: %d writes, want 1", kind, w.writes())
			}
		}
	})
}

func TestAShortLagCostsAShortWaitAndOneRead(t *testing.T) {
	onFakeClock(t, []string{"lag=200ms"}, func(t *testing.T, v mockserver.Variations) {
		w, began := newWorld(v), time.Now()
		if wantOK(t, w.apply(t, nil, futures("NG5F", "Open"))); time.Since(began) > 300*time.Millisecond || w.count(http.MethodGet) != 3 {
			t.Errorf("%d reads in %s", w.count(http.MethodGet), time.Since(began))
		}
	})
}

func TestWriteThatDidNothingIsSentAgain(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		for _, kind := range []mockserver.FaultKind{mockserver.FaultThrottle, mockserver.FaultErrorBefore, mockserver.FaultDropBefore, mockserver.FaultLoginPage} {
			w := newWorld(v, futureRow("NG5G", "Open"))
			w.Inject(mockserver.Fault{Kind: kind, Method: http.MethodPost, Times: 2})
			w.Inject(mockserver.Fault{Kind: kind, Method: http.MethodDelete, Times: 2})
			wantOK(t, w.apply(t, futures("NG5G", "Open"), futures("NG5F", "Open")))
			w.wantPublished(t, "ng5f open")
		}
	})
}

func TestRejectedBatchIsSplitDownToItsBadRows(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		wantFailed(t, w.apply(t, nil, symbols(100, 3, 77)), reconcile.ErrRejected, "K0003", "K0077")
		if len(w.published()) != 98 || w.writes() > 30 {
			t.Errorf("%d rows after %d writes, want 98 after at most 30", len(w.published()), w.writes())
		}
	})
}

func TestSearchStopsAfterTenBadRows(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		result := w.apply(t, nil, symbols(30, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12))
		if w.wantPublished(t, "k0000 open"); len(result.Failed) != 10 || result.NotTried != 19 {
			t.Errorf("%d failed and %d were not tried, want 10 and 19", len(result.Failed), result.NotTried)
		}
	})
}

func TestServerThatFailsEveryPostIsNotTakenForBadRows(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Status: http.StatusInternalServerError, Method: http.MethodPost, Times: -1})
		result := w.apply(t, nil, symbols(16))
		if mpclient.Status(result.Err) != http.StatusInternalServerError || len(result.Failed) > 1 || w.writes() > 20 {
			t.Errorf("after %d writes: %d bad rows and %v", w.writes(), len(result.Failed), result.Err)
		}
	})
}

func TestBatchIsNotSplitWhenTheCredentialsAreAtFault(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.OnRequest(func(r mockserver.Request) {
			if strings.HasPrefix(r.Path, "/feeds") {
				w.Inject(mockserver.Fault{Kind: mockserver.FaultAnswer, Status: http.StatusBadRequest, Body: "Not authorised", Times: -1})
			}
		})
		if result := w.apply(t, nil, symbols(100)); mpclient.Status(result.Err) != http.StatusBadRequest || w.writes() != 1 {
			t.Errorf("%d writes and %v, want 1 and the 400", w.writes(), result.Err)
		}
	})
}

func TestRowsGoInBatchesAndRemovalsInFewReads(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		wantOK(t, w.apply(t, nil, symbols(2001)))
		if posts, reads := w.count(http.MethodPost), w.count(http.MethodGet); posts != 3 || reads != 2 {
			t.Errorf("adding took %d POSTs and %d reads, want 3 and 2", posts, reads)
		}

		w.ResetRequests()
		wantOK(t, w.apply(t, symbols(2001), symbols(1001)))
		// One read comes first, one after each of two trials, and one after each 200 more.
		if deletes, reads := w.count(http.MethodDelete), w.count(http.MethodGet); deletes != 1000 || reads != 8 {
			t.Errorf("removing took %d DELETEs and %d reads, want 1000 and 8", deletes, reads)
		}
	})
}

func TestMissingDeleteRouteIsTriedOnce(t *testing.T) {
	routes := []string{"delete-row=404", "delete-row=405", "delete-row=501", "delete-row=ignored"}
	onFakeClock(t, routes, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Open"), futureRow("NG5G", "Open"), futureRow("NG5J", "Open,High"))
		result := w.apply(t, futures("NG5F", "Open", "NG5G", "Open", "NG5J", "Open,High"), futures("NG5H", "Open", "NG5J", "Open"))

		w.wantPublished(t, "ng5f open", "ng5g open", "ng5h open", "ng5j high", "ng5j open")
		if len(result.Leftovers) != 3 || !IsUnsupported(result.RemoveErr) || w.count(http.MethodDelete) != 1 {
			t.Errorf("%d DELETEs left %v because of %v", w.count(http.MethodDelete), result.Leftovers, result.RemoveErr)
		}
	})
}

func TestDeletionThatTakesMoreIsUndone(t *testing.T) {
	onFakeClock(t, []string{"delete-row-wipes", "delete-row-wipes lag=2s replace-rows"}, func(t *testing.T, v mockserver.Variations) {
		foreign := mockserver.Row{Feed: ecb, Pattern: "C.*", Columns: "Rate", CompanyMdColumns: "book"}
		w := newWorld(v, futureRow("NG5F", "Open"), futureRow("NG5G", "Open"), foreign)
		result := w.apply(t, futures("NG5F", "Open", "NG5G", "Open"), nil)

		w.wantPublished(t, "C.* rate", "ng5g open")
		loss, ok := errors.AsType[*LossError](result.Err)
		if !ok || len(loss.Lost) != 2 || loss.Unrestored != 0 || loss.ListRecreated || loss.Guessed != nil || w.count(http.MethodDelete) != 1 {
			t.Errorf("%d DELETEs ended with %v", w.count(http.MethodDelete), result.Err)
		}
		if !slices.ContainsFunc(w.rows(), func(row mockserver.Row) bool { return row.CompanyMdColumns == "book" }) {
			t.Error("the row came back without its companyMdColumns")
		}
	})
}

func TestDeletionThatTakesTheListIsUndone(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Open"), futureRow("NG5G", "Open"))
		w.config.Routes.DeleteRow = "DELETE /lists/{list}?row={identity}"
		result := w.apply(t, futures("NG5F", "Open"), nil)

		w.wantPublished(t, "ng5g open")
		if loss, ok := errors.AsType[*LossError](result.Err); !ok || !loss.ListRecreated {
			t.Errorf("ended with %v", result.Err)
		}
	})
}

func TestRowsOfUnclearMeaningAreNeverRemoved(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		twin := futureRow("NG5F", "Open")
		twin.TSID = "another"
		sharing := func(symbol string) mockserver.Row {
			row := futureRow(symbol, "Open")
			row.Identity = "shared"
			return row
		}
		w := newWorld(v, futureRow("NG5F", "Open"), twin, sharing("NG5G"), sharing("NG5H"))

		result := w.apply(t, futures("NG5F", "Open", "NG5G", "Open"), nil)
		if wantOK(t, result); w.writes() != 0 || len(result.Untouchable) != 3 {
			t.Errorf("%d writes, and notes on %v", w.writes(), result.Untouchable)
		}
	})
}

func TestRowThatOnlyReadsLikeAWantedOneDoesNotStandForIt(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, mockserver.Row{Feed: weather, Keys: []string{"a", "b,c"}, Columns: "LowTemp"})
		wanted := series.Set{}
		wanted.Put(keyed(weather, "a,b;c"), series.Columns{"LowTemp"})
		wantOK(t, w.apply(t, nil, wanted))
		w.wantPublished(t, "a,b;c lowtemp", "a;b,c lowtemp")
	})
}

func TestSharedGoalsShareRequestsAndFailAlone(t *testing.T) {
	onFakeClock(t, []string{"lose-concurrent-writes"}, func(t *testing.T, v mockserver.Variations) {
		create := func(w *world, sets ...series.Set) (failed []error) {
			var goals []reconcile.Goal
			for _, set := range sets {
				goals = append(goals, reconcile.Goal{After: set, Exclusive: true})
			}
			for _, result := range together(t, w.manager(), goals...) {
				if !result.OK() {
					failed = append(failed, result.Failed[0].Err)
				}
			}
			return failed
		}

		w := newWorld(v)
		if failed := create(w, futures("NG5F", "Open"), futures("NG5G", "Open"), futures("NG5H", "Open")); len(failed) > 0 ||
			w.count(http.MethodPost) != 1 || w.count(http.MethodGet) != 2 {
			t.Errorf("%d POSTs, %d reads and the failures %v", w.count(http.MethodPost), w.count(http.MethodGet), failed)
		}

		w = newWorld(v)
		failed := create(w, futures("NG5F", "Open"), futures("NG5G", "Bogus"), futures("ng5f", "Low"), futures("NG5H", "Open"))
		if w.wantPublished(t, "ng5f open", "ng5h open"); len(failed) != 2 || !errors.Is(failed[0], reconcile.ErrRejected) || !errors.Is(failed[1], reconcile.ErrExists) {
			t.Errorf("the failures were %v", failed)
		}
	})
}

func TestSharedWriteOutlivesTheCallerThatStartedIt(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		first, cancel := context.WithCancel(t.Context())
		defer cancel()
		w.OnRequest(func(mockserver.Request) { cancel() })

		manager := w.manager()
		go manager.ApplyShared(first, desk, reconcile.Goal{After: futures("NG5F", "Open")})
		time.Sleep(time.Millisecond)
		wantOK(t, manager.ApplyShared(t.Context(), desk, reconcile.Goal{After: futures("NG5G", "Open")}))
		time.Sleep(time.Second)
	})
}

func TestListsDoNotWaitForEachOther(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.PutList(mockserver.List{Name: "other"})
		w.Inject(mockserver.Fault{Kind: mockserver.FaultStallBefore, Path: "/lists/desk/rows"})
		manager := w.manager()

		stalled := make(chan Result)
		go func() { stalled <- manager.Apply(t.Context(), desk, reconcile.Goal{After: futures("NG5F", "Open")}) }()
		synctest.Wait()
		wantOK(t, manager.Apply(t.Context(), "other", reconcile.Goal{After: futures("NG5F", "Open")}))
		w.wantPublished(t)
		wantOK(t, <-stalled)
	})
}
