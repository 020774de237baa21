package terraform

import (
	"os"
	"os/exec"
)

// On Windows the console gives Ctrl-C to the CLI itself, once.

func shieldFromTerminal(*exec.Cmd) {}

func interrupt(*os.Process) {}
