package datafile

import (
	"archive/zip"
	"bytes"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

const metadata = "Def:City*,State*,Unit,Note\nAustin,TX,F,\n"

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func zipOf(t *testing.T, files map[string]string) []byte {
	t.Helper()
	var zipped bytes.Buffer
	archive := zip.NewWriter(&zipped)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		w, err := archive.Create(name)
		check(t, err)
		_, err = w.Write([]byte(files[name]))
		check(t, err)
	}
	check(t, archive.Close())
	return zipped.Bytes()
}

func load(t *testing.T, name string, raw []byte) (Payload, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, raw, 0o600))
	return Load(path)
}

func wantSent(t *testing.T, payload Payload, want map[string]string) {
	t.Helper()
	zipped, err := payload.Zip("upload.zip")
	check(t, err)
	archive, err := zip.NewReader(bytes.NewReader(zipped), int64(len(zipped)))
	check(t, err)
	got := map[string]string{}
	for _, entry := range archive.File {
		raw, err := unzip(entry)
		check(t, err)
		got[entry.Name] = string(raw)
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("the zip (-want +got):\n%s", diff)
	}
}

func TestFileIsZippedUnderTheUploadsName(t *testing.T) {
	payload, err := load(t, "prices.CDF", []byte("\uFEFF"+plain))
	check(t, err)
	wantSent(t, payload, map[string]string{"upload.cdf": plain})

	payload, err = FromText(metadata)
	check(t, err)
	wantSent(t, payload, map[string]string{"upload.cmf": metadata})
	if payload.Blanks != 0 {
		t.Errorf("%d blanks are counted in metadata, which has no NaN", payload.Blanks)
	}
}

func TestZipIsRepackedOnlyIfItIsNotPlain(t *testing.T) {
	given := zipOf(t, map[string]string{"a.cdf": strings.ReplaceAll(plain, "\n", "\r\n"), "b.cdf": plain, "c.cmf": metadata})
	payload, err := load(t, "all.zip", given)
	check(t, err)
	if sent, err := payload.Zip("upload.zip"); err != nil || !bytes.Equal(sent, given) || payload.Blanks != 2 {
		t.Errorf("a plain zip was changed, or its %d blanks are not 2: %v", payload.Blanks, err)
	}

	for _, files := range []map[string]string{{"a.cdf": "\uFEFF" + plain}, {"a.cdf": plain, "__MACOSX/._a.cdf": "\x00"}} {
		payload, err = load(t, "all.zip", zipOf(t, files))
		check(t, err)
		wantSent(t, payload, map[string]string{"a.cdf": plain})
	}
}

func TestBadZipIsRefused(t *testing.T) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	_, err := archive.CreateRaw(&zip.FileHeader{Name: "a.cdf", UncompressedSize64: MaxSize + 1})
	check(t, errors.Join(err, archive.Close()))

	for want, raw := range map[string][]byte{
		"it is no zip":                    []byte(plain),
		"no .cdf or .cmf file: put":       zipOf(t, nil),
		`"notes.txt", which is no .cdf`:   zipOf(t, map[string]string{"a.cdf": plain, "notes.txt": ""}),
		`in "b.cdf": line 5: it has 1`:    zipOf(t, map[string]string{"a.cdf": plain, "b.cdf": plain + "Austin\n"}),
		"holds too much: the limit is 64": bomb.Bytes(),
	} {
		if _, err := load(t, "all.zip", raw); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestMissingFileCanBeTold(t *testing.T) {
	if _, err := Load(filepath.Join(t.TempDir(), "later.cdf")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v, want %v", err, fs.ErrNotExist)
	}
}

func TestWhatIsNoTextFileGetsANextStep(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "prices.cdf")
	check(t, os.Mkdir(folder, 0o755))
	_, folderErr := Load(folder)
	_, workbookErr := load(t, "prices.cdf", zipOf(t, map[string]string{"xl/workbook.xml": ""}))
	for want, err := range map[string]error{"give the path of one file": folderErr, "as CSV with a name that ends in .cdf": workbookErr} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
