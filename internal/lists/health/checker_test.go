package health

import (
	"context"
	"fmt"
	"io"
	"maps"
	"net/http"
	"strings"
	"testing"
	"testing/iotest"
	"time"

	"terraform-provider-marketplace/internal/lists/bulk"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestEachStatusOnEachKindOfServer(t *testing.T) {
	for _, variations := range []string{
		"", "key-lists-refused", "key-list-limit=3", "key-list-cap=1", "key-list-cap=3", "key-lists-reversed", "unknown-keys-refused",
		"lone-key-named", "lone-key-unnamed", "no-data-object", "no-data-empty", "no-insert-times", "documented-only",
		"page-cap=2 pages-from-one later-keys-shape loose-json root-key respell later-answers",
		"key-list-cap=2 key-lists-reversed lone-key-unnamed no-data-object no-insert-times unknown-keys-refused",
	} {
		t.Run(variations, func(t *testing.T) {
			onServer(t, variations, func(f *fixture) {
				f.publish("Gas", mockserver.BusinessDays, 0, "TTF", "NBP", "Henry, LA", "Zürich (CH)", "a&b=c d+e", `5" pipe`, "x;y")
				f.publish("Gas", mockserver.BusinessDays, 21, "OLD1", "Henry", "Waha, TX")
				f.publish("Gas", mockserver.BusinessDays, 900, "OLD2")
				f.publish("Gas", mockserver.Monthly, 20, "STOCKS")
				f.publish("Gas", mockserver.Quarterly, 0, "RESERVES")
				f.must(f.SetMetadata("Gas", []string{"NEW"}, nil))
				f.publish("Power", mockserver.Hourly, 0, "North;Hub", "South;Zone")
				f.publish("Power", mockserver.QuarterHourly, 10, "North;Zone")
				f.must(f.AddMovingSeries(mockserver.MovingSeries{Feed: "Power", Keys: [][]string{{"a;b", "c"}}, Rhythm: mockserver.Hourly, DaysLate: -1}))
				f.must(f.AddMovingSeries(mockserver.MovingSeries{Feed: "Power", Keys: [][]string{{"a", "b;c"}}, Rhythm: mockserver.Daily, Last: today.AddDate(0, 0, -9)}))

				want := map[string]string{
					"Gas|TTF|Bid,Ask": "live 2026-11-03", "gas|nbp|ASK": "live", "Gas|Henry, LA|Bid": "live", "Gas|Zürich (CH)|Bid": "live",
					"Gas|a&b=c d+e|Bid": "live", `Gas|5" pipe|Bid`: "live", "Gas|x;y|Bid": "live",
					"Gas|STOCKS|Bid": "live 2026-10-01", "Gas|RESERVES|Bid": "live",
					"Gas|OLD1|Bid": "stale 2026-10-13", "Gas|OLD2|Ask": "stale 2024-05-17", "Gas|Henry|Bid": "stale", "Gas|Waha, TX|Bid": "stale",
					"Gas|NEW|Bid": "no_values", "Gas|GONE|Bid": "key_gone", "Gas|TT|Bid": "key_gone",
					"Gas|TTF|Bid,Mid": "column_gone", "Gas|NBP|Mid": "column_gone", "Gas|GONE|Mid": "key_gone",
					"Gas|~OLD.|Bid": "stale 2026-10-13", "Gas|~OLD.|Ask,Mid": "column_gone", "Gas|~(OLD.)?(TTF)?|Bid": "live",
					"Gas|~N.W|Bid": "no_values", "Gas|~OLD|Bid": "no_match", "Gas|~(?<=a)b|Bid": "unknown",
					"Power|North;Hub|Price": "live", "Power|South;Zone|Price": "live", "Power|North;Zone|Price": "stale 2026-10-24",
					"Power|South;Hub|Price": "key_gone", `Power|a\;b;c|Price`: "live 2026-11-04", `Power|a;b\;c|Price`: "stale",
					"Power|~North|Price": "live", "Power|North|Price": "unknown", "Oil|Brent|Price": "feed_gone",
				}
				if variations == "documented-only" { // nothing says which feeds the account has
					want["Oil|Brent|Price"] = "unknown"
				}
				f.want(want)
			})
		})
	}
}

func TestFeedThatIsGoneHasANearName(t *testing.T) {
	onServer(t, "", func(f *fixture) {
		if v := f.check(target("CME_Nymex_Futures|NG5F|Open"))[0]; v.Status != FeedGone || v.NearFeed != "CME_NymexFutures" {
			f.t.Errorf("got %+v", v)
		}
	})
}

// fill gives a column of a hub a value, which may be NaN, at each step between two ages in days.
func (f *fixture) fill(hub, column, value string, step time.Duration, fromAgo, toAgo int) {
	var values []mockserver.Value
	for at := today.AddDate(0, 0, -fromAgo); !at.After(today.AddDate(0, 0, -toAgo)); at = at.Add(step) {
		values = append(values, mockserver.Value{Feed: "Gas", Keys: []string{hub}, Column: column, Date: at.Format(time.RFC3339), Value: value, Inserted: at})
	}
	f.must(f.AddValues(values...))
}

func TestNaNsAndBlanksAreNoValues(t *testing.T) {
	onServer(t, "", func(f *fixture) {
		f.fill("A", "Bid", "1", 24*time.Hour, 200, 100)
		f.fill("A", "Bid", "NaN", time.Hour, 99, 0) // more than a request's lines
		f.fill("A", "Ask", "1", 24*time.Hour, 10, 0)
		f.fill("B", "Bid", "", time.Hour, 50, 0)
		f.want(map[string]string{"Gas|A|Bid": "stale 2026-07-26", "Gas|A|Ask": "live", "Gas|A|Bid,Ask": "live", "Gas|B|Bid": "no_values"})
	})
}

func TestAGapBeyondTheFirstRequestExplainsASilence(t *testing.T) {
	onServer(t, "", func(f *fixture) {
		for hub, resumedAgo := range map[string]int{"SEASONAL": 300, "STEADY": 330} {
			f.fill(hub, "Bid", "1", 4*time.Hour, 360, 330)
			f.fill(hub, "Bid", "1", 4*time.Hour, resumedAgo, 20)
		}
		f.want(map[string]string{"Gas|SEASONAL|Bid": "live", "Gas|STEADY|Bid": "stale"})
	})
}

func TestStaleAfterReplacesTheJudgementButProvesNoFeedLive(t *testing.T) {
	onServer(t, "", func(f *fixture) {
		f.publish("Gas", mockserver.Daily, 30, "OLD")
		f.publish("Power", mockserver.Daily, 3, "a;b")
		for _, tc := range []struct {
			target     string
			staleAfter int
			want       Status
			feedIsLive bool
		}{
			{"Gas|OLD|Bid", 29, Stale, false},
			{"Gas|OLD|Bid", 30, Live, false},
			{"Gas|OLD|Bid", Never, Live, false},
			{"Gas|GONE|Bid", Never, KeyGone, false},
			{"Power|a;b|Price", 2, Stale, true},
			{"Power|a;b|Price", 3, Live, true},
		} {
			given := target(tc.target)
			given.StaleAfter = tc.staleAfter
			if v := f.check(given, target(tc.target))[0]; v.Status != tc.want || v.FeedIsLive != tc.feedIsLive {
				f.t.Errorf("%s after %d days: got %+v", tc.target, tc.staleAfter, v)
			}
		}
	})
}

func TestOneBadAnswerLeavesOnlyItsSeriesUnknown(t *testing.T) {
	text := func(body string) func() io.Reader { return func() io.Reader { return strings.NewReader(body) } }
	const header = "Date,InsertTime,Bid(H0017)\n"
	for name, tc := range map[string]struct {
		status int
		body   func() io.Reader
	}{
		"refused":             {http.StatusForbidden, text("no")},
		"internal error":      {http.StatusInternalServerError, text("no")},
		"login page":          {http.StatusOK, text("<html><body>Sign in</body></html>")},
		"bad date":            {http.StatusOK, text(header + "03/11/2026,,1\n")},
		"impossible date":     {http.StatusOK, text(header + "2026-11-31,,1\n")},
		"bad insert time":     {http.StatusOK, text(header + "2026-11-03,today,1\n")},
		"line that ends soon": {http.StatusOK, text(header + "2026-11-03,,1\n2026-11-0")},
		"cut short": {http.StatusOK, func() io.Reader {
			return io.MultiReader(strings.NewReader(header+strings.Repeat("2026-11-03,,1\n", 1000)), iotest.ErrReader(io.ErrUnexpectedEOF))
		}},
	} {
		t.Run(name, func(t *testing.T) {
			onServer(t, "", func(f *fixture) {
				want := f.hubs(300)
				want["Gas|H0017|Bid"] = "unknown"
				f.answerFor("H0017", tc.status, tc.body)
				f.want(want)
				f.wantAtMost(20)
			})
		})
	}
}

func TestAnotherSeriesIsNotTakenForTheOneAskedFor(t *testing.T) {
	onServer(t, "", func(f *fixture) {
		f.publish("Gas", mockserver.Daily, 30, "A, B")
		f.answerFor("A", http.StatusOK, func() io.Reader { return strings.NewReader("Date,Bid(A),Bid( B)\n2026-11-03,1,1\n") })
		f.want(map[string]string{"Gas|A, B|Bid": "unknown"})
	})
}

func TestAnOldValueInAnAnswerForRecentDaysProvesNothing(t *testing.T) {
	onServer(t, "", func(f *fixture) {
		f.publish("Gas", mockserver.Daily, 30, "OLD")
		f.intercept = func(req *http.Request) *http.Response {
			query := req.URL.Query()
			query.Del("fromDateTime")
			req.URL.RawQuery = query.Encode()
			return nil
		}
		f.want(map[string]string{"Gas|OLD|Bid": "stale"})
	})
}

func TestAFeedThatFailsIsNotAskedForEachKey(t *testing.T) {
	for name, tc := range map[string]struct {
		fault    mockserver.Fault
		requests int
	}{
		"not subscribed":   {mockserver.Fault{Kind: mockserver.FaultErrorBefore, Status: http.StatusForbidden}, 30},
		"down":             {mockserver.Fault{Kind: mockserver.FaultErrorBefore}, 45},
		"throttled":        {mockserver.Fault{Kind: mockserver.FaultThrottle}, 20},
		"down after a bit": {mockserver.Fault{Kind: mockserver.FaultDropBefore, Skip: 1}, 65},
	} {
		t.Run(name, func(t *testing.T) {
			onServer(t, "", func(f *fixture) {
				var targets []Target
				for name := range f.hubs(1000) {
					targets = append(targets, target(name))
				}
				f.publish("Power", mockserver.Daily, 0, "a;b")
				tc.fault.Path, tc.fault.Times = "/feeds/Gas/ts", -1
				f.Inject(tc.fault)

				verdicts, counts := f.check(append(targets, target("Power|a;b|Price"))...), map[Status]int{}
				for _, v := range verdicts[:len(targets)] {
					counts[v.Status]++
				}
				if counts[Unknown] < 500 || counts[Unknown]+counts[Live] != 1000 || tc.fault.Skip == 0 && counts[Live] > 0 || verdicts[1000].Status != Live {
					f.t.Errorf("the failing feed has %v, and the other is %s", counts, verdicts[1000].Status)
				}
				f.wantAtMost(tc.requests)
			})
		})
	}
}

func TestWithoutTheFeedsKeysOnlyWhatIsCertainIsSaid(t *testing.T) {
	onServer(t, "", func(f *fixture) {
		f.publish("Gas", mockserver.Daily, 30, "OLD")
		f.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: "/feeds/Gas/keys", Times: -1})
		f.want(map[string]string{"Gas|OLD|Bid": "stale", "Gas|GONE|Bid": "unknown"})
		f.want(map[string]string{"Gas|OLD|Bid": "stale", "Gas|GONE|Bid": "unknown", "Gas|~X.*|Bid": "unknown"})
	})
}

