package publisher

import (
	"context"
	"errors"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// savedDesk is the list that the tests of a restore save, and then damage.
func savedDesk() mockserver.List {
	return mockserver.List{
		Name: desk, Settings: mockserver.Settings{Description: "Ours", Delimiter: "|"}, Mappings: []string{"a < b", "second"}, PubCols: []string{"PUBVAL"},
		Rows: []mockserver.Row{
			{Feed: nymex, Keys: []string{"NG5F"}, Columns: "Open,High", CompanyMdColumns: "book"},
			{Feed: ercot, Keys: []string{"HB_NORTH", "HU"}, Columns: "SettlementPointPrice"},
			{Feed: ecb, Pattern: "C.*", Columns: "Rate"},
		},
	}
}

// planAfter saves savedDesk, damages it, and plans its restore.
func (w *world) planAfter(t *testing.T, damage func()) RestorePlan {
	t.Helper()
	w.PutList(savedDesk())
	served, err := mpclient.New(w.config).ServedList(t.Context(), desk)
	if err != nil {
		t.Fatal(err)
	}
	list, configuration, err := served.Decode(desk)
	if err != nil {
		t.Fatal(err)
	}
	damage()
	plan, err := w.manager().PlanRestore(t.Context(), list, configuration.Attachments())
	if err != nil || w.writes() > 0 {
		t.Fatalf("planning made %d writes: %v", w.writes(), err)
	}
	return plan
}

func (w *world) removeDesk() { w.RemoveList(desk) }

func (w *world) wantMappings(t *testing.T, want ...string) {
	t.Helper()
	if list, _ := w.List(desk); !slices.Equal(list.Mappings, want) {
		t.Errorf("the mappings are %q, want %q", list.Mappings, want)
	}
}

func wantRecords(t *testing.T, records []reconcile.Record, want ...string) {
	t.Helper()
	var got []string
	for _, record := range records {
		got = append(got, record.String())
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

var restoreWorlds = append([]string{
	"loose-json root-key empty-null", "respell keys-map", "keys-semicolon identity-renewed", "put-replaces lag=2s", "missing-500 delimiter-names",
}, secondRows...)

func TestAListThatIsGoneComesBackWhole(t *testing.T) {
	onFakeClock(t, restoreWorlds, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		plan := w.planAfter(t, w.removeDesk)
		began := time.Now()
		if result := w.manager().Restore(t.Context(), plan); !result.OK() || time.Since(began) >= lateWriteWait {
			t.Fatalf("got %+v after %s", result, time.Since(began))
		}
		w.wantPublished(t, "C.* rate", "hb_north;hu settlementpointprice", "ng5f high", "ng5f open")
		w.wantMappings(t, "a < b", "second")
		list, _ := w.List(desk)
		for _, row := range list.Rows {
			if (row.CompanyMdColumns == "book") != (row.Feed == nymex) {
				t.Errorf("%s has the fields %q", row, row.CompanyMdColumns)
			}
		}
		if list.Settings.Description != "Ours" || list.Settings.Delimiter != "|" || !slices.Equal(list.PubCols, []string{"PUBVAL"}) {
			t.Errorf("the list is %+v", list)
		}
		if again, err := w.manager().PlanRestore(t.Context(), plan.saved, plan.attachments); err != nil || !again.IsEmpty() {
			t.Errorf("a second plan has %+v, %v", again.Missing, err)
		}
	})
}

func TestARestoreKeepsAllThatTheListHasGained(t *testing.T) {
	onFakeClock(t, restoreWorlds, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		plan := w.planAfter(t, func() {
			w.PutList(mockserver.List{Name: desk, Settings: mockserver.Settings{Description: "Theirs"}, Mappings: []string{"newer"}, Rows: []mockserver.Row{
				{Feed: nymex, Keys: []string{"NG5F"}, Columns: "Open,Low", CompanyMdColumns: "book"}, futureRow("NG5G", "Open"),
			}})
		})
		if result := w.manager().Restore(t.Context(), plan); !result.OK() || w.count(http.MethodDelete) > 0 {
			t.Fatalf("got %+v after %d deletions", result, w.count(http.MethodDelete))
		}
		w.wantPublished(t, "C.* rate", "hb_north;hu settlementpointprice", "ng5f high", "ng5f low", "ng5f open", "ng5g open")
		w.wantMappings(t, "newer", "a < b", "second")
		if list, _ := w.List(desk); list.Settings.Description != "Theirs" {
			t.Errorf("the description is %q", list.Settings.Description)
		}
	})
}

func TestARestoreAddsOnlyWhatItShowedAndNothingTwice(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w, list := newWorld(v), savedDesk()
		plan := w.planAfter(t, func() {
			list.Rows, list.Mappings = list.Rows[2:], []string{"second"}
			w.PutList(list)
		})
		// While the question waits, the pattern and a mapping go, and a column comes back without its fields.
		list.Rows, list.Mappings = []mockserver.Row{futureRow("NG5F", "Open")}, nil
		w.PutList(list)

		result := w.manager().Restore(t.Context(), plan)
		w.wantPublished(t, "hb_north;hu settlementpointprice", "ng5f high", "ng5f open")
		w.wantMappings(t, "a < b")
		wantRecords(t, result.Left.Fields, `CME_NymexFutures "NG5F": Open with {"companyMdColumns":"book"}`)
	})
}

