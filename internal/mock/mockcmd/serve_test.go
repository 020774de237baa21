package mockcmd

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"strings"
	"testing"
)

func TestServesAtThePrintedAddressUntilStopped(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, stdout := io.Pipe()
	ended := make(chan error, 1)
	go func() {
		ended <- Main(ctx, "mock", []string{"-documented-only", "-fault", "throttle,path=/feeds/*/keys"}, stdout, io.Discard)
		_ = stdout.Close()
	}()

	lines := bufio.NewScanner(printed)
	exported := func(name string) string {
		lines.Scan()
		value, ok := strings.CutPrefix(lines.Text(), "export MARKETPLACE_"+name+"=")
		if !ok {
			t.Fatalf("got %q, want an export of %s", lines.Text(), name)
		}
		return value
	}
	endpoint, username, password := exported("ENDPOINT"), exported("USERNAME"), exported("PASSWORD")
	if !strings.HasPrefix(endpoint, "http://127.0.0.1:") {
		t.Fatalf("%s is not on loopback", endpoint)
	}

	for _, step := range []struct {
		path   string
		status int
	}{{"/feeds/ECB_EuroFxRef/keys", 429}, {"/feeds/ECB_EuroFxRef/keys", 200}, {"/feeds/ECB_EuroFxRef", 404}} {
		req, err := http.NewRequestWithContext(ctx, http.MethodGet, endpoint+step.path, nil)
		if err != nil {
			t.Fatal(err)
		}
		req.SetBasicAuth(username, password)
		resp, err := http.DefaultClient.Do(req)
		if err != nil {
			t.Fatal(err)
		}
		_ = resp.Body.Close()
		if resp.StatusCode != step.status {
			t.Errorf("%s: got status %d, want %d", step.path, resp.StatusCode, step.status)
		}
	}

	stop()
	if lines.Scan() {
		t.Errorf("stdout also holds %q", lines.Text())
	}
	if err := <-ended; err != nil {
		t.Error(err)
	}
}

func TestVariationOfTheGatewayIsServedOverTLS(t *testing.T) {
	for _, variation := range []string{"gateway-resets=3", "gateway-silence=5"} {
		stopped, stop := context.WithCancel(t.Context())
		stop()
		var printed strings.Builder
		err := Main(stopped, "mock", []string{"-variations", variation}, &printed, io.Discard)
		if got := printed.String(); err != nil || !strings.Contains(got, "ENDPOINT=https://") || !strings.Contains(got, "MARKETPLACE_CA_FILE=") {
			t.Errorf("%s: got %q and the error %v", variation, got, err)
		}
	}
}

func wantError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got error %v, want one with %q", err, want)
	}
}
