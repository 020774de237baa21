//go:build unix

package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"syscall"
)

// Only a process's parent is told what it used, and its peak starts at the size of
// that parent. So a fresh copy of this program is started in the place of what is
// measured, and starts it: the command line that it is given, or else the plugin
// that pluginVariable names.
const pluginVariable = "BENCH_PLUGIN"

func usageFile(program string) string { return program + ".usage" }

func runAndRecord(plugin string, line []string) (status int, err error) {
	if len(line) == 0 {
		line = []string{plugin}
	}
	cmd := exec.Command(line[0], line[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := cmd.Run(); cmd.ProcessState == nil {
		return 0, err
	}
	peak := cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	usage, err := os.OpenFile(usageFile(line[0]), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o644)
	if err != nil {
		return 0, err
	}
	_, err = fmt.Fprintln(usage, float64(peak)/1e6, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
	return cmd.ProcessState.ExitCode(), errors.Join(err, usage.Close())
}

// takeUsage returns the largest peak and the total CPU time of a program's
// processes since the last call.
func takeUsage(program string) (megabytes, cpuSeconds float64, err error) {
	raw, err := os.ReadFile(usageFile(program))
	if errors.Is(err, fs.ErrNotExist) {
		return 0, 0, nil
	}
	for line := range strings.Lines(string(raw)) {
		var peak, cpu float64
		_, scanErr := fmt.Sscan(line, &peak, &cpu)
		megabytes, cpuSeconds, err = max(megabytes, peak), cpuSeconds+cpu, errors.Join(err, scanErr)
	}
	return megabytes, cpuSeconds, errors.Join(err, os.Remove(usageFile(program)))
}
