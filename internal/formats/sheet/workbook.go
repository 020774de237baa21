package sheet

import (
	"errors"
	"path"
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
		State        string `xml:"state,attr"`
	} `xml:"sheets>sheet"`
}

// workbook is an open xlsx file.
//
// This reader is ours on purpose. At a damaged part, excelize returns the rows
// before the damage and no error, and a list would lose all the others. Its row
// iterator also hides the types of cells, while its other readers hold every
// cell in memory and spill to temporary files.
type workbook struct {
	*archive
	tabs    []tab
	strings sharedStrings
	formats []numberFormat // by style index
}

func decodeWorkbook(raw []byte, tabName string) (Rows, error) {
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
	if tabName != "" {
		return w.decodeNamed(tabName)
	}
	return w.decodeUnnamed()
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
			w.tabs = append(w.tabs, tab{name: sheet.Name, part: related.byID[sheet.Relationship], isHidden: sheet.State != "" && sheet.State != "visible"})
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

// openTab reads a tab up to its header.
func (w *workbook) openTab(t tab) (*worksheet, error) {
	p, err := w.open(t.part)
	if err != nil {
		return nil, damaged(err)
	}
	sheet := &worksheet{tab: t, workbook: w, xml: p}
	if sheet.header, sheet.noHeader = findHeader(sheet, t.place); sheet.err != nil {
		return nil, damaged(sheet.err)
	}
	return sheet, nil
}
