// Package repository reads and changes a Git repository of publisher lists: the
// sheets in lists/, and lists.yaml, which holds what a sheet cannot.
package repository

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"terraform-provider-marketplace/internal/formats/manifest"
)

// The names of the repository's parts.
const (
	ManifestFile = manifest.File
	SheetsFolder = manifest.Folder
)

// ErrNoRepository is a folder that has neither lists.yaml nor a configuration that reads sheets.
var ErrNoRepository = errors.New("there is no repository of lists")

// ErrOldLayout is a repository from before lists.yaml, which can hold neither
// settings nor imports.
var ErrOldLayout = errors.New(`this repository is from before lists.yaml, so nothing was changed. First run "marketplace init --upgrade" in its folder, which leaves the sheets, the state and the lists as they are`)

// Repository is safe for concurrent use on different lists.
type Repository struct {
	dir string
	// code is what the .tf files declare themselves.
	code terraformCode

	// mu guards the rest.
	mu sync.Mutex
	// manifest is nil in the old layout.
	manifest *manifest.Manifest
	// files holds the names in lists/.
	files []string
}

// List is a list that the repository declares. Its Rows is never empty, and its
// File is set also for a sheet that lists.yaml does not name.
type List struct {
	Name string
	manifest.Entry
	// DeclaredIn is the .tf file of a list that has neither sheet nor entry.
	DeclaredIn string
}

// SheetPath is where the list's sheet is within the repository, if it has a File.
func (l List) SheetPath() string { return SheetsFolder + "/" + l.File }

// Place names the file that says most about the list.
func (l List) Place() string {
	switch {
	case l.DeclaredIn != "":
		return l.DeclaredIn
	case l.File != "":
		return l.SheetPath()
	}
	return ManifestFile
}

// Open reads the repository in dir.
func Open(dir string) (*Repository, error) {
	code, err := readTerraformCode(dir)
	if err != nil {
		return nil, err
	}
	r := &Repository{dir: dir, code: code}
	if !code.hasOldLayout() {
		text, err := os.ReadFile(r.path(ManifestFile))
		switch {
		case errors.Is(err, fs.ErrNotExist) && code.ReadsManifest:
			return nil, fmt.Errorf(`%s is missing: get it back from Git. "marketplace init" would write an empty one, which lacks the lists' settings and guards`, r.path(ManifestFile))
		case errors.Is(err, fs.ErrNotExist):
			return nil, fmt.Errorf(`%w in %s: name its folder with --dir, or start one with "marketplace adopt"`, ErrNoRepository, DescribeFolder(dir))
		case err != nil:
			return nil, err
		}
		if r.manifest, err = manifest.Parse(text); err != nil {
			return nil, err
		}
	}
	r.files, err = fileNames(r.path(SheetsFolder))
	return r, err
}

// OpenAny also reads a configuration of the user's own, which has no sheets and no lists.yaml.
func OpenAny(dir string) (*Repository, error) {
	r, err := Open(dir)
	if errors.Is(err, ErrNoRepository) {
		return OpenCode(dir)
	}
	return r, err
}

// OpenCode reads a folder that need not hold a repository yet, as if its lists.yaml were empty.
func OpenCode(dir string) (*Repository, error) {
	code, err := readTerraformCode(dir)
	if err != nil {
		return nil, err
	}
	r := &Repository{dir: dir, code: code, manifest: &manifest.Manifest{}}
	r.files, err = fileNames(r.path(SheetsFolder))
	return r, err
}

// DescribeFolder names a folder within a sentence.
func DescribeFolder(dir string) string {
	if dir == "." {
		return "this folder"
	}
	return dir
}

func fileNames(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var names []string
	for _, entry := range entries {
		if !entry.IsDir() {
			names = append(names, entry.Name())
		}
	}
	return names, err
}

func (r *Repository) path(name string) string { return filepath.Join(r.dir, filepath.FromSlash(name)) }

// HasOldLayout reports whether the repository is from before lists.yaml.
func (r *Repository) HasOldLayout() bool { return r.code.hasOldLayout() }

// Code returns what the .tf files hold of the repository's parts.
func (r *Repository) Code() Code { return r.code.Code }

// UnreadNames returns the .tf files that compute a list's name in a way that only
// Terraform can follow, or call a module from elsewhere. Such lists are missing from Lists.
func (r *Repository) UnreadNames() []string { return r.code.unread }

// ListNames returns the names of all the lists that the repository declares, sorted.
func (r *Repository) ListNames() []string { return slices.Sorted(maps.Keys(r.Lists())) }

// Lists returns the lists that the repository declares, by name.
func (r *Repository) Lists() map[string]List {
	r.mu.Lock()
	defer r.mu.Unlock()

	lists := map[string]List{}
	for name, file := range r.code.lists {
		lists[name] = List{Name: name, Entry: manifest.Entry{Rows: manifest.RowsUnmanaged}, DeclaredIn: file}
	}
	if r.HasOldLayout() {
		for _, file := range r.files {
			if name, isSheet := strings.CutSuffix(file, ".csv"); isSheet {
				lists[name] = List{Name: name, Entry: manifest.Entry{Rows: manifest.RowsInSheet, File: file}}
			}
		}
	} else {
		// A plan names the sheets that are missing or stray. The other lists can be worked on meanwhile.
		entries, _ := r.manifest.Resolve(r.files)
		for name, entry := range entries {
			lists[name] = List{Name: name, Entry: entry}
		}
	}
	return lists
}

// readersOf counts the lists that take their rows from a file.
func (r *Repository) readersOf(file string) (count int) {
	for _, list := range r.Lists() {
		if list.File == file && file != "" {
			count++
		}
	}
	return count
}
