package sheet

import (
	"errors"
	"fmt"
	"path"
	"strings"
)

type relationshipsXML struct {
	Relationships []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

type workbookXML struct {
	Sheets []struct {
		Name         string `xml:"name,attr"`
		Relationship string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

// workbook is an open xlsx file.
//
// It reads the XML itself because the row iterator of excelize takes a syntax
// error for the end of the sheet and hides the types of cells, while its other
// readers hold every cell in memory and spill to temporary files.
type workbook struct {
	*archive
	sheets  []sheetPart
	strings sharedStrings
	formats []numberFormat // by style index
}

type sheetPart struct {
	name, part string
}

func (s sheetPart) place(row int) string {
	return fmt.Sprintf("sheet %s, line %d", quote(s.name), row)
}

func decodeWorkbook(raw []byte) (Rows, error) {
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
	w := &workbook{archive: a}
	if err := w.load(); err != nil {
		return nil, damaged(err)
	}
	sheet, h, err := w.chooseSheet()
	if err != nil {
		return nil, err
	}
	return sheet.decode(h)
}

// load reads all that the worksheets refer to.
func (w *workbook) load() error {
	root, err := w.relationsOf("")
	if err != nil {
		return err
	}
	main := root.byKind["officeDocument"]
	index, err := decodePart[workbookXML](w.archive, main)
	if err != nil {
		return err
	}
	if len(index.Sheets) == 0 {
		return errors.New("it has no sheets")
	}
	related, err := w.relationsOf(main)
	if err != nil {
		return err
	}
	for _, sheet := range index.Sheets {
		// Some macro modules are listed as sheets and have no part.
		if sheet.Relationship != "" {
			w.sheets = append(w.sheets, sheetPart{name: sheet.Name, part: related.byID[sheet.Relationship]})
		}
	}
	if name, ok := related.byKind["styles"]; ok {
		styles, err := decodePart[stylesXML](w.archive, name)
		if err != nil {
			return err
		}
		w.formats = styles.numberFormats()
	}
	if name, ok := related.byKind["sharedStrings"]; ok {
		w.strings, err = readSharedStrings(w.archive, name)
	}
	return err
}

// relations holds the names of the parts that one part refers to.
type relations struct {
	byID, byKind map[string]string
}

func (w *workbook) relationsOf(name string) (relations, error) {
	dir, file := path.Split(name)
	listed, err := decodePart[relationshipsXML](w.archive, dir+"_rels/"+file+".rels")
	if err != nil {
		return relations{}, err
	}
	related := relations{byID: map[string]string{}, byKind: map[string]string{}}
	for _, r := range listed.Relationships {
		target := r.Target
		if !path.IsAbs(target) {
			target = path.Join(dir, target)
		}
		related.byID[r.ID], related.byKind[path.Base(r.Type)] = target, target
	}
	return related, nil
}

// chooseSheet returns the one sheet that has a header, read up to that.
// Hidden sheets count like any other.
func (w *workbook) chooseSheet() (*worksheet, header, error) {
	var (
		chosen  *worksheet
		found   header
		names   []string
		failure = errEmpty
	)
	for _, s := range w.sheets {
		p, err := w.open(s.part)
		if err != nil {
			return nil, header{}, damaged(err)
		}
		sheet := &worksheet{sheetPart: s, workbook: w, xml: p}
		h, err := findHeader(sheet, s.place)
		switch {
		case sheet.err != nil:
			return nil, header{}, damaged(sheet.err)
		case err != nil:
			failure = mostTelling(failure, err)
		default:
			chosen, found, names = sheet, h, append(names, quote(s.name))
		}
	}
	switch {
	case len(names) == 0:
		return nil, header{}, failure
	case len(names) > maxProblems:
		names = append(names[:maxProblems], "more")
	case len(names) == 1:
		return chosen, found, nil
	}
	return nil, header{}, fmt.Errorf("several sheets have the headers: %s; keep the rows on one, and delete the others or rename their headers, hidden sheets too",
		strings.Join(names, ", "))
}
