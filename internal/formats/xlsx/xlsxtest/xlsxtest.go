// Package xlsxtest builds workbooks for tests from their XML.
package xlsxtest

import (
	"archive/zip"
	"bytes"
	"io"
	"strings"
	"testing"
)

// Zip returns an archive of the parts.
func Zip(t testing.TB, parts map[string]string) []byte {
	t.Helper()
	var archive bytes.Buffer
	writer := zip.NewWriter(&archive)
	for name, content := range parts {
		part, err := writer.Create(name)
		if err == nil {
			_, err = io.WriteString(part, content)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if err := writer.Close(); err != nil {
		t.Fatal(err)
	}
	return archive.Bytes()
}

// Parts returns the least that makes a workbook, for XML that no library writes.
// Its one sheet, "Rows", has the given rows.
func Parts(rows, sharedStrings string) map[string]string {
	return map[string]string{
		"_rels/.rels":     `<Relationships><Relationship Id="a" Type="/officeDocument" Target="xl/workbook.xml"/></Relationships>`,
		"xl/workbook.xml": `<workbook xmlns:r="r"><sheets><sheet name="Rows" r:id="a"/></sheets></workbook>`,
		"xl/_rels/workbook.xml.rels": `<Relationships><Relationship Id="a" Type="/worksheet" Target="/xl/rows.xml"/>` +
			`<Relationship Id="b" Type="/sharedStrings" Target="strings.xml"/></Relationships>`,
		"xl/strings.xml": "<sst>" + sharedStrings + "</sst>",
		"xl/rows.xml":    "<worksheet><sheetData>" + rows + "</sheetData></worksheet>",
	}
}

// Inline returns the XML of a cell that holds a text.
func Inline(text string) string {
	return `<c t="inlineStr"><is><t>` + text + `</t></is></c>`
}

// Row returns the XML of a row, given that of its cells.
func Row(cells ...string) string { return "<row>" + strings.Join(cells, "") + "</row>" }
