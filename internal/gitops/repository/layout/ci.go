package layout

import (
	"bytes"
	"embed"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/template"
	"unicode"
)

// CI is the system that runs the repository's jobs. It is a pflag.Value.
type CI string

// The systems. GitHub's workflows suit Gitea and Forgejo too.
const (
	GitHub CI = "github"
	GitLab CI = "gitlab"
	NoCI   CI = "none"
)

// Set refuses a system that has no jobs here.
func (c *CI) Set(text string) error {
	if *c = CI(text); !slices.Contains([]CI{GitHub, GitLab, NoCI}, *c) {
		return errors.New("write github, gitlab or none")
	}
	return nil
}

func (c *CI) String() string { return string(*c) }

// Type is the word for the value in the help.
func (*CI) Type() string { return "system" }

const (
	gitLabRootFile = ".gitlab-ci.yml"
	gitLabInclude  = "include:\n  - local: .gitlab/marketplace*.yml\n"
	setUpAction    = ".github/actions/marketplace/action.yml"
	cliAction      = ".github/actions/terraform/action.yml"
)

var jobs = []string{"plan", "apply", "drift"}

//go:embed ci
var jobTemplates embed.FS

// chooseCI goes by what is there, so that running init again adds no second system.
func (p *planner) chooseCI() error {
	atRoot := func(name string) bool { return p.has(p.place.atRoot(name)) }
	switch {
	case p.CI != "":
	case atRoot(p.gitLabFile()):
		p.CI = GitLab
	case atRoot(setUpAction), p.has(cliAction), slices.ContainsFunc(jobs, func(job string) bool { return p.has(workflowFile(job, "")) }):
		p.CI = GitHub
	case p.repo.Code().ReadsSheets:
		p.CI = NoCI
	case atRoot(gitLabRootFile):
		p.CI = GitLab
	default:
		p.CI = GitHub
	}
	isUnsafe := func(r rune) bool { return r == '$' || !unicode.IsPrint(r) }
	if p.CI != NoCI && strings.ContainsFunc(p.place.Folder, isUnsafe) {
		return fmt.Errorf("a job cannot name the folder %q, as a runner would not take it as plain text: rename the folder, or pass --ci none", p.place.Folder)
	}
	return nil
}

func workflowFile(job, suffix string) string { return ".github/workflows/" + job + suffix + ".yml" }

func (p *planner) gitLabFile() string { return ".gitlab/marketplace" + p.place.Suffix + ".yml" }

func (p *planner) ciFiles() ([]file, error) {
	switch p.CI {
	case GitHub:
		return p.gitHubFiles()
	case GitLab:
		return p.gitLabFiles()
	}
	return nil, nil
}

func (p *planner) gitHubFiles() ([]file, error) {
	place := p.place
	isFirmsOwn := func(job string) bool {
		text := p.text(place.atRoot(workflowFile(job, place.Suffix)))
		return text != "" && !strings.Contains(strings.ToLower(text), "marketplace")
	}
	if slices.ContainsFunc(jobs, isFirmsOwn) {
		place.Suffix += "-lists"
	}

	files := []file{{place.atRoot(setUpAction), example(setUpAction)}, {place.atRoot(cliAction), example(cliAction)}}
	// An earlier release put the action where GitHub does not look. Someone's choice of CLI moves with it.
	if moved := p.earlier[cliAction]; moved != nil && moved.changed && place.InSubfolder() && !p.has(files[1].path) {
		p.warn("Carry your changes to %s over to %s, which the workflows use.", cliAction, files[1].path)
	}
	for _, job := range jobs {
		content, err := render(job, place)
		if err != nil {
			return nil, err
		}
		workflow := file{place.atRoot(workflowFile(job, place.Suffix)), content}
		if own := p.workflowThatRuns(job); own != "" && own != workflow.path {
			p.Kept = append(p.Kept, Kept{Path: own, Why: fmt.Sprintf(
				"which runs scripts/%s.sh. No second workflow was added for that. For this release's, delete it and run %s.", job, p.initWith("--upgrade --ci github"))})
			continue
		}
		files = append(files, workflow)
	}
	return files, nil
}

func (p *planner) gitLabFiles() ([]file, error) {
	root := p.place.atRoot(gitLabRootFile)
	if p.has(root) && !strings.Contains(p.text(root), ".gitlab/marketplace*.yml") && !strings.Contains(p.text(root), p.gitLabFile()) {
		where, lines := "it", gitLabInclude
		// A second key of that name would take the place of the first.
		if strings.Contains("\n"+p.text(root), "\ninclude:") {
			where, lines = `the list under its "include:"`, strings.TrimPrefix(gitLabInclude, "include:\n")
		}
		p.warn("The jobs run only once %s includes them. Add this to %s:\n\n%s", root, where, lines)
	}
	content, err := render("gitlab", p.place)
	return []file{{root, []byte(gitLabInclude)}, {p.place.atRoot(p.gitLabFile()), content}}, err
}

func render(name string, place place) ([]byte, error) {
	// GitHub has the usual delimiters for itself. Go's quoting of printable text is YAML's too.
	templates, err := template.New("").Delims("<%", "%>").Funcs(template.FuncMap{"quote": strconv.Quote}).ParseFS(jobTemplates, "ci/*")
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = templates.ExecuteTemplate(&text, name, place)
	return withPlainLineEnds(text.Bytes()), err
}
