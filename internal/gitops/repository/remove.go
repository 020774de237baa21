package repository

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"slices"
	"strings"
)

// Removal takes a list out of the repository. Nothing is written before Save.
type Removal struct {
	list       List
	repository *Repository
}

// StartRemoval refuses a list whose file may hold more than that list, and says what to do by hand.
func (r *Repository) StartRemoval(list List) (*Removal, error) {
	switch {
	case r.readersOf(list.File) > 1:
		return nil, fmt.Errorf("another list reads %s too. Delete this one's entry in %s, and keep the file", list.SheetPath(), ManifestFile)
	case strings.EqualFold(path.Ext(list.File), ".xlsx") || list.Tab != "":
		return nil, fmt.Errorf("the workbook %s may hold other work. Move it out of %s/, and delete any entry that the list has in %s", list.SheetPath(), SheetsFolder, ManifestFile)
	}
	return &Removal{list, r}, nil
}

// Save deletes the sheet and the entry, and returns the files that it has changed.
// If only the sheet goes, the plan fails instead of creating the list.
func (d *Removal) Save() (files []string, err error) {
	r := d.repository
	r.mu.Lock()
	defer r.mu.Unlock()

	edited := r.manifest
	if r.hasEntry(d.list.Name) {
		edited, err = r.manifest.Without(d.list.Name)
		if err = cmp.Or(err, r.checkUnchanged(ManifestFile, r.manifest.Text())); err != nil {
			return nil, err
		}
	}
	if d.list.File != "" {
		if err := os.Remove(r.path(d.list.SheetPath())); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		r.files = slices.DeleteFunc(r.files, func(file string) bool { return file == d.list.File })
		files = append(files, d.list.SheetPath())
	}
	if edited == r.manifest {
		return files, nil
	}
	if err := r.saveManifest(edited); err != nil {
		return files, err
	}
	return append(files, ManifestFile), nil
}

func (r *Repository) hasEntry(name string) bool {
	if r.manifest == nil {
		return false
	}
	_, has := r.manifest.Lists[name]
	return has
}
