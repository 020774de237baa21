package layout

import (
	"crypto/sha256"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/gitops/repository"
)

// place is where a configuration is in its Git repository. The templates of the jobs use what is exported.
type place struct {
	dir string
	// Folder is the path from the Git root, with slashes.
	Folder string
	// Suffix keeps the names of this configuration's files and jobs apart from those of others.
	Suffix string
}

var (
	plainPath = regexp.MustCompile(`^[a-z0-9_]+([/-][a-z0-9_]+)*$`)
	notPlain  = regexp.MustCompile(`[^a-z0-9_-]+`)
	wildcard  = regexp.MustCompile(`[*?+!\[\]{}\\]`)
)

func placeOf(dir string) (place, error) {
	resolved, folder, err := repository.Locate(dir)
	p := place{dir: resolved, Folder: filepath.ToSlash(folder)}
	switch {
	case !p.InSubfolder():
	case plainPath.MatchString(p.Folder):
		p.Suffix = "-" + strings.ReplaceAll(p.Folder, "/", "--")
	default:
		sum := sha256.Sum256([]byte(p.Folder))
		p.Suffix = fmt.Sprintf("-%s-%x", notPlain.ReplaceAllString(strings.ToLower(p.Folder), "-"), sum[:3])
	}
	return p, err
}

// atRoot returns the path from the configuration's folder to a file of the Git root.
func (p place) atRoot(name string) string {
	if !p.InSubfolder() {
		return name
	}
	return path.Join(strings.Repeat("../", strings.Count(p.Folder, "/")+1), name)
}

func (p place) InSubfolder() bool { return p.Folder != "." }

// Title is a workflow's name, as YAML.
func (p place) Title(job string) string {
	if !p.InSubfolder() {
		return job
	}
	return strconv.Quote(job + " " + p.Folder)
}

// Glob matches all that is in the folder.
func (p place) Glob() string { return wildcard.ReplaceAllString(p.Folder, `\$0`) + "/**" }

func (p place) Backups() string { return p.globOf("backups/") }

func (p place) Report() string { return p.globOf("report.md") }

// globOf is for artifacts, whose patterns take a character in brackets as itself.
func (p place) globOf(name string) string {
	if !p.InSubfolder() {
		return name
	}
	return strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]").Replace(p.Folder) + "/" + name
}

// BackendVariable lets a configuration have other backend settings than its neighbours.
func (p place) BackendVariable() string {
	return "BACKEND_CONFIG" + strings.ToUpper(strings.ReplaceAll(p.Suffix, "-", "_"))
}
