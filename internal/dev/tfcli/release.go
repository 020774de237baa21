package tfcli

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"

	"github.com/hashicorp/go-version"
)

// Product is one of the two CLIs, as it names itself.
type Product string

// The products.
const (
	Terraform Product = "Terraform"
	OpenTofu  Product = "OpenTofu"
)

// Feature is something that only newer CLIs have.
type Feature string

// The features.
const (
	Identity Feature = "resource identity"
	Query    Feature = "list resources"
	Actions  Feature = "actions"
)

// firstVersions is kept for each product, as their numbers mean different things:
// OpenTofu 1.14 need not have what Terraform 1.14 has.
var firstVersions = map[Product]map[Feature]string{
	Terraform: {Identity: "1.12", Query: "1.14", Actions: "1.14"},
	OpenTofu:  {Identity: "1.12"},
}

// Release is a CLI's product and version.
type Release struct {
	Product Product
	Version *version.Version
}

// Identify asks a CLI which release it is.
func Identify(ctx context.Context, cli string) (Release, error) {
	cmd := exec.CommandContext(ctx, cli, "version")
	cmd.Env = append(os.Environ(), "CHECKPOINT_DISABLE=1")
	out, err := cmd.Output()
	if err != nil {
		return Release{}, fmt.Errorf("asking %s for its version: %w", cli, err)
	}
	return parseRelease(string(out))
}

var releaseLine = regexp.MustCompile(`(?m)^(Terraform|OpenTofu) v(\S+)`)

func parseRelease(output string) (Release, error) {
	match := releaseLine.FindStringSubmatch(output)
	if match == nil {
		return Release{}, fmt.Errorf("the CLI is neither Terraform nor OpenTofu: its version is %q", output)
	}
	number, err := version.NewVersion(match[2])
	return Release{Product(match[1]), number}, err
}

// Has reports whether the release has a feature. A prerelease counts as its release.
func (r Release) Has(feature Feature) bool {
	first, ok := firstVersions[r.Product][feature]
	return ok && r.Version.Core().GreaterThanOrEqual(version.Must(version.NewVersion(first)))
}

// Registry is the host of a provider whose source names none.
func (r Release) Registry() string {
	if r.Product == OpenTofu {
		return "registry.opentofu.org"
	}
	return "registry.terraform.io"
}

func (r Release) String() string { return fmt.Sprintf("%s %s", r.Product, r.Version) }
