package tfcli

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"

	"github.com/hashicorp/terraform-exec/tfexec"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// Sandbox is a freshly built provider and a mock on loopback, with this process's
// environment pointing Terraform at the two.
type Sandbox struct {
	// Dir is temporary, and holds all that the sandbox writes.
	Dir string
	// CLI is the path of Terraform or OpenTofu.
	CLI      string
	listener *httptest.Server
}

// NewSandbox builds the provider and serves the mock. Close it when done.
func NewSandbox(ctx context.Context, mock http.Handler) (_ *Sandbox, err error) {
	s := &Sandbox{listener: httptest.NewServer(mock)}
	defer func() {
		if err != nil {
			err = errors.Join(err, s.Close())
		}
	}()

	if s.CLI, err = Find(ctx); err != nil {
		return nil, err
	}
	if s.Dir, err = os.MkdirTemp("", "marketplace-"); err != nil {
		return nil, err
	}
	cliConfig, err := BuildProvider(ctx, s.Dir)
	if err != nil {
		return nil, err
	}
	if err := Isolate(cliConfig); err != nil {
		return nil, err
	}
	return s, Setenv(map[string]string{
		"MARKETPLACE_ENDPOINT": s.listener.URL + mockserver.BasePath,
		"MARKETPLACE_USERNAME": mockserver.Username,
		"MARKETPLACE_PASSWORD": mockserver.Password,
	})
}

// Workspace returns Terraform, initialised in a new folder whose main.tf is config.
func (s *Sandbox) Workspace(ctx context.Context, config string) (*tfexec.Terraform, error) {
	dir, err := os.MkdirTemp(s.Dir, "workspace-")
	if err != nil {
		return nil, err
	}
	if err := os.WriteFile(filepath.Join(dir, "main.tf"), []byte(config), 0o644); err != nil {
		return nil, err
	}
	terraform, err := tfexec.NewTerraform(dir, s.CLI)
	if err != nil {
		return nil, err
	}
	return terraform, terraform.Init(ctx)
}

// Close stops the mock and removes Dir.
func (s *Sandbox) Close() error {
	s.listener.Close()
	return os.RemoveAll(s.Dir)
}