func TestMappingsThatDoNotComeBackAreLeft(t *testing.T) {
	onFakeClock(t, []string{"update-list=404", "update-list=405", "update-list=ignored"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		result := w.manager().Restore(t.Context(), w.planAfter(t, w.removeDesk))
		want := Missing{Attachments: map[string][]string{"mappings": {`"a < b"`, `"second"`}, "pubCols": {`"PUBVAL"`}}}
		if diff := cmp.Diff(want, result.Left); diff != "" || result.OK() || !IsUnsupported(result.AttachmentsErr) {
			t.Errorf("got %+v (-want +got):\n%s", result, diff)
		}
	})
}

func TestRowsThatDoNotComeBackStopNoOthers(t *testing.T) {
	onFakeClock(t, []string{"drop-company-columns", "drop-company-columns drop-bad-rows"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		result := w.manager().Restore(t.Context(), w.planAfter(t, func() {
			w.removeDesk()
			w.RemoveFeed(ecb)
		}))
		w.wantPublished(t, "hb_north;hu settlementpointprice", "ng5f high", "ng5f open")
		w.wantMappings(t, "a < b", "second")
		wantRecords(t, result.Left.Rows, `ECB_EuroFxRef pattern "C.*": Rate`)
		wantRecords(t, result.Left.Fields, `CME_NymexFutures "NG5F": Open,High with {"companyMdColumns":"book"}`)
		if len(result.Failed) != 2 {
			t.Errorf("the causes are %v", result.Failed)
		}
	})
}

func TestRowsThatSendingMappingsDropsArePutBack(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w, list := newWorld(v), savedDesk()
		plan := w.planAfter(t, func() {
			list.Rows, list.Mappings = append(list.Rows, futureRow("NG5G", "Open")), []string{"newer"}
			w.PutList(list)
		})
		w.Inject(mockserver.Fault{Kind: mockserver.FaultAnswer, Method: http.MethodPut, Status: http.StatusOK})
		w.OnRequest(func(r mockserver.Request) {
			if r.Method == http.MethodPut {
				w.PutList(mockserver.List{Name: desk, Mappings: []string{"a < b", "second"}, PubCols: list.PubCols})
			}
		})
		result := w.manager().Restore(t.Context(), plan)
		w.wantPublished(t, "C.* rate", "hb_north;hu settlementpointprice", "ng5f high", "ng5f open", "ng5g open")
		if diff := cmp.Diff(Missing{Attachments: map[string][]string{"mappings": {`"newer"`}}}, result.Left); diff != "" {
			t.Errorf("(-want +got):\n%s", diff)
		}
	})
}

func TestARestoreCutShortAtAnyRequestSaysSoAndTheNextFinishes(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		for answered, finished := 0, false; !finished; answered++ {
			w := newWorld(v)
			plan := w.planAfter(t, w.removeDesk)
			w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Skip: answered, Times: -1})
			finished = w.manager().Restore(t.Context(), plan).OK()
			w.ClearFaults()

			rest, err := w.manager().PlanRestore(t.Context(), plan.saved, plan.attachments)
			if result := w.manager().Restore(t.Context(), rest); err != nil || !result.OK() || finished && !rest.IsEmpty() {
				t.Fatalf("after %d requests, finished is %t, and the next restore gives %+v, %v", answered, finished, result, err)
			}
			w.wantPublished(t, "C.* rate", "hb_north;hu settlementpointprice", "ng5f high", "ng5f open")
			w.wantMappings(t, "a < b", "second")
		}
	})
}

