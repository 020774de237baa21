package repository

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

// folderWith makes a folder with files, by their paths.
func folderWith(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	writeFiles(t, dir, files)
	return dir
}

func writeFiles(t *testing.T, dir string, files map[string]string) {
	t.Helper()
	for name, text := range files {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
}

func TestConfigurationIsFoundFromASubfolder(t *testing.T) {
	t.Chdir(folderWith(t, map[string]string{
		"lists.yaml":            "",
		"lists/old/a.csv":       "",
		"own/main.tf":           `resource "marketplace_list_row" "a" {}`,
		"own/docs/notes.md":     "",
		"cloud/main.tf":         `resource "azurerm_marketplace_agreement" "a" {}`,
		"calls/main.tf":         `module "lists" { source = "./lists" }`,
		"cloned/lists.yaml":     "",
		"checkout/.git":         "gitdir: elsewhere",
		"checkout/docs/read.md": "",
	}))
	must(t, os.Symlink("own/docs", "link"))
	for from, want := range map[string]string{
		".": ".", "lists": ".", "lists/old": ".", "cloud": ".",
		"own": "own", "own/docs": "own", "link": "own", "calls": "calls",
		"checkout/docs": "checkout/docs", "new": "new",
	} {
		if got := Find(from); got != want {
			t.Errorf("from %s it finds %s, want %s", from, got, want)
		}
	}
	must(t, errors.Join(os.Mkdir("empty", 0o700), os.Mkdir("lists/empty", 0o700)))
	for from, want := range map[string]string{
		"empty": "empty", "lists/empty": ".", "lists/not/there": ".", "own/docs": "own", "cloned/lists": "cloned", "own/lists": "own/lists",
	} {
		if got := FindOrNew(from); got != want {
			t.Errorf("from %s it lays out in %s, want %s", from, got, want)
		}
	}
	t.Chdir("lists/old")
	if got, want := Find("."), filepath.Join("..", ".."); got != want {
		t.Errorf("it finds %s, want %s", got, want)
	}
}
