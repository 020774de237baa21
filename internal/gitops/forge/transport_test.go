package forge

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"sync/atomic"
	"testing"
	"time"
)

// failFirst answers in the host's place to the first requests with the method.
func (f *fake) failFirst(times int64, method string, fail http.HandlerFunc) {
	var seen atomic.Int64
	f.intercept(func(w http.ResponseWriter, r *http.Request) bool {
		failing := r.Method == method && seen.Add(1) <= times
		if failing {
			fail(w, r)
		}
		return failing
	})
}

func refusing(status int, body string, header ...string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		for i := 0; i < len(header); i += 2 {
			w.Header().Set(header[i], header[i+1])
		}
		w.WriteHeader(status)
		fmt.Fprint(w, body)
	}
}

func hangUp(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }

func inSeconds(seconds int64) string { return fmt.Sprint(time.Now().Unix() + seconds) }

func TestAPassingFaultIsRiddenOut(t *testing.T) {
	for name, test := range map[string]struct {
		method string
		fail   http.HandlerFunc
	}{
		"too many requests":   {"POST", refusing(429, "Retry later", "Retry-After", "0")},
		"a secondary limit":   {"POST", refusing(403, "{}", "Retry-After", "0")},
		"a limit that resets": {"GET", refusing(403, "{}", "X-RateLimit-Remaining", "0", "X-RateLimit-Reset", inSeconds(0))},
		"a bad gateway":       {"GET", refusing(502, "")},
		"a broken connection": {"GET", hangUp},
		"a repository that was renamed": {"POST", func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, r.URL.Path, http.StatusTemporaryRedirect)
		}},
	} {
		t.Run(name, func(t *testing.T) {
			onEachFake(t, func(t *testing.T, host *fake) {
				host.failFirst(2, test.method, test.fail)
				if err := host.keepComment("Plan"); err != nil {
					t.Fatal(err)
				}
				expect(t, "the comments", len(host.Comments(1)), 1)
			})
		})
	}
}

func TestARateLimitIsWaitedOutForAsLongAsItSays(t *testing.T) {
	for want, header := range map[time.Duration]http.Header{
		7 * time.Second:  {"Retry-After": {"7"}},
		30 * time.Second: {"X-Ratelimit-Remaining": {"0"}, "X-Ratelimit-Reset": {inSeconds(30)}},
		40 * time.Second: {"Ratelimit-Reset": {inSeconds(40)}},
		time.Minute:      {"X-Github-Request-Id": {"1"}, "X-Ratelimit-Remaining": {"9"}, "X-Ratelimit-Reset": {inSeconds(3000)}},
	} {
		if got := pause(0, 0, 0, &http.Response{StatusCode: http.StatusTooManyRequests, Header: header}); got > want || got < want-5*time.Second {
			t.Errorf("the pause after %v is %v, want %v", header, got, want)
		}
	}
}

func TestAFailureNamesItsCauseAndTheNextStep(t *testing.T) {
	for name, test := range map[string]struct {
		method string
		fail   http.HandlerFunc
		tries  int
		want   []string
	}{
		"a wrong token":     {"GET", refusing(401, `{"message":"Bad token `+fakeToken+`"}`), 1, []string{"401 Unauthorized (Bad token ***)", "Put a new one in G"}},
		"too few rights":    {"POST", refusing(403, `{"error":"insufficient_scope"}`), 1, []string{"insufficient_scope", "Check the rights of G"}},
		"no such request":   {"GET", refusing(404, `{"message":"404 Not Found"}`), 1, []string{"answered 404 Not Found. Check the request's number"}},
		"an invalid text":   {"POST", refusing(422, `{"message":"Failed\n::error::","errors":[{"code":"too_long"}]}`), 1, []string{`Failed\n::error::`, "too_long"}},
		"a long limit":      {"GET", refusing(403, "", "X-RateLimit-Remaining", "0", "X-RateLimit-Reset", inSeconds(1790)), 1, []string{"rate limit. Run this again in "}},
		"a lasting limit":   {"GET", refusing(429, ""), 4, []string{"rate limit"}},
		"a lasting fault":   {"GET", refusing(503, "<html>"), 4, []string{"503 Service Unavailable. The fault is on the host's side"}},
		"a post in doubt":   {"POST", refusing(502, ""), 1, []string{"502"}},
		"a post cut off":    {"POST", hangUp, 1, []string{"could not be reached"}},
		"a sign-in page":    {"GET", refusing(200, "<html>"), 1, []string{"no sign-in page"}},
		"a post turned get": {"POST", refusing(302, "", "Location", "comments"), 1, []string{"which was not followed"}},
	} {
		t.Run(name, func(t *testing.T) {
			onEachFake(t, func(t *testing.T, host *fake) {
				host.failFirst(99, test.method, test.fail)
				expectError(t, host.keepComment("Plan"), test.want...)
				expect(t, "the tries", host.countCalls(test.method), test.tries)

				host.intercept(nil)
				expect(t, "the error of the next run", host.keepComment("Plan"), nil)
			})
		})
	}
}

func TestAHostThatIsDownIsNamed(t *testing.T) {
	onEachFake(t, func(t *testing.T, host *fake) {
		host.server.Close()
		expectError(t, host.keepComment("Plan"), host.server.URL, "could not be reached", "_URL, the network")
	})
}

func TestAnInterruptEndsTheWaitForALimit(t *testing.T) {
	onEachFake(t, func(t *testing.T, host *fake) {
		ctx, interrupt := context.WithCancel(t.Context())
		host.failFirst(1, "GET", func(w http.ResponseWriter, r *http.Request) {
			time.AfterFunc(20*time.Millisecond, interrupt)
			refusing(429, "", "Retry-After", "60")(w, r)
		})
		if err := KeepComment(ctx, hostOf(t, host.environment...), 1, "", "Plan"); !errors.Is(err, context.Canceled) {
			t.Errorf("KeepComment() = %v", err)
		}
	})
}

func TestNoRedirectTakesTheTokenToAnotherHost(t *testing.T) {
	onEachFake(t, func(t *testing.T, host *fake) {
		other := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
			t.Errorf("another host got %s %s", r.URL, r.Header)
		}))
		defer other.Close()
		f := newFirm(t, host, host.address())
		host.failFirst(99, "GET", func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, other.URL+r.URL.RequestURI(), http.StatusTemporaryRedirect)
		})

		expectError(t, host.keepComment("Plan"), other.URL, "not followed")
		_, err := f.keepRequest(t.Context(), f.desk, adding("ZAR\n"))
		expectError(t, err, "307", "its present address")
	})
}