func TestMappingsAreNotSentToAListThatCannotBeSaved(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		plan := w.planAfter(t, func() { w.PutList(mockserver.List{Name: desk}) })
		manager := w.manager()
		manager.SaveBackup = func(context.Context, string) (string, error) { return "", errors.New("the disk is full") }
		if result := manager.Restore(t.Context(), plan); !errors.Is(result.AttachmentsErr, ErrNoBackup) || w.count(http.MethodPut) > 0 {
			t.Errorf("got %+v after %d PUTs", result, w.count(http.MethodPut))
		}
	})
}

func TestMappingsOfAnUnknownShapeAreNotJoined(t *testing.T) {
	const saved = `{"mapping":["a","b"]}`
	plan := RestorePlan{Missing: Missing{Attachments: map[string][]string{"mappings": {saved}}}, attachments: map[string]string{"mappings": saved}}
	for own, want := range map[string]error{`{}`: nil, `{"mapping":["c"]}`: errUnknownShape} {
		answer := []byte(`{"name":"desk","mappings":` + own + `}`)
		list, _, _ := mpclient.ServedList{List: answer, Configuration: answer}.Decode(desk)
		if joined, err := plan.addTo(list); !errors.Is(err, want) || err == nil && (joined.Attachments()["mappings"] != saved || joined.HasRows()) {
			t.Errorf("beside %s: %v, %v", own, joined, err)
		}
	}
}

func TestALoneMappingIsJoinedWithSeveral(t *testing.T) {
	for _, c := range []struct{ own, saved string }{{`{"name":"a"}`, `[{"name":"b"}]`}, {`[{"name":"a"}]`, `{"name":"b"}`}} {
		plan := RestorePlan{Missing: Missing{Attachments: map[string][]string{"mappings": {`{"name":"b"}`}}}, attachments: map[string]string{"mappings": c.saved}}
		answer := []byte(`{"name":"desk","mappings":` + c.own + `}`)
		list, _, _ := mpclient.ServedList{List: answer, Configuration: answer}.Decode(desk)
		if joined, err := plan.addTo(list); err != nil || joined.Attachments()["mappings"] != `[{"name":"a"},{"name":"b"}]` {
			t.Errorf("%s beside %s: %v, %v", c.saved, c.own, joined, err)
		}
	}
}

func TestAnEmptyListIsMadeAgainAndFieldsAloneAreNotSent(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w, list := newWorld(v), savedDesk()
		list.Rows[0].CompanyMdColumns = ""
		plan := w.planAfter(t, func() { w.PutList(list) })
		w.ResetRequests()
		if result := w.manager().Restore(t.Context(), plan); result.OK() || len(result.Left.Fields) != 1 || len(w.Requests()) > 0 {
			t.Errorf("%d requests and %+v", len(w.Requests()), result)
		}

		plan, _ = w.manager().PlanRestore(t.Context(), &mpclient.List{Name: "empty", Settings: WithDefaults(nil)}, nil)
		if result := w.manager().Restore(t.Context(), plan); !result.OK() || len(w.ListNames()) != 2 || w.writes() != 1 {
			t.Errorf("%d writes and %+v", w.writes(), result)
		}
	})
}

func TestARestoreThatCannotBeginSendsNoMore(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		// A list that goes after the plan is not made from the part that the plan showed.
		w := newWorld(v)
		plan := w.planAfter(t, func() { w.PutList(mockserver.List{Name: desk}) })
		w.removeDesk()
		result := w.manager().Restore(t.Context(), plan)
		if wantListMissing(t, result.Err); w.writes() > 0 || result.Left.List {
			t.Errorf("%d writes and %+v", w.writes(), result)
		}

		for _, path := range []string{"/lists", "/lists/desk/rows"} {
			w := newWorld(v)
			plan := w.planAfter(t, w.removeDesk)
			w.fail(http.MethodPost, path, http.StatusForbidden)
			result := w.manager().Restore(t.Context(), plan)
			if mpclient.Status(result.Err) != http.StatusForbidden || result.Left.List != (path == "/lists") || len(result.Left.Rows) != 3 || w.count(http.MethodPut) > 0 {
				t.Errorf("%s: %+v", path, result)
			}
		}

		w.failReads()
		if _, err := w.manager().PlanRestore(t.Context(), plan.saved, nil); err == nil {
			t.Error("a list that cannot be read has a plan")
		}
	})
}

