package probe

import (
	"context"
	"flag"
	"io"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// outcome is what a run printed.
type outcome struct {
	text string
	// lines holds each finding by its topic, each route by its name, and under
	// "left" the last line, with the scratch list's name as NAME.
	lines map[string]string
	err   error
}

var (
	scratchName = regexp.MustCompile(`terraform_probe_[a-z2-7]{12}`)
	reportLine  = regexp.MustCompile(`(?m)^(\S.{26}) (.+)$|^    (?:# )?(\w+)(?: += |: )(.+)$`)
)

func newMock(t *testing.T, variations ...string) *mockserver.Server {
	t.Helper()
	parsed, err := mockserver.ParseVariations(variations...)
	if err != nil {
		t.Fatal(err)
	}
	return mockserver.New(mockserver.Options{Variations: parsed})
}

func parseFlags(args ...string) (*Options, error) {
	flags := flag.NewFlagSet("probe", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	opts := NewOptions(flags)
	return opts, flags.Parse(args)
}

func runProbe(ctx context.Context, t *testing.T, mock *mockserver.Server, answer string, args ...string) outcome {
	t.Helper()
	opts, err := parseFlags(args...)
	if err != nil {
		t.Fatal(err)
	}
	opts.client.Endpoint = &url.URL{Scheme: "http", Host: "127.0.0.1", Path: mockserver.BasePath}
	opts.client.Username, opts.client.Password = mockserver.Username, mockserver.Password
	opts.client.Transport = mock.Transport()

	var stdout strings.Builder
	got := outcome{lines: map[string]string{}}
	got.err = run(ctx, *opts, strings.NewReader(answer), &stdout)
	got.text = stdout.String()

	_, report, _ := strings.Cut(scratchName.ReplaceAllString(strings.TrimSpace(got.text), "NAME"), "cleans up.\n")
	end := strings.LastIndex(report, "\n") + 1
	got.lines["left"] = report[end:]
	for _, match := range reportLine.FindAllStringSubmatch(report[:end], -1) {
		got.lines[strings.TrimSpace(match[1]+match[3])] = match[2] + match[4]
	}
	return got
}

// expect checks the start of some lines.
func (o outcome) expect(t *testing.T, want map[string]string) {
	t.Helper()
	for topic, start := range want {
		if !strings.HasPrefix(o.lines[topic], start) {
			t.Errorf("%s: got %q, want %q", topic, o.lines[topic], start)
		}
	}
}

func wantError(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v, want one with %q", err, text)
	}
}
