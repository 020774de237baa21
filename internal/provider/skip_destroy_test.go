package provider

import (
	"net/http"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

const (
	protected = "deletion_protection = true"
	forgets   = "skip_destroy = true"
)

func (s *server) wantNoRequests() {
	s.t.Helper()
	for _, r := range s.Requests() {
		s.t.Errorf("%s %s was sent, want no request", r.Method, r.Path)
	}
}

func TestGuardsChangeAndAListIsForgottenWithoutARequest(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(rates("AUD")))
	w.apply().succeeds()

	s.ResetRequests()
	w.configure(deskList(rates("aud"), protected, forgets, "max_removed_rows = 3")).apply("-refresh=false").succeeds().says("1 changed")
	w.configure().apply("-refresh=false").succeeds().says(`The list "desk" is only forgotten`, "1 destroyed")
	s.wantNoRequests()
	s.wantCells("desk", "AUD Rate")
}

func TestSkipDestroyLetsNoRowGoFromAProtectedList(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	list, row := deskList(protected, forgets), listRow("aud", onDesk, rateOf(`"AUD"`))
	w := s.workspace().configure(list, row)
	w.apply().succeeds()

	s.ResetRequests()
	const refusal = `The list "desk" is protected`
	w.plan("-replace=" + listAddress).fails(refusal)
	w.configure(strings.Replace(list, `name = "desk"`, `name = "other"`, 1), row).plan().fails(refusal)
	w.configure().plan().fails(refusal + ", and would lose rows")
	w.configure(forgotten("marketplace_list_row.aud")).apply().succeeds()
	s.wantNoWrites()
	s.wantCells("desk", "AUD Rate")
}

func TestListThatWouldOnlyBeForgottenIsNotReplaced(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	list := deskList(rates("AUD"), forgets)
	w := s.workspace().configure(list)
	w.apply().succeeds()

	const refusal = `The list "desk" cannot be replaced`
	w.plan("-replace=" + listAddress).fails(refusal)
	w.run("taint", listAddress).succeeds()
	w.apply("-refresh=false").fails(refusal) // this plan cannot see the tainted list
	w.run("untaint", listAddress).succeeds()

	w.configure(strings.Replace(list, `name = "desk"`, `name = "other"`, 1)).apply().succeeds().says(`The list "desk" is only forgotten`)
	s.wantRequests(0, http.MethodDelete, "/lists/*")
	s.wantCells("desk", "AUD Rate")
	s.wantCells("other", "AUD Rate")
}

func TestFailedCreationClearsBothGuards(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace("validate_on_plan = false")
	w.configure(deskList(future("Bogus"), protected, forgets)).apply().fails("was created, but not finished")
	w.configure(deskList(future("Open"), protected, forgets)).apply().succeeds().says("1 added, 0 changed, 1 destroyed")
	s.wantCells("desk", "NG5F Open")
}

func TestNoCheckOfADestroyStopsAtWhatIsGone(t *testing.T) {
	t.Parallel()
	for _, refresh := range []string{"-refresh=true", "-refresh=false"} {
		t.Run(refresh, func(t *testing.T) {
			t.Parallel()
			s := newServer(t)
			w := s.workspace(`routes = { delete_list = "none", delete_row = "none" }`).configure(
				deskList(protected, forgets), listRow("aud", onDesk, rateOf(`"AUD"`)),
				`resource "marketplace_publisher_list" "other" {`, `name = "other"`, protected, "}")
			w.apply().succeeds()

			s.RemoveList("desk")
			s.RemoveList("other")
			s.ResetRequests()
			w.configure().apply(refresh).succeeds().omits("The apply cannot")
			s.wantNoWrites()
			w.run("state", "list").omits("marketplace_")
		})
	}
}

func TestWhatIsGoneCanComeBackAtAnotherAddress(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	s.PutList(mockserver.List{Name: "shared"})
	w := s.workspace().configure(deskList(rates("AUD"), protected), listRow("old", `list = "shared"`, rateOf(`"BGN"`)))
	w.apply().succeeds()

	s.RemoveList("desk")
	s.PutList(mockserver.List{Name: "shared"})
	w.configure(deskAt("new", rates("AUD")), listRow("new", `list = "shared"`, rateOf(`"BGN"`))).plan().hasChanges().says("2 to add, 0 to change, 0 to destroy")
	w.plan("-refresh=false", "-out=saved").hasChanges().says("2 to add, 0 to change, 2 to destroy")
	// Terraform may well create before it destroys. A colleague who does so makes the order certain.
	s.putDesk(rate("AUD"))
	s.PutRow("shared", rate("BGN"))
	w.apply("saved").fails("exists already")
	s.wantCells("desk", "AUD Rate")
	s.wantCells("shared", "BGN Rate")
}
