package e2e

import (
	"fmt"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// repository is a copy of examples/gitops, set up as its README says, on a runner.
type repository struct {
	folder
	mock  *mockserver.Server
	state string
}

func newRepository(t *testing.T) repository {
	t.Helper()
	r := newEmptyFolder(t)
	r.copyIn(t, "../../../examples/gitops", ".")
	r.nameBackend(t)
	return r
}

func (r repository) nameBackend(t *testing.T) {
	t.Helper()
	r.write(t, "backend.tf", "terraform {\n  backend \"local\" {}\n}\n")
}

// newEmptyFolder has the runner's environment and a mock, but no files yet.
func newEmptyFolder(t *testing.T) repository {
	t.Helper()
	const password = "not-the-mocks-Pa55word"
	mock := mockserver.New(mockserver.Options{Password: password})
	server := httptest.NewServer(mock)
	t.Cleanup(server.Close)

	r := repository{mock: mock, state: filepath.Join(t.TempDir(), "lists.tfstate")}
	r.folder = folder{filepath.Join(t.TempDir(), "our lists"), []string{
		"GITHUB_ACTIONS=true",
		"MARKETPLACE_ENDPOINT=" + server.URL,
		"MARKETPLACE_USERNAME=" + mockserver.Username,
		"MARKETPLACE_PASSWORD=" + password,
		"MARKETPLACE_MAX_RETRIES=0",
		fmt.Sprintf("BACKEND_CONFIG=path = %q", r.state),
	}}
	if err := os.Mkdir(r.dir, 0o700); err != nil {
		t.Fatal(err)
	}
	return r
}

// apply returns the report.
func (r repository) apply(t *testing.T, status int) string {
	t.Helper()
	return r.run(t, status, "marketplace", "apply", "--yes")
}

var fingerprintLine = regexp.MustCompile(`Fingerprint: \W*([0-9a-f]{16})`)

func fingerprintIn(t *testing.T, report string) string {
	t.Helper()
	match := fingerprintLine.FindStringSubmatch(report)
	if match == nil {
		t.Fatalf("there is no fingerprint in:\n%.5000s", report)
	}
	return match[1]
}

// wantKeys compares the keys of a list's rows, in any order.
func (r repository) wantKeys(t *testing.T, name string, want ...string) {
	t.Helper()
	list, _ := r.mock.List(name)
	var got []string
	for _, row := range list.Rows {
		got = append(got, strings.Join(row.Keys, ";")+row.Pattern)
	}
	if slices.Sort(got); !slices.Equal(got, want) {
		t.Errorf("the list %q holds %q, want %q", name, got, want)
	}
}

func rate(currency string) mockserver.Row {
	return mockserver.Row{Feed: "ECB_EuroFxRef", Keys: []string{currency}, Columns: "Rate"}
}

func (r repository) wantNoWrites(t *testing.T) {
	t.Helper()
	for _, request := range r.mock.Requests() {
		if request.Method != "GET" {
			t.Errorf("the job sent %s %s", request.Method, request.Path)
		}
	}
}