func TestSendingMappingsIsAsCarefulAsAChangeOfSettings(t *testing.T) {
	lacksMappings := func(t *testing.T, w *world) RestorePlan {
		list := savedDesk()
		list.Rows, list.Mappings = append(list.Rows, futureRow("NG5G", "Retired")), nil
		return w.planAfter(t, func() { w.PutList(list) })
	}
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		plan := lacksMappings(t, w)
		w.config.Routes.UpdateList = mpclient.NoRoute
		if result := w.savingManager().Restore(t.Context(), plan); !errors.Is(result.AttachmentsErr, mpclient.ErrNoRoute) || w.saves > 0 {
			t.Errorf("with no route: %d backups and %+v", w.saves, result)
		}

		w = newWorld(v)
		plan = lacksMappings(t, w)
		w.fail(http.MethodPut, "", http.StatusForbidden)
		if result := w.manager().Restore(t.Context(), plan); result.Err != nil || result.AttachmentsErr == nil {
			t.Errorf("refused: %+v", result)
		}

		w = newWorld(v)
		plan = lacksMappings(t, w)
		w.once(http.MethodPut, func() {
			w.PutList(savedDesk())
			w.PutRow(desk, futureRow("NG5H", "Open"))
		})
		result := w.savingManager().Restore(t.Context(), plan)
		if wantRecords(t, result.Left.Rows, `CME_NymexFutures "NG5G": Retired`); len(result.Failed) != 1 || len(result.AddedMeanwhile) == 0 || result.BackupFile != "desk.json" {
			t.Errorf("when a row is dropped for good: %+v", result)
		}

		// A row comes back without its fields, and is posted again with them. The look for late writes does not forget that.
		w = newWorld(v)
		plan = lacksMappings(t, w)
		w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Method: http.MethodPut})
		w.once(http.MethodPut, func() {
			list, _ := w.List(desk)
			list.Rows[0].CompanyMdColumns = ""
			w.PutList(list)
		})
		if result := w.manager().Restore(t.Context(), plan); result.OK() || len(result.Duplicates) != 1 {
			t.Errorf("when fields are dropped: %+v", result)
		}

		// One of the two answers of the read-back fails.
		for answered := range 2 {
			w := newWorld(v)
			plan, manager := lacksMappings(t, w), w.manager()
			w.once(http.MethodPut, func() {
				w.PutList(savedDesk())
				w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Status: http.StatusConflict, Path: "/lists/desk", Skip: answered})
			})
			if result := manager.Restore(t.Context(), plan); result.Err == nil || len(result.Left.Rows) != 4 {
				t.Errorf("unread after %d answers: %+v", answered, result)
			}
			if now, err := manager.Read(t.Context(), desk); err == nil && len(now.Rows) != 3 {
				t.Errorf("the next read has the rows from before: %v", now.Rows)
			}
		}
	})
}

func TestAnythingLeftToAPersonIsNoSuccess(t *testing.T) {
	for _, result := range []RestoreResult{
		{AttachmentsErr: mpclient.ErrNoRoute},
		{Guessed: series.Settings{series.Delimiter: "comma"}, Duplicates: make([]reconcile.Leftover, 1)},
	} {
		if result.OK() {
			t.Errorf("%+v is OK", result)
		}
	}
}

func TestARestoreThatHasFailedWaitsForNoLateWrite(t *testing.T) {
	onFakeClock(t, []string{"update-list=405"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		plan, began := w.planAfter(t, w.removeDesk), time.Now()
		w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Method: http.MethodPost})
		if result := w.manager().Restore(t.Context(), plan); len(result.Repeated) != 1 || time.Since(began) >= lateWriteWait {
			t.Errorf("got %+v after %s", result, time.Since(began))
		}
	})
}

func TestAGuessedHeaderGoesWithTheFormat(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		for format, header := range map[string]string{"csv": "true", "CSVNoHeader": "false"} {
			w := newWorld(v)
			w.removeDesk()
			plan, err := w.manager().PlanRestore(t.Context(), &mpclient.List{Name: desk, Settings: series.Settings{series.Format: format}}, nil)
			if _, guessesFormat := plan.Guessed[series.Format]; err != nil || guessesFormat || plan.Guessed[series.Header] != header {
				t.Errorf("for %s the guesses are %v: %v", format, plan.Guessed, err)
			}
		}
	})
}

