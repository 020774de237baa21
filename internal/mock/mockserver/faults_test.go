package mockserver

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"
)

func overSocket(f fixture) fixture {
	server := httptest.NewServer(f.Server)
	f.t.Cleanup(server.Close)
	f.client, f.endpoint = server.Client(), server.URL+BasePath
	return f
}

func TestEachFaultPlaysOnBothTransports(t *testing.T) {
	for _, tc := range []struct {
		fault        Fault
		status, rows int
		body         string
		err          error
	}{
		{fault: Fault{Kind: FaultThrottle}, status: 429},
		{fault: Fault{Kind: FaultErrorBefore}, status: 503},
		{fault: Fault{Kind: FaultErrorAfter, Status: 502, Body: "a < b"}, status: 502, body: "a &lt; b", rows: 1},
		{fault: Fault{Kind: FaultDropBefore}, err: io.EOF},
		{fault: Fault{Kind: FaultDropAfter}, err: io.EOF, rows: 1},
		{fault: Fault{Kind: FaultCutBody}, status: 200, err: io.ErrUnexpectedEOF, rows: 1},
		{fault: Fault{Kind: FaultStallBefore}, err: context.Canceled},
		{fault: Fault{Kind: FaultStallAfter}, err: context.Canceled, rows: 1},
		{fault: Fault{Kind: FaultLoginPage}, status: 200, body: "<form"},
		{fault: Fault{Kind: FaultAnswer, Status: 418, ContentType: mediaText, Body: "tea"}, status: 418, body: "tea"},
	} {
		for name, connect := range map[string]func(fixture) fixture{"memory": func(f fixture) fixture { return f }, "socket": overSocket} {
			t.Run(tc.fault.Kind.String()+"/"+name, func(t *testing.T) {
				f := connect(start(t))
				f.Inject(tc.fault)
				ctx, giveUp := context.WithCancel(t.Context())
				defer giveUp()
				if errors.Is(tc.err, context.Canceled) {
					f.OnRequest(func(Request) { giveUp() })
				}

				got, err := f.try(f.request(http.MethodPost, "/lists/desk/rows", "["+audRow+"]").WithContext(ctx))
				if !errors.Is(err, tc.err) {
					t.Errorf("got error %v, want %v", err, tc.err)
				}
				equal(t, got.status, tc.status)
				contains(t, got.body, tc.body)
				equal(t, len(f.desk().Rows), tc.rows)
			})
		}
	}
}

func TestThrottleRoundsRetryAfterUp(t *testing.T) {
	f := start(t)
	f.Inject(Fault{Kind: FaultThrottle, RetryAfter: 1500 * time.Millisecond})
	equal(t, f.do(http.MethodGet, "/lists/desk", "").header.Get("Retry-After"), "2")
}

func TestCutBodyDeliversItsFirstHalf(t *testing.T) {
	f := overSocket(start(t))
	whole := f.get("/lists/desk")
	f.Inject(Fault{Kind: FaultCutBody})
	got, err := f.try(f.request(http.MethodGet, "/lists/desk", ""))
	equal(t, errors.Is(err, io.ErrUnexpectedEOF), true)
	equal(t, got.body, whole[:len(whole)/2])
}

func TestFaultHitsOnlyTheChosenRequests(t *testing.T) {
	for name, tc := range map[string]struct {
		fault Fault
		want  []int
	}{
		"once":           {Fault{}, []int{429, 200, 200, 200}},
		"skip and times": {Fault{Path: "/lists/*", Skip: 1, Times: 2}, []int{200, 429, 429, 200}},
		"always":         {Fault{Method: http.MethodGet, Times: -1}, []int{429, 429, 429, 429}},
		"other method":   {Fault{Method: http.MethodPost}, []int{200, 200, 200, 200}},
		"other path":     {Fault{Path: "/lists/*/rows"}, []int{200, 200, 200, 200}},
	} {
		t.Run(name, func(t *testing.T) {
			f := start(t)
			f.Inject(tc.fault)
			var got []int
			for range tc.want {
				got = append(got, f.do(http.MethodGet, "/lists/desk", "").status)
			}
			equal(t, got, tc.want)
			f.ClearFaults()
			f.get("/lists/desk")
		})
	}
}

func TestFaultsDueTogetherTakeTurns(t *testing.T) {
	f := start(t)
	f.Inject(Fault{Kind: FaultThrottle})
	f.Inject(Fault{Kind: FaultErrorBefore})
	for _, want := range []int{429, 503, 200} {
		equal(t, f.do(http.MethodGet, "/lists/desk", "").status, want)
	}
}
