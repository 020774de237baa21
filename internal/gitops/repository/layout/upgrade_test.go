package layout

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// The repositories that releases have written. Never edit one of these.
const (
	firstRelease  = "../testdata/compatibility/before-lists-yaml"
	secondRelease = "../testdata/compatibility/with-scripts"
)

func keptPaths(result *Result) (paths []string) {
	for _, kept := range result.Kept {
		paths = append(paths, kept.Path)
	}
	return paths
}

func TestEveryReleaseUpgradesToWhatInitWrites(t *testing.T) {
	for _, release := range []string{firstRelease, secondRelease} {
		for _, lineEnd := range []string{"\n", "\r\n"} {
			for _, folder := range []string{".", "desks/gas"} {
				old, own := readTree(t, release), tree{}
				for name, text := range old {
					if old[name] = strings.ReplaceAll(text, "\n", lineEnd); releasedDigests[name] == nil {
						own[name] = old[name]
					}
				}
				upgraded, fresh := tree{".git/HEAD": ""}.writeTo(t, t.TempDir()), tree{".git/HEAD": ""}.writeTo(t, t.TempDir())
				result := run(t, Request{Dir: old.writeTo(t, filepath.Join(upgraded, folder)), Upgrade: true})
				if len(result.Kept)+len(result.Warnings) > 0 {
					t.Errorf("%s in %s: %+v", release, folder, result)
				}
				run(t, Request{Dir: own.writeTo(t, filepath.Join(fresh, folder))})
				wantSame(t, readTree(t, fresh), readTree(t, upgraded))
				if _, err := os.Stat(filepath.Join(upgraded, folder, "scripts")); err == nil {
					t.Error("the folder of scripts is still there")
				}
			}
		}
	}
}

func TestChangedFileStaysWithAllThatItCalls(t *testing.T) {
	const apply = ".github/workflows/apply.yml"
	old := readTree(t, secondRelease)
	old[apply] = strings.Replace(old[apply], "ubuntu-latest", "self-hosted", 1)
	old["backend.tf"] = "terraform {\n  backend \"pg\" {}\n}\n"
	old["Makefile"] = "# scripts/plan.sh is slow.\ntest:\n\tscripts/test.sh\n"
	dir := old.writeTo(t, t.TempDir())

	result := run(t, Request{Dir: dir, Upgrade: true})
	kept := []string{cliAction, apply, "scripts/apply.sh", "scripts/github.sh", "scripts/job.sh", "scripts/test.sh"}
	wantSame(t, kept, keptPaths(result))
	wantSame(t, []string{"scripts/drift.sh", "scripts/edits.sh", "scripts/plan.sh"}, result.Removed)
	wantParts(t, strings.Join(result.Kept[1].Lacks, "\n"), "marketplace apply --yes")
	files := readTree(t, dir)
	for _, name := range append(kept, "backend.tf") {
		wantSame(t, old[name], files[name])
	}
	wantParts(t, files[".gitattributes"], "*.sh text eol=lf")

	// The advice leads out.
	wantParts(t, result.Kept[1].Why, "move it away", `"marketplace init --upgrade --ci github" in `+dir)
	must(t, os.Remove(filepath.Join(dir, apply)))
	must(t, os.Remove(filepath.Join(dir, "Makefile")))
	wantSame(t, nil, keptPaths(run(t, Request{Dir: dir, Upgrade: true, CI: GitHub})))
	wantSame(t, []string{}, readTree(t, dir).names("scripts/"))
}

func TestWorkflowThatWasMovedToTheRootGetsNoRival(t *testing.T) {
	root := tree{".git/HEAD": "", ".github/workflows/ours.yml": "run: gas/scripts/apply.sh", ".github/workflows/oil.yml": "run: oil/scripts/plan.sh"}.writeTo(t, t.TempDir())
	run(t, Request{Dir: readTree(t, secondRelease).writeTo(t, filepath.Join(root, "gas")), Upgrade: true})
	files := readTree(t, root)
	wantSame(t, []string{".github/workflows/drift-gas.yml", ".github/workflows/oil.yml", ".github/workflows/ours.yml", ".github/workflows/plan-gas.yml"}, files.names(".github/workflows"))
	wantSame(t, []string{"gas/scripts/apply.sh", "gas/scripts/github.sh", "gas/scripts/job.sh"}, files.names("gas/scripts"))
}

