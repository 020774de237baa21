package provider

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// octoberTicket runs the list "desk" over the days around the corrected USD rate.
func octoberTicket(attributes ...string) string {
	return fmt.Sprintf(`
resource "marketplace_list_ticket" "october" {
  list = "desk"
  from = "2011-10-12"
  to   = "2011-10-18"
  %s
}
data "marketplace_list_content" "october" {
  list      = "desk"
  ticket_id = marketplace_list_ticket.october.id
}
output "rates" { value = data.marketplace_list_content.october.records[*].PUBVAL }
`, strings.Join(attributes, "\n"))
}

const octoberRates = `["1.3766", "1.3727", "1.3807", "1.3776"]`

func ticketServer(t *testing.T) *server {
	t.Helper()
	return newServer(t).putTicketList()
}

func (s *server) putTicketList() *server {
	s.PutList(mockserver.List{Name: "desk", Settings: mockserver.Settings{Format: "csv", Header: true}, Rows: []mockserver.Row{rate("USD")}})
	return s
}

func (s *server) wantTickets(want int) []string {
	s.t.Helper()
	ids := s.TicketIDs("desk")
	if len(ids) != want {
		s.t.Fatalf("the list has %d tickets, want %d", len(ids), want)
	}
	return ids
}

func TestTicketRunsOnceForEachChangeOfItsInputs(t *testing.T) {
	t.Parallel()
	onEachServer(t, func(_ *testing.T, s *server) {
		s.putTicketList().SetTicketDuration(100 * time.Millisecond)
		const saved = `output_path = "${path.cwd}/october.csv"`
		const outputs = `
data "marketplace_list_tickets" "desk" {
  list       = "desk"
  depends_on = [marketplace_list_ticket.october]
}
locals { job = marketplace_list_ticket.october }
output "job" { value = [local.job.id, local.job.status, local.job.sha256, local.job.size] }
output "tickets" { value = [for ticket in data.marketplace_list_tickets.desk.tickets : [ticket.id, ticket.status, timecmp(ticket.creation_time, timeadd(local.job.creation_time, "1s"))]] }`
		w := s.workspace().configure(octoberTicket(saved), outputs)
		w.apply().succeeds()
		first, content := s.wantTickets(1)[0], w.read("october.csv")
		w.wantOutput("rates", octoberRates)
		w.wantOutput("job", fmt.Sprintf(`[%q, "DONE", "%x", %d]`, first, sha256.Sum256([]byte(content)), len(content)))
		w.wantOutput("tickets", fmt.Sprintf(`[[%q, "DONE", -1]]`, first))
		s.wantQuery(http.MethodPost, "/lists/desk/tickets", "fromDateTime=2011-10-12&toDateTime=2011-10-18&lastValue=true")

		w.configure(octoberTicket(saved, `timeouts = { create = "5m" }`), outputs).apply().succeeds().says("0 added, 1 changed")
		s.wantTickets(1)

		w.configure(octoberTicket("last_value = false", `delimiter = "pipe"`, `published_to = "2011-10-13T12:00:00+02:00"`, "days_back = 0"), outputs).apply().succeeds()
		w.wantOutput("rates", `["1.3755", "1.3766", "1.3727"]`)
		w.wantOutput("job", fmt.Sprintf(`[%q, "DONE", null, null]`, s.wantTickets(2)[1]))
		s.wantQuery(http.MethodPost, "/lists/desk/tickets",
			"fromDateTime=2011-10-12&toDateTime=2011-10-18&lastValue=false&delim=|&toPubDateTime=2011-10-13T10:00:00Z&daysBack=0")
	})
}

