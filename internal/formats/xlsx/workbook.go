package xlsx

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

// load reads all that the worksheets refer to.
func (w *Workbook) load() error {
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
			w.Tabs = append(w.Tabs, Tab{Name: sheet.Name, part: related.byID[sheet.Relationship], Hidden: sheet.State != "" && sheet.State != "visible"})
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

func (w *Workbook) relationsOf(name string) (relations, error) {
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
