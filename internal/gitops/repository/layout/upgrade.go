package layout

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/text/words"
)

// releasedFile is a file at a path where an earlier release wrote one.
type releasedFile struct {
	path, text string
	changed    bool
	// callers are the files that stay and need this one.
	callers []string
}

func (f *releasedFile) canGo() bool { return !f.changed && len(f.callers) == 0 }

func (p *planner) canReplace(name string) bool {
	return p.earlier[name] != nil && p.earlier[name].canGo()
}

func (p *planner) findEarlierFiles() error {
	if !p.Upgrade {
		return nil
	}
	if !p.repo.Code().ReadsSheets && !p.has(repository.ManifestFile) && !p.has(repository.SheetsFolder) {
		return fmt.Errorf(`%w in %s to upgrade: name its folder with --dir, or leave out --upgrade to lay one out`, repository.ErrNoRepository, repository.DescribeFolder(p.Dir))
	}
	p.earlier = map[string]*releasedFile{}
	for name, digests := range releasedDigests {
		content, err := os.ReadFile(p.pathOf(name))
		if errors.Is(err, fs.ErrNotExist) {
			continue
		} else if err != nil {
			return err
		}
		content = withPlainLineEnds(content)
		sum := sha256.Sum256(content)
		p.earlier[name] = &releasedFile{path: name, text: string(content), changed: !slices.Contains(digests, fmt.Sprintf("%x", sum[:8]))}
	}
	for _, name := range p.possibleCallers() {
		if earlier := p.earlier[name]; earlier == nil || earlier.changed {
			p.keepCalledBy(name)
		}
	}
	return nil
}

// keepCalledBy keeps the scripts and the action that a file names, and those that they name.
func (p *planner) keepCalledBy(caller string) {
	code := strings.Join(codeLines(p.text(caller)), "\n")
	// Above the configuration, a script of the same name may be another's.
	isOurs := !strings.HasPrefix(caller, "../") || strings.Contains(code, p.place.Folder)
	if !isOurs || path.Ext(caller) == ".md" || caller == p.place.atRoot(setUpAction) {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(p.earlier)) {
		called, mention := p.earlier[name], path.Base(name)
		if name == cliAction {
			mention = path.Dir(name)
		} else if path.Ext(name) != ".sh" {
			continue
		}
		if name == caller || !regexp.MustCompile(`(^|[^\w.-])`+regexp.QuoteMeta(mention)+`($|[^\w.-])`).MatchString(code) {
			continue
		}
		wasToGo := called.canGo()
		if called.callers = append(called.callers, caller); wasToGo {
			p.keepCalledBy(name)
		}
	}
	// It gives a script the line ends that bash needs.
	if attributes := p.earlier[".gitattributes"]; attributes != nil && path.Ext(caller) == ".sh" {
		attributes.callers = append(attributes.callers, caller)
	}
}

// possibleCallers returns the files of the configuration, and those from which a
// CI system or a build starts: at the Git root, and in the hidden folders there.
func (p *planner) possibleCallers() (names []string) {
	const largestScript = 1 << 20
	root := p.pathOf(p.place.atRoot("."))
	// What cannot be read calls nothing.
	_ = filepath.WalkDir(root, func(full string, entry fs.DirEntry, err error) error {
		if err != nil || full == root {
			return nil
		}
		name, _ := filepath.Rel(p.place.dir, full)
		fromRoot, _ := filepath.Rel(root, full)
		if entry.IsDir() {
			isNear := filepath.IsLocal(name) || filepath.Base(name) == ".." || strings.HasPrefix(fromRoot, ".")
			isData := name == repository.SheetsFolder || slices.Contains([]string{".git", ".terraform", "terraform.d", "backups", "node_modules"}, entry.Name())
			isOtherConfiguration := name != "." && p.has(path.Join(filepath.ToSlash(name), "lists.tf")) && filepath.Base(name) != ".."
			if !isNear || isData || isOtherConfiguration {
				return fs.SkipDir
			}
		} else if info, err := entry.Info(); err == nil && info.Mode().IsRegular() && info.Size() < largestScript {
			names = append(names, filepath.ToSlash(name))
		}
		return nil
	})
	return names
}

// workflowThatRuns returns a workflow that stays, and runs the script of a job.
func (p *planner) workflowThatRuns(job string) string {
	if script := p.earlier["scripts/"+job+".sh"]; script != nil {
		for _, caller := range script.callers {
			if path.Dir(caller) == p.place.atRoot(".github/workflows") {
				return caller
			}
		}
	}
	return ""
}

// keepEarlier says why a file stays that today's would have replaced.
func (p *planner) keepEarlier(f *releasedFile, today []byte) {
	if isUsersOwn(f.path) {
		return
	}
	kept := Kept{Path: f.path, Why: whyItStays(f)}
	if path.Ext(f.path) != ".md" {
		if kept.Lacks = linesLacking(f.text, string(today)); len(kept.Lacks) == 0 {
			return
		}
	}
	if f.changed {
		kept.Why += fmt.Sprintf(" For this release's, move it away, run %s, and carry your changes over.", p.initWith("--upgrade --ci "+string(p.CI)))
	}
	p.Kept = append(p.Kept, kept)
}

func whyItStays(f *releasedFile) string {
	if f.changed {
		return "which someone has changed."
	}
	return "which is called by " + words.Listed(f.callers) + "."
}

// planRemovals is for what an earlier release wrote, and this one has no file for.
func (p *planner) planRemovals() error {
	for _, name := range slices.Sorted(maps.Keys(p.earlier)) {
		isForGitHub := strings.HasPrefix(name, ".github/")
		if path.Ext(name) != ".sh" && (!isForGitHub || p.CI == GitHub && !p.place.InSubfolder()) {
			continue
		}
		if f := p.earlier[name]; f.canGo() {
			p.Removed = append(p.Removed, name)
		} else {
			p.Kept = append(p.Kept, Kept{Path: name, Why: strings.TrimSpace(whyItStays(f) + " " + successors[name])})
		}
	}
	return nil
}
