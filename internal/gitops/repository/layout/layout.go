// Package layout lays out a repository of lists, and upgrades one that an earlier
// release has laid out. All changes are worked out before the first is made, so a
// refusal changes nothing.
package layout

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"terraform-provider-marketplace/examples"
	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/text/atomicfile"
)

// Request says what to lay out.
type Request struct {
	// Dir is the configuration's folder.
	Dir string
	// CI is empty to go by what the repository has.
	CI CI
	// With is a folder with a release's archives, which the repository is to carry.
	With    string
	Upgrade bool
	// Version is that of the running command.
	Version string
}

// Result has paths from the configuration's folder, with slashes.
type Result struct {
	Created, Updated, Removed []string
	Kept                      []Kept
	// Warnings say what else a person must do or know.
	Warnings []string
}

// Kept is a file that is not as this release would have it.
type Kept struct {
	Path string
	// Why continues the sentence "Kept PATH, ".
	Why string
	// Lacks holds the lines of this release's file that it does not have.
	Lacks []string
}

// Changed reports whether any file was written or removed.
func (r *Result) Changed() bool { return len(r.Created)+len(r.Updated)+len(r.Removed) > 0 }

// file has its path from the configuration's folder, with slashes.
type file struct {
	path    string
	content []byte
}

type planner struct {
	Request
	Result
	place place
	repo  *repository.Repository
	// earlier holds what an earlier release has written, by path. It is empty unless that is to be upgraded.
	earlier map[string]*releasedFile
	writes  []file
}

// Init writes the files that the repository lacks.
func Init(request Request) (*Result, error) {
	p := &planner{Request: request}
	var err error
	if p.repo, err = repository.OpenCode(p.Dir); err != nil {
		return nil, err
	}
	if p.place, err = placeOf(p.Dir); err != nil {
		return nil, err
	}
	if p.repo.HasOldLayout() && !p.Upgrade {
		return nil, repository.ErrOldLayout
	}
	for _, step := range []func() error{p.findEarlierFiles, p.chooseCI, p.planArchives, p.planManifest, p.planFiles, p.planRemovals, p.commit} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return &p.Result, nil
}

func (p *planner) planFiles() error {
	files, err := p.ciFiles()
	if err != nil {
		return err
	}
	code := p.repo.Code()
	if p.has("lists.tf") && !code.ReadsSheets && !code.ReadsManifest {
		return errors.New("nothing was changed, as the repository needs the name lists.tf for the file that reads its sheets. Give yours another name that ends in .tf, which changes nothing for Terraform, and run this again")
	}
	// Terraform would refuse a second copy of what the user has in another file.
	elsewhere := map[string]bool{"main.tf": code.NamesProvider || code.HasProtectionVariable, "lists.tf": code.ReadsSheets}
	for _, name := range []string{".gitattributes", ".gitignore", "README.md", "backend.tf", "lists.tf", "main.tf", "tests/sheets.tftest.hcl"} {
		if p.has(name) || !elsewhere[name] {
			files = append(files, file{name, example(name)})
		}
	}
	for _, f := range files {
		if err := p.planFile(f); err != nil {
			return err
		}
	}
	hasOwnMain := p.has("main.tf") || elsewhere["main.tf"]
	if hasOwnMain && !code.RequiresProvider {
		p.warn("lists.tf needs the provider. Put this line in required_providers { }, within your terraform { } block:\n\n  marketplace = { source = %q }\n", providerAddress)
	}
	if hasOwnMain && !code.HasProtectionVariable {
		p.warn("lists.tf needs this block in your main.tf:\n\n  %s\n", `variable "deletion_protection" { default = true }`)
	}
	if code.UsesYAMLDecode && !p.Upgrade {
		p.warn("This repository is from an earlier release. To bring it up to date, run %s.", p.initWith("--upgrade"))
	}
	return nil
}

