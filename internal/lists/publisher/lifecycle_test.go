package publisher

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

func TestListIsCreatedAndDeletedOnceWhateverTheAnswer(t *testing.T) {
	onFakeClock(t, []string{"", "lag=2s missing-500", "missing-null empty-null"}, func(t *testing.T, v mockserver.Variations) {
		for kind, tries := range map[mockserver.FaultKind]int{mockserver.FaultErrorAfter: 1, mockserver.FaultDropAfter: 1, mockserver.FaultErrorBefore: 2, mockserver.FaultThrottle: 2} {
			w := newWorld(v)
			w.Inject(mockserver.Fault{Kind: kind, Method: http.MethodPost})
			w.Inject(mockserver.Fault{Kind: kind, Method: http.MethodDelete})

			if _, created, err := w.manager().Create(t.Context(), "new", WithDefaults(nil)); !created || err != nil || w.writes() != tries {
				t.Errorf("%s: created %v after %d writes: %v", kind, created, w.writes(), err)
			}
			if err := w.manager().Delete(t.Context(), "new"); err != nil || w.writes() != 2*tries || len(w.ListNames()) != 1 {
				t.Errorf("%s: %q are left after %d writes: %v", kind, w.ListNames(), w.writes(), err)
			}
		}
	})
}

func TestMissingListRoutesAreToldFromFaults(t *testing.T) {
	var routes []string
	for _, style := range []string{"404", "405", "501", "ignored"} {
		routes = append(routes, "update-list="+style+" delete-list="+style)
	}
	onFakeClock(t, routes, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		result := w.manager().UpdateSettings(t.Context(), desk, SettingsChange{Changed: series.Settings{series.Description: "new"}})
		if err := w.manager().Delete(t.Context(), desk); result.Applied || !IsUnsupported(result.Err) || !IsUnsupported(err) || w.writes() != 2 {
			t.Errorf("after %d writes, the update gave %+v and the deletion %v", w.writes(), result, err)
		}
	})
}

func TestWhatASettingsChangeDropsIsPutBackOrQuoted(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v, futureRow("NG5F", "Open"))
		w.OnRequest(func(r mockserver.Request) {
			if r.Method == http.MethodPut {
				w.PutList(mockserver.List{Name: desk, Settings: mockserver.Settings{Description: "new"}})
			}
		})
		result := w.manager().UpdateSettings(t.Context(), desk, SettingsChange{Changed: series.Settings{series.Description: "new"}})

		w.wantPublished(t, "ng5f open")
		loss, ok := errors.AsType[*LossError](result.Err)
		if !result.Applied || len(result.Dropped) != 1 || !result.Journal.IsEmpty() || !ok || loss.Attachments["mappings"] != `["made by hand"]` {
			t.Errorf("got %+v", result)
		}
	})
}

func TestFailedSignInIsNotRepeatedForEachResource(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.config.Password = "wrong"
		manager := w.manager()
		for range 5 {
			if _, err := manager.Read(t.Context(), desk); mpclient.Status(err) != http.StatusUnauthorized {
				t.Fatal(err)
			}
		}
		if got := len(w.Requests()); got != 1 {
			t.Errorf("%d requests, want 1", got)
		}
	})
}

func TestSomeoneElsesListIsNotCreatedOver(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		if _, created, err := w.manager().Create(t.Context(), desk, WithDefaults(nil)); created || !errors.Is(err, reconcile.ErrExists) || w.writes() > 0 {
			t.Errorf("created %t after %d writes: %v", created, w.writes(), err)
		}

		w.Inject(mockserver.Fault{Kind: mockserver.FaultThrottle, Method: http.MethodPost})
		w.once(http.MethodPost, func() { w.PutList(mockserver.List{Name: "new"}) })
		if _, created, err := w.manager().Create(t.Context(), "new", WithDefaults(nil)); created || !errors.Is(err, reconcile.ErrExists) || w.writes() != 1 {
			t.Errorf("made during a pause: created %t after %d writes: %v", created, w.writes(), err)
		}

		w.failReads()
		if _, created, err := w.manager().Create(t.Context(), desk, WithDefaults(nil)); created || err == nil || w.manager().Delete(t.Context(), desk) == nil || w.writes() != 1 {
			t.Errorf("unread: created %t after %d writes: %v", created, w.writes(), err)
		}
	})
}

func TestAListThatMayHaveBeenMadeCountsAsCreated(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		for want, after := range map[string]func(*world){
			`delimiter "|" instead of "comma"`: func(w *world) { w.SetSettings("new", mockserver.Settings{Delimiter: "|"}) },
			"status 503":                       (*world).failReads,
		} {
			w := newWorld(v)
			w.once(http.MethodPost, func() { after(w) })
			if _, created, err := w.manager().Create(t.Context(), "new", WithDefaults(nil)); !created || !strings.Contains(fmt.Sprint(err), want) || w.writes() != 1 {
				t.Errorf("created %t after %d writes: %v, want %q", created, w.writes(), err, want)
			}
		}

		// Reads fail during the pause after a try with no clear answer.
		w := newWorld(v)
		w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Method: http.MethodPost})
		time.AfterFunc(5*time.Second+time.Millisecond, w.failReads)
		if _, created, err := w.manager().Create(t.Context(), "new", WithDefaults(nil)); !created || err == nil || w.writes() != 1 {
			t.Errorf("created %t after %d writes: %v", created, w.writes(), err)
		}
	})
}

func TestAListThatSomeoneElseDeletesFirstIsDeleted(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		if err := w.slowlySaving(w.removeDesk).Delete(t.Context(), desk); err != nil {
			t.Error(err)
		}
	})
}

func TestACreationProvesAbsenceOnceAndKeepsNoUnprovenOne(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		if _, _, err := w.manager().Create(t.Context(), "new", WithDefaults(nil)); err != nil || w.count(http.MethodGet) != 3 {
			t.Errorf("%d reads and %v, want two before and one after", w.count(http.MethodGet), err)
		}

		w.Inject(mockserver.Fault{Kind: mockserver.FaultAnswer, Method: http.MethodPost})
		manager := w.manager()
		_, _, unseen := manager.Create(t.Context(), "late", WithDefaults(nil))
		w.PutList(mockserver.List{Name: "late"})
		if _, err := manager.Read(t.Context(), "late"); err != nil || !errors.Is(unseen, reconcile.ErrNoEffect) {
			t.Errorf("the creation gives %v, and the next read %v", unseen, err)
		}
	})
}
