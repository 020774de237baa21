package e2e

import (
	"context"
	"errors"
	"log"
	"os"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/dev/tfcli"
)

// built is the folder of the command, and of the provider's mirror.
var built string

func TestMain(m *testing.M) {
	if err := runTests(m); err != nil {
		log.Fatal(err)
	}
}

// runTests puts terraform and the command on the PATH.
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
	built = dir

	// These tests may themselves run under make, in a Git hook or in a workflow.
	for _, pair := range os.Environ() {
		name, _, _ := strings.Cut(pair, "=")
		for _, prefix := range []string{"GIT_", "GITHUB_", "GH_", "GITLAB_", "CI_", "MAKE", "VERSION", "PLUGIN_DIR", "BACKEND_CONFIG", "DRIFT_BRANCH", "PULL_REQUEST", "TERRAFORM"} {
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
