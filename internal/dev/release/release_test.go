//go:build unix

// Package release holds .goreleaser.yml to the registry's rules, without the
// many minutes that a build of every platform takes.
package release

import (
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"
)

type config struct {
	Archives []struct {
		ID   string
		IDs  []string
		Name string `yaml:"name_template"`
	}
	Checksum struct{ IDs []string }
	SBOMs    []struct {
		Cmd             string
		Args, Documents []string
	}
	Signs []struct{ Artifacts string }
}

func readConfig(t *testing.T) (c config) {
	t.Helper()
	raw, err := os.ReadFile("../../../.goreleaser.yml")
	if err == nil {
		err = yaml.Unmarshal(raw, &c)
	}
	if err != nil {
		t.Fatal(err)
	}
	return c
}

var expand = strings.NewReplacer(
	"{{ .ProjectName }}", "terraform-provider-marketplace", "{{ .Version }}", "1.2.3", "{{ .Os }}", "linux", "{{ .Arch }}", "amd64",
).Replace

func TestTheProvidersChecksumsListOnlyItsArchives(t *testing.T) {
	c := readConfig(t)
	var listed []string
	for _, archive := range c.Archives {
		if len(c.Checksum.IDs) == 0 || slices.Contains(c.Checksum.IDs, archive.ID) {
			listed = append(listed, fmt.Sprint(expand(archive.Name), archive.IDs))
		}
	}
	if want := []string{"terraform-provider-marketplace_1.2.3_linux_amd64[provider]"}; !slices.Equal(listed, want) {
		t.Errorf("the checksums list %q, want %q", listed, want)
	}
}

func TestTheCommandsChecksumsListOnlyItsArchives(t *testing.T) {
	c, dist := readConfig(t), t.TempDir()
	for _, archive := range c.Archives {
		if err := os.WriteFile(filepath.Join(dist, expand(archive.Name)+".zip"), []byte(archive.ID), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	const name = "marketplace_1.2.3_SHA256SUMS"
	if len(c.SBOMs) != 1 || expand(strings.Join(c.SBOMs[0].Documents, " ")) != name {
		t.Fatalf("no step makes %s: %+v", name, c.SBOMs)
	}
	step := exec.CommandContext(t.Context(), c.SBOMs[0].Cmd)
	for _, arg := range c.SBOMs[0].Args {
		step.Args = append(step.Args, strings.ReplaceAll(expand(arg), "$document", name))
	}
	step.Dir = dist
	if out, err := step.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	got, err := os.ReadFile(filepath.Join(dist, name))
	if want := fmt.Sprintf("%x  marketplace_1.2.3_linux_amd64.zip\n", sha256.Sum256([]byte("command"))); err != nil || string(got) != want {
		t.Errorf("got %q and the error %v, want %q", got, err, want)
	}
}

func TestBothFilesOfChecksumsAreSigned(t *testing.T) {
	var signed []string
	for _, sign := range readConfig(t).Signs {
		signed = append(signed, sign.Artifacts)
	}
	if want := []string{"checksum", "sbom"}; !slices.Equal(signed, want) {
		t.Errorf("%q are signed, want %q", signed, want)
	}
}
