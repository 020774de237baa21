//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"

	"terraform-provider-marketplace/internal/tfcli"
)

// pluginVariable names the plugin to run. Only a process's parent is told what it
// used, so Terraform starts this program instead, which starts the plugin.
const pluginVariable = "BENCH_PLUGIN"

func usageFile() string { return os.Getenv(pluginVariable) + ".usage" }

// choosePlugin says which plugin in dir the next command gets.
func choosePlugin(dir string, idle bool) error {
	name := "provider"
	if idle {
		name = "idle"
	}
	return os.Setenv(pluginVariable, filepath.Join(dir, name))
}

func interposePlugins(ctx context.Context, dir string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	build := exec.CommandContext(ctx, "go", "build", "-ldflags=-s -w", "-o", filepath.Join(dir, "idle"), "terraform-provider-marketplace/cmd/marketplace-bench/idle")
	build.Stderr = os.Stderr
	installed := tfcli.ProviderPath(dir)
	return errors.Join(build.Run(), os.Rename(installed, filepath.Join(dir, "provider")), os.Symlink(self, installed))
}

func runPlugin(plugin string) error {
	cmd := exec.Command(plugin)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := cmd.Run(); err != nil {
		return err
	}
	peak := cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	usage, err := os.OpenFile(usageFile(), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o644)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(usage, float64(peak)/1e6, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
	return errors.Join(err, usage.Close())
}

// takeUsage returns the largest peak and the total CPU time of the plugin
// processes since the last call.
func takeUsage() (megabytes, cpuSeconds float64, err error) {
	raw, err := os.ReadFile(usageFile())
	if errors.Is(err, fs.ErrNotExist) {
		return 0, 0, nil
	}
	for line := range strings.Lines(string(raw)) {
		var peak, cpu float64
		_, scanErr := fmt.Sscan(line, &peak, &cpu)
		megabytes, cpuSeconds, err = max(megabytes, peak), cpuSeconds+cpu, errors.Join(err, scanErr)
	}
	return megabytes, cpuSeconds, errors.Join(err, os.Remove(usageFile()))
}

// childrenCPU is the CPU time of all commands that have ended, with their plugins.
func childrenCPU() (seconds float64) {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_CHILDREN, &usage) // fails only on a bad argument
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}
