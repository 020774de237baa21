package terraform

import (
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// The errors are in the words of Terraform 1.11.
func TestTheCLIsErrorsGetAStepThatLeadsOut(t *testing.T) {
	const (
		locked  = "Error acquiring the state lock"
		info    = "\nLock Info:\n  ID:        described\n  Who:       pat\n\n\nFor most commands, you can disable locking with the \"-lock=false\" flag"
		noInput = "Can't ask approval for state migration when interactive input is disabled."
	)
	for name, c := range map[string]struct{ summary, detail, backend, want, unwanted string }{
		"a lock":                   {locked, "Error message: resource temporarily unavailable" + info, "", "\n  tofu force-unlock described", "-lock=false"},
		"the http backend's lock":  {locked, "Error message: HTTP remote state already locked: ID=held" + info, "", "\n  tofu force-unlock held", "-lock=false"},
		"a new backend":            {noInput, `Please remove the "-input=false" option and try again.`, "", "\n  tofu init -migrate-state", "-input"},
		"one with secret settings": {noInput, "", `conn_str = "x"`, `tofu init -migrate-state "-backend-config=secret.tfbackend"`, "conn_str"},
		"the wrong folder":         {"No configuration files", "run plan with the -destroy option", "", "--dir", "-destroy"},
		"no provider":              {"Failed to query available provider packages", "provider terraform.local/local/marketplace\nwas not found", "", "init --with", "lock"},
		"another build":            {"Failed to install provider", "terraform.local/local/marketplace 0.0.1 doesn't match any of the\nchecksums", "", ".terraform.lock.hcl", "--with"},
		"another provider":         {"Failed to query available provider packages", "provider hashicorp/random was not found", "", "random", "marketplace"},
	} {
		t.Setenv(backendVariable, c.backend)
		d := tfplan.Diagnostic{IsError: true, Summary: c.summary, Detail: c.detail}
		if (&CLI{path: "/bin/tofu"}).addAdvice(&d); !strings.Contains(d.Detail, c.want) || strings.Contains(d.Detail, c.unwanted) {
			t.Errorf("%s: want %q and not %q in:\n%s", name, c.want, c.unwanted, d.Detail)
		}
	}
}

func TestAMissingFolderIsNotTakenForAMissingProgram(t *testing.T) {
	if _, err := Open(Options{Dir: filepath.Join(t.TempDir(), "missing")}); err == nil || !strings.Contains(err.Error(), "Give --dir") {
		t.Errorf("got %v", err)
	}
}
