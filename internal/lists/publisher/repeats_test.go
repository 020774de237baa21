package publisher

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/lists/reconcile"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/series"
)

func TestEachWriteThatIsRepeatedBlindIsNamedOnce(t *testing.T) {
	ng5f, ng5g := []series.Series{keyed(nymex, "NG5F")}, []series.Series{keyed(nymex, "NG5G")}
	for _, c := range []struct {
		want   Repeated
		check  string
		method string
		write  func(*testing.T, *world, *Manager) error
	}{
		{Repeated{AddRows, ng5g}, `each of these once: CME_NymexFutures "NG5G".`, http.MethodPost, func(t *testing.T, _ *world, m *Manager) error {
			return m.Apply(t.Context(), desk, reconcile.Goal{After: futures("NG5G", "Open")}).Err
		}},
		{Repeated{DeleteRows, ng5f}, "lacks no row", http.MethodDelete, func(t *testing.T, _ *world, m *Manager) error {
			return m.Apply(t.Context(), desk, reconcile.Goal{Before: futures("NG5F", "Open")}).Err
		}},
		{Repeated{Write: CreateList}, "still has its rows and mappings.", http.MethodPost, func(t *testing.T, w *world, m *Manager) error {
			w.removeDesk()
			_, _, err := m.Create(t.Context(), desk, WithDefaults(nil))
			return err
		}},
		{Repeated{Write: RewriteList}, "that it should.", http.MethodPut, func(t *testing.T, _ *world, m *Manager) error {
			return m.UpdateSettings(t.Context(), desk, describe("", "new")).Err
		}},
		{Repeated{Write: DeleteList}, "still there.", http.MethodDelete, func(t *testing.T, _ *world, m *Manager) error { return m.Delete(t.Context(), desk) }},
	} {
		onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
			for kind, want := range map[mockserver.FaultKind][]Repeated{
				mockserver.FaultErrorBefore: {c.want}, mockserver.FaultStallBefore: {c.want},
				// The first is known to have failed, or to have worked.
				mockserver.FaultThrottle: nil, mockserver.FaultErrorAfter: nil,
			} {
				w := newWorld(v, futureRow("NG5F", "Open"))
				w.Inject(mockserver.Fault{Kind: kind, Method: c.method})
				manager := w.manager()
				if err := c.write(t, w, manager); err != nil {
					t.Fatal(err)
				}
				if diff := cmp.Diff(want, manager.TakeRepeated(desk)); diff != "" || manager.TakeRepeated(desk) != nil {
					t.Errorf("%s %s (-want +got):\n%s", kind, c.method, diff)
				}
			}

			// One that arrives during the pause before the second try is not sent again.
			w := newWorld(v, futureRow("NG5F", "Open"))
			w.holdUp(c.method, 5*time.Second+time.Millisecond)
			manager := w.manager()
			if err := c.write(t, w, manager); err != nil || manager.TakeRepeated(desk) != nil || w.writes() != 1 {
				t.Errorf("a late %s ends in %d writes and %v", c.method, w.writes(), err)
			}
		})
		if text := c.want.String(); !strings.Contains(text, c.check) {
			t.Errorf("%q does not say %q", text, c.check)
		}
	}
}

func TestAPostThatWasAcceptedUnseenAndRepeatedIsNamed(t *testing.T) {
	onFakeClock(t, plain, func(t *testing.T, v mockserver.Variations) {
		w := newWorld(v)
		w.Inject(mockserver.Fault{Kind: mockserver.FaultAnswer, Method: http.MethodPost})
		w.once(http.MethodPost, func() { w.PutRow(desk, futureRow("NG5F", "Open")) })
		manager := w.manager()
		wantOK(t, manager.Apply(t.Context(), desk, reconcile.Goal{After: symbols(12)}))
		repeated := manager.TakeRepeated(desk)
		if len(repeated) != 1 || !strings.HasSuffix(repeated[0].String(), `"K0009", and 2 more.`) {
			t.Errorf("got %v", repeated)
		}
	})
}

func TestAListThatArrivesLateIsOurs(t *testing.T) {
	onFakeClock(t, []string{"lag=2s"}, func(t *testing.T, v mockserver.Variations) {
		// It does not show yet when the second try is sent, which the server then refuses.
		w := newWorld(v)
		w.holdUp(http.MethodPost, 5*time.Second)
		if _, created, err := w.manager().Create(t.Context(), "new", WithDefaults(nil)); !created || err != nil || w.writes() != 2 {
			t.Errorf("created %t after %d writes: %v", created, w.writes(), err)
		}
	})
}

func TestASecondPostWithAnotherPurposeIsNoRepeat(t *testing.T) {
	onFakeClock(t, []string{"merge-rows", "replace-rows"}, func(t *testing.T, v mockserver.Variations) {
		// A swap follows the first post on one server, and a repair on the other.
		w, goal := newWorld(v, futureRow("NG5F", "Open,High")), reconcile.Goal{Before: futures("NG5F", "Open,High"), After: futures("NG5F", "Open")}
		if v.SecondRow == mockserver.Replace {
			goal.After = futures("NG5F", "Open,High,Low")
			w.Inject(mockserver.Fault{Kind: mockserver.FaultErrorAfter, Method: http.MethodPost})
		}
		manager := w.manager()
		wantOK(t, manager.Apply(t.Context(), desk, goal))
		if repeated := manager.TakeRepeated(desk); repeated != nil || w.count(http.MethodPost) != 2 {
			t.Errorf("%d POSTs, and %v", w.count(http.MethodPost), repeated)
		}
	})
}
