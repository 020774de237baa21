package e2e

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/dev/tfcli"
)

// releases holds repositories as earlier releases wrote them.
const releases = "../../gitops/repository/testdata/compatibility/"

// released is such a repository, with a stand-in for the gh command that its scripts call.
type released struct {
	hosted
	github folder
}

func copyRelease(t *testing.T, release string) released {
	t.Helper()
	r := released{hosted{newEmptyFolder(t)}, folder{dir: t.TempDir()}}
	r.copyIn(t, releases+release, ".")
	r.nameBackend(t)
	r.github.write(t, "gh", readFile(t, "testdata/gh.sh"))
	r.folder = r.with("FAKE_GITHUB="+r.github.dir, "PATH="+r.github.dir+string(os.PathListSeparator)+os.Getenv("PATH"))
	r.host(t)
	return r
}

// script checks how a script ends, and returns the job's summary. Words after its name are its arguments.
func (r released) script(t *testing.T, line string, status int, heading string, env ...string) string {
	t.Helper()
	file := filepath.Join(t.TempDir(), "summary.md")
	words := strings.Fields(line)
	r.with(env...).with("GITHUB_STEP_SUMMARY="+file).run(t, status, "scripts/"+words[0]+".sh", words[1:]...)
	summary := readFile(t, file)
	if !strings.HasPrefix(summary, "## "+heading+"\n") {
		t.Errorf("the summary does not start with the heading %q:\n%.5000s", heading, summary)
	}
	return summary
}

func TestScriptsOfTheLastReleaseRunUnchanged(t *testing.T) {
	t.Parallel()
	r := copyRelease(t, "with-scripts")
	wantText(t, r.run(t, 0, "scripts/test.sh"), "2 passed, 0 failed")
	r.script(t, "apply", 0, "Applied")

	r.mock.ResetRequests()
	r.replace(t, "lists/fx_rates.csv", "JPY,,Rate\n", "JPY,,Rate\nECB_EuroFxRef,GBP,,Rate\n")
	r.push(t, "Add GBP")
	r.script(t, "plan", 0, "Plan", "PULL_REQUEST=7")
	wantText(t, readFile(t, filepath.Join(r.github.dir, "comment")), "fx_rates", "GBP", "Fingerprint")

	// An edit stops their apply, until it is kept.
	r.mock.PutRow("fx_rates", rate("ZAR"))
	wantText(t, r.script(t, "apply", 3, "Nothing was applied"), "ZAR")
	r.script(t, "drift", 2, "Drift found", "DRIFT_BRANCH=edits")
	r.wantNoWrites(t)
	r.git(t, "pull", "origin", "edits")
	r.script(t, "apply", 0, "Applied")
	r.wantKeys(t, "fx_rates", "AUD", "C.*", "GBP", "JPY", "ZAR")

	// Or undone.
	r.mock.PutRow("fx_rates", rate("NOK"))
	r.script(t, "apply "+fingerprintIn(t, r.script(t, "drift", 2, "Drift found")), 0, "Applied")
	r.script(t, "drift", 0, "No drift", "DRIFT_BRANCH=edits")
	if got, want := strings.Fields(readFile(t, filepath.Join(r.github.dir, "changes"))), []string{"commented", "opened", "closed"}; !slices.Equal(got, want) {
		t.Errorf("GitHub saw %q, want %q", got, want)
	}
}

func TestRepositoryOfTheLastReleaseIsUpgradedWithNoWriteToAnyList(t *testing.T) {
	t.Parallel()
	r := copyRelease(t, "with-scripts")
	// Its lists.tf makes this the list "false".
	r.replace(t, "lists.yaml", "\nlists:\n", "\nlists:\n  NO:\n    rows: none\n    deletion_protection: false\n")
	r.script(t, "apply", 0, "Applied")
	r.mock.PutRow("fx_rates", rate("ZAR"))
	r.mock.ResetRequests()

	r.run(t, 0, "marketplace", "init", "--upgrade", "--with", packRelease(t))
	lockFile := filepath.Join(r.dir, ".terraform.lock.hcl")
	locked := readFile(t, lockFile)
	// From here on Terraform has only what the repository carries, as on a runner.
	r.folder = r.with("TF_CLI_CONFIG_FILE=", "HOME="+t.TempDir(), "TF_DATA_DIR="+t.TempDir())
	r.apply(t, 0)
	r.wantNoWrites(t)
	if got := readFile(t, lockFile); got != locked {
		t.Errorf("Terraform has changed the lock file from:\n%s\nto:\n%s", locked, got)
	}

	// The state has stayed too, so the edit is still told from a change.
	r.run(t, 0, "marketplace", "pull", "--edits")
	wantText(t, r.run(t, 0, "marketplace", "drift"), "No drift")
	r.wantKeys(t, "fx_rates", "AUD", "C.*", "JPY", "ZAR")
}

func TestRepositoryFromBeforeListsYAMLWorksAndUpgrades(t *testing.T) {
	t.Parallel()
	r := copyRelease(t, "before-lists-yaml")
	r.run(t, 0, "scripts/apply.sh")

	r.mock.ResetRequests()
	r.mock.PutRow("fx_rates", rate("ZAR"))
	r.run(t, 0, "marketplace", "pull")
	wantText(t, r.run(t, 0, "scripts/drift.sh"), "No drift")

	wantText(t, r.run(t, 1, "marketplace", "adopt", "--all"), "marketplace init --upgrade")
	r.run(t, 0, "marketplace", "init", "--upgrade")
	r.run(t, 0, "marketplace", "adopt", "--all")
	r.apply(t, 0)
	r.wantNoWrites(t)
}

// packRelease returns a folder with the built programs as a release has them, but not compressed.
func packRelease(t *testing.T) string {
	t.Helper()
	var provider, command bytes.Buffer
	zipped := zip.NewWriter(&provider)
	header := &zip.FileHeader{Name: "terraform-provider-marketplace_v0.9.0"}
	header.SetMode(0o755)
	entry, err := zipped.CreateHeader(header)
	if err == nil {
		_, err = io.WriteString(entry, readFile(t, tfcli.ProviderPath(built)))
	}

	gzipped, _ := gzip.NewWriterLevel(&command, gzip.NoCompression)
	tarred, program := tar.NewWriter(gzipped), readFile(t, filepath.Join(built, "marketplace"))
	err = errors.Join(err, tarred.WriteHeader(&tar.Header{Name: "marketplace", Mode: 0o755, Size: int64(len(program))}))
	_, notWritten := io.WriteString(tarred, program)
	if err := errors.Join(err, notWritten, zipped.Close(), tarred.Close(), gzipped.Close()); err != nil {
		t.Fatal(err)
	}

	release, name := folder{dir: t.TempDir()}, "marketplace_0.9.0_"+runtime.GOOS+"_"+runtime.GOARCH
	release.write(t, "terraform-provider-"+name+".zip", provider.String())
	release.write(t, name+".tar.gz", command.String())
	return release.dir
}
