package mpclient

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
)

func TestRequestsSignInAndNameThemselves(t *testing.T) {
	client, server := scripted(replyDesk)
	if _, err := client.GetList(t.Context(), "desk"); err != nil {
		t.Fatal(err)
	}
	req := server.received[0]
	if user, password, _ := req.BasicAuth(); user != testUser || password != testPassword {
		t.Errorf("signed in as %q with %q", user, password)
	}
	if req.UserAgent() != "test-agent" || req.Header.Get("Accept") != "application/json" {
		t.Errorf("headers: %v", req.Header)
	}
}

func TestReadOnlyRefusesEveryWriteUnsent(t *testing.T) {
	client, server := scriptedWith(func(c *Config) { c.ReadOnly = true }, replyDesk)
	list, err := client.GetList(t.Context(), "desk")
	if err != nil {
		t.Fatal(err)
	}
	for i, err := range []error{
		client.CreateList(t.Context(), "desk", nil),
		client.UpdateList(t.Context(), list, list, nil),
		client.DeleteList(t.Context(), "desk"),
		client.AddRows(t.Context(), "desk", nil),
		client.DeleteRow(t.Context(), "desk", "1"),
	} {
		if !errors.Is(err, ErrReadOnly) {
			t.Errorf("write %d: %v", i, err)
		}
	}
	if len(server.received) != 1 {
		t.Errorf("sent %q", server.uris())
	}
}

func TestCredentialsFollowRedirectsOnlyWithinTheOrigin(t *testing.T) {
	redirect := func(to string) reply {
		return reply{status: http.StatusTemporaryRedirect, header: http.Header{"Location": {to}}}
	}
	for _, to := range []string{
		"https://other.test/lds/lists/desk", "https://sub.marketplace.test/lds/lists/desk",
		"https://marketplace.test:8443/lds/lists/desk", "http://marketplace.test/lds/lists/desk",
	} {
		client, server := scripted(redirect(to), replyDesk)
		if _, err := client.GetList(t.Context(), "desk"); !errors.Is(err, ErrRedirect) || len(server.received) != 1 {
			t.Errorf("to %s: %d requests, error %v", to, len(server.received), err)
		}
	}

	client, _ := scripted(redirect("/lds/v2/lists/desk"), replyDesk)
	if _, err := client.GetList(t.Context(), "desk"); err != nil {
		t.Errorf("a read within the origin: %v", err)
	}
	client, server := scripted(redirect("/lds/v2/lists/desk"), replyOK(""))
	if err := client.DeleteList(t.Context(), "desk"); !errors.Is(err, ErrRedirect) || len(server.received) != 1 {
		t.Errorf("a write within the origin: %d requests, error %v", len(server.received), err)
	}
}

// trickle gives one byte after each pause.
type trickle struct {
	ctx   context.Context
	text  io.Reader
	pause time.Duration
}

func (r trickle) Read(p []byte) (int, error) {
	if err := Sleep(r.ctx, r.pause); err != nil {
		return 0, err
	}
	return r.text.Read(p[:1])
}

func TestTimeoutCutsSilenceAndNotAFlowingBody(t *testing.T) {
	for pause, want := range map[time.Duration]error{9 * time.Second: nil, 11 * time.Second: ErrTimeout} {
		synctest.Test(t, func(t *testing.T) {
			client, _ := scriptedWith(func(c *Config) { c.RequestTimeout = 10 * time.Second }, reply{
				status: http.StatusOK,
				reader: func(req *http.Request) io.Reader {
					return trickle{req.Context(), strings.NewReader(replyDesk.body), pause}
				},
			})
			if _, err := client.GetList(t.Context(), "desk"); !errors.Is(err, want) {
				t.Errorf("a byte every %s: got %v, want %v", pause, err, want)
			}
		})
	}
}

func TestRateLimitSpacesRequests(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		client, _ := scriptedWith(func(c *Config) { c.RequestsPerSecond, c.RequestTimeout = 0.5, time.Second }, replyDesk)
		start := time.Now()
		for range 4 {
			if _, err := client.GetList(t.Context(), "desk"); err != nil {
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
			status: http.StatusOK,
			reader: func(*http.Request) io.Reader {
				arrivals = append(arrivals, time.Now())
				return strings.NewReader(replyDesk.body)
			},
		})
		if err := errors.Join(fortyAtOnce(func(string) error { return reading(t.Context(), client)("desk") })...); err != nil {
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
		{status: http.StatusUnauthorized, body: "wrong password " + testPassword + " in Basic " + token},
		{status: http.StatusUnauthorized, body: "<error><message>s3cr&amp;t &lt;pass&gt; " + token + "</message></error>"},
		{status: http.StatusUnauthorized, body: "<html><p>" + testPassword + "</p></html>"},
		{status: http.StatusUnauthorized, body: `{"error": "s3cr\u0026t \u003cpass\u003e"}`},
		{status: http.StatusUnauthorized, body: strings.Repeat("x", maxMessageLength-4) + testPassword},
		{status: http.StatusFound, header: http.Header{"Location": {"https://other.test/s3cr%26t%20%3Cpass%3E"}}},
		{err: errors.New("malformed HTTP response " + token)},
	} {
		var log strings.Builder
		client, _ := scriptedWith(func(c *Config) {
			c.MaxRetries, c.Log = 0, func(_ context.Context, line string) { log.WriteString(line) }
		}, echo)
		_, err := client.GetList(t.Context(), "desk")
		if text := err.Error() + log.String(); strings.Contains(text, "s3cr") || strings.Contains(text, token[:30]) || !strings.Contains(text, "***") {
			t.Errorf("%+v shows as %s", echo, text)
		}
	}
}
