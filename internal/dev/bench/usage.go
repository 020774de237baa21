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

// programVariable names the plugin or command to measure. Only a process's parent
// is told what it used, and its peak starts at the size of that parent. So a fresh
// copy of this program is started in its place, and starts it.
const programVariable = "BENCH_PROGRAM"

func usageFile(program string) string { return program + ".usage" }

func runAndRecord(program string, args []string) error {
	cmd := exec.Command(program, args...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = os.Stdin, os.Stdout, os.Stderr
	if err := cmd.Run(); err != nil {
		return err
	}
	peak := cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss
	if runtime.GOOS != "darwin" {
		peak *= 1024
	}
	usage, err := os.OpenFile(usageFile(program), os.O_APPEND|os.O_CREATE|os.O_WRONLY, 0o644)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(usage, float64(peak)/1e6, (cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()).Seconds())
	return errors.Join(err, usage.Close())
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