func TestASettingThatTheBackupLacksIsGuessedOnlyForANewList(t *testing.T) {
	onFakeClock(t, []string{"omit-setting=delimiter put-replaces"}, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		result := w.manager().Restore(t.Context(), w.planAfter(t, w.removeDesk))
		if w.wantMappings(t, "a < b", "second"); result.OK() || !result.IsAllBack() || !maps.Equal(result.Guessed, series.Settings{series.Delimiter: "comma"}) {
			t.Errorf("got %+v", result)
		}

		theirs := mockserver.List{Name: desk, Settings: mockserver.Settings{Delimiter: ":"}}
		for _, madeAfterThePlan := range []bool{false, true} {
			w = newWorld(v)
			plan := w.planAfter(t, func() {
				if w.PutList(theirs); madeAfterThePlan {
					w.removeDesk()
				}
			})
			w.PutList(theirs)
			if !slices.Equal(plan.Unknown, []series.Setting{series.Delimiter}) || (len(plan.Guessed) > 0) != madeAfterThePlan {
				t.Errorf("the plan is %+v", plan)
			}
			plan.saved.Settings[series.Delimiter] = "|" // not even a value that the backup knows may be sent
			result = w.manager().Restore(t.Context(), plan)
			if _, ok := errors.AsType[*UnservedSettingsError](result.AttachmentsErr); !ok || !strings.Contains(result.AttachmentsErr.Error(), "delimiter") ||
				w.settings().Delimiter != ":" || len(w.rows()) != 3 || len(result.Guessed) > 0 || len(result.Left.Attachments) != 2 || result.Left.List {
				t.Errorf("the settings are %+v after %+v", w.settings(), result)
			}
		}
	})
}

func TestASettingThatANewListDoesNotTakeIsLeft(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		plan := w.planAfter(t, w.removeDesk)
		w.once(http.MethodPost, func() { w.SetSettings(desk, mockserver.Settings{Description: "Ours"}) })
		if result := w.manager().Restore(t.Context(), plan); result.OK() || !maps.Equal(result.Settings, series.Settings{series.Delimiter: "|"}) {
			t.Errorf("got %+v", result)
		}
	})
}

func TestARestoreLooksForAPostThatArrivesAfterItsRepeat(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		for delay, found := range map[time.Duration]int{7 * time.Second: 1, 20 * time.Second: 1, time.Minute: 0} {
			w, list := newWorld(v), savedDesk()
			list.Rows = list.Rows[1:]
			plan := w.planAfter(t, func() { w.PutList(list) })
			w.holdUp(http.MethodPost, delay)
			result := w.manager().Restore(t.Context(), plan)
			if !result.IsAllBack() || len(result.Repeated) != 1 || len(result.Duplicates) != found || result.OK() != (found == 0) {
				t.Errorf("%s late: %+v", delay, result)
			}

			time.Sleep(time.Minute)
			if again, err := w.manager().PlanRestore(t.Context(), plan.saved, plan.attachments); err != nil || len(again.Doubled) != 1 {
				t.Errorf("%s late: the next plan finds %v, %v", delay, again.Doubled, err)
			}
		}
	})
}

func TestARestoreLooksForACreationThatArrivesAfterItsRepeat(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		for name, late := range map[string]func(*world, func()){
			"empties the list": func(w *world, _ func()) { w.PutList(mockserver.List{Name: desk}) },
			"is interrupted":   func(_ *world, cancel func()) { cancel() },
			"cannot be read":   func(w *world, _ func()) { w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Times: -1}) },
		} {
			w := newWorld(v)
			plan := w.planAfter(t, w.removeDesk)
			w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Method: http.MethodPost})
			ctx, cancel := context.WithCancel(t.Context())
			time.AfterFunc(15*time.Second, func() { late(w, cancel) })
			result := w.manager().Restore(ctx, plan)
			if cancel(); result.IsAllBack() || result.Err == nil && (len(result.Left.Rows) != 3 || len(result.Left.Attachments) != 2) {
				t.Errorf("%s: %+v", name, result)
			}
		}
	})
}
