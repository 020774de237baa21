package publisher

import (
	"context"
	"errors"
	"net/http"
	"strings"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// A plan that was made without a refresh starts from a list that others have edited since.
func TestAStalePlanWritesItsOwnChangeAlone(t *testing.T) {
	for name, c := range map[string]struct {
		before, after series.Set
		server        []mockserver.Row
		want          []string
		writesNothing bool
	}{
		"a series that is there already": {
			after: futures("NG5F", "Open"), server: []mockserver.Row{futureRow("ng5f", "Low,OPEN")},
			want: []string{"ng5f low", "ng5f open"}, writesNothing: true,
		},
		"a column that is there already": {
			before: futures("NG5F", "Open"), after: futures("NG5F", "Open,Low"), server: []mockserver.Row{futureRow("NG5F", "Open,Low")},
			want: []string{"ng5f low", "ng5f open"}, writesNothing: true,
		},
		"a series and a column that are gone already": {
			before: futures("NG5F", "Open,Low", "NG5G", "Open"), after: futures("NG5F", "Open"), server: []mockserver.Row{futureRow("NG5F", "Open")},
			want: []string{"ng5f open"}, writesNothing: true,
		},
		"edits of other series": {
			before: futures("NG5F", "Open", "NG5G", "Open,High"), after: futures("NG5F", "Open", "NG5G", "Open,High", "NG5H", "Open"),
			server: []mockserver.Row{futureRow("NG5G", "Open,Low"), futureRow("NG5J", "Open")},
			want:   []string{"ng5g low", "ng5g open", "ng5h open", "ng5j open"},
		},
		"a column added beside one that goes": {
			before: futures("NG5F", "Open,High"), after: futures("NG5F", "Open"), server: []mockserver.Row{futureRow("NG5F", "Open,High,Low")},
			want: []string{"ng5f low", "ng5f open"},
		},
		"a column removed beside one that comes": {
			before: futures("NG5F", "Open,High"), after: futures("NG5F", "Open,High,Low"), server: []mockserver.Row{futureRow("NG5F", "Open")},
			want: []string{"ng5f low", "ng5f open"},
		},
		"a column removed beside one that is gone already": {
			before: futures("NG5F", "Open,High,Low"), after: futures("NG5F", "Open,High"), server: []mockserver.Row{futureRow("NG5F", "Open")},
			want: []string{"ng5f open"}, writesNothing: true,
		},
	} {
		t.Run(name, func(t *testing.T) {
			onFakeClock(t, []string{"", "replace-rows", "merge-rows"}, func(t *testing.T, v mockserver.Variations) {
				w := newWorld(v, c.server...)
				wantOK(t, w.apply(t, c.before, c.after))
				if w.wantPublished(t, c.want...); (w.writes() == 0) != c.writesNothing {
					t.Errorf("%d writes", w.writes())
				}
			})
		})
	}
}

func TestAHeldRowWhoseKeyHasACommaIsNotPostedAgain(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := worldWithCapital(v)
		before, after := futures("NG5F", "Open"), capital("Low")
		w.PutRow(desk, futureRow("NG5F", "Open"))

		w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: "/feeds/*/keys", Times: -1})
		if result := w.apply(t, before, after); result.Err == nil || w.writes() > 0 {
			t.Errorf("while the keys cannot be looked up: %d writes and %+v", w.writes(), result)
		}
		wantOK(t, w.apply(t, after, after)) // a series that the state has needs no look-up
		w.ClearFaults()

		w.afterPath("/feeds/"+cities+"/keys", func() { time.Sleep(2 * time.Second); w.failReads() })
		if result := w.apply(t, before, after); result.Err == nil || w.writes() > 0 {
			t.Errorf("when the list cannot be read after the look-up: %d writes and %+v", w.writes(), result)
		}
		w.OnRequest(nil)
		w.ClearFaults()

		wantOK(t, w.apply(t, before, after))
		if w.wantPublished(t, "dc;washington, d.c. low"); w.count(http.MethodPost) > 0 {
			t.Errorf("%d POSTs", w.count(http.MethodPost))
		}
		wantFailed(t, w.manager().Apply(t.Context(), desk, reconcile.Goal{After: after, Exclusive: true}), reconcile.ErrExists, "DC;Washington, D.C.")
		if refused := w.apply(t, nil, capital("Bogus")); len(refused.Failed) != 1 || len(refused.Reached) > 0 {
			t.Errorf("with a column that the row lacks: %+v", refused)
		}
	})
}

