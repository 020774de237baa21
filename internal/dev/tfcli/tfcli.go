// Package tfcli sets up the real Terraform or OpenTofu CLI for the demo, the
// benchmarks and the tests, apart from the user's own settings and credentials.
package tfcli

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/hashicorp/go-version"
	install "github.com/hashicorp/hc-install"
	"github.com/hashicorp/hc-install/fs"
	"github.com/hashicorp/hc-install/product"
	"github.com/hashicorp/hc-install/releases"
	"github.com/hashicorp/hc-install/src"
)

// pinnedVersion is fetched where no terraform is on the PATH.
const pinnedVersion = "1.11.4"

// cliVariable names another Terraform, or OpenTofu, to run. make sets it from CLI.
const cliVariable = "TERRAFORM_CLI"

// Find returns the CLI that TERRAFORM_CLI names, or the terraform on the PATH, or
// else fetches a pinned one into the user's cache, once.
func Find(ctx context.Context) (string, error) {
	if chosen := os.Getenv(cliVariable); chosen != "" {
		path, err := exec.LookPath(chosen)
		if err != nil {
			return "", fmt.Errorf("the chosen CLI cannot be run; give the path of a terraform or tofu program: %w", err)
		}
		return filepath.Abs(path)
	}
	if path, err := exec.LookPath("terraform"); err == nil {
		return filepath.Abs(path)
	}
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("no terraform is on the PATH, and there is no cache to fetch one into: %w", err)
	}
	dir := filepath.Join(cache, "terraform-provider-marketplace", "terraform-"+pinnedVersion)
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", err
	}
	path, err := install.NewInstaller().Ensure(ctx, []src.Source{
		&fs.AnyVersion{Product: &product.Terraform, ExtraPaths: []string{dir}},
		&releases.ExactVersion{Product: product.Terraform, Version: version.Must(version.NewVersion(pinnedVersion)), InstallDir: dir},
	})
	if err != nil {
		return "", fmt.Errorf("no terraform is on the PATH, and fetching %s failed; install Terraform 1.8 or later: %w", pinnedVersion, err)
	}
	return path, nil
}

// BuildProvider compiles the provider into a filesystem mirror under dir, and
// returns a CLI configuration file that installs providers from there alone.
// The working directory must be inside the module.
func BuildProvider(ctx context.Context, dir string) (cliConfig string, err error) {
	build := exec.CommandContext(ctx, "go", "build", "-ldflags=-s -w", "-o", ProviderPath(dir), "terraform-provider-marketplace")
	if out, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building the provider: %w\n%s", err, out)
	}
	return WriteConfig(dir)
}

// WriteConfig returns a CLI configuration file that installs providers from the
// mirror under dir alone, so that no registry is ever asked.
func WriteConfig(dir string) (cliConfig string, err error) {
	mirror := filepath.Join(dir, "mirror")
	if err := os.MkdirAll(mirror, 0o755); err != nil {
		return "", err
	}
	cliConfig = filepath.Join(dir, "terraformrc")
	text := fmt.Sprintf("provider_installation {\n  filesystem_mirror {\n    path = %q\n  }\n}\n", filepath.ToSlash(mirror))
	return cliConfig, os.WriteFile(cliConfig, []byte(text), 0o644)
}

// ProviderPath is where BuildProvider puts the plugin.
func ProviderPath(dir string) string {
	name := "terraform-provider-marketplace"
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(dir, "mirror", "terraform.local", "local", "marketplace", "0.0.1", runtime.GOOS+"_"+runtime.GOARCH, name)
}

// PutOnPath puts dir first on this process's PATH, with the CLI in it under the
// name that scripts call, whatever its own is.
func PutOnPath(dir, cli string) error {
	if err := os.Symlink(cli, filepath.Join(dir, "terraform")); err != nil {
		return err
	}
	return os.Setenv("PATH", dir+string(os.PathListSeparator)+os.Getenv("PATH"))
}

// userSetting matches the environment variables that could steer Terraform or the
// provider away from the mock, or lead the command to a real Git host or runner.
var userSetting = regexp.MustCompile(`^((MARKETPLACE|TF|GITHUB|GITLAB|CI)_.*|NETRC|TERRAFORM|BACKEND_CONFIG|GH_TOKEN|(GITEA|FORGEJO)_ACTIONS)$`)

// Isolate takes the user's settings out of this process's environment, and
// points Terraform at a CLI configuration file. It is the process's own
// environment because terraform-exec and terraform-plugin-testing hand that on.
func Isolate(cliConfig string) error {
	for _, pair := range os.Environ() {
		if name, _, _ := strings.Cut(pair, "="); userSetting.MatchString(name) {
			if err := os.Unsetenv(name); err != nil {
				return err
			}
		}
	}
	return Setenv(map[string]string{"TF_CLI_CONFIG_FILE": cliConfig, "CHECKPOINT_DISABLE": "1", "NETRC": os.DevNull})
}

// Setenv sets several variables of this process's environment.
func Setenv(variables map[string]string) error {
	for name, value := range variables {
		if err := os.Setenv(name, value); err != nil {
			return err
		}
	}
	return nil
}
