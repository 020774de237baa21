package mpclient

import (
	"strings"
	"testing"
)

func TestEndpointIsCompleted(t *testing.T) {
	for raw, want := range map[string]string{
		"https://host.test":            "https://host.test/lds",
		"https://host.test/lds/\n":     "https://host.test/lds",
		"HTTPS://host.test/gate/lds//": "https://host.test/gate/lds",
		"http://127.0.0.1:8080":        "http://127.0.0.1:8080/lds",
		"http://localhost/":            "http://localhost/lds",
		"http://[::1]:1/lds":           "http://[::1]:1/lds",
	} {
		if got, err := ParseEndpoint(raw, false); err != nil || got.String() != want {
			t.Errorf("%q: got %v and %v, want %s", raw, got, err, want)
		}
	}
	if _, err := ParseEndpoint("http://host.test", true); err != nil {
		t.Errorf("with allow_http: %v", err)
	}
}

func TestBadEndpointSaysWhatToWrite(t *testing.T) {
	for raw, want := range map[string]string{
		"host.test/lds":                  "https://<host>/lds",
		"ftp://host.test/lds":            "https://<host>/lds",
		"https://me:hunter2@host.test":   "set username and password",
		"https://me:hunter2/@host.test":  "https://<host>/lds",
		"https://host.test/lds?a=b":      "query",
		"https://host.test/api":          "https://host.test/lds",
		"http://host.test/lds":           "allow_http",
		"http://localhost.host.test/lds": "allow_http",
	} {
		if _, err := ParseEndpoint(raw, false); err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("%q: got %v, want %q", raw, err, want)
		}
	}
}