func TestAListThatIsGoneIsNotWrittenTo(t *testing.T) {
	onFakeClock(t, []string{"", "missing-null"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.removeDesk()
		manager := w.savingManager()
		if err := manager.Delete(t.Context(), desk); err != nil {
			t.Errorf("deleting it gives %v", err)
		}
		wantListMissing(t, manager.Apply(t.Context(), desk, reconcile.Goal{Before: futures("NG5F", "Open"), After: futures("NG5G", "Open")}).Err)
		wantListMissing(t, manager.UpdateSettings(t.Context(), desk, describe("old", "new")).Err)
		if w.writes() > 0 || w.saves > 0 {
			t.Errorf("%d writes and %d backups", w.writes(), w.saves)
		}
	})
}

// owing returns a journal from pairs of a symbol and its columns.
func owing(pairs ...string) (journal reconcile.Journal) {
	for _, entry := range futures(pairs...).Sorted() {
		record := reconcile.Record{Series: entry.Series}
		for _, column := range entry.Columns {
			record.Cells = append(record.Cells, reconcile.Cell{Column: column})
		}
		journal = journal.Owing(record)
	}
	return journal
}

func TestARowThatARepairPutsBackIsItsResourcesToCreate(t *testing.T) {
	repair := reconcile.Goal{Journal: owing("NG5F", "Open", "NG5G", "Low")}
	create := func(symbol string) reconcile.Goal {
		return reconcile.Goal{After: futures(symbol, "Open"), Exclusive: true}
	}
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		for order, run := range map[string]func(*Manager) (repaired, created Result){
			"repair first": func(m *Manager) (Result, Result) {
				return m.Apply(t.Context(), desk, repair), m.Apply(t.Context(), desk, create("NG5F"))
			},
			"create first": func(m *Manager) (Result, Result) {
				created := m.Apply(t.Context(), desk, create("NG5F"))
				return m.Apply(t.Context(), desk, repair), created
			},
			"together": func(m *Manager) (Result, Result) {
				results := together(t, m, create("NG5F"), repair)
				return results[1], results[0]
			},
		} {
			w := newWorld(v, futureRow("NG5G", "Open"))
			manager := w.manager()
			if repaired, created := run(manager); !repaired.OK() || repaired.GivenUp != nil || !created.OK() || !created.Wrote {
				t.Errorf("%s: the repair gives %+v and the creation %+v", order, repaired, created)
			}
			w.wantPublished(t, "ng5f open", "ng5g low", "ng5g open")

			// Neither a second resource for it, nor one for a series that was there before.
			wantFailed(t, manager.Apply(t.Context(), desk, create("NG5F")), reconcile.ErrExists, "NG5F")
			wantFailed(t, manager.Apply(t.Context(), desk, create("NG5G")), reconcile.ErrExists, "NG5G")
		}
	})
}

func TestARepairDoesNotReviveWhatASiblingHasDropped(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		manager := w.manager()
		wantOK(t, manager.Apply(t.Context(), desk, reconcile.Goal{Before: futures("NG5F", "Open")}))
		wantOK(t, manager.Apply(t.Context(), desk, reconcile.Goal{Journal: owing("NG5F", "Open,Low", "NG5G", "Open")}))
		w.wantPublished(t, "ng5f low", "ng5g open")
	})
}

func TestARefusedRepairIsGivenUpOnceItIsNotWanted(t *testing.T) {
	onFakeClock(t, []string{"", "drop-bad-rows", "replace-rows"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		wanted := futures("NG5F", "Open,Retired")
		still := w.manager().Apply(t.Context(), desk, reconcile.Goal{Before: wanted, After: wanted, Journal: owing("NG5F", "Open,Retired")})
		if wantRecords(t, still.Journal.Lacking(), `CME_NymexFutures "NG5F": Retired`); still.OK() || still.GivenUp != nil {
			t.Fatalf("while it is wanted: %+v", still)
		}

		// The sheet now has another column in its place, and the journal owes other people's rows too.
		journal := still.Journal.Owing(owing("NG5G", "Open", "NG5H", "Retired").Owed...)
		result := w.manager().Apply(t.Context(), desk, reconcile.Goal{Before: futures("NG5F", "Open"), After: futures("NG5F", "Open,Low"), Journal: journal})
		wantOK(t, result)
		w.wantPublished(t, "ng5f low", "ng5f open", "ng5g open")
		var quoted []reconcile.Record
		for _, given := range result.GivenUp {
			if quoted = append(quoted, given.Record); !strings.Contains(given.Err.Error(), "Retired") && !errors.Is(given.Err, reconcile.ErrDropped) {
				t.Errorf("%s was given up because of %v", given.Record, given.Err)
			}
		}
		wantRecords(t, quoted, `CME_NymexFutures "NG5F": Retired`, `CME_NymexFutures "NG5H": Retired`)
	})
}

