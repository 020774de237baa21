package tfcli

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestFeaturesDependOnProductAndVersion(t *testing.T) {
	for output, want := range map[string][]Feature{
		"Terraform v1.8.5\non linux_amd64\n":  nil,
		"Terraform v1.11.4\non linux_amd64\n": nil,
		"Terraform v1.12.0\n":                 {Identity},
		"Terraform v1.14.0-rc1\n":             {Identity, Query, Actions},
		"A warning\n\nTerraform v1.15.9\n":    {Identity, Query, Actions},
		"OpenTofu v1.11.0\n":                  nil,
		"OpenTofu v1.12.6\non linux_amd64\n":  {Identity},
		"OpenTofu v1.15.0\n":                  {Identity},
	} {
		release, err := parseRelease(output)
		if err != nil {
			t.Fatal(err)
		}
		got := slices.DeleteFunc([]Feature{Identity, Query, Actions}, func(f Feature) bool { return !release.Has(f) })
		if !slices.Equal(got, want) {
			t.Errorf("%s has %q, want %q", release, got, want)
		}
	}
	if _, err := parseRelease("git version 2.47.0\n"); err == nil {
		t.Error("another program passed as a CLI")
	}
}

func TestChosenCLIIsNeverReplacedByAnother(t *testing.T) {
	chosen := filepath.Join(t.TempDir(), "tofu")
	t.Setenv("TERRAFORM_CLI", chosen)
	if path, err := Find(t.Context()); err == nil || !strings.Contains(err.Error(), chosen) {
		t.Errorf("a CLI that is missing gave %q and the error %v", path, err)
	}

	if err := os.WriteFile(chosen, nil, 0o700); err != nil {
		t.Fatal(err)
	}
	if path, err := Find(t.Context()); path != chosen {
		t.Errorf("got %q and the error %v, want %q", path, err, chosen)
	}
}

func TestIsolationHidesTheUsersAccountsAndRunner(t *testing.T) {
	kept := map[string]bool{
		"TERRAFORM_CLI": true, "GITEA": true,
		"MARKETPLACE_ENDPOINT": false, "TF_WORKSPACE": false, "TERRAFORM": false, "BACKEND_CONFIG": false,
		"GITHUB_STEP_SUMMARY": false, "GH_TOKEN": false, "GITEA_ACTIONS": false, "GITLAB_TOKEN": false, "CI_API_V4_URL": false,
	}
	for name := range kept {
		t.Setenv(name, "set")
	}
	if err := Isolate("terraformrc"); err != nil {
		t.Fatal(err)
	}
	for name, want := range kept {
		if _, got := os.LookupEnv(name); got != want {
			t.Errorf("%s is kept: %v, want %v", name, got, want)
		}
	}
}
