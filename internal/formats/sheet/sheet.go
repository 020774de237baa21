// Package sheet reads the series of a publisher list from a spreadsheet, saved
// as delimited text or as an xlsx workbook. It also writes a new sheet, and
// changes series in a text sheet that someone keeps.
//
// Every line below the header is blank, repeats the header, adds to the result
// or is an error: none is dropped, and an ambiguous one is never guessed at. What
// looks like a row anywhere else, beside the table or on another tab, is an error too.
package sheet

import (
	"encoding/base64"
	"errors"
	"fmt"
	"strings"

	"terraform-provider-marketplace/internal/formats/xlsx"
	"terraform-provider-marketplace/internal/text/celltext"
	"terraform-provider-marketplace/internal/text/textfile"
)

const (
	mebibyte = 1 << 20

	maxSheetBytes    = 64 * mebibyte
	maxSeries        = 200_000
	maxSeriesColumns = 10_000
)

var errTooLarge = fmt.Errorf("the sheet is larger than the limit of %d MiB; remove what the list does not need, or split it between lists",
	maxSheetBytes/mebibyte)

// Decode reads the bytes of a CSV, TSV or xlsx file. An error gives the cause
// and the next step for each of the first few problems, one to a line.
func Decode(raw []byte) (Rows, error) { return DecodeTab(raw, "") }

// DecodeTab reads the named tab of a workbook, and looks at no other. Without a name it is Decode.
func DecodeTab(raw []byte, tab string) (Rows, error) {
	read, err := decode(raw, tab)
	if err != nil {
		return nil, err
	}
	return read.rows, nil
}

// contents is all that is read from a sheet.
type contents struct {
	rows       Rows
	staleAfter *staleAfterCells
}

func decode(raw []byte, tab string) (*contents, error) {
	switch {
	case len(raw) > maxSheetBytes:
		return nil, errTooLarge
	case xlsx.IsWorkbook(raw):
		return decodeWorkbook(raw, tab)
	}
	text, err := textfile.Decode(raw)
	if err != nil {
		return nil, err
	}
	d, err := readDelimited(text, func(record, *scanner) {})
	switch {
	case err != nil:
		return nil, err
	case tab != "":
		return nil, fmt.Errorf("the file is text and has no tabs, so the tab %s cannot be read; take the tab's name out of lists.yaml or decode_rows, or use the workbook", celltext.Quote(tab))
	}
	return d.finish()
}

// DecodeString is DecodeTab for a file either in base64 or as its own text. The two
// cannot be confused: text has a delimiter that base64 lacks, or a "sep=" line,
// and base64 has "=" only at its end.
func DecodeString(content, tab string) (Rows, error) {
	// What is too large in either form is not worth a copy.
	if len(content) > base64.StdEncoding.EncodedLen(maxSheetBytes) {
		return nil, errTooLarge
	}
	if looksLikePath(content) {
		return nil, errors.New("this is a file's name and not its content; pass filebase64(path)")
	}
	raw, err := base64.StdEncoding.DecodeString(content)
	if err != nil {
		raw = []byte(content)
	}
	return DecodeTab(raw, tab)
}

func looksLikePath(content string) bool {
	dot := strings.LastIndexByte(content, '.')
	if dot < 0 || strings.ContainsAny(content, "\r\n") {
		return false
	}
	switch strings.ToLower(content[dot:]) {
	case ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods":
		return true
	}
	return false
}
