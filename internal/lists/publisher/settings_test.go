package publisher

import (
	"errors"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

func describe(from, to string) SettingsChange {
	return SettingsChange{Known: series.Settings{series.Description: from}, Changed: series.Settings{series.Description: to}}
}

// rewriteLeaves has each PUT end in the given list, whatever was sent.
func (w *world) rewriteLeaves(list mockserver.List) {
	w.OnRequest(func(r mockserver.Request) {
		if r.Method == http.MethodPut {
			w.PutList(list)
		}
	})
}

func (w *world) settings() mockserver.Settings {
	list, _ := w.List(desk)
	return list.Settings
}

func TestASettingEditedAfterThePlanIsLeft(t *testing.T) {
	change := SettingsChange{
		Known:   series.Settings{series.Description: "old", series.Delimiter: "comma"},
		Changed: series.Settings{series.Description: "ours", series.Delimiter: "tab"},
	}
	onFakeClock(t, []string{"", "delimiter-names"}, func(t *testing.T, v mockserver.Variations) {
		theirs := mockserver.Settings{Description: "theirs"}
		for when, arrange := range map[string]func(*world){
			"before the apply": func(w *world) { w.SetSettings(desk, theirs) },
			"with no route":    func(w *world) { w.SetSettings(desk, theirs); w.config.Routes.UpdateList = mpclient.NoRoute },
			"during the apply": func(w *world) { w.OnRequest(func(mockserver.Request) { w.SetSettings(desk, theirs) }) },
		} {
			w := newWorld(v)
			w.SetSettings(desk, mockserver.Settings{Description: "old"})
			arrange(w)
			result := w.manager().UpdateSettings(t.Context(), desk, change)

			conflict, ok := errors.AsType[*SettingsConflictError](result.Err)
			want := []SettingConflict{{Setting: series.Description, PlannedFrom: "old", Wanted: "ours", Found: "theirs"}}
			if !ok || !slices.Equal(conflict.Conflicts, want) || result.Applied || w.writes() > 0 {
				t.Fatalf("%s: %d writes and %+v", when, w.writes(), result)
			}
			if !strings.Contains(conflict.Error(), `description from "old" to "ours", but someone has set it to "theirs"`) {
				t.Error(conflict)
			}
		}
	})
}

func TestSettingsThatTheListHasAreNotSent(t *testing.T) {
	change := SettingsChange{Known: series.Settings{series.Delimiter: "comma"}, Changed: series.Settings{series.Delimiter: "Pipe"}}
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.SetSettings(desk, mockserver.Settings{Delimiter: "|"})
		w.config.Routes.UpdateList = mpclient.NoRoute
		if result := w.savingManager().UpdateSettings(t.Context(), desk, change); !result.Applied || result.Err != nil || w.writes()+w.saves > 0 {
			t.Errorf("%d writes, %d backups and %+v", w.writes(), w.saves, result)
		}

		w = newWorld(v)
		w.OnRequest(func(mockserver.Request) { w.SetSettings(desk, mockserver.Settings{Delimiter: "|"}) })
		if result := w.manager().UpdateSettings(t.Context(), desk, change); !result.Applied || result.Err != nil || w.writes() > 0 {
			t.Errorf("set during the apply: %d writes and %+v", w.writes(), result)
		}
	})
}

func TestAnEditOfAnotherSettingSurvivesAStalePlan(t *testing.T) {
	onFakeClock(t, []string{"", "put-replaces"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.SetSettings(desk, mockserver.Settings{Description: "old", Delimiter: "|"})
		change := describe("old", "new")
		change.Known[series.Delimiter] = "comma"
		result := w.manager().UpdateSettings(t.Context(), desk, change)
		if got := w.settings(); !result.Applied || result.Err != nil || result.Unconfirmed || len(result.LeftOut) > 0 || got.Description != "new" || got.Delimiter != "|" {
			t.Errorf("the settings are %+v after %+v", got, result)
		}
	})
}

func TestASettingThatTheServerLeavesOutIsSentOrNamed(t *testing.T) {
	onFakeClock(t, []string{"put-replaces omit-setting=delimiter"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.SetSettings(desk, mockserver.Settings{Delimiter: "|"})
		change := describe("", "new")
		change.Known[series.Delimiter] = "pipe"
		if result := w.manager().UpdateSettings(t.Context(), desk, change); w.settings().Delimiter != "|" || len(result.LeftOut) > 0 {
			t.Errorf("the settings are %+v after %+v", w.settings(), result)
		}
		if result := w.manager().UpdateSettings(t.Context(), desk, describe("new", "newer")); !slices.Equal(result.LeftOut, []series.Setting{series.Delimiter}) {
			t.Errorf("got %+v", result)
		}
	})
}

