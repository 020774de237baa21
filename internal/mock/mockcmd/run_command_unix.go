//go:build unix

package mockcmd

import (
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/unix"
)

// arrangeSignals returns the function that passes a signal on, so that the command
// gets each one once: at a second Ctrl-C, Terraform quits without saving its state.
func arrangeSignals(command *exec.Cmd) (passOn func(os.Signal)) {
	if inForeground() {
		// The command must stay in our group to read the terminal, which sends it Ctrl-C itself.
		return func(received os.Signal) {
			if received != os.Interrupt {
				_ = command.Process.Signal(received)
			}
		}
	}
	// A runner signals either us or our whole group, so the command gets a group of its own.
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	return func(received os.Signal) { _ = syscall.Kill(-command.Process.Pid, received.(syscall.Signal)) }
}

func inForeground() bool {
	terminal, err := os.Open("/dev/tty")
	if err != nil {
		return false
	}
	defer terminal.Close()
	group, err := unix.IoctlGetInt(int(terminal.Fd()), unix.TIOCGPGRP)
	return err == nil && group == syscall.Getpgrp()
}