func TestAnOutageGivesUpNoRepair(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		for _, c := range []struct {
			status  int
			columns string
			givenUp int
		}{
			{http.StatusServiceUnavailable, "Retired", 0}, {http.StatusForbidden, "Open", 0}, {http.StatusUnauthorized, "Open", 0},
			{http.StatusBadRequest, "Open", 1}, {http.StatusInternalServerError, "Open", 0}, {http.StatusInternalServerError, "Retired", 1},
		} {
			w := newWorld(v)
			w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Status: c.status, Method: http.MethodPost, Times: -1})
			result := w.manager().Apply(t.Context(), desk, reconcile.Goal{Journal: owing("NG5F", c.columns)})
			if len(result.GivenUp) != c.givenUp || len(result.Journal.Lacking()) != 1-c.givenUp || result.OK() != (c.givenUp == 1) || result.Snapshot == nil {
				t.Errorf("status %d for %s gives %+v", c.status, c.columns, result)
			}
		}
	})
}

func TestWhatThisRunsRewriteTookIsNotGivenUp(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Retired"))
		w.rewriteLeaves(mockserver.List{Name: desk, Settings: mockserver.Settings{Description: "new"}})
		manager := w.manager()
		journal := manager.UpdateSettings(t.Context(), desk, describe("", "new")).Journal
		result := manager.Apply(t.Context(), desk, reconcile.Goal{Journal: journal})
		if wantRecords(t, result.Journal.Lacking(), `CME_NymexFutures "NG5F": Retired`); result.GivenUp != nil {
			t.Errorf("%v was given up", result.GivenUp)
		}
	})
}

func TestAPostThatOnlyVanishesGivesUpNoRepair(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w, journal := newWorld(v), owing("NG5F", "Open")
		w.Inject(mockserver.Fault{Kind: mockserver.FaultAnswer, Method: http.MethodPost, Times: -1})
		if result := w.manager().Apply(t.Context(), desk, reconcile.Goal{Journal: journal}); result.GivenUp != nil || result.Journal.IsEmpty() {
			t.Errorf("got %+v", result)
		}
		if w.manager().list(desk).isRefusedForGood(t.Context(), journal.Owed[0], reconcile.ErrUnsettled) {
			t.Error("a row that someone keeps undoing counts as refused")
		}
	})
}

func TestAnInterruptedLookUpGivesUpNoRepair(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.fail(http.MethodPost, "", http.StatusInternalServerError)
		w.Inject(mockserver.Fault{Kind: mockserver.FaultStallAfter, Path: "/feeds/*/keys"})
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		w.afterPath("/feeds/"+nymex+"/keys", cancel)
		if result := w.manager().Apply(ctx, desk, reconcile.Goal{Journal: owing("NG5F", "Open")}); result.GivenUp != nil || ctx.Err() == nil {
			t.Errorf("got %+v", result)
		}
	})
}

func TestAWantedColumnThatARepairTakesIsNotGivenUp(t *testing.T) {
	onFakeClock(t, []string{"replace-rows"}, func(t *testing.T, v mockserver.Variations) {
		w, wanted := newWorld(v, futureRow("NG5F", "Open")), futures("NG5F", "Open")
		w.once(http.MethodPost, func() { w.fail(http.MethodPost, "", http.StatusBadRequest) })
		result := w.manager().Apply(t.Context(), desk, reconcile.Goal{Before: wanted, After: wanted, Journal: owing("NG5F", "Low")})
		if wantRecords(t, result.Journal.Lacking(), `CME_NymexFutures "NG5F": Open`); result.GivenUp != nil {
			t.Errorf("%v was given up", result.GivenUp)
		}
	})
}

func TestOnlyItsOwnRepairCountsAsAGoalsWrite(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		manager, own, others := newWorld(v).manager(), futures("NG5F", "Open"), futures("NG5G", "Open")
		if result := manager.Apply(t.Context(), desk, reconcile.Goal{Before: own, After: own, Journal: owing("NG5F", "Open", "NG5G", "Open")}); !result.Wrote {
			t.Errorf("its own: %+v", result)
		}
		if result := manager.Apply(t.Context(), desk, reconcile.Goal{Before: others, After: others}); result.Wrote {
			t.Errorf("another's: %+v", result)
		}
		wantFailed(t, manager.Apply(t.Context(), desk, reconcile.Goal{After: own, Exclusive: true}), reconcile.ErrExists, "NG5F")
	})
}

func TestNothingIsRemovedOnceARepairHasStopped(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5G", "Open"))
		w.fail(http.MethodPost, "", http.StatusForbidden)
		result := w.manager().Apply(t.Context(), desk, reconcile.Goal{Before: futures("NG5G", "Open"), Journal: owing("NG5F", "Open")})
		if w.wantPublished(t, "ng5g open"); mpclient.Status(result.Err) != http.StatusForbidden || w.writes() != 2 {
			t.Errorf("%d writes and %+v, want a try and a last one", w.writes(), result)
		}
	})
}
