package provider

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-marketplace/internal/mockserver"
	"terraform-provider-marketplace/internal/tfcli"
)

const ticketAction = "marketplace_list_ticket"

// invocation is what Terraform would print of an action.
type invocation struct {
	progress         []string
	errors, warnings string
}

func (i *invocation) add(diagnostics []*tfprotov6.Diagnostic) {
	for _, d := range diagnostics {
		text := d.Summary + ": " + d.Detail + "\n"
		if d.Severity == tfprotov6.DiagnosticSeverityError {
			i.errors += text
		} else {
			i.warnings += text
		}
	}
}

// invokeTicket validates, plans and invokes the action through the plugin protocol.
// settings and inputs are the members of JSON objects.
func (s *server) invokeTicket(settings, inputs string) (result invocation) {
	s.t.Helper()
	ctx, plugin := s.t.Context(), NewServer("test").(tfprotov6.ProviderServerWithActions)
	must := func(err error) {
		s.t.Helper()
		if err != nil {
			s.t.Fatal(err)
		}
	}
	_, err := plugin.GetProviderSchema(ctx, &tfprotov6.GetProviderSchemaRequest{})
	must(err)
	configured, err := plugin.ConfigureProvider(ctx, &tfprotov6.ConfigureProviderRequest{Config: &tfprotov6.DynamicValue{
		JSON: fmt.Appendf(nil, `{%s "endpoint": %q, "username": %q, "password": %q}`, settings, s.endpoint, mockserver.Username, mockserver.Password),
	}})
	must(err)
	result.add(configured.Diagnostics)

	config := &tfprotov6.DynamicValue{JSON: []byte("{" + inputs + "}")}
	validated, err := plugin.ValidateActionConfig(ctx, &tfprotov6.ValidateActionConfigRequest{ActionType: ticketAction, Config: config})
	must(err)
	if result.add(validated.Diagnostics); result.errors != "" {
		return result
	}
	planned, err := plugin.PlanAction(ctx, &tfprotov6.PlanActionRequest{ActionType: ticketAction, Config: config})
	must(err)
	if len(planned.Diagnostics) > 0 || len(s.Requests()) > 0 {
		s.t.Fatalf("planning the action gave %v, and sent %v", planned.Diagnostics, s.Requests())
	}

	stream, err := plugin.InvokeAction(ctx, &tfprotov6.InvokeActionRequest{ActionType: ticketAction, Config: config})
	must(err)
	for event := range stream.Events {
		switch e := event.Type.(type) {
		case tfprotov6.ProgressInvokeActionEventType:
			result.progress = append(result.progress, e.Message)
		case tfprotov6.CompletedInvokeActionEventType:
			result.add(e.Diagnostics)
		}
	}
	return result
}

const octoberInputs = `"list": "desk", "from": "2011-10-12", "to": "2011-10-18"`

func TestActionRunsATicketAndReportsItsProgress(t *testing.T) {
	t.Parallel()
	s := ticketServer(t)
	s.SetTicketDuration(time.Second)
	file := filepath.Join(t.TempDir(), "out", "october.csv")
	got := s.invokeTicket("", fmt.Sprintf(`%s, "output_path": %q`, octoberInputs, file))

	content, err := os.ReadFile(file)
	if err != nil || !strings.Contains(string(content), ",Rate,1.3766,") || strings.Contains(string(content), ",Rate,1.3755,") {
		t.Errorf("the output should have the corrected rate alone, and is %q (%v)", content, err)
	}
	s.wantQuery(http.MethodPost, "/lists/desk/tickets", "fromDateTime=2011-10-12&toDateTime=2011-10-18&lastValue=true")
	id := s.wantTickets(1)[0]
	want := invocation{progress: []string{
		"The ticket " + id + " is PENDING.",
		"The ticket " + id + " is DONE.",
		fmt.Sprintf("The output of the ticket %s is in %q (%d bytes, SHA-256 %x).", id, file, len(content), sha256.Sum256(content)),
	}}
	if diff := cmp.Diff(want, got, cmp.AllowUnexported(invocation{})); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestActionTakesTheResourcesInputs(t *testing.T) {
	t.Parallel()
	s := ticketServer(t)
	got := s.invokeTicket("", octoberInputs+`, "last_value": false, "delimiter": "pipe", "published_to": "2011-10-13T12:00:00+02:00", "days_back": 0`)
	s.wantQuery(http.MethodPost, "/lists/desk/tickets",
		"fromDateTime=2011-10-12&toDateTime=2011-10-18&lastValue=false&delim=|&toPubDateTime=2011-10-13T10:00:00Z&daysBack=0")
	s.wantRequests(0, http.MethodGet, "/lists/desk/content")
	if want := "The output of the ticket " + s.wantTickets(1)[0] + " is ready"; got.errors != "" || !strings.Contains(strings.Join(got.progress, "\n"), want) {
		t.Errorf("got %+v, want %q", got, want)
	}
}

func TestActionThatIsRefusedSubmitsNothing(t *testing.T) {
	t.Parallel()
	for _, c := range []struct{ settings, inputs, want string }{
		{`"read_only": true,`, octoberInputs, "read_only is set"},
		{"", `"list": "desk"`, "Must set a configuration value for the from attribute"},
		{"", `"list": "desk", "from": "2011-10-12", "to": "2011-10-01"`, "Empty date range"},
		{"", `"list": "a/b", "from": "2011-10-12"`, "Invalid list name"},
		{"", `"list": "other", "from": "2011-10-12"`, "Check the list's name"},
		{"", octoberInputs + `, "days_back": -1`, "days_back"},
		{"", octoberInputs + `, "output_path": "out/"`, "Invalid output path"},
		{"", octoberInputs + `, "timeouts": {"create": "soon"}`, "Invalid duration"},
	} {
		s := ticketServer(t)
		if got := s.invokeTicket(c.settings, c.inputs); !strings.Contains(got.errors, c.want) {
			t.Errorf("%s %s gave %+v, want the error %q", c.settings, c.inputs, got, c.want)
		}
		s.wantNoWrites()
	}
}

func TestFailedActionSaysHowToRunItAgain(t *testing.T) {
	t.Parallel()
	failing, slow := ticketServer(t), ticketServer(t)
	failing.FailTickets(true)
	slow.SetTicketDuration(time.Hour)
	for want, got := range map[string]invocation{
		"reports ERROR for the ticket":     failing.invokeTicket("", octoberInputs),
		"timeouts.create ran out after 2s": slow.invokeTicket("", octoberInputs+`, "timeouts": {"create": "2s"}`),
	} {
		if !strings.Contains(got.errors, want) || !strings.Contains(got.warnings, "terraform apply -invoke=") || strings.Contains(strings.Join(got.progress, "\n"), "The output") {
			t.Errorf("got %+v, want the error %q, the way to run it again, and no word of an output", got, want)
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
