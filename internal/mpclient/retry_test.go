package mpclient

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
	"429":               {status: http.StatusTooManyRequests},
	"500":               {status: http.StatusInternalServerError},
	"503":               {status: http.StatusServiceUnavailable},
	"broken connection": {err: io.ErrUnexpectedEOF},
	"cut body": {status: http.StatusOK, reader: func(*http.Request) io.Reader {
		return io.MultiReader(strings.NewReader(`{"name":`), iotest.ErrReader(io.ErrUnexpectedEOF))
	}},
}

func TestReadsRetryAfterPassingFaults(t *testing.T) {
	for name, fault := range passingFaults {
		synctest.Test(t, func(t *testing.T) {
			client, server := scripted(fault, fault, replyDesk)
			if _, err := client.GetList(t.Context(), "desk"); err != nil || len(server.received) != 3 {
				t.Errorf("%s: %d requests and error %v, want 3 and none", name, len(server.received), err)
			}

			client, server = scripted(fault)
			if _, err := client.GetList(t.Context(), "desk"); !IsTransient(err) || len(server.received) != 5 {
				t.Errorf("%s for ever: %d requests and error %v, want 5 and a transient one", name, len(server.received), err)
			}
		})
	}
}

func TestWritesAreNeverReplayed(t *testing.T) {
	for name, fault := range passingFaults {
		client, server := scripted(fault, replyOK(""))
		err := client.AddRows(t.Context(), "desk", []Row{{Type: TypeWild, Feed: "F", Pattern: ".*", Columns: "C"}})
		if err == nil || len(server.received) != 1 || IsUnclear(err) != (name != "429") {
			t.Errorf("%s: %d requests, error %v, unclear %v", name, len(server.received), err, IsUnclear(err))
		}
	}
}

func TestRefusalsAreNotRetried(t *testing.T) {
	for _, status := range []int{http.StatusBadRequest, http.StatusUnauthorized, http.StatusForbidden, http.StatusNotImplemented} {
		client, server := scripted(reply{status: status}, replyDesk)
		if _, err := client.GetList(t.Context(), "desk"); Status(err) != status || len(server.received) != 1 {
			t.Errorf("status %d: %d requests, error %v", status, len(server.received), err)
		}
	}
}

func TestRetryAfterIsHonoured(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, header := range []func() string{
			func() string { return "42" },
			func() string { return time.Now().Add(42 * time.Second).UTC().Format(http.TimeFormat) },
		} {
			client, _ := scripted(reply{status: http.StatusTooManyRequests, header: http.Header{"Retry-After": {header()}}}, replyDesk)
			start := time.Now()
			if _, err := client.GetList(t.Context(), "desk"); err != nil || time.Since(start) != 42*time.Second {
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
