package provider

import (
	"context"
	"log"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"terraform-provider-marketplace/internal/dev/tfcli"
)

var (
	terraformPath string
	release       tfcli.Release
	// builtProvider compiles the real plugin, for the tests that need a process of
	// their own, and returns the CLI configuration that finds it.
	builtProvider func() (string, error)
)

func TestMain(m *testing.M) {
	if err := runTests(m); err != nil {
		log.Fatal(err)
	}
}

func runTests(m *testing.M) error {
	dir, err := os.MkdirTemp("", "marketplace-test")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()

	if terraformPath, err = tfcli.Find(context.Background()); err != nil {
		return err
	}
	builtProvider = sync.OnceValues(func() (string, error) { return tfcli.BuildProvider(context.Background(), dir) })

	cliConfig, err := tfcli.WriteConfig(filepath.Join(dir, "no-providers"))
	if err != nil {
		return err
	}
	if err := tfcli.Isolate(cliConfig); err != nil {
		return err
	}
	if release, err = tfcli.Identify(context.Background(), terraformPath); err != nil {
		return err
	}
	if err := tfcli.Setenv(map[string]string{
		"TF_ACC_PROVIDER_HOST":      release.Registry(),
		"TF_ACC_PROVIDER_NAMESPACE": "hashicorp",
		"TF_ACC_TERRAFORM_PATH":     terraformPath,
		"TF_LOG_SDK":                "off",
		"TF_LOG_SDK_FRAMEWORK":      "off",
	}); err != nil {
		return err
	}
	m.Run()
	return nil
}

// needs skips a test on a CLI that lacks a feature. No test is skipped otherwise.
func needs(t *testing.T, feature tfcli.Feature) {
	t.Helper()
	if !release.Has(feature) {
		t.Skipf("%s has no %s: run make test CLI=<path> with a newer one", release, feature)
	}
}
