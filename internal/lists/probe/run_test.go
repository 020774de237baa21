package probe

import (
	"context"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestSendsNothingWithoutAYes(t *testing.T) {
	for _, answer := range []string{"", "\n", "no\n", "y\n"} {
		mock := newMock(t)
		got := runProbe(t.Context(), t, mock, answer)
		wantError(t, got.err, "nothing was sent")
		if n := len(mock.Requests()); n > 0 || !scratchName.MatchString(got.text) || !strings.Contains(got.text, "PUT /lists/{list}") {
			t.Errorf("after %q it sent %d requests, and announced:\n%s", answer, n, got.text)
		}
	}
}

func TestCleansUpWhereverItIsInterrupted(t *testing.T) {
	for at, finished := 1, false; !finished; at++ {
		synctest.Test(t, func(t *testing.T) {
			ctx, interrupt := context.WithCancel(t.Context())
			defer interrupt()
			mock := newMock(t, "lag=500ms")
			mock.OnRequest(func(mockserver.Request) {
				if len(mock.Requests()) >= at {
					interrupt()
				}
			})

			got := runProbe(ctx, t, mock, "yes\n", "-wait=1s")
			if finished = got.err == nil; !finished {
				wantError(t, got.err, "interrupted")
			}
			if names := mock.ListNames(); len(names) > 0 || strings.Contains(got.text, "LEFT") {
				t.Errorf("interrupted at request %d, it left %q and said %q", at, names, got.lines["left"])
			}
		})
	}
}

func TestFaultsDecideNothing(t *testing.T) {
	const undecided = "not decided"
	for name, tc := range map[string]struct {
		fault mockserver.Fault
		want  map[string]string
		err   string
	}{
		"a failing route is not a missing one": {
			fault: mockserver.Fault{Kind: mockserver.FaultErrorBefore, Method: http.MethodPut},
			want:  map[string]string{"Changing settings": "not seen: PUT /lists/NAME: status 503", "update_list": undecided, "delete_row": `"DELETE`},
		},
		"a forbidden route is not a missing one": {
			fault: mockserver.Fault{Kind: mockserver.FaultErrorBefore, Method: http.MethodDelete, Times: -1, Status: http.StatusForbidden},
			want:  map[string]string{"delete_row": undecided, "delete_list": undecided, "left": "LEFT BEHIND: the list NAME, with 20 rows"},
		},
		"an outage is not a refusal of the bad row": {
			fault: mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: "/lists/*/rows", Skip: 7},
			want:  map[string]string{"A batch with a bad row": "not seen: POST /lists/NAME/rows: status 503", "Writes at the same time": "4 of 4"},
		},
		"a write counts by its effect": {
			fault: mockserver.Fault{Kind: mockserver.FaultDropAfter, Method: http.MethodDelete, Times: -1},
			want:  map[string]string{"Deleting a row": "works", "Deleting a list": "works"},
		},
		"a creation without an answer is cleaned up": {
			fault: mockserver.Fault{Kind: mockserver.FaultDropAfter, Path: "/lists"},
			want:  map[string]string{"left": "The list NAME was deleted", "delete_row": undecided},
			err:   "your network",
		},
		"a refused creation leaves nothing": {
			fault: mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: "/lists", Status: http.StatusForbidden},
			want:  map[string]string{"left": "No list was created."},
			err:   "the account's rights",
		},
		"an outage does not pass for a deletion": {
			fault: mockserver.Fault{Kind: mockserver.FaultErrorBefore, Skip: 12, Times: -1, Status: http.StatusNotFound},
			want:  map[string]string{"left": "MAY BE LEFT BEHIND", "update_list": undecided, "delete_list": undecided, "delete_row": undecided},
		},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				mock := newMock(t)
				mock.Inject(tc.fault)
				got := runProbe(t.Context(), t, mock, "yes\n")
				got.expect(t, tc.want)
				if tc.err != "" || got.err != nil {
					wantError(t, got.err, tc.err)
				}
			})
		})
	}
}

func TestAWaitThatIsTooShortCondemnsNoRoute(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		mock := newMock(t, "lag=2s")
		got := runProbe(t.Context(), t, mock, "yes\n", "-wait=1s")
		wantError(t, got.err, "try a longer -wait")
		got.expect(t, map[string]string{"delete_list": "not decided", "left": "MAY BE LEFT BEHIND"})

		runProbe(t.Context(), t, mock, "yes\n", "-wait=3s").expect(t, map[string]string{"delete_list": `"DELETE`})
	})
}

func TestRestoreIsToldOfAnyRouteButTheAssumedOne(t *testing.T) {
	for variation, isTold := range map[string]bool{"update-list=405": true, "delete-row=405": false} {
		synctest.Test(t, func(t *testing.T) {
			if text := runProbe(t.Context(), t, newMock(t, variation), "yes\n").text; strings.Contains(text, `give it --update-list "none"`) != isTold {
				t.Errorf("with %s, the report is:\n%s", variation, text)
			}
		})
	}
}

func TestStopsAtARefusedSignIn(t *testing.T) {
	mock := mockserver.New(mockserver.Options{Password: "another"})
	wantError(t, runProbe(t.Context(), t, mock, "yes\n").err, "Check MARKETPLACE_USERNAME")
	if n := len(mock.Requests()); n != 1 {
		t.Errorf("it signed in %d times, want once", n)
	}
}

func TestPrintsNoCredentials(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		mock := newMock(t)
		for _, path := range []string{"/users/*/feeds", "/lists"} {
			mock.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: path, Body: mockserver.Username + ":" + mockserver.Password})
		}
		got := runProbe(t.Context(), t, mock, "yes\n")
		wantError(t, got.err, `<user>:***`)
		got.expect(t, map[string]string{"The list of feeds": "not seen: GET /users/<user>/feeds"})
		if strings.Contains(got.text, "example.com") || strings.Contains(got.text, mockserver.Password) {
			t.Errorf("the report holds credentials:\n%s", got.text)
		}
	})
}

func TestFlagsChooseTheRows(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		mock := newMock(t, "documented-only")
		mock.RemoveFeed(defaultFeed)
		mock.RemoveFeed(defaultMultiKeyFeed)
		got := runProbe(t.Context(), t, mock, "yes\n")
		wantError(t, got.err, "-feed, -key and -columns")
		got.expect(t, map[string]string{"left": "No list was created."})

		runProbe(t.Context(), t, mock, "yes\n", "-feed=user_weather", "-columns=HighTemp,LowTemp",
			"-key=City=Washington, DC;State=US", "-key=City=Zürich;State=ZH",
		).expect(t, map[string]string{
			"Sample rows":               "2 keys of user_weather",
			"A second row for a series": "appended",
			"A row of several columns":  "read back as sent",
			"Another letter case":       "not seen: it takes 3 keys: give -key that often",
			"Several key values":        "not seen: GET /feeds/ERCOT_SettlementPointPrices/keys: status 400",
		})
	})
}

func TestFlagsChooseTheRoutes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		runProbe(t.Context(), t, newMock(t), "yes\n", "-feed=ECB_EuroFxRef", "-update-list=none",
			"-delete-row=POST /lists/{list}/remove/{identity}", "-delete-list=delete /lists/{list}?force=true",
		).expect(t, map[string]string{
			"A row of several columns": "not seen: it takes a feed with two columns",
			"Changing settings":        "not tried",
			"Deleting a row":           "no such route (status 404)",
			"update_list":              `"none"`,
			"delete_list":              `"DELETE /lists/{list}?force=true"`,
		})
	})
}
