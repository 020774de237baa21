//go:build unix

package provider

import (
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestInterruptedJobsTellTheTruth(t *testing.T) {
	t.Parallel()
	s := ticketServer(t)
	s.SetTicketDuration(time.Hour)
	s.Inject(mockserver.Fault{Kind: mockserver.FaultStallAfter, Path: "/providers/LIM/items"})
	var polled, uploaded atomic.Bool
	waiting := make(chan struct{})
	bothWait := sync.OnceFunc(func() { close(waiting) })
	s.OnRequest(func(r mockserver.Request) {
		polled.CompareAndSwap(false, strings.HasPrefix(r.Path, "/lists/tickets/"))
		uploaded.CompareAndSwap(false, r.Path == "/providers/LIM/items")
		if polled.Load() && uploaded.Load() {
			bothWait()
		}
	})

	w := pluginWorkspace(t, s.environment()...).configure(octoberTicket(), weatherUpload(inline(austinChange)))
	var printed strings.Builder
	apply := w.command("apply", "-auto-approve")
	apply.Stdout, apply.Stderr = &printed, &printed
	if err := apply.Start(); err != nil {
		t.Fatal(err)
	}
	<-waiting
	if err := apply.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	_ = apply.Wait()
	t.Log(printed.String())

	outcome{t, printed.String(), apply.ProcessState.ExitCode()}.fails("The ticket " + s.wantTickets(1)[0] + " was still PENDING")
	if state := w.read("terraform.tfstate"); !strings.Contains(state, s.wantUploads(1)[0]) || strings.Contains(state, "marketplace_list_ticket") {
		t.Errorf("state should hold the upload, which was stored, and not the ticket:\n%s", state)
	}
}
