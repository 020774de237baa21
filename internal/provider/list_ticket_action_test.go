package provider

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-marketplace/internal/dev/tfcli"
)

const ticketAction = "marketplace_list_ticket"

// invokeTicket validates, plans and invokes the action through the plugin protocol.
// inputs are the members of a JSON object.
func (s *server) invokeTicket(inputs string, settings ...string) (progress []string, printed outcome) {
	s.t.Helper()
	ctx, p, config := s.t.Context(), s.session(settings...), jsonValue("{"+inputs+"}")
	actions := p.provider.(tfprotov6.ActionServer)

	validated, err := actions.ValidateActionConfig(ctx, &tfprotov6.ValidateActionConfigRequest{ActionType: ticketAction, Config: config})
	if p.check(err); len(validated.Diagnostics) > 0 {
		return nil, p.printed(validated.Diagnostics)
	}
	planned, err := actions.PlanAction(ctx, &tfprotov6.PlanActionRequest{ActionType: ticketAction, Config: config})
	p.check(err)
	p.succeeds(planned.Diagnostics)
	s.wantNoWrites()

	stream, err := actions.InvokeAction(ctx, &tfprotov6.InvokeActionRequest{ActionType: ticketAction, Config: config})
	p.check(err)
	for event := range stream.Events {
		switch e := event.Type.(type) {
		case tfprotov6.ProgressInvokeActionEventType:
			progress = append(progress, e.Message)
		case tfprotov6.CompletedInvokeActionEventType:
			return progress, p.printed(e.Diagnostics)
		}
	}
	s.t.Fatal("the action never completed")
	return nil, outcome{}
}

const octoberInputs = `"list": "desk", "from": "2011-10-12", "to": "2011-10-18"`

