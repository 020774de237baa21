package mpclient

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

const mockLatency = 20 * time.Millisecond

// signInWith returns a client of an in-memory mock that has a list named desk.
func signInWith(password string, vary mockserver.Variations, faults ...mockserver.Fault) (*Client, *mockserver.Server) {
	mock := mockserver.New(mockserver.Options{Variations: vary, Latency: mockLatency})
	mock.PutList(mockserver.List{Name: "desk"})
	for _, fault := range faults {
		mock.Inject(fault)
	}
	return New(Config{
		Endpoint: &url.URL{Scheme: "https", Host: "marketplace.test", Path: "/lds"},
		Username: mockserver.Username, Password: password, MaxRetries: DefaultMaxRetries, Transport: mock.Transport(),
	}), mock
}

func refusing(path string, status int) mockserver.Fault {
	return mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: path, Status: status, Times: -1}
}

// fortyAtOnce returns the error of each call.
func fortyAtOnce(call func(name string) error) []error {
	errs := make([]error, 40)
	var calls sync.WaitGroup
	for i := range errs {
		calls.Go(func() { errs[i] = call(fmt.Sprint("name", i)) })
	}
	calls.Wait()
	return errs
}

func reading(ctx context.Context, client *Client) func(string) error {
	return func(name string) error {
		_, err := client.GetList(ctx, name)
		return err
	}
}

func TestWrongPasswordIsTriedAtMostThreeTimes(t *testing.T) {
	const outage = 10
	for name, tc := range map[string]struct {
		vary   mockserver.Variations
		faults []mockserver.Fault
		most   int
	}{
		"401":                 {most: 1},
		"400":                 {vary: mockserver.Variations{Denied400: true}, most: 3},
		"403":                 {faults: []mockserver.Fault{refusing("", http.StatusForbidden)}, most: 3},
		"401 after an outage": {faults: []mockserver.Fault{{Kind: mockserver.FaultErrorBefore, Times: outage}}, most: outage + 1},
		"400, and no route to check it by": {
			vary: mockserver.Variations{Denied400: true}, most: 2 + 3,
			faults: []mockserver.Fault{refusing(auditPath, http.StatusNotFound), refusing("/users/*/feeds", http.StatusNotFound)},
		},
	} {
		synctest.Test(t, func(t *testing.T) {
			client, mock := signInWith("wrong", tc.vary, tc.faults...)
			for _, err := range fortyAtOnce(reading(t.Context(), client)) {
				if !IsSignInFailure(err) {
					t.Fatalf("%s: got %v", name, err)
				}
			}
			if err := client.DeleteList(t.Context(), "desk"); !errors.Is(err, ErrSignIn) || IsUnclear(err) || IsTransient(err) {
				t.Errorf("%s: a write got %v", name, err)
			}
			if got := len(mock.Requests()); got > tc.most {
				t.Errorf("%s: %d requests, want at most %d", name, got, tc.most)
			}
		})
	}
}

func TestOtherRefusalsAreNoWrongPassword(t *testing.T) {
	for name, faults := range map[string][]mockserver.Fault{
		"every route":            nil,
		"no right to the log":    {refusing(auditPath, http.StatusForbidden)},
		"no route for the log":   {refusing(auditPath, http.StatusNotFound)},
		"no route for the feeds": {refusing("/users/*/feeds", http.StatusNotFound)},
	} {
		synctest.Test(t, func(t *testing.T) {
			client, _ := signInWith(mockserver.Password, mockserver.Variations{}, faults...)
			for _, err := range fortyAtOnce(func(feed string) error { _, err := client.Feed(t.Context(), feed); return err }) {
				if !strings.Contains(fmt.Sprint(err), "no subscription") || errors.Is(err, ErrSignIn) {
					t.Fatalf("%s: an unsubscribed feed got %v", name, err)
				}
			}

			client, _ = signInWith(mockserver.Password, mockserver.Variations{Missing: mockserver.Missing400}, faults...)
			for _, err := range fortyAtOnce(reading(t.Context(), client)) {
				if !errors.Is(err, ErrListMissing) {
					t.Fatalf("%s: a missing list got %v", name, err)
				}
			}
		})
	}
}

func TestCheckSignInSettlesALoneRefusal(t *testing.T) {
	for password, want := range map[string]error{mockserver.Password: nil, "wrong": ErrSignIn} {
		synctest.Test(t, func(t *testing.T) {
			client, mock := signInWith(password, mockserver.Variations{Denied400: true})
			if err := client.CheckSignIn(t.Context()); err != nil || len(mock.Requests()) > 0 {
				t.Errorf("with nothing in doubt: %d requests and %v", len(mock.Requests()), err)
			}
			_, _ = client.Feed(t.Context(), "unsubscribed")
			if err := client.CheckSignIn(t.Context()); !errors.Is(err, want) {
				t.Errorf("with the password %s: got %v, want %v", password, err, want)
			}
		})
	}
}

func TestRequestsRunTogetherOnceOneHasWorked(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		client, mock := signInWith(mockserver.Password, mockserver.Variations{})
		start := time.Now()
		err := errors.Join(fortyAtOnce(func(string) error { return reading(t.Context(), client)("desk") })...)
		if took := time.Since(start); err != nil || took != 2*mockLatency || len(mock.Requests()) != 40 {
			t.Errorf("%d requests took %s on the fake clock, with the error %v", len(mock.Requests()), took, err)
		}
	})
}

func TestSilentServerIsNotAwaitedForEachRequestInTurn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		client, _ := signInWith(mockserver.Password, mockserver.Variations{}, mockserver.Fault{Kind: mockserver.FaultStallBefore, Times: -1})
		start := time.Now()
		for _, err := range fortyAtOnce(reading(t.Context(), client)) {
			if !errors.Is(err, ErrTimeout) {
				t.Fatal(err)
			}
		}
		if took := time.Since(start); took > (DefaultMaxRetries+2)*DefaultRequestTimeout {
			t.Errorf("the last gave up after %s on the fake clock", took)
		}
	})
}

func TestWriteThatIsCancelledWhileItWaitsIsNotUnclear(t *testing.T) {
	for name, before := range map[string]func(*testing.T) *Client{
		"for the first answer": func(t *testing.T) *Client {
			client, _ := signInWith(mockserver.Password, mockserver.Variations{}, mockserver.Fault{Kind: mockserver.FaultStallBefore})
			go func() { _, _ = client.GetList(t.Context(), "desk") }()
			return client
		},
		"for the rate limit": func(t *testing.T) *Client {
			client, _ := scriptedWith(func(c *Config) { c.RequestsPerSecond = 0.1 }, replyDesk)
			must(client.GetList(t.Context(), "desk"))
			return client
		},
	} {
		synctest.Test(t, func(t *testing.T) {
			client := before(t)
			synctest.Wait()
			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			defer cancel()
			if err := client.DeleteList(ctx, "desk"); !IsCancelled(err) || IsUnclear(err) {
				t.Errorf("waiting %s: got %v, unclear %v", name, err, IsUnclear(err))
			}
		})
	}
}