func TestARewriteThatCannotBeReadBackOwesEveryRow(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := worldWithCapital(v)
		w.PutRow(desk, futureRow("NG5F", "Open"))
		w.once(http.MethodPut, w.failReads)
		change := describe("", "new")
		change.Owned = capital("Low")
		result := w.manager().UpdateSettings(t.Context(), desk, change)
		if wantRecords(t, result.Journal.Owed, `CME_NymexFutures "NG5F": Open`, `Cities "DC;Washington, D.C.": Low`); result.Applied || w.writes() != 1 || len(result.Dropped) > 0 {
			t.Errorf("%d writes and %+v", w.writes(), result)
		}
	})
}

func TestARefusedRewriteOwesNothing(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		for _, status := range []int{http.StatusForbidden, http.StatusNotFound} {
			w := newWorld(v, futureRow("NG5F", "Open"))
			w.fail(http.MethodPut, "", status)
			w.once(http.MethodPut, func() { w.PutList(mockserver.List{Name: desk}) })
			result := w.manager().UpdateSettings(t.Context(), desk, describe("", "new"))
			if _, isLoss := errors.AsType[*LossError](result.Err); isLoss || result.Applied || !result.Journal.IsEmpty() || mpclient.Status(result.Err) != status || w.writes() != 1 {
				t.Errorf("%d writes and %+v", w.writes(), result)
			}
		}

		w := newWorld(v)
		w.config.Routes.UpdateList = mpclient.NoRoute
		if result := w.savingManager().UpdateSettings(t.Context(), desk, describe("", "new")); !errors.Is(result.Err, mpclient.ErrNoRoute) || w.saves > 0 {
			t.Errorf("with no route: %d backups and %+v", w.saves, result)
		}
	})
}

func TestASecondRewriteOwesOnlyWhatTheFirstTook(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Open"), futureRow("NG5G", "Open"))
		// The first try drops a row and the mappings, and fails. A colleague removes the other row just before the second.
		w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Method: http.MethodPut})
		w.once(http.MethodPut, func() { w.PutList(mockserver.List{Name: desk, Rows: []mockserver.Row{futureRow("NG5G", "Open")}}) })
		w.config.Transport = roundTripper(func(r *http.Request) (*http.Response, error) {
			if r.URL.RawQuery != "" && strings.HasSuffix(r.URL.Path, desk) && w.count(http.MethodPut) == 1 {
				w.PutList(mockserver.List{Name: desk})
			}
			return w.Transport().RoundTrip(r)
		})
		result := w.manager().UpdateSettings(t.Context(), desk, describe("", "new"))
		w.wantMappings(t, "made by hand")
		if w.wantPublished(t, "ng5f open"); !result.Applied || result.Err != nil || len(result.Dropped) != 1 {
			t.Errorf("got %+v", result)
		}
	})
}

func TestARewriteIsMadeFromTheLatestRead(t *testing.T) {
	onFakeClock(t, []string{"put-replaces"}, func(t *testing.T, v mockserver.Variations) {
		for reads := 1; reads <= 2; reads++ {
			w := newWorld(v, futureRow("NG5F", "Open"))
			w.OnRequest(func(r mockserver.Request) {
				if r.Path == "/lists/desk" && w.count(http.MethodGet) == reads && r.Method == http.MethodGet {
					w.PutList(mockserver.List{Name: desk, Settings: mockserver.Settings{Delimiter: "|"}, Rows: []mockserver.Row{futureRow("NG5G", "Open")}})
				}
			})
			result := w.manager().UpdateSettings(t.Context(), desk, describe("", "new"))
			if w.wantPublished(t, "ng5g open"); result.Err != nil || len(result.Dropped) > 0 || w.settings().Delimiter != "|" {
				t.Errorf("after %d reads: the settings are %+v after %+v", reads, w.settings(), result)
			}
		}
	})
}

func TestAChangeThatTheServerDoesNotShowIsUnconfirmed(t *testing.T) {
	onFakeClock(t, []string{"omit-setting=description lag=2s"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Open"))
		w.once(http.MethodPut, func() { time.AfterFunc(2*time.Second, func() { w.RemoveRow(desk, w.rows()[0].Identity) }) })
		result := w.manager().UpdateSettings(t.Context(), desk, describe("", "new"))
		if w.wantPublished(t, "ng5f open"); !result.Applied || !result.Unconfirmed || result.Err != nil {
			t.Errorf("got %+v", result)
		}

		w.fail(http.MethodPut, "", http.StatusBadGateway)
		if result := w.manager().UpdateSettings(t.Context(), desk, describe("new", "newer")); result.Applied {
			t.Errorf("with no answer either: %+v", result)
		}

		w = newWorld(v)
		w.once(http.MethodPut, func() { time.AfterFunc(time.Second, w.failReads) })
		if result := w.manager().UpdateSettings(t.Context(), desk, describe("", "new")); result.Applied {
			t.Errorf("with no last read: %+v", result)
		}

		both := SettingsChange{Changed: series.Settings{series.Description: "new", series.Delimiter: "tab"}}
		if result := newWorld(v).manager().UpdateSettings(t.Context(), desk, both); !result.Applied || result.Unconfirmed {
			t.Errorf("beside one that it shows: %+v", result)
		}
	})
}