func TestActionRunsATicketAndReportsItsProgress(t *testing.T) {
	t.Parallel()
	s := ticketServer(t)
	s.SetTicketDuration(time.Second)
	file := filepath.Join(t.TempDir(), "out", "october.csv")
	progress, printed := s.invokeTicket(fmt.Sprintf(`%s, "output_path": %q`, octoberInputs, file))
	printed.succeeds().omits("may not run")

	content, err := os.ReadFile(file)
	if err != nil || !strings.Contains(string(content), ",Rate,1.3766,") || strings.Contains(string(content), ",Rate,1.3755,") {
		t.Errorf("the output should have the corrected rate alone, and is %q (%v)", content, err)
	}
	s.wantQuery(http.MethodPost, "/lists/desk/tickets", "fromDateTime=2011-10-12&toDateTime=2011-10-18&lastValue=true")
	id := s.wantTickets(1)[0]
	want := []string{
		"The ticket " + id + " is PENDING.",
		"The ticket " + id + " is DONE.",
		fmt.Sprintf("The output of the ticket %s is in %q (%d bytes, SHA-256 %x).", id, file, len(content), sha256.Sum256(content)),
	}
	if diff := cmp.Diff(want, progress); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestActionTakesTheResourcesInputs(t *testing.T) {
	t.Parallel()
	s := ticketServer(t)
	progress, printed := s.invokeTicket(octoberInputs + `, "last_value": false, "delimiter": "pipe", "published_to": "2011-10-13T12:00:00+02:00", "days_back": 0`)
	printed.succeeds()
	s.wantQuery(http.MethodPost, "/lists/desk/tickets",
		"fromDateTime=2011-10-12&toDateTime=2011-10-18&lastValue=false&delim=|&toPubDateTime=2011-10-13T10:00:00Z&daysBack=0")
	s.wantRequests(0, http.MethodGet, "/lists/desk/content")
	if want := "The output of the ticket " + s.wantTickets(1)[0] + " is ready on the server."; !slices.Contains(progress, want) {
		t.Errorf("the progress is %q, want %q in it", progress, want)
	}
}

func TestActionThatIsRefusedSubmitsNothing(t *testing.T) {
	t.Parallel()
	s := ticketServer(t)
	for inputs, want := range map[string]string{
		`"list": "desk"`: "Must set a configuration value for the from attribute",
		`"list": "desk", "from": "2011-10-12", "to": "2011-10-01"`: "Empty date range",
		`"list": "a/b", "from": "2011-10-12"`:                      "Invalid list name",
		`"list": "other", "from": "2011-10-12"`:                    "Check the list's name",
		octoberInputs + `, "days_back": -1`:                        "days_back",
		octoberInputs + `, "output_path": "out/"`:                  "Invalid output path",
		octoberInputs + `, "timeouts": {"create": "soon"}`:         "Invalid duration",
	} {
		_, printed := s.invokeTicket(inputs)
		printed.fails(want)
	}
	_, printed := s.invokeTicket(octoberInputs, `"read_only": true`)
	printed.fails("read_only is set")
	s.wantNoWrites()
}

func TestFailedActionSaysHowToRunItAgain(t *testing.T) {
	t.Parallel()
	failing, slow := ticketServer(t), ticketServer(t)
	failing.FailTickets(true)
	slow.SetTicketDuration(time.Hour)
	for want, s := range map[string]*server{"reports ERROR for the ticket": failing, "timeouts.create ran out after 2s": slow} {
		progress, printed := s.invokeTicket(octoberInputs + `, "timeouts": {"create": "2s"}`)
		if printed.fails(want, "terraform apply -refresh=false -invoke="); strings.Contains(strings.Join(progress, "\n"), "The output") {
			t.Errorf("a failed action speaks of its output: %q", progress)
		}
	}
}

// actionRunsAfterEachChangeOfRows goes on from the first apply of the action's example.
func actionRunsAfterEachChangeOfRows(s *server, w *workspace) {
	w.apply().succeeds().says("0 added, 0 changed")
	s.wantRequests(1, http.MethodPost, "/lists/fx_history/tickets")
	const dollarRate = "1.3593"
	if content := w.read("out/fx_history.csv"); !strings.Contains(content, dollarRate) {
		s.t.Errorf("the job ran before the rows were there:\n%s", content)
	}

	w.file("action.tf", strings.Replace(w.read("action.tf"), "USD", "GBP", 1))
	w.apply().succeeds().says("The output of the ticket")
	s.wantRequests(2, http.MethodPost, "/lists/fx_history/tickets")
	if content := w.read("out/fx_history.csv"); strings.Contains(content, dollarRate) {
		s.t.Errorf("the job ran before the rows had changed:\n%s", content)
	}

	// The change stays made when its job fails, so only -invoke runs the job again.
	s.FailTickets(true)
	w.file("action.tf", strings.Replace(w.read("action.tf"), "GBP", "USD", 1))
	w.apply().fails("reports ERROR", "-invoke=action.marketplace_list_ticket.")
	s.FailTickets(false)
	w.plan().isEmpty()
	s.PutRow("fx_history", rate("ZAR"))
	w.apply("-refresh=false", "-invoke=action.marketplace_list_ticket.backfill").succeeds()
	if strings.Contains(w.read("terraform.tfstate"), "ZAR") {
		s.t.Error("a colleague's edit is in the state, where it can no longer be told from a change")
	}
	if content := w.read("out/fx_history.csv"); !strings.Contains(content, dollarRate) {
		s.t.Errorf("the job did not run again:\n%s", content)
	}
}

func TestActionIsPlannedUnderReadOnlyAndInvokedWithout(t *testing.T) {
	t.Parallel()
	needs(t, tfcli.Actions)
	const invoke, config = "-invoke=action.marketplace_list_ticket.october", `
action "marketplace_list_ticket" "october" {
  config {
    list = "desk"
    from = "2011-10-12"
  }
}`
	s := ticketServer(t)
	w := s.workspace("read_only = true").configure(config)
	w.run("plan", invoke).succeeds().says("1 to invoke")
	w.apply(invoke).fails("read_only is set")
	s.wantNoWrites()

	w = s.workspace().configure(config)
	w.apply(invoke).succeeds().says("The output of the ticket " + s.wantTickets(1)[0])
	w.plan().isEmpty()
}
