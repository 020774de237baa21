package repository

import (
	"errors"
	"io/fs"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

var (
	usesProvider = regexp.MustCompile(`"marketplace(_[a-z_]+)?"|/marketplace"|provider::marketplace::`)
	callsModule  = regexp.MustCompile(`(?m)^\s*(module\s|"module"\s*:)`)
)

// Find returns the folder of the configuration that dir is in, as Git finds its
// repository: the nearest one with lists.yaml, or with Terraform code that uses
// the provider. It looks no higher than the root of a Git checkout, and returns
// dir itself if there is none, or if dir does not exist yet.
func Find(dir string) string {
	start, err := realPath(dir)
	// The provider may be used only within a module, so such code is not passed over.
	if err != nil || hasCode(start, callsModule) {
		return dir
	}
	for folder := range upToGitRoot(start) {
		if exists(filepath.Join(folder, ManifestFile)) || hasCode(folder, usesProvider) {
			if folder == start {
				return dir
			}
			return spelledLike(dir, folder)
		}
	}
	return dir
}

// FindOrNew is Find for laying a repository out. A folder that is empty, or not there
// yet, is the place for a new one, unless it is among the sheets of another.
func FindOrNew(dir string) string {
	if entries, _ := os.ReadDir(dir); len(entries) > 0 {
		return Find(dir)
	}
	place, _, err := Locate(dir)
	if err != nil {
		return dir
	}
	for folder := range upToGitRoot(place) {
		above := filepath.Dir(folder)
		// Git keeps no empty folder, so a repository may lack that of its sheets.
		if filepath.Base(folder) == SheetsFolder && !isGitRoot(folder) &&
			(exists(filepath.Join(above, ManifestFile)) || exists(folder) && hasCode(above, usesProvider)) {
			return spelledLike(dir, above)
		}
	}
	return dir
}

// Locate returns the real path of dir, which need not exist yet, and its path from
// the root of its Git checkout. That is "." outside any.
func Locate(dir string) (resolved, fromGitRoot string, err error) {
	resolved, err = realPath(dir)
	if parent := filepath.Dir(filepath.Clean(dir)); errors.Is(err, fs.ErrNotExist) && parent != filepath.Clean(dir) {
		resolved, _, err = Locate(parent)
		resolved = filepath.Join(resolved, filepath.Base(dir))
	}
	if err != nil {
		return "", "", err
	}
	for folder := range upToGitRoot(resolved) {
		if isGitRoot(folder) {
			fromGitRoot, err = filepath.Rel(folder, resolved)
			return resolved, fromGitRoot, err
		}
	}
	return resolved, ".", nil
}

// upToGitRoot yields a real path, and then each folder above it within its Git checkout.
func upToGitRoot(folder string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for yield(folder) && !isGitRoot(folder) && folder != filepath.Dir(folder) {
			folder = filepath.Dir(folder)
		}
	}
}

// isGitRoot also holds for a work tree and a submodule, whose .git is a file.
func isGitRoot(folder string) bool { return exists(filepath.Join(folder, ".git")) }

func hasCode(folder string, code *regexp.Regexp) bool {
	names, _ := fileNames(folder) // a folder that cannot be read holds nothing of ours
	return slices.ContainsFunc(names, func(name string) bool {
		if !isTerraformFile(name) {
			return false
		}
		text, _ := os.ReadFile(filepath.Join(folder, name))
		return code.Match(text)
	})
}

// spelledLike keeps a path relative if the user's was, as messages show it.
func spelledLike(given, folder string) string {
	if here, err := realPath("."); err == nil && !filepath.IsAbs(given) {
		if relative, err := filepath.Rel(here, folder); err == nil {
			return relative
		}
	}
	return folder
}

func realPath(dir string) (string, error) {
	resolved, err := filepath.EvalSymlinks(dir)
	if err != nil || filepath.IsAbs(resolved) {
		return resolved, err
	}
	here, err := os.Getwd()
	if err == nil {
		here, err = filepath.EvalSymlinks(here)
	}
	return filepath.Join(here, resolved), err
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
