package health

import (
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/lists/catalog"
	"terraform-provider-marketplace/internal/mock/mockserver"
	"terraform-provider-marketplace/internal/mpclient"
	"terraform-provider-marketplace/internal/series"
)

// today is the Tuesday after the clocks have gone back in the server's zone.
var today = time.Date(2026, time.November, 3, 18, 0, 0, 0, time.UTC)

type fixture struct {
	*mockserver.Server
	t *testing.T
	// intercept, if set, may answer a request in the mock's place.
	intercept func(*http.Request) *http.Response
}

// onServer runs a test on a simulated clock that stands at today.
func onServer(t *testing.T, variations string, test func(*fixture)) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		time.Sleep(time.Until(today))
		vary, err := mockserver.ParseVariations(strings.Fields(variations)...)
		if err != nil {
			t.Fatal(err)
		}
		f := &fixture{Server: mockserver.New(mockserver.Options{Variations: vary}), t: t}
		f.AddFeed(mockserver.Feed{Name: "Gas", KeyNames: []string{"Hub"}, Columns: []string{"Bid", "Ask"}})
		f.AddFeed(mockserver.Feed{Name: "Power", KeyNames: []string{"Node", "Kind"}, Columns: []string{"Price"}})
		test(f)
	})
}

func (f *fixture) RoundTrip(req *http.Request) (*http.Response, error) {
	if f.intercept != nil {
		if resp := f.intercept(req); resp != nil {
			return resp, nil
		}
	}
	return f.Transport().RoundTrip(req)
}

// answerFor gives its own answer to each request for time series that names the hub.
func (f *fixture) answerFor(hub string, status int, body func() io.Reader) {
	f.intercept = func(req *http.Request) *http.Response {
		if !strings.HasSuffix(req.URL.Path, "/ts") || !slices.Contains(strings.Split(req.URL.Query().Get("Hub"), ","), hub) {
			return nil
		}
		return &http.Response{StatusCode: status, Header: http.Header{}, Body: io.NopCloser(body()), ContentLength: -1, Request: req}
	}
}

func (f *fixture) must(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

// publish makes series that ended some days ago, or live ones for 0.
func (f *fixture) publish(feed string, rhythm mockserver.Rhythm, endedAgo int, keys ...string) {
	f.t.Helper()
	moving := mockserver.MovingSeries{Feed: feed, Rhythm: rhythm}
	if endedAgo > 0 {
		moving.Last = today.AddDate(0, 0, -endedAgo)
	}
	for _, key := range keys {
		values, err := f.SplitKey(feed, key)
		f.must(err)
		moving.Keys = append(moving.Keys, values)
	}
	f.must(f.AddMovingSeries(moving))
}

func (f *fixture) checker() Checker {
	endpoint, _ := url.Parse("http://127.0.0.1" + mockserver.BasePath)
	client := mpclient.New(mpclient.Config{Endpoint: endpoint, Username: mockserver.Username, Password: mockserver.Password, Transport: f, MaxRetries: 1, ReadOnly: true})
	return NewChecker(client, catalog.New(client))
}

// target reads "feed|key|columns", where a key that starts with ~ is a pattern.
func target(text string) Target {
	parts := strings.Split(text, "|")
	s := series.Series{Feed: parts[0], Kind: series.Keyed, Text: parts[1]}
	if pattern, isPattern := strings.CutPrefix(s.Text, "~"); isPattern {
		s.Kind, s.Text = series.Pattern, pattern
	}
	return Target{Series: s, Columns: series.ParseColumns(parts[2])}
}

func (f *fixture) check(targets ...Target) []*Verdict {
	f.t.Helper()
	verdicts, err := f.checker().Check(f.t.Context(), targets)
	f.must(err)
	return verdicts
}

// want checks the targets together. A status may be followed by the last date.
func (f *fixture) want(want map[string]string) {
	f.t.Helper()
	names := slices.Sorted(maps.Keys(want))
	targets := make([]Target, len(names))
	for i, name := range names {
		targets[i] = target(name)
	}
	got := map[string]string{}
	for i, v := range f.check(targets...) {
		if got[names[i]] = string(v.Status); strings.Contains(want[names[i]], " ") {
			got[names[i]] += " " + v.LastDate()
		}
		if (v.Status == Unknown) != (v.Err != nil) {
			f.t.Errorf("%s is %s, with the error %v", names[i], v.Status, v.Err)
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		f.t.Errorf("(-want +got):\n%s", diff)
	}
}

// hubs publishes live keys of Gas, and returns what a check must say of them.
func (f *fixture) hubs(count int) map[string]string {
	want, keys := map[string]string{}, make([]string, count)
	for i := range keys {
		keys[i] = fmt.Sprintf("H%04d", i)
		want["Gas|"+keys[i]+"|Bid"] = "live"
	}
	f.publish("Gas", mockserver.BusinessDays, 0, keys...)
	return want
}

func (f *fixture) wantAtMost(requests int) {
	f.t.Helper()
	if got := len(f.Requests()); got > requests {
		f.t.Errorf("%d requests, want at most %d", got, requests)
	}
}
