package transport

import (
	"context"
	"encoding/base64"
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"golang.org/x/sync/errgroup"
)

func TestRequestsSignInAndNameThemselves(t *testing.T) {
	client, server := scripted(replyDesk)
	if err := client.readList(t.Context(), "desk"); err != nil {
		t.Fatal(err)
	}
	req := server.Received[0]
	if user, password, _ := req.BasicAuth(); user != testUser || password != testPassword {
		t.Errorf("signed in as %q with %q", user, password)
	}
	if req.UserAgent() != "test-agent" || req.Header.Get("Accept") != "application/json" {
		t.Errorf("headers: %v", req.Header)
	}
}

func TestCredentialsFollowRedirectsOnlyWithinTheOrigin(t *testing.T) {
	redirect := func(to string) reply {
		return reply{Status: http.StatusTemporaryRedirect, Header: http.Header{"Location": {to}}}
	}
	for _, to := range []string{
		"https://other.test/lds/lists/desk", "https://sub.marketplace.test/lds/lists/desk",
		"https://marketplace.test:8443/lds/lists/desk", "http://marketplace.test/lds/lists/desk",
	} {
		client, server := scripted(redirect(to), replyDesk)
		if err := client.readList(t.Context(), "desk"); !errors.Is(err, ErrRedirect) || len(server.Received) != 1 {
			t.Errorf("to %s: %d requests, error %v", to, len(server.Received), err)
		}
	}

	client, _ := scripted(redirect("/lds/v2/lists/desk"), replyDesk)
	if err := client.readList(t.Context(), "desk"); err != nil {
		t.Errorf("a read within the origin: %v", err)
	}
	client, server := scripted(redirect("/lds/v2/lists/desk"), reply{Status: http.StatusOK})
	if err := client.deleteList(t.Context(), "desk"); !errors.Is(err, ErrRedirect) || len(server.Received) != 1 {
		t.Errorf("a write within the origin: %d requests, error %v", len(server.Received), err)
	}
}

// trickle gives one byte after each pause.
type trickle struct {
	ctx   context.Context
	text  io.Reader
	pause time.Duration
}

func (r trickle) Read(p []byte) (int, error) {
	select {
	case <-time.After(r.pause):
		return r.text.Read(p[:1])
	case <-r.ctx.Done():
		return 0, r.ctx.Err()
	}
}

func TestTimeoutCutsSilenceAndNotAFlowingBody(t *testing.T) {
	for pause, want := range map[time.Duration]error{9 * time.Second: nil, 11 * time.Second: ErrTimeout} {
		synctest.Test(t, func(t *testing.T) {
			client, _ := scriptedWith(func(c *Config) { c.IdleTimeout = 10 * time.Second }, reply{
				Status: http.StatusOK,
				Reader: func(req *http.Request) io.Reader {
					return trickle{req.Context(), strings.NewReader(replyDesk.Body), pause}
				},
			})
			if err := client.readList(t.Context(), "desk"); !errors.Is(err, want) {
				t.Errorf("a byte every %s: got %v, want %v", pause, err, want)
			}
		})
	}
}

func TestRateLimitSpacesRequests(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		client, _ := scriptedWith(func(c *Config) { c.RequestsPerSecond, c.IdleTimeout = 0.5, time.Second }, replyDesk)
		start := time.Now()
		for range 4 {
			if err := client.readList(t.Context(), "desk"); err != nil {
				t.Fatal(err)
			}
		}
		if got := time.Since(start); got != 6*time.Second {
			t.Errorf("4 requests took %s on the fake clock, want 6s", got)
		}
	})
}

func TestNoSecondHoldsMoreRequestsThanTheRate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var arrivals []time.Time // the script's lock guards it
		client, _ := scriptedWith(func(c *Config) { c.RequestsPerSecond = 10 }, reply{
			Status: http.StatusOK,
			Reader: func(*http.Request) io.Reader {
				arrivals = append(arrivals, time.Now())
				return strings.NewReader(replyDesk.Body)
			},
		})
		var reads errgroup.Group
		for range 40 {
			reads.Go(func() error { return client.readList(t.Context(), "desk") })
		}
		if err := reads.Wait(); err != nil {
			t.Fatal(err)
		}
		for i, at := range arrivals[10:] {
			if gap := at.Sub(arrivals[i]); gap != time.Second {
				t.Fatalf("request %d came %s after request %d, want 1s", i+11, gap, i+1)
			}
		}
	})
}

func TestEchoedSecretsAreMasked(t *testing.T) {
	token := base64.StdEncoding.EncodeToString([]byte(testUser + ":" + testPassword))
	for _, echo := range []reply{
		{Status: http.StatusUnauthorized, Body: "wrong password " + testPassword + " in Basic " + token},
		{Status: http.StatusUnauthorized, Body: "<error><message>s3cr&amp;t &lt;pass&gt; " + token + "</message></error>"},
		{Status: http.StatusUnauthorized, Body: "<html><p>" + testPassword + "</p></html>"},
		{Status: http.StatusUnauthorized, Body: `{"error": "s3cr\u0026t \u003cpass\u003e"}`},
		{Status: http.StatusUnauthorized, Body: strings.Repeat("x", maxMessageLength-4) + testPassword},
		{Status: http.StatusFound, Header: http.Header{"Location": {"https://other.test/s3cr%26t%20%3Cpass%3E"}}},
		{Err: errors.New("malformed HTTP response " + token)},
	} {
		var log strings.Builder
		client, _ := scriptedWith(func(c *Config) {
			c.MaxRetries, c.Log = 0, func(_ context.Context, line string) { log.WriteString(line) }
		}, echo)
		err := client.readList(t.Context(), "desk")
		if text := err.Error() + log.String(); strings.Contains(text, "s3cr") || strings.Contains(text, token[:30]) || !strings.Contains(text, "***") {
			t.Errorf("%+v shows as %s", echo, text)
		}
	}
}
