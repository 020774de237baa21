package mockcmd

import (
	"os"
	"os/exec"
)

// arrangeSignals passes nothing on, as a console sends Ctrl-C to all its programs.
func arrangeSignals(*exec.Cmd) (passOn func(os.Signal)) { return func(os.Signal) {} }
