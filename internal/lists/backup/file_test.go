package backup

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/series"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
)

// firstFormat is stored data. Never edit it: add a file for each new format version.
const firstFormat = "testdata/format-1.json"

func firstFormatText(t testing.TB) string {
	t.Helper()
	raw, err := os.ReadFile(firstFormat)
	if err != nil {
		t.Fatal(err)
	}
	return string(raw)
}

func fileWith(t *testing.T, text string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "backup.json")
	if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return file
}

func TestTheFirstFormatOpensWhole(t *testing.T) {
	resaved, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(firstFormatText(t), "\n", "\r\n"))
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range []string{firstFormat, fileWith(t, resaved)} {
		b := mustOpen(t, file)
		got := []string{b.Name, b.Endpoint, b.Time.Format(time.RFC3339), b.Settings[series.Description], b.Settings[series.Delimiter], b.Attachments()["mappings"], b.Attachments()["pubCols"]}
		for _, row := range b.Rows {
			got = append(got, row.Feed+" "+row.Keys+row.Pattern+" "+row.Columns+" "+string(row.Extra["companyMdColumns"]))
		}
		want := []string{
			"desk prices", "http://127.0.0.1/lds", "2024-03-01T09:30:00Z", "Für den Morgenlauf", "|", `["spread = High - Low"]`, `["PUBDATE","PUBVAL"]`,
			`CME_NymexFutures NG5F Open,High "book"`, "ECB_EuroFxRef C.* Rate ", "user_weather Zürich,ZH HighTemp ",
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", file, diff)
		}
	}
}

func TestADamagedOrNewerBackupIsRefusedWithItsCause(t *testing.T) {
	good := firstFormatText(t)
	with := func(old, replacement string) string { return strings.Replace(good, old, replacement, 1) }
	for text, cause := range map[string]string{
		"":                          "it is empty",
		good[:len(good)-40]:         "cut short",
		with(`"rows":[`, `"rows":`): "not valid JSON at byte",
		"PK\x03\x04\x00\x00":        "is not a backup",
		good[:300] + "\x00\x00\x00": "a part of it is not text",
		"feed,key,columns\n":        "is not a backup",
		`{"format_version":"1.2"}`:  "is not a backup",
		with(`"format_version": 1`, `"format_version": 2`):              "format version 2",
		`{"format":"marketplace-backup","format_version":7,"time":[1]}`: "format version 7",
		with(`"name": "desk prices"`, `"name": ".."`):                   "name is missing or wrong",
		with(`"name": "desk prices"`, `"name": "another"`):              `does not describe the list "another"`,
		with(`"configuration"`, `"configurati0n"`):                      "does not describe the list",
	} {
		if _, err := Open(fileWith(t, text)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%.50q gives %v, want %q", text, err, cause)
		}
	}
	if _, err := open(fileWith(t, good+strings.Repeat(" ", 1<<20)), 1<<20); err == nil || !strings.Contains(err.Error(), "limit of 1 MiB") {
		t.Errorf("a file over the limit gives %v", err)
	}
}

func FuzzDecode(f *testing.F) {
	f.Add([]byte(firstFormatText(f)))
	f.Fuzz(func(t *testing.T, raw []byte) {
		if b, err := decode(raw); err == nil && (b.Name == "" || b.Attachments() == nil) {
			t.Errorf("opened as %+v", b)
		}
	})
}
