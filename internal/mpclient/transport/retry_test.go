package transport

import (
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
	"time"
)

var passingFaults = map[string]reply{
	"429":               {Status: http.StatusTooManyRequests},
	"500":               {Status: http.StatusInternalServerError},
	"503":               {Status: http.StatusServiceUnavailable},
	"broken connection": {Err: io.ErrUnexpectedEOF},
	"cut body": {Status: http.StatusOK, Reader: func(*http.Request) io.Reader {
		return io.MultiReader(strings.NewReader(`{"name":`), iotest.ErrReader(io.ErrUnexpectedEOF))
	}},
}

func TestReadsRetryAfterPassingFaults(t *testing.T) {
	for name, fault := range passingFaults {
		synctest.Test(t, func(t *testing.T) {
			client, server := scripted(fault, fault, replyDesk)
			if err := client.readList(t.Context(), "desk"); err != nil || len(server.Received) != 3 {
				t.Errorf("%s: %d requests and error %v, want 3 and none", name, len(server.Received), err)
			}

			client, server = scripted(fault)
			if err := client.readList(t.Context(), "desk"); !IsTransient(err) || len(server.Received) != 5 {
				t.Errorf("%s for ever: %d requests and error %v, want 5 and a transient one", name, len(server.Received), err)
			}
		})
	}
}

func TestWritesAreNeverReplayed(t *testing.T) {
	for name, fault := range passingFaults {
		client, server := scripted(fault, reply{Status: http.StatusOK})
		err := client.post(t.Context(), "/lists/desk/rows", "[]")
		if err == nil || len(server.Received) != 1 || IsUnclear(err) != (name != "429") {
			t.Errorf("%s: %d requests, error %v, unclear %v", name, len(server.Received), err, IsUnclear(err))
		}
	}
}

func TestRefusalsAreNotRetried(t *testing.T) {
	for _, status := range []int{http.StatusBadRequest, http.StatusUnauthorized, http.StatusForbidden, http.StatusNotImplemented} {
		client, server := scripted(reply{Status: status}, replyDesk)
		if err := client.readList(t.Context(), "desk"); Status(err) != status || len(server.Received) != 1 {
			t.Errorf("status %d: %d requests, error %v", status, len(server.Received), err)
		}
	}
}

func TestRetryAfterIsHonoured(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, header := range []func() string{
			func() string { return "42" },
			func() string { return time.Now().Add(42 * time.Second).UTC().Format(http.TimeFormat) },
		} {
			client, _ := scripted(reply{Status: http.StatusTooManyRequests, Header: http.Header{"Retry-After": {header()}}}, replyDesk)
			start := time.Now()
			if err := client.readList(t.Context(), "desk"); err != nil || time.Since(start) != 42*time.Second {
				t.Errorf("waited %s on the fake clock with error %v, want 42s", time.Since(start), err)
			}
		}
	})
}

func TestBackoffGrowsWithJitterUpToABound(t *testing.T) {
	for attempt, ceiling := range map[int]time.Duration{0: 500 * time.Millisecond, 3: 4 * time.Second, 99: 15 * time.Second} {
		seen := map[time.Duration]bool{}
		for range 20 {
			pause := Backoff(attempt, errors.New("any"))
			if seen[pause] = true; pause < ceiling/2 || pause > ceiling {
				t.Errorf("attempt %d: pause %s is outside %s to %s", attempt, pause, ceiling/2, ceiling)
			}
		}
		if len(seen) == 1 {
			t.Errorf("attempt %d has no jitter", attempt)
		}
	}
}
