package mpclient

import (
	"io"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"testing/synctest"
)

// replyCut breaks after more bytes than are inspected, so that some are written.
var replyCut = reply{Status: http.StatusOK, Reader: func(*http.Request) io.Reader {
	return io.MultiReader(strings.NewReader(strings.Repeat("Date,cut\n", 50_000)), iotest.ErrReader(io.ErrUnexpectedEOF))
}}

// folderHolds compares the names and texts of all files in a folder.
func folderHolds(t *testing.T, dir string, want map[string]string) {
	t.Helper()
	got := map[string]string{}
	for _, entry := range must(os.ReadDir(dir)) {
		got[entry.Name()] = string(must(os.ReadFile(filepath.Join(dir, entry.Name()))))
	}
	wantEqual(t, got, want)
}

func TestRetriedDownloadStartsAfresh(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir := filepath.Join(t.TempDir(), "new", "folder")
		whole := reply{Status: http.StatusOK, Body: "a,b\n", Header: http.Header{"Content-Disposition": {`attachment; filename="other.csv"`}}}
		c, _ := scripted(replyCut, whole)
		wantEqual(t, must(c.SaveContent(t.Context(), &List{Name: "desk"}, ContentQuery{}, filepath.Join(dir, "out.csv"))), DigestOf([]byte("a,b\n")))
		folderHolds(t, dir, map[string]string{"out.csv": "a,b\n"})
	})
}

func TestFailedDownloadLeavesNoTrace(t *testing.T) {
	for want, answer := range map[error]reply{ErrConnection: replyCut, ErrNotData: replyOK("Not entitled")} {
		synctest.Test(t, func(t *testing.T) {
			dir := t.TempDir()
			path := filepath.Join(dir, "out.csv")
			wantError(t, os.WriteFile(path, []byte("earlier"), 0o600), nil)
			c, _ := scripted(answer)
			_, err := c.SaveTimeSeries(t.Context(), "f", SeriesQuery{}, path)
			wantError(t, err, want)
			folderHolds(t, dir, map[string]string{"out.csv": "earlier"})
		})
	}
}

func TestNoDataReplacesAFileWithAnEmptyOneOfTheSameMode(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.csv")
	wantError(t, os.WriteFile(path, []byte("earlier"), 0o600), nil)
	mode := must(os.Stat(path)).Mode()
	c, _ := scripted(replyOK("{}"))
	wantEqual(t, must(c.SaveTimeSeries(t.Context(), "f", SeriesQuery{}, path)), DigestOf(nil))
	folderHolds(t, filepath.Dir(path), map[string]string{"out.csv": ""})
	wantEqual(t, must(os.Stat(path)).Mode(), mode)
}