func TestWhatARewriteLosesIsReported(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Retired"))
		w.rewriteLeaves(mockserver.List{Name: desk, Settings: mockserver.Settings{Description: "new"}, PubCols: []string{"kept"}})
		result := w.manager().UpdateSettings(t.Context(), desk, describe("", "new"))
		if loss, ok := errors.AsType[*LossError](result.Err); !ok || loss.Unrestored != 1 || len(loss.Attachments) != 1 || len(result.Journal.Owed) != 1 {
			t.Errorf("got %+v", result)
		}

		// The mappings are read back only if there were any.
		for _, mappings := range [][]string{nil, {"mid"}} {
			w := newWorld(v)
			w.PutList(mockserver.List{Name: desk, Mappings: mappings})
			w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Status: http.StatusForbidden, Method: http.MethodGet, Path: "/lists/desk", Skip: 4})
			if result := w.manager().UpdateSettings(t.Context(), desk, describe("", "new")); !result.Applied || (result.Err == nil) != (mappings == nil) {
				t.Errorf("with the mappings %q: %+v", mappings, result)
			}
		}
	})
}

func TestRowsAddedCloseToARewriteAreNamed(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		for failures, want := range []int{1, 0} {
			w := newWorld(v)
			w.PutRow(desk, futureRow("NG5F", "Open"))
			if failures > 0 {
				w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Status: http.StatusForbidden, Path: "/publisher/auditLog"})
			}
			w.once(http.MethodPut, func() { w.PutRow(desk, futureRow("NG5G", "Open")) })
			if result := w.manager().UpdateSettings(t.Context(), desk, describe("", "new")); result.Err != nil || len(result.AddedMeanwhile) != want {
				t.Errorf("after %d failures of the audit log: %+v", failures, result)
			}
		}
	})
}

// afterPlainRead calls act between the last two reads that a first PUT is made from.
func (w *world) afterPlainRead(act func()) {
	act = sync.OnceFunc(act)
	w.config.Transport = roundTripper(func(r *http.Request) (*http.Response, error) {
		if r.URL.Query().Has("withMappings") {
			act()
		}
		return w.Transport().RoundTrip(r)
	})
}

func TestARewriteNeitherRevivesTheLastRowNorLosesTheFirst(t *testing.T) {
	onFakeClock(t, []string{"empty-absent put-replaces"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Open"))
		w.afterPlainRead(func() { w.RemoveRow(desk, w.rows()[0].Identity) })
		result := w.manager().UpdateSettings(t.Context(), desk, describe("", "new"))
		if w.wantPublished(t); !result.Applied || result.Err != nil {
			t.Errorf("got %+v", result)
		}

		w = newWorld(v)
		w.afterPlainRead(func() { w.PutRow(desk, futureRow("NG5F", "Open")) })
		w.once(http.MethodPut, func() { w.RemoveRow(desk, w.rows()[0].Identity) })
		w.manager().UpdateSettings(t.Context(), desk, describe("", "new"))
		w.wantPublished(t, "ng5f open")
	})
}

func TestARewriteOfAnEmptyListTakesNoMoreReadsThanAnother(t *testing.T) {
	onFakeClock(t, []string{"empty-absent"}, func(t *testing.T, v mockserver.Variations) {
		reads := func(rows ...mockserver.Row) int {
			w := newWorld(v, rows...)
			w.manager().UpdateSettings(t.Context(), desk, describe("", "new"))
			return w.count(http.MethodGet)
		}
		if empty, other := reads(), reads(futureRow("NG5F", "Open")); empty != other {
			t.Errorf("%d reads for an empty list, and %d for another", empty, other)
		}
	})
}

func TestNoRewriteIsSentAfterAReadThatFailed(t *testing.T) {
	onFakeClock(t, []string{"empty-absent"}, func(t *testing.T, v mockserver.Variations) {
		for answered := range 4 {
			w := newWorld(v, futureRow("NG5F", "Open"))
			w.afterPlainRead(func() { w.RemoveRow(desk, w.rows()[0].Identity) })
			w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Status: http.StatusConflict, Path: "/lists/desk", Skip: answered})
			if result := w.manager().UpdateSettings(t.Context(), desk, describe("", "new")); result.Err == nil || w.writes() > 0 {
				t.Errorf("after %d reads: %d writes and %+v", answered, w.writes(), result)
			}
		}
	})
}

func TestADescriptionThatTheServerLeavesOutIsClearedAllTheSame(t *testing.T) {
	onFakeClock(t, []string{"omit-setting=description"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.SetSettings(desk, mockserver.Settings{Description: "old"})
		if result := w.manager().UpdateSettings(t.Context(), desk, describe("old", "")); w.settings().Description != "" {
			t.Errorf("the settings are %+v after %+v", w.settings(), result)
		}
	})
}
