package transport

import (
	"errors"
	"io"
	"net/http"
	"strings"
	"testing"
)

func TestErrorsQuoteTheServerAsBoundedText(t *testing.T) {
	for body, want := range map[string]string{
		`<?xml version="1.0"?><error><code>7</code><message>No &amp; never</message></error>`:   "7 No & never",
		`<html><head><style>b{}</style><script>x()</script></head><body><h1>Denied</h1></body>`: "Denied",
		`{"error": {"text": "Bad feed"}}`: "Bad feed",
		"two\r\nlines \x1b[31mred":        "two lines [31mred",
		strings.Repeat("é", 5000):         strings.Repeat("é", 300) + "…",
	} {
		client, _ := scripted(reply{Status: http.StatusForbidden, Body: body})
		err := client.readList(t.Context(), "desk")
		if want = `GET /lists/desk: status 403 Forbidden: the server says "` + want + `"`; err.Error() != want {
			t.Errorf("got  %v\nwant %s", err, want)
		}
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestBodyPastTheLimitIsRefused(t *testing.T) {
	client, server := scripted(reply{Status: http.StatusOK, Reader: func(*http.Request) io.Reader { return endless{} }})
	err := client.readList(t.Context(), "desk")
	if !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), "256 MiB") || len(server.Received) != 1 {
		t.Errorf("%d requests, error %v", len(server.Received), err)
	}
}