func TestAFeedTooLargeToListIsSearched(t *testing.T) {
	onServer(t, "page-cap=2", func(f *fixture) {
		f.hubs(2*mostKeyPages + 10)
		f.must(f.SetMetadata("Gas", []string{"NEW"}, nil))
		f.want(map[string]string{"Gas|GONE|Bid": "key_gone", "Gas|H000|Bid": "key_gone", "Gas|NEW|Bid": "no_values", "Gas|~H.*|Bid": "live", "Gas|~NEW|Bid": "unknown"})
	})
}

func TestRequestsStayFewOnAwkwardServers(t *testing.T) {
	for variations, requests := range map[string]int{"": 45, "unknown-keys-refused": 15, "key-list-cap=100": 65, "key-list-limit=100": 45, "key-lists-refused": 1100} {
		t.Run(variations, func(t *testing.T) {
			onServer(t, variations, func(f *fixture) {
				want := f.hubs(1000)
				for i := 0; i < 1000; i += 33 {
					hub := fmt.Sprintf("H%04d", i)
					f.must(f.RemoveKey("Gas", []string{hub}))
					want["Gas|"+hub+"|Bid"] = "key_gone"
				}
				f.want(want)
				f.wantAtMost(requests)
			})
		})
	}
}

func TestAPatternIsSettledByItsFirstLiveKey(t *testing.T) {
	onServer(t, "", func(f *fixture) {
		var expired []string
		for name := range maps.Keys(f.hubs(2000)) {
			if hub := strings.Split(name, "|")[1]; hub != "H1234" {
				expired = append(expired, hub)
			}
		}
		f.publish("Gas", mockserver.BusinessDays, 60, expired...)
		f.want(map[string]string{"Gas|~H.*|Bid": "live"})
		f.wantAtMost(12)
	})
}

