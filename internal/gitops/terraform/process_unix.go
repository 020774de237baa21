//go:build unix

package terraform

import (
	"os"
	"os/exec"
	"syscall"
)

// shieldFromTerminal gives the CLI a process group of its own, as Ctrl-C would
// otherwise reach it twice: from the terminal, and from us.
func shieldFromTerminal(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

// interrupt signals the whole group, as a terminal does, so that a CLI behind a wrapper script hears it.
func interrupt(process *os.Process) {
	_ = syscall.Kill(-process.Pid, syscall.SIGINT) // fails only if it has ended
}