func (p *planner) planFile(wanted file) error {
	present, err := os.ReadFile(p.pathOf(wanted.path))
	earlier := p.earlier[wanted.path]
	switch {
	case errors.Is(err, fs.ErrNotExist):
		p.write(wanted)
	case err != nil:
		return err
	case bytes.Equal(withPlainLineEnds(present), wanted.content):
	case earlier != nil && earlier.canGo():
		p.write(wanted)
	case isListOfRules(wanted.path):
		return p.addMissingRules(wanted, present)
	case earlier != nil:
		p.keepEarlier(earlier, wanted.content)
	case !isUsersOwn(wanted.path):
		why := "which differs from the file that this command would write."
		if path.Ext(wanted.path) != ".tf" { // which may hold resources
			why += fmt.Sprintf(" For that one, move yours away and run %s.", p.initWith("--ci "+string(p.CI)))
		}
		p.Kept = append(p.Kept, Kept{Path: wanted.path, Why: why})
	}
	return nil
}

// isUsersOwn tells the files that the set-up has people change.
func isUsersOwn(name string) bool { return name == "backend.tf" || path.Base(name) == gitLabRootFile }

func (p *planner) planManifest() error {
	switch {
	case p.has(manifest.File):
		return p.pinMisreadNames()
	case p.repo.HasOldLayout() && !p.canReplace("lists.tf"):
		if !strings.Contains(p.text("lists.tf"), "decode_rows(") {
			p.warn(`No %s was added, as your own code reads the sheets. If that is an earlier release's lists.tf, give it that name again and run this again. Otherwise adopt lists into a new folder, with "marketplace adopt NAME --dir FOLDER".`, manifest.File)
		}
		return nil // nothing would read it
	case p.Upgrade && !p.repo.Code().ReadsManifest:
		if err := p.checkSameSheets(); err != nil {
			return err
		}
	}
	head, _, _ := strings.Cut(string(example(manifest.File)), "\nlists:\n")
	p.write(file{manifest.File, []byte(head + "\nlists:\n")})
	return nil
}

func (p *planner) write(f file) {
	if p.has(f.path) {
		p.Updated = append(p.Updated, f.path)
	} else {
		p.Created = append(p.Created, f.path)
	}
	p.writes = append(p.writes, f)
}

// commit removes last, so that a run that fails can be made again.
func (p *planner) commit() error {
	if err := os.MkdirAll(p.pathOf(manifest.Folder), 0o777); err != nil {
		return err
	}
	for _, f := range p.writes {
		if err := atomicfile.Write(p.pathOf(f.path), f.content); err != nil {
			return err
		}
	}
	for _, name := range p.Removed {
		if err := os.Remove(p.pathOf(name)); err != nil {
			return err
		}
		// Only a folder that is empty now can be removed.
		for folder := path.Dir(name); folder != "." && os.Remove(p.pathOf(folder)) == nil; {
			folder = path.Dir(folder)
		}
	}
	return nil
}

func (p *planner) warn(format string, args ...any) {
	p.Warnings = append(p.Warnings, fmt.Sprintf(format, args...))
}

// initWith spells another run of init, within a sentence.
func (p *planner) initWith(flags string) string {
	command := `"marketplace init ` + flags + `"`
	if p.Dir == "." {
		return command
	}
	return command + " in " + p.Dir
}

func (p *planner) pathOf(name string) string {
	return filepath.Join(p.place.dir, filepath.FromSlash(name))
}

func (p *planner) has(name string) bool {
	_, err := os.Lstat(p.pathOf(name))
	return err == nil
}

// text gives none for a file that cannot be read.
func (p *planner) text(name string) string {
	content, _ := os.ReadFile(p.pathOf(name))
	return string(withPlainLineEnds(content))
}

func example(name string) []byte {
	content, err := examples.GitOps.ReadFile("gitops/" + name)
	if err != nil {
		panic(err) // the names are constants
	}
	// A checkout on Windows may have given the embedded files its line ends.
	return withPlainLineEnds(content)
}

func withPlainLineEnds(content []byte) []byte {
	return bytes.ReplaceAll(bytes.TrimPrefix(content, []byte("\ufeff")), []byte("\r\n"), []byte("\n"))
}