func TestUpgradeKeepsTheListsThatTerraformHasKnown(t *testing.T) {
	const head = "version: 1\nlists:\n  \"yes\": {rows: none}\n  on:\n    header: true\n"
	old := readTree(t, secondRelease)
	old["lists/on.csv"], old["lists/7.csv"] = "", ""
	old["lists.yaml"] = head + "  NO: # Norway\n    rows: none\n  007:\n  2026-01-01: {file: fx_rates.csv}\n"
	dir := old.writeTo(t, t.TempDir())
	wantParts(t, strings.Join(run(t, Request{Dir: dir, Upgrade: true}).Warnings, "\n"), `the name NO in lists.yaml as "false"`)
	wantSame(t, head+"  \"false\": # Norway\n    rows: none\n  \"7\":\n  \"2026-01-01T00:00:00Z\": {file: fx_rates.csv}\n", readTree(t, dir)["lists.yaml"])

	// From then on, NO is NO.
	tree{"lists.yaml": head + "  NO: {rows: none}\n"}.writeTo(t, dir)
	wantSame(t, &Result{}, run(t, Request{Dir: dir, Upgrade: true}))

	for manifest, want := range map[string]string{"  NO: {rows: none}\n  off: {rows: none}\n": `two entries`, "  a:\n  a:\n": "twice"} {
		old["lists.yaml"] = head + manifest
		refuses(t, Request{Dir: old.writeTo(t, t.TempDir()), Upgrade: true}, want)
	}
}

func TestUpgradeMakesNoListOfAFileThatWasPassedOver(t *testing.T) {
	for file, want := range map[string]string{"lists/draft.xlsx": `would become the list "draft"`, "lists/old/fx.csv": "no list reads lists/old/fx.csv"} {
		old := readTree(t, firstRelease)
		old[file] = ""
		refuses(t, Request{Dir: old.writeTo(t, t.TempDir()), Upgrade: true}, want)
	}
	refuses(t, Request{Dir: readTree(t, firstRelease).writeTo(t, t.TempDir())}, "marketplace init --upgrade")
	refuses(t, Request{Dir: t.TempDir(), Upgrade: true}, "no repository")
}

func TestChangedConfigurationOfTheFirstReleaseGetsNoManifest(t *testing.T) {
	old := readTree(t, firstRelease)
	old["lists.tf"] = strings.Replace(old["lists.tf"], "= 25", "= 50", 1)
	dir := old.writeTo(t, t.TempDir())
	wantSame(t, []string{"lists.tf"}, keptPaths(run(t, Request{Dir: dir, Upgrade: true})))
	wantSame(t, []string{}, readTree(t, dir).names("lists.yaml"))

	// Nor does following the advice make a list of what was passed over.
	must(t, os.Remove(filepath.Join(dir, "lists.tf")))
	refuses(t, Request{Dir: tree{"lists/draft.xlsx": ""}.writeTo(t, dir), Upgrade: true}, `would become the list "draft"`)
	must(t, os.Remove(filepath.Join(dir, "lists/draft.xlsx")))
	wantSame(t, []string{"lists.yaml", "lists.tf"}, run(t, Request{Dir: dir, Upgrade: true}).Created)
}

func TestOwnCodeThatReadsSheetsIsToldHowToAdopt(t *testing.T) {
	dir := tree{"own.tf": readTree(t, firstRelease)["lists.tf"]}.writeTo(t, t.TempDir())
	wantParts(t, strings.Join(run(t, Request{Dir: dir, Upgrade: true}).Warnings, "\n"), "No lists.yaml was added", "--dir FOLDER")
}
