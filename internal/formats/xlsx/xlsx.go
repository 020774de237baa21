// Package xlsx gives the cells of a workbook as text, a line at a time, in
// bounded memory.
//
// This reader is ours on purpose. At a damaged part, excelize returns the rows
// before the damage and no error, and a list would lose all the others. Its row
// iterator also hides the types of cells, while its other readers hold every
// cell in memory and spill to temporary files.
package xlsx

import (
	"bytes"
	"errors"
	"strings"

	"github.com/xuri/excelize/v2"
)

// MaxColumns is how many columns a spreadsheet has.
const MaxColumns = excelize.MaxColumns

const (
	zipSignature      = "PK\x03\x04"
	compoundSignature = "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" // .xls, and every encrypted workbook
)

// Workbook is an open xlsx file. It holds nothing but memory, so it needs no closing.
type Workbook struct {
	Tabs []Tab

	archive *archive
	strings sharedStrings
	formats []numberFormat // by style index
}

// Tab is one sheet of a workbook.
type Tab struct {
	Name   string
	Hidden bool
	part   string
}

// IsWorkbook tells a workbook of any format from text. Open names the formats that it cannot read.
func IsWorkbook(raw []byte) bool {
	return bytes.HasPrefix(raw, []byte(zipSignature)) || bytes.HasPrefix(raw, []byte(compoundSignature))
}

// Open reads all that the tabs of a workbook refer to.
func Open(raw []byte) (*Workbook, error) {
	if bytes.HasPrefix(raw, []byte(compoundSignature)) {
		return nil, refuseCompoundFile(raw)
	}
	a, err := openArchive(raw)
	if err != nil {
		return nil, err
	}
	switch {
	case a.has("content.xml") && a.has("mimetype"):
		return nil, errors.New("this is an OpenDocument file (.ods); save it as .xlsx or CSV")
	case a.has("xl/workbook.bin"):
		return nil, errors.New("this is a binary workbook (.xlsb); save it as .xlsx or CSV")
	case !a.has("_rels/.rels"):
		return nil, errors.New("this zip archive is not an xlsx workbook; unpack it, or export the sheet as .xlsx or CSV")
	}
	w := &Workbook{archive: a}
	if err := w.load(); err != nil {
		return nil, damaged(err)
	}
	return w, nil
}

func refuseCompoundFile(raw []byte) error {
	// The directory of a compound file names its streams in UTF-16.
	stream := strings.Join(strings.Split("EncryptedPackage", ""), "\x00")
	if bytes.Contains(raw, []byte(stream)) {
		return errors.New("the workbook is encrypted; save a copy without the password or sensitivity label, as .xlsx or CSV")
	}
	return errors.New("this is an Excel 97-2003 workbook (.xls) or another old Office file; save it as .xlsx or CSV")
}

// ColumnName returns the letters by which a spreadsheet shows a column.
func ColumnName(column int) string {
	name, err := excelize.ColumnNumberToName(column)
	if err != nil {
		return "beyond XFD"
	}
	return name
}
