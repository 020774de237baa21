package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/gitops/report/page"
)

// linesView has that many lines of 103 bytes.
type linesView int

func (n linesView) Page() page.Document {
	lines := page.Bullets(make([]int, n), page.Always[int](0), func(int) page.Phrase { return page.Say(strings.Repeat("x", 100)) })
	return page.Document{Sections: []page.Section{{Title: page.Say("Lines"), Groups: []page.Group{lines}}}}
}

func reporterWith(t *testing.T, summary string, args ...string) (r *reporter, stdout, stderr *bytes.Buffer) {
	t.Helper()
	t.Setenv("GITHUB_STEP_SUMMARY", summary)
	stdout, stderr = new(bytes.Buffer), new(bytes.Buffer)
	cmd := &cobra.Command{}
	r = (&app{Streams: Streams{Out: stdout, Err: stderr}}).addReportFlags(cmd)
	if err := cmd.ParseFlags(args); err != nil {
		t.Fatal(err)
	}
	return r, stdout, stderr
}

func TestEachCopyOfAReportHasItsOwnFormatAndSize(t *testing.T) {
	summary, file := filepath.Join(t.TempDir(), "summary"), filepath.Join(t.TempDir(), "new", "report.md")
	if err := os.WriteFile(summary, []byte("earlier"), 0o600); err != nil {
		t.Fatal(err)
	}
	r, stdout, stderr := reporterWith(t, summary, "--format", "TEXT", "--report", file)
	for range 2 {
		if err := r.show(linesView(20_000)); err != nil || stderr.Len() > 0 {
			t.Fatal(err, stderr)
		}
	}
	if text := stdout.String(); !strings.HasPrefix(text, "Lines\n=====\n") || strings.Count(text, "- x") != 40_000 {
		t.Errorf("standard output has %d bytes, and starts with %.20q", len(text), text)
	}
	if saved, _ := os.ReadFile(file); !bytes.HasPrefix(saved, []byte("### Lines\n")) || len(saved) > 65_536 || len(saved) < 60_000 {
		t.Errorf("the file has %d bytes, and starts with %.20q", len(saved), saved)
	}
	saved, _ := os.ReadFile(summary)
	if !bytes.HasPrefix(saved, []byte("earlier\n\n### Lines\n")) || bytes.Count(saved, []byte("### Lines")) != 2 || len(saved) > 1<<20 || len(saved) < 900_000 {
		t.Errorf("the summary has %d bytes, and starts with %.20q", len(saved), saved)
	}
}

func TestAReportIsPrintedEvenIfItCannotBeSaved(t *testing.T) {
	folder := t.TempDir()
	r, stdout, stderr := reporterWith(t, folder)
	if err := r.show(linesView(1)); err != nil || stdout.Len() == 0 || !strings.HasPrefix(stderr.String(), "Warning: the job's summary") {
		t.Errorf("with a summary that cannot be written: %v, %q, %q", err, stdout, stderr)
	}
	r, stdout, _ = reporterWith(t, "", "--report", folder)
	if err := r.show(linesView(1)); err == nil || !strings.Contains(err.Error(), "--report") || stdout.Len() == 0 {
		t.Errorf("with a file that cannot be written: %v, %q", err, stdout)
	}
}

func TestAPreviewLeavesStandardOutputOneJSONValue(t *testing.T) {
	r, stdout, stderr := reporterWith(t, "", "--format", "json")
	if err := r.preview(linesView(1)); err != nil {
		t.Fatal(err)
	}
	if err := r.showAfterPreview(linesView(2), linesView(0).Page()); err != nil || stdout.String() != "2\n" || !strings.Contains(stderr.String(), "- x") {
		t.Errorf("%v, %q, %q", err, stdout, stderr)
	}
}
