package repository

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"terraform-provider-marketplace/examples"
	"terraform-provider-marketplace/internal/text/atomicfile"
)

// Layout says what Init has done, with paths within the repository.
type Layout struct {
	Created []string
	// Kept holds the files that were there already, with other content.
	Kept []string
	// LacksVariable is set when a main.tf that was kept lacks what lists.tf needs.
	LacksVariable bool
}

// Init writes those files of an empty repository that dir lacks.
func Init(dir string) (Layout, error) {
	var layout Layout
	if code, err := readTerraformCode(dir); err != nil {
		return layout, err
	} else if code.hasOldLayout() {
		return layout, ErrOldLayout
	}
	if err := os.MkdirAll(filepath.Join(dir, SheetsFolder), 0o777); err != nil {
		return layout, err
	}

	err := fs.WalkDir(examples.GitOps, "gitops", func(source string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := examples.GitOps.ReadFile(source)
		if err != nil {
			return err
		}
		return layout.create(dir, strings.TrimPrefix(source, "gitops/"), content)
	})
	if err != nil {
		return layout, err
	}
	code, err := readTerraformCode(dir)
	layout.LacksVariable = !code.hasProtectionVariable
	return layout, err
}

func (l *Layout) create(dir, name string, content []byte) error {
	// A checkout on Windows may have given the embedded files its line ends.
	content = bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n"))
	if name == ManifestFile {
		head, _, _ := strings.Cut(string(content), "\nlists:\n")
		content = []byte(head + "\nlists:\n")
	}

	target := filepath.Join(dir, filepath.FromSlash(name))
	if present, err := os.ReadFile(target); !errors.Is(err, fs.ErrNotExist) {
		if name != ManifestFile && !bytes.Equal(present, content) {
			l.Kept = append(l.Kept, name)
		}
		return nil
	}
	if err := atomicfile.Create(target, content); err != nil {
		return err
	}
	l.Created = append(l.Created, name)
	if path.Ext(name) == ".sh" && bytes.HasPrefix(content, []byte("#!")) {
		return os.Chmod(target, 0o755)
	}
	return nil
}
