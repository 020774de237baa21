package e2e

import (
	"context"
	_ "embed"
	"errors"
	"log"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/dev/tfcli"
)

//go:embed testdata/gh.sh
var fakeGitHub []byte

func TestMain(m *testing.M) {
	if err := runTests(m); err != nil {
		log.Fatal(err)
	}
}

// runTests puts terraform, the command and a stand-in for gh on the PATH, where the scripts look for them.
func runTests(m *testing.M) error {
	ctx := context.Background()
	dir, err := os.MkdirTemp("", "marketplace-e2e")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	terraform, err := tfcli.Find(ctx)
	if err != nil {
		return err
	}
	cliConfig, err := tfcli.BuildProvider(ctx, dir)
	if err != nil {
		return err
	}
	if err := tfcli.BuildCommand(ctx, dir); err != nil {
		return err
	}
	if err := os.WriteFile(filepath.Join(dir, "gh"), fakeGitHub, 0o700); err != nil {
		return err
	}

	// These tests may themselves run under make, in a Git hook or in a workflow.
	for _, pair := range os.Environ() {
		name, _, _ := strings.Cut(pair, "=")
		for _, prefix := range []string{"GIT_", "GITHUB_", "MAKE", "VERSION", "PLUGIN_DIR", "BACKEND_CONFIG", "DRIFT_BRANCH", "PULL_REQUEST", "TERRAFORM"} {
			if strings.HasPrefix(name, prefix) {
				err = errors.Join(err, os.Unsetenv(name))
			}
		}
	}
	if err := errors.Join(err, tfcli.Isolate(cliConfig), tfcli.PutOnPath(dir, terraform)); err != nil {
		return err
	}
	m.Run()
	return nil
}