func TestTicketsOfOneListTakeTurnsAndAreOnlyForgotten(t *testing.T) {
	t.Parallel()
	s := ticketServer(t)
	s.SetTicketDuration(100 * time.Millisecond)
	days := func(run string) string {
		return `
resource "marketplace_list_ticket" "day" {
  for_each    = toset(["10", "11", "18"])
  list        = "desk"
  from        = "2011-10-${each.key}"
  to          = "2011-10-${each.key}T23:00"
  output_path = "${path.cwd}/${each.key}.csv"
  triggers    = { run = each.key == "10" ? "` + run + `" : "" }
}`
	}
	w := s.workspace().configure(days("1"))
	w.apply().succeeds()
	s.wantRequests(3, http.MethodPost, "/lists/desk/tickets")
	for day, want := range map[string]string{"10": "1.3593", "11": "1.3607", "18": "1.3676"} {
		if got := w.read(day + ".csv"); !strings.Contains(got, want) {
			t.Errorf("the output for day %s lacks %s:\n%s", day, want, got)
		}
	}

	s.ForgetTickets()
	s.ResetRequests()
	w.configure(days("2")).plan().hasChanges().says("1 to add, 0 to change, 1 to destroy")
	w.run("destroy", "-auto-approve").succeeds()
	s.wantNoWrites()
}

func TestSomeoneElsesTicketIsNeverTakenForOurs(t *testing.T) {
	t.Parallel()
	startsAt := func(s *server, method string) {
		var once sync.Once
		s.OnRequest(func(r mockserver.Request) {
			if r.Method == method && r.Path == "/lists/desk/tickets" {
				once.Do(func() { s.StartTicket("desk", 500*time.Millisecond) })
			}
		})
	}
	for name, arrange := range map[string]func(*server){
		"it is running already":                 func(s *server) { s.StartTicket("desk", 2*time.Second) },
		"it starts between look and submission": func(s *server) { startsAt(s, http.MethodGet) },
		"it starts as our submission is lost": func(s *server) {
			s.Inject(mockserver.Fault{Kind: mockserver.FaultDropBefore, Method: http.MethodPost})
			startsAt(s, http.MethodPost)
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := ticketServer(t)
			w := s.workspace().configure(octoberTicket())
			arrange(s)
			w.apply().succeeds().omits("Warning")
			s.wantTickets(2)
			w.wantOutput("rates", octoberRates)
		})
	}
}

func TestTicketWhoseAnswerIsLostIsNotSubmittedTwice(t *testing.T) {
	t.Parallel()
	s := ticketServer(t)
	s.Inject(mockserver.Fault{Kind: mockserver.FaultDropAfter, Method: http.MethodPost})
	s.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: "/publisher/auditLog", Status: http.StatusForbidden})
	w := s.workspace().configure(octoberTicket())
	w.apply().succeeds().says("is very likely this run's, but that is not proved", "change triggers and apply again")
	s.wantRequests(1, http.MethodPost, "/lists/desk/tickets")
	w.wantOutput("rates", octoberRates)
}

func TestFailedTicketIsAnErrorAndNotStored(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		arrange            func(*server)
		setting, attribute string
		want               []string
	}{
		"ERROR": {arrange: func(s *server) { s.FailTickets(true) }, want: []string{"reports ERROR for the ticket", "try a shorter date range"}},
		"timeout": {
			arrange: func(s *server) { s.SetTicketDuration(time.Hour) }, attribute: `timeouts = { create = "3s" }`,
			want: []string{"was still PENDING: timeouts.create ran out after 3s", "Allow more time"},
		},
		"read only": {arrange: func(s *server) { s.StartTicket("desk", time.Hour) }, setting: "read_only = true", want: []string{"not sent, because read_only is set"}},
		"cut download": {
			arrange: func(s *server) {
				s.Inject(mockserver.Fault{Kind: mockserver.FaultCutBody, Path: "/lists/desk/content"})
			},
			setting: "max_retries = 0", attribute: `output_path = "${path.cwd}/out.csv"`, want: []string{"is done, but its download failed"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := ticketServer(t)
			c.arrange(s)
			w := s.workspace(c.setting).configure(octoberTicket(c.attribute))
			w.apply().fails(c.want...).says(`Cannot run a ticket of the list "desk"`)
			if state := w.read("terraform.tfstate"); strings.Contains(state, "marketplace_list_ticket") {
				t.Errorf("state holds the ticket:\n%s", state)
			}
		})
	}
}
