package mockcmd

import (
	"errors"
	"flag"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestFlags(t *testing.T) {
	got, err := parseFlags("mock", strings.Fields(`-port 8080 -latency 20ms -ticket-duration 3s -data own.json
		-variations merge-rows,lag=2s -documented-only
		-fault error-after,method=POST,path=/lists/*/rows,skip=1,times=-1,status=502
		-fault kind=throttle,retry-after=2s -fault answer,content-type=text/plain,body=a=b`), io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	want := Options{
		Port: 8080, Latency: 20 * time.Millisecond, TicketDuration: 3 * time.Second, DataPath: "own.json",
		Variations: mockserver.Variations{SecondRow: mockserver.Merge, Lag: 2 * time.Second, DocumentedOnly: true},
		Faults: []mockserver.Fault{
			{Kind: mockserver.FaultErrorAfter, Method: "POST", Path: "/lists/*/rows", Skip: 1, Times: -1, Status: 502},
			{Kind: mockserver.FaultThrottle, RetryAfter: 2 * time.Second},
			{Kind: mockserver.FaultAnswer, ContentType: "text/plain", Body: "a=b"},
		},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestBadFlagSaysWhatToWrite(t *testing.T) {
	for args, want := range map[string]string{
		"serve":                           `see "mock -help"`,
		"-host=any":                       `see "mock -help"`,
		"-latency=-1s":                    "cannot be negative",
		"-variations=merge":               "merge-rows",
		"-fault=drop":                     "drop-before, drop-after",
		"-fault=throttle,after=2":         "choose from method, path",
		"-fault=throttle,retry-after=2":   "such as 2s",
		"-fault=answer,status=99":         "from 200 to 599",
		"-fault=cut-body,path=/lists/[":   "give a glob",
		"-fault=cut-body,path=/lds/lists": "without /lds",
	} {
		_, err := parseFlags("mock", []string{args}, io.Discard)
		wantError(t, err, want)
	}
}

func TestHelpAndGuideNameEveryVariationAndFault(t *testing.T) {
	var help strings.Builder
	if _, err := parseFlags("mock", []string{"-help"}, &help); !errors.Is(err, flag.ErrHelp) {
		t.Fatalf("got error %v", err)
	}
	guide, err := os.ReadFile("../../../templates/guides/mock.md.tmpl")
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range slices.Concat(mockserver.VariationNames(), mockserver.FaultKindNames()) {
		if !strings.Contains(help.String(), name) {
			t.Errorf("-help lacks %s", name)
		}
		if name, _, _ = strings.Cut(name, "="); !strings.Contains(string(guide), "`"+name) {
			t.Errorf("the guide lacks %s", name)
		}
	}
}
