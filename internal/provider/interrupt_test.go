//go:build unix

package provider

import (
	"net/http"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestInterruptedApplyIsFinishedByTheNext(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			s := newServer(t)
			w := pluginWorkspace(t, s.environment()...).configure(deskList("rows = {}"))
			w.apply().succeeds()

			// The second batch is stored and never answered.
			s.Inject(mockserver.Fault{Kind: mockserver.FaultStallAfter, Method: http.MethodPost, Skip: 1})
			stalled := make(chan struct{})
			var posts atomic.Int32
			s.OnRequest(func(r mockserver.Request) {
				if r.Method == http.MethodPost && posts.Add(1) == 2 {
					close(stalled)
				}
			})
			apply := w.configure(deskList(s.manyRows(2500))).command("apply", "-auto-approve")
			apply.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // as a terminal or a CI runner would, signal the plugin too
			if err := apply.Start(); err != nil {
				t.Fatal(err)
			}
			<-stalled
			if err := syscall.Kill(-apply.Process.Pid, signal); err != nil {
				t.Fatal(err)
			}
			if apply.Wait() == nil {
				t.Fatal("the interrupted apply succeeded")
			}

			if signal == syscall.SIGINT {
				rows := stateAttributes(t, w.read("terraform.tfstate"))["marketplace_publisher_list.desk[0].rows"]
				if saved := strings.Count(rows, `":"Price"`); saved != 2000 {
					t.Errorf("state holds %d rows, want the 2000 that were stored", saved)
				}
			}
			w.converges()
			s.wantCells("desk", manyCells(2500)...)
			s.wantRequests(3, http.MethodPost, "/lists/desk/rows")
		})
	}
}
