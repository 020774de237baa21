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
	// github is the folder of the stand-in for gh.
	github string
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

	r := repository{mock: mock, state: filepath.Join(t.TempDir(), "lists.tfstate"), github: t.TempDir()}
	r.folder = folder{filepath.Join(t.TempDir(), "our lists"), []string{
		"GITHUB_ACTIONS=true",
		"FAKE_GITHUB=" + r.github,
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

// job runs a script, checks how it ends and that Terraform's output stayed text,
// and returns the log and the job summary. Words after the script's name are its arguments.
func (r repository) job(t *testing.T, script string, status int, heading string, env ...string) (log, summary string) {
	t.Helper()
	file := filepath.Join(t.TempDir(), "summary.md")
	words := strings.Fields(script)
	log = r.with(env...).with("GITHUB_STEP_SUMMARY="+file).run(t, status, "scripts/"+words[0]+".sh", words[1:]...)
	summary = readFile(t, file)
	if !strings.HasPrefix(summary, "## "+heading+"\n") {
		t.Errorf("the summary lacks the heading %q:\n%.5000s", heading, summary)
	}
	checkLog(t, log)
	checkMarkdown(t, withoutReport(summary))
	return log, summary
}

// withoutReport leaves what the scripts write: all but the lines between their advice
// and Terraform's output. The report has tests of its own.
func withoutReport(summary string) string {
	parts := strings.SplitAfterN(summary, "\n\n", 3)
	const heading = "## The output of Terraform\n"
	_, output, _ := strings.Cut(summary, "\n"+heading)
	return parts[0] + parts[1] + heading + output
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

func (r repository) wantOnGitHub(t *testing.T, want ...string) {
	t.Helper()
	if got := strings.Fields(readFile(t, filepath.Join(r.github, "changes"))); !slices.Equal(got, want) {
		t.Errorf("GitHub saw %q, want %q", got, want)
	}
}

func rate(currency string) mockserver.Row {
	return mockserver.Row{Feed: "ECB_EuroFxRef", Keys: []string{currency}, Columns: "Rate"}
}

var stopCommands = regexp.MustCompile(`^::stop-commands::([0-9a-f]{32})\n`)

// checkLog wants the runner's commands off for all but the script's last word.
func checkLog(t *testing.T, log string) {
	t.Helper()
	stop := stopCommands.FindStringSubmatch(log)
	if stop == nil {
		t.Fatalf("the log does not start by stopping commands:\n%.5000s", log)
	}
	if _, rest, resumed := strings.Cut(log, "\n::"+stop[1]+"::\n"); !resumed || !ownWords.MatchString(strings.TrimSpace(rest)) {
		t.Errorf("commands resumed: %t, and then the log has %q", resumed, rest)
	}
}

// ownWords are what the scripts say themselves, which holds no markup but a heading or bold.
var ownWords = regexp.MustCompile(`^(## |\*\*)?[A-Z][A-Za-z ,.:']+(\*\*)?$`)

// checkMarkdown wants all else in an indented code block, which needs a blank line before it.
func checkMarkdown(t *testing.T, summary string) {
	t.Helper()
	afterProse := false
	for _, line := range strings.Split(strings.ReplaceAll(summary, "\r", "\n"), "\n") {
		code := strings.HasPrefix(line, "    ")
		if line != "" && (afterProse || !code && !ownWords.MatchString(line)) {
			t.Errorf("the summary has %q outside a code block", line)
		}
		afterProse = line != "" && !code
	}
}

func (r repository) wantNoWrites(t *testing.T) {
	t.Helper()
	for _, request := range r.mock.Requests() {
		if request.Method != "GET" {
			t.Errorf("the job sent %s %s", request.Method, request.Path)
		}
	}
}
