package sheet_test

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"terraform-provider-marketplace/internal/formats/sheet"
	"terraform-provider-marketplace/internal/formats/xlsx/xlsxtest"
)

func TestEveryWayOfSavingGivesTheSameRows(t *testing.T) {
	want := sheet.Rows{
		"CME_NymexFutures": {Keys: columnsBy{"NG5G": "Open,High,Settlement_Price"}},
		"ECB_EuroFxRef":    {Keys: columnsBy{"BGN": "Rate"}, Patterns: columnsBy{"N.K|SEK": "Rate"}},
		"user_sites":       {Keys: columnsBy{"Malmö;SE": "Load", "0004711": "Load", "1047909": "Load"}},
	}
	for name, raw := range fixtures(t) {
		t.Run(name, func(t *testing.T) { wantRows(t, raw, want) })
	}
}

func TestDecodeStringTakesTextOrBase64(t *testing.T) {
	const text = "feed,key,columns\nFx,AUD,Rate\n"
	encoded := base64.StdEncoding.EncodeToString([]byte(text))
	for name, content := range map[string]string{
		"text":                         text,
		"text with a byte order mark":  "\uFEFF" + text,
		"text in the base64 alphabet":  "sep=/\nfeed/key/columns\nFx/AUD/Rate\n",
		"text that ends in a filename": "feed,key,columns,source\nFx,AUD,Rate,old.csv",
		"base64":                       encoded,
		"wrapped base64":               encoded[:20] + "\n" + encoded[20:] + "\n",
	} {
		t.Run(name, func(t *testing.T) {
			got, err := sheet.DecodeString(content, "")
			must(t, err)
			if diff := cmp.Diff(rateOf("AUD"), got); diff != "" {
				t.Errorf("rows differ (-want +got):\n%s", diff)
			}
		})
	}
}

func TestDecodeStringExplainsAFileName(t *testing.T) {
	if _, err := sheet.DecodeString("./desk/Rows.XLSX", ""); err == nil || !strings.Contains(err.Error(), "pass filebase64(path)") {
		t.Errorf("error = %v; want advice to pass the content", err)
	}
}

func TestOtherFormatsAreRefusedWithWhatToDo(t *testing.T) {
	encrypted, err := excelize.Encrypt(savedWorkbook(t, func(*excelize.File) {}), &excelize.Options{Password: "desk"})
	must(t, err)
	tests := map[string]struct {
		raw  []byte
		want string
	}{
		"xls":       {[]byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00\x00"), "(.xls) or another old Office file; save it as .xlsx or CSV"},
		"encrypted": {encrypted, "encrypted; save a copy without the password"},
		"ods":       {xlsxtest.Zip(t, map[string]string{"mimetype": "", "content.xml": ""}), "(.ods); save it as .xlsx or CSV"},
		"xlsb":      {xlsxtest.Zip(t, map[string]string{"xl/workbook.bin": ""}), "(.xlsb); save it as .xlsx or CSV"},
		"zip":       {xlsxtest.Zip(t, map[string]string{"rows.csv": ""}), "not an xlsx workbook; unpack it"},
		"image":     {[]byte("\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR"), "binary data"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) { wantError(t, test.raw, test.want) })
	}
}

func TestSizeLimit(t *testing.T) {
	const start = "feed,key,columns,note\nFx,AUD,Rate,"
	raw := append([]byte(start), bytes.Repeat([]byte("x"), 64<<20+1-len(start))...)
	wantRows(t, raw[:64<<20], rateOf("AUD"))
	wantError(t, raw, "limit of 64 MiB")

	if _, err := sheet.DecodeString(base64.StdEncoding.EncodeToString(raw[:64<<20]), ""); err != nil {
		t.Errorf("the base64 of a sheet at the limit was refused: %v", err)
	}
}

func TestSeriesLimitCountsSeriesAndNotLines(t *testing.T) {
	raw := append(numberedLines(200_000), "Fx,K000000,Mid\n"...)
	rows, err := sheet.Decode(raw)
	if got := len(rows["Fx"].Keys); err != nil || got != 200_000 {
		t.Errorf("got %d series and the error %v; want 200000", got, err)
	}
	wantError(t, append(raw, "Fx,AUD,Rate\n"...), "line 200003: passes the limit of 200,000 series")
}

func TestColumnLimit(t *testing.T) {
	raw := []byte("feed,key,columns\n")
	for i := range 10_001 {
		raw = fmt.Appendf(raw, "Fx,AUD,C%d\n", i)
	}
	wantError(t, raw, `line 2: "AUD" has more than the limit of 10000 columns`)
}

func BenchmarkDecode10000Lines(b *testing.B) {
	workbook := savedWorkbook(b, func(file *excelize.File) {
		lines := []string{"feed,key,columns"}
		for i := range 10_000 {
			lines = append(lines, fmt.Sprintf("Fx,K%06d,Rate", i))
		}
		setLines(b, file, "Sheet1", lines...)
	})
	for name, raw := range map[string][]byte{"csv": numberedLines(10_000), "xlsx": workbook} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				_, err := sheet.Decode(raw)
				must(b, err)
			}
		})
	}
}
