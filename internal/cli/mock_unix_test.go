//go:build unix

package cli

import (
	"bufio"
	"io"
	"os/exec"
	"strings"
	"syscall"
	"testing"
)

func TestAnInterruptReachesTheMocksCommandWhichStillHasItsMock(t *testing.T) {
	const script = `trap 'marketplace mock edit create last_words; exit 5' INT; echo ready; for i in $(seq 600); do sleep 0.1; done`
	for name, sign := range map[string]int{"sent to us": 1, "sent to our group": -1} {
		t.Run(name, func(t *testing.T) {
			cmd := exec.Command("marketplace", "mock", "--", "sh", "-c", script)
			cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
			pipe, err := cmd.StdoutPipe()
			if err != nil {
				t.Fatal(err)
			}
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			output := bufio.NewReader(pipe)
			_, _ = output.ReadString('\n')
			_ = syscall.Kill(sign*cmd.Process.Pid, syscall.SIGINT)
			rest, _ := io.ReadAll(output)
			_ = cmd.Wait()
			if status := cmd.ProcessState.ExitCode(); status != 5 || !strings.Contains(string(rest), "created the list last_words") {
				t.Errorf("the status is %d, after %q", status, rest)
			}
		})
	}
}
