package layout

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/dev/gittest"

	"github.com/google/go-cmp/cmp"
	"go.yaml.in/yaml/v3"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// tree holds files by their paths.
type tree map[string]string

func (files tree) writeTo(t *testing.T, dir string) string {
	t.Helper()
	for name, text := range files {
		must(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	return dir
}

func readTree(t *testing.T, dir string) tree {
	t.Helper()
	files := tree{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := os.ReadFile(filepath.Join(dir, name))
		files[name] = string(content)
		return err
	}))
	return files
}

func (files tree) names(prefix string) []string {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(files)), func(name string) bool { return !strings.HasPrefix(name, prefix) })
}

func run(t *testing.T, request Request) *Result {
	t.Helper()
	result, err := Init(request)
	must(t, err)
	return result
}

// refuses wants an error, and every file as it was.
func refuses(t *testing.T, request Request, want string) {
	t.Helper()
	before := readTree(t, request.Dir)
	if _, err := Init(request); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
	wantSame(t, before, readTree(t, request.Dir))
}

func wantSame[T any](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func wantParts(t *testing.T, text string, parts ...string) {
	t.Helper()
	if missing := slices.DeleteFunc(parts, func(part string) bool { return strings.Contains(text, part) }); len(missing) > 0 {
		t.Errorf("%q are missing from:\n%s", missing, text)
	}
}

// The example's workflows are the ones that actionlint reads.
func TestExampleIsWhatInitWrites(t *testing.T) {
	dir := t.TempDir()
	run(t, Request{Dir: dir})
	example := readTree(t, "../../../../examples/gitops")
	for name, text := range readTree(t, dir) {
		if name != "lists.yaml" {
			wantSame(t, string(withPlainLineEnds([]byte(example[name]))), text)
		}
		if info, err := os.Stat(filepath.Join(dir, name)); err != nil || info.Mode()&0o111 != 0 {
			t.Errorf("%s has a run bit (%v)", name, err)
		}
	}
	if lines := strings.Count(example["lists.tf"], "\n"); lines >= 50 {
		t.Errorf("lists.tf has %d lines, which no release can mend", lines)
	}
}

func TestConfigurationsInOneGitRepositoryShareNoJob(t *testing.T) {
	folders := []string{"desks/gas", "desks-gas", "Desks/Gas 2", `a: "b" [1] #`, "."}
	for ci, jobsEach := range map[CI]int{GitHub: 3, GitLab: 7} {
		root := tree{".git/HEAD": ""}.writeTo(t, t.TempDir())
		for _, folder := range folders {
			if result := run(t, Request{Dir: filepath.Join(root, folder), CI: ci}); len(result.Kept)+len(result.Warnings) > 0 {
				t.Errorf("%s in %s: %+v", ci, folder, result)
			}
		}

		files := readTree(t, root)
		jobs, named := map[string]bool{}, map[string]bool{}
		for _, name := range slices.Concat(files.names(".github/workflows/"), files.names(".gitlab/")) {
			type job struct {
				Variables map[string]string
				Steps     []struct{ With map[string]string }
			}
			var workflow struct {
				Jobs map[string]job
				Rest map[string]yaml.Node `yaml:",inline"`
			}
			must(t, yaml.Unmarshal([]byte(files[name]), &workflow))
			for id, job := range workflow.Jobs {
				jobs[id], named[job.Steps[1].With["folder"]] = true, true
			}
			for id, node := range workflow.Rest {
				var job job
				if ci == GitLab && id != "variables" {
					must(t, node.Decode(&job))
					jobs[id], named[job.Variables["LISTS_FOLDER"]] = true, true
				}
			}
		}
		delete(named, "")
		wantSame(t, slices.Sorted(slices.Values(folders)), slices.Sorted(maps.Keys(named)))
		wantSame(t, len(folders)*jobsEach, len(jobs))
		wantSame(t, []string{}, files.names("desks/gas/.github"))
	}
}

func TestFolderThatARunnerWouldExpandIsRefused(t *testing.T) {
	root := tree{".git/HEAD": "", "${{ x }}/notes": ""}.writeTo(t, t.TempDir())
	refuses(t, Request{Dir: filepath.Join(root, "${{ x }}")}, "--ci none")
}

func TestRunningItAgainAddsNoOtherSystem(t *testing.T) {
	for _, ci := range []CI{GitHub, GitLab, NoCI} {
		dir := t.TempDir()
		run(t, Request{Dir: dir, CI: ci})
		wantSame(t, &Result{}, run(t, Request{Dir: dir}))
		wantSame(t, &Result{}, run(t, Request{Dir: dir, Upgrade: true}))
	}
}

func TestFirmsOwnFilesStayBesideOurs(t *testing.T) {
	own := tree{".github/workflows/apply.yml": "name: Deploy", ".gitlab-ci.yml": "build: {}", "versions.tf": "provider \"marketplace\" {}"}
	dir := own.writeTo(t, t.TempDir())
	wantParts(t, strings.Join(run(t, Request{Dir: dir, CI: GitHub}).Warnings, "\n"), `variable "deletion_protection"`, `marketplace = { source =`)
	wantParts(t, strings.Join(run(t, Request{Dir: dir, CI: GitLab}).Warnings, "\n"), "include:\n  - local: .gitlab/marketplace*.yml")

	files := readTree(t, dir)
	for name, text := range own {
		wantSame(t, text, files[name])
	}
	wantParts(t, files[".github/workflows/apply-lists.yml"], "marketplace apply")
	wantSame(t, []string{}, files.names("main.tf"))
}

func TestSecondIncludeIsNeverAdvised(t *testing.T) {
	dir := tree{".gitlab-ci.yml": "include:\n  - local: theirs.yml\n"}.writeTo(t, t.TempDir())
	wantParts(t, strings.Join(run(t, Request{Dir: dir}).Warnings, "\n"), "the list under its \"include:\":\n\n  - local:")
}

func TestOwnFileNamedListsTFIsNotTakenForOurs(t *testing.T) {
	dir := tree{"lists.tf": `resource "marketplace_publisher_list" "own" {}`}.writeTo(t, t.TempDir())
	refuses(t, Request{Dir: dir}, "Give yours another name")
	must(t, os.Rename(filepath.Join(dir, "lists.tf"), filepath.Join(dir, "own.tf")))
	run(t, Request{Dir: dir})
	wantParts(t, readTree(t, dir)["lists.tf"], "decode_lists")
}

func TestVariableOfAModuleIsNotTheRepositorys(t *testing.T) {
	dir := tree{"db.tf": `module "db" { source = "./db" }`, "db/main.tf": `variable "deletion_protection" {}`}.writeTo(t, t.TempDir())
	run(t, Request{Dir: dir})
	wantSame(t, []string{"main.tf"}, readTree(t, dir).names("main.tf"))
}

func TestGitTakesTheSheetsAndNoStateWhateverItIgnoredBefore(t *testing.T) {
	root := tree{".gitignore": "*.csv\n*.xlsx\n", "desk/.gitignore": "*.tsv\n"}.writeTo(t, t.TempDir())
	gittest.Run(t, root, "init")
	dir := filepath.Join(root, "desk")
	run(t, Request{Dir: dir})
	tree{"lists/a.csv": "", "lists/b.tsv": "", "lists/c.xlsx": "", "lists/~$c.xlsx": "", "out.csv": "", "terraform.tfstate": ""}.writeTo(t, dir)
	wantSame(t, "lists/a.csv\nlists/b.tsv\nlists/c.xlsx", gittest.Run(t, dir, "ls-files", "--others", "--exclude-standard", "*sv", "*.xlsx", "*.tfstate"))
}

func TestGitsRulesGetTheLinesThatTheyLack(t *testing.T) {
	const rest = "*.tfstate\n*.tfstate.*\n*.tfplan\nplan.json\n/report.md\n*.tfbackend\ncrash.log\n/backups/\n!/lists/[!.~]*.csv\n!/lists/[!.~]*.tsv\n!/lists/[!.~]*.xlsx\n"
	for before, after := range map[string]string{
		"":                              ".terraform/\n" + rest,
		"bin\r\n.terraform/ ":           "bin\r\n.terraform/ \r\n" + strings.ReplaceAll(rest, "\n", "\r\n"),
		"# *.tfstate\n.terraform/\n":    "# *.tfstate\n.terraform/\n" + rest,
		"\xff\xfeb\x00i\x00n\x00\n\x00": "bin\n.terraform/\n" + rest,
	} {
		dir := tree{".gitignore": before, ".gitattributes": "* text=auto"}.writeTo(t, t.TempDir())
		wantSame(t, []string{".gitattributes", ".gitignore"}, run(t, Request{Dir: dir}).Updated)
		files := readTree(t, dir)
		wantSame(t, after, files[".gitignore"])
		wantSame(t, "* text=auto\nlists/** -text diff\nlists/**/*.xlsx binary\n", files[".gitattributes"])
		wantSame(t, &Result{}, run(t, Request{Dir: dir}))
	}
}
