//go:build unix

package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"runtime"
	"strconv"
	"strings"
	"syscall"

	"terraform-provider-marketplace/internal/tfcli"
)

// pluginVariable names the real plugin. Only a process's parent is told its peak
// memory, so Terraform starts this program instead, which starts the plugin.
const pluginVariable = "BENCH_PLUGIN"

func peaksFile() string { return os.Getenv(pluginVariable) + ".peaks" }

func interposePlugin(dir string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	installed, plugin := tfcli.ProviderPath(dir), dir+"/plugin"
	return errors.Join(os.Rename(installed, plugin), os.Symlink(self, installed), os.Setenv(pluginVariable, plugin))
}

func runPlugin(plugin string) (exitCode int) {
	cmd := exec.Command(plugin)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := cmd.Run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	peak := cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	peaks, err := os.OpenFile(peaksFile(), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o644)
	if err == nil {
		_, err = fmt.Fprintln(peaks, peak)
		err = errors.Join(err, peaks.Close())
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		return 1
	}
	return 0
}

// takePeak returns the megabytes of the largest plugin process since the last call.
func takePeak() (float64, error) {
	raw, err := os.ReadFile(peaksFile())
	if errors.Is(err, fs.ErrNotExist) {
		return 0, nil
	}
	var peak float64
	for line := range strings.FieldsSeq(string(raw)) {
		bytes, parseErr := strconv.ParseFloat(line, 64)
		peak, err = max(peak, bytes/1e6), errors.Join(err, parseErr)
	}
	return peak, errors.Join(err, os.Remove(peaksFile()))
}