func TestARefusedSignInEndsTheCheck(t *testing.T) {
	onServer(t, "", func(f *fixture) {
		f.publish("Gas", mockserver.Daily, 0, "TTF")
		targets := []Target{target("Gas|TTF|Bid")}
		for i := range 100 {
			targets = append(targets, target(fmt.Sprintf("Gas|X%d|Bid", i)))
		}
		f.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Status: http.StatusUnauthorized, Skip: 3, Times: -1})
		verdicts, err := f.checker().Check(f.t.Context(), targets)
		if !bulk.IsSignInRefused(err) || verdicts[100].Status != Unknown || !bulk.IsSignInRefused(verdicts[100].Err) {
			f.t.Errorf("got %v, and the verdict %+v", err, verdicts[100])
		}
		f.wantAtMost(3 + parallelRequests)
	})
}

func TestACancelledCheckKnowsNothing(t *testing.T) {
	onServer(t, "", func(f *fixture) {
		ctx, cancel := context.WithCancel(f.t.Context())
		cancel()
		verdicts, err := f.checker().Check(ctx, []Target{target("Gas|TTF|Bid"), target("Gas|~.*|Bid")})
		if err == nil || verdicts[0].Status != Unknown || verdicts[1].Status != Unknown {
			f.t.Errorf("got %v, %+v and %+v", err, verdicts[0], verdicts[1])
		}
	})
}
