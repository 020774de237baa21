package tfcli

import (
	"context"
	"fmt"
	"os/exec"
)

// BuildCommand compiles the marketplace command into dir. The working directory
// must be inside the module.
func BuildCommand(ctx context.Context, dir string) error {
	build := exec.CommandContext(ctx, "go", "build", "-ldflags=-s -w", "-o", dir, "terraform-provider-marketplace/cmd/marketplace")
	if out, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building the command: %w\n%s", err, out)
	}
	return nil
}
