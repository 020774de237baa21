package repository

import (
	"bytes"
	"errors"
	"fmt"
	"os"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/formats/sheet"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/atomicfile"
)

// leastMaxRemovedRows lets a short list roll a few contracts that expire together.
const leastMaxRemovedRows = 5

// Adoption is a list of the server, made ready for the repository.
type Adoption struct {
	List
	// Size counts the series.
	Size int
	// Unwritable holds the series that no sheet gives back the same. If there are
	// any, the list's rows are unmanaged.
	Unwritable []series.Series

	// KeepsFiles marks a list that has its sheet or entry already, and Differences
	// counts the series and settings in which those differ from the server.
	KeepsFiles  bool
	Differences int

	sheet []byte
}

// NewImport adopts a list that the repository would otherwise try to create.
func NewImport(own *Pull, settings series.Settings, rows series.Set) *Adoption {
	a := &Adoption{List: own.List, Size: len(rows), KeepsFiles: true}
	for setting, text := range own.List.Settings() {
		if served, isServed := settings[setting]; isServed && !setting.Same(text, served) {
			a.Differences++
		}
	}
	if own.List.Rows != manifest.RowsUnmanaged {
		a.Differences += len(series.Diff(own.Rows(), rows))
	}
	return a
}

// NewAdoption writes nothing, and keeps no more of the rows than their sheet.
func NewAdoption(name string, settings series.Settings, rows series.Set) (*Adoption, error) {
	if !norm.NFC.IsNormalString(name) {
		return nil, errors.New("its name holds a letter and its accent as two characters, which Terraform would join: rename the list in the web interface")
	}
	a := &Adoption{List: List{Name: name, Entry: manifest.Entry{Imported: true}}, Size: len(rows)}
	for setting, text := range settings {
		a.Set(setting, text)
	}

	var err error
	a.sheet, err = sheet.Encode(sheet.RowsOf(rows))
	unwritable, isUnwritable := errors.AsType[*sheet.UnwritableError](err)
	switch {
	case errors.Is(err, sheet.ErrNoRows):
		a.Rows = manifest.NoRows
	case isUnwritable:
		a.Rows, a.Unwritable = manifest.RowsUnmanaged, unwritable.Series
	case err != nil:
		return nil, err
	case len(rows)/3 < manifest.DefaultMaxRemovedRows:
		// The default would hardly guard a short list.
		a.MaxRemovedRows = new(max(leastMaxRemovedRows, len(rows)/3))
	}
	return a, nil
}

// Adopt writes the sheets and the entries, and gives each adoption its File. If it
// fails, it leaves none of them: a sheet without its entry would be a list to create.
func (r *Repository) Adopt(adoptions []*Adoption) (err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.HasOldLayout() {
		return ErrOldLayout
	}

	var written []string
	defer func() {
		if err != nil {
			for _, path := range written {
				err = errors.Join(err, os.Remove(path))
			}
		}
	}()

	entries := map[string]manifest.Entry{}
	taken := r.takenFiles()
	for _, a := range adoptions {
		entry := a.Entry
		if a.KeepsFiles {
			entry = r.manifest.Lists[a.Name]
			entry.Imported = true
		} else if a.Rows == "" {
			a.File = manifest.FileFor(a.Name, taken)
			if err := atomicfile.Create(r.path(a.SheetPath()), a.sheet); err != nil {
				return fmt.Errorf("cannot write the sheet of the list %q: %w", a.Name, err)
			}
			written = append(written, r.path(a.SheetPath()))
			taken[series.Fold(a.File)] = true
			nameFile(&entry, a.Name, a.File)
		}
		entries[a.Name] = entry
	}
	if err := r.saveEntries(entries); err != nil {
		return err
	}
	r.files, _ = fileNames(r.path(SheetsFolder))
	return nil
}

// nameFile records a sheet, unless its name says whose it is.
func nameFile(e *manifest.Entry, list, file string) {
	if file != list+".csv" {
		e.File = file
	}
}

func (r *Repository) takenFiles() map[string]bool {
	taken := map[string]bool{}
	for _, file := range r.files {
		taken[series.Fold(file)] = true
	}
	for _, entry := range r.manifest.Lists {
		taken[series.Fold(entry.File)] = true
	}
	return taken
}

func (r *Repository) saveEntries(entries map[string]manifest.Entry) error {
	edited, err := r.manifest.With(entries)
	if err != nil {
		return err
	}
	return r.saveManifest(edited)
}

func (r *Repository) saveManifest(edited *manifest.Manifest) error {
	if err := r.checkUnchanged(ManifestFile, r.manifest.Text()); err != nil {
		return err
	}
	if err := atomicfile.Write(r.path(ManifestFile), edited.Text()); err != nil {
		return err
	}
	r.manifest = edited
	return nil
}

// checkUnchanged reads a file again, as someone may have saved it while the lists were being read.
func (r *Repository) checkUnchanged(name string, read []byte) error {
	present, err := os.ReadFile(r.path(name))
	if err == nil && !bytes.Equal(present, read) {
		return errors.New(name + " was changed while this command ran: run it again")
	}
	return err
}
