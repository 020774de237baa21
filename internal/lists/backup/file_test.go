package backup

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/series"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
)

// These are stored data. Never edit one: add a file when what is stored changes.
const (
	firstFormat = "testdata/format-1.json"
	// looseFormat is the first release's too, from a server with loose JSON that leaves out the delimiter.
	looseFormat  = "testdata/format-1-loose.json"
	withChecksum = "testdata/format-1-checksum.json"
)

func textIn(t testing.TB, file string) string {
	t.Helper()
	raw, err := os.ReadFile(file)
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

// resaved returns a file as Git, editors and formatters may leave it.
func resaved(t *testing.T, file string) (files []string) {
	t.Helper()
	text := textIn(t, file)
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(text, "\n", "\r\n"))
	var fields map[string]any
	if err := errors.Join(err, json.Unmarshal([]byte(text), &fields)); err != nil {
		t.Fatal(err)
	}
	sorted, _ := json.MarshalIndent(fields, "", "\t")
	for _, text := range []string{text, utf16, "\uFEFF" + text, string(sorted), strings.ReplaceAll(text, "ü", `\u00fc`), strings.ReplaceAll(text, "ü", "\xfc")} {
		files = append(files, fileWith(t, text))
	}
	return files
}

func TestStoredBackupsOpenWhole(t *testing.T) {
	if b := mustOpen(t, looseFormat); len(b.Rows) != 3 || len(b.Settings) != 5 || b.HasChecksum || b.Attachments()["mappings"] != `"Commodity = 'Natural gas'"` {
		t.Errorf("%s opens as %+v", looseFormat, b)
	}
	for _, file := range slices.Concat(resaved(t, firstFormat), resaved(t, withChecksum)) {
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
	good := textIn(t, firstFormat)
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
		with(`"format_version": 1`, `"format_version": 0`):              "missing or wrong",
		with(`"endpoint"`, `"endp0int"`):                                "missing or wrong",
		with(`"time"`, `"t1me"`):                                        "missing or wrong",
		with(`"list":`, `"checksum": 7, "list":`):                       "missing or wrong",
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

func TestAnyChangeOfAValueFailsTheChecksum(t *testing.T) {
	good := textIn(t, withChecksum)
	for old, replacement := range map[string]string{
		"NG5F": "NG5G", `"book"`: `"Book"`, "High - Low": "High + Low", `"rows"`: `"rowz"`, `"|"`: `","`, "true": `"true"`, ":12": ":12.0",
		"null": "false", "Zürich": "Z├╝rich", `"PUBDATE","PUBVAL"`: `"PUBVAL","PUBDATE"`, "sha256:": "sha256:0",
	} {
		if _, err := Open(fileWith(t, strings.ReplaceAll(good, old, replacement))); err == nil || !strings.Contains(err.Error(), "does not match its checksum") {
			t.Errorf("%s in place of %s gives %v", replacement, old, err)
		}
	}
	for _, damage := range []string{`"checksun": "`, `"checksum": "", "x": "x`} {
		if _, err := Open(fileWith(t, strings.Replace(good, `"checksum": "`, damage, 1))); err == nil || !strings.Contains(err.Error(), "checksum cannot be read") {
			t.Errorf("%s gives %v", damage, err)
		}
	}
}

// unsummed is a backup without a checksum, from what follows the name in each answer.
func unsummed(list, configuration string) string {
	return `{"format":"marketplace-backup","format_version":1,"endpoint":"http://127.0.0.1/lds","time":"2024-03-01T09:30:00Z","name":"fx",` +
		`"list":{"name":"fx"` + list + `},"configuration":{"name":"fx"` + configuration + `}}`
}

func rowsOf(keys ...string) string {
	var rows []string
	for _, key := range keys {
		rows = append(rows, `{"type":"TS","feedName":"ECB","columns":"Rate","identity":"`+key+`","keys":"`+key+`"}`)
	}
	return `,"rows":[` + strings.Join(rows, ",") + "]"
}

func TestDamagedRowsAreRefusedWithoutAChecksum(t *testing.T) {
	good := rowsOf("AUD", "BGN")
	inBoth := func(old, replacement string) string {
		return strings.ReplaceAll(unsummed(good, good), old, replacement)
	}
	for text, cause := range map[string]string{
		unsummed(`,"rows":null`, good):                                 "two copies of the rows differ",
		unsummed(`,"rows":""`, good):                                   "two copies of the rows differ",
		unsummed(rowsOf(), good):                                       "two copies of the rows differ",
		unsummed("", good):                                             "two copies of the rows differ",
		unsummed(rowsOf("AUD", "BGX"), good):                           `differ, as in ECB "BGN": Rate`,
		unsummed(`,"rows":"damaged"`, ""):                              "does not describe the list",
		unsummed(`,"rows":[7]`, ""):                                    "does not describe the list",
		unsummed(`,"rows":{}`, `,"rows":{}`):                           "not a list of rows",
		unsummed(`,"rows":{"oops":[]}`, ""):                            "not a list of rows",
		inBoth(`"rows"`, `"rowz"`):                                     `its rows are under "rowz"`,
		strings.ReplaceAll(textIn(t, looseFormat), `"rows"`, `"rowz"`): `its rows are under "rowz"`,
		inBoth(`"type"`, `"typo"`):                                     "each of its rows lacks",
		inBoth(`"feedName":"ECB"`, `"feedName":""`):                    "each of its rows lacks",
		inBoth(`"columns"`, `"colums"`):                                "each of its rows lacks",
		inBoth(`"keys"`, `"keyz"`):                                     "each of its rows lacks",
	} {
		if _, err := Open(fileWith(t, text)); err == nil || !strings.Contains(err.Error(), "is damaged: ") || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s gives %v, want %q", text, err, cause)
		}
	}
}

func TestWhatAServerCanAnswerOpensWithoutAChecksum(t *testing.T) {
	for text, rows := range map[string]int{
		unsummed("", `,"mappings":[{"feedName":"ECB","columns":"Rate"}]`):          0,
		unsummed(`,"rows":null`, `,"rows":""`):                                     0,
		unsummed(rowsOf("AUD"), ""):                                                1,
		unsummed(`,"rows":{"type":"WILD","feedName":"ECB","columns":"Rate"}`, ""):  1,
		strings.Replace(unsummed("", ""), `{`, `{"remarks":"before the roll",`, 1): 0,
		// Someone wrote to the list between the two answers.
		unsummed(rowsOf("AUD"), rowsOf("AUD", "BGN")): 2,
		unsummed(rowsOf("AUD", "BGN"), rowsOf("BGN")): 2,
	} {
		if b, err := Open(fileWith(t, text)); err != nil || len(b.Rows) != rows {
			t.Errorf("%s gives %+v, %v, want %d rows", text, b, err, rows)
		}
	}
	if got := mustOpen(t, fileWith(t, unsummed("", `,"delimiter":"|"`))).Settings[series.Delimiter]; got != "|" {
		t.Errorf("a delimiter that only one answer has is %q", got)
	}
}

func FuzzDecode(f *testing.F) {
	for _, file := range []string{firstFormat, looseFormat, withChecksum} {
		f.Add([]byte(textIn(f, file)))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		if b, err := decode(raw); err == nil && (b.Name == "" || b.Attachments() == nil) {
			t.Errorf("opened as %+v", b)
		}
	})
}
