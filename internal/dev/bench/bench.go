//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"sync/atomic"
	"time"

	"terraform-provider-marketplace/internal/dev/tfcli"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

const latency = 20 * time.Millisecond

// program is what is measured: a plugin under Terraform, or the command.
type program string

const (
	thisBuild  program = "provider"
	otherBuild program = "other-build"
	idlePlugin program = "idle"
	command    program = "marketplace"
)

type bench struct {
	sandbox *tfcli.Sandbox
	release tfcli.Release
	// builds are those of the provider that take turns.
	builds []program
	// serving is the mock of the workspace whose turn it is.
	serving atomic.Pointer[mockserver.Server]
}

func newBench(ctx context.Context, against string) (b *bench, err error) {
	b = &bench{builds: []program{thisBuild}}
	if against != "" {
		if against, err = exec.LookPath(against); err != nil {
			return nil, fmt.Errorf("the other build cannot be run; give the path of a compiled provider: %w", err)
		}
		b.builds = append(b.builds, otherBuild)
	}
	b.sandbox, err = tfcli.NewSandbox(ctx, http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		b.serving.Load().ServeHTTP(w, r)
	}))
	if err != nil {
		return nil, err
	}
	if b.release, err = tfcli.Identify(ctx, b.sandbox.CLI); err == nil {
		err = b.installPrograms(ctx, against)
	}
	if err != nil {
		return nil, errors.Join(err, b.sandbox.Close())
	}
	return b, nil
}

func (b *bench) path(p program) string { return filepath.Join(b.sandbox.Dir, string(p)) }

// recorder is this program, where Terraform looks for the provider.
func (b *bench) recorder() string { return tfcli.ProviderPath(b.sandbox.Dir) }

func (b *bench) installPrograms(ctx context.Context, against string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	if against != "" {
		if against, err = filepath.Abs(against); err != nil {
			return err
		}
		err = os.Symlink(against, b.path(otherBuild))
	}
	build := exec.CommandContext(ctx, "go", "build", "-ldflags=-s -w", "-o", b.sandbox.Dir,
		"terraform-provider-marketplace/internal/dev/bench/idle", "terraform-provider-marketplace/cmd/marketplace")
	build.Stderr = os.Stderr
	return errors.Join(err, build.Run(), os.Rename(b.recorder(), b.path(thisBuild)), os.Symlink(self, b.recorder()))
}
