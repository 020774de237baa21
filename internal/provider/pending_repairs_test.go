package provider

import (
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// failAfterDeletion has every request fail, from the answer to the nth deletion on.
func (s *server) failAfterDeletion(n int32) {
	var deletions atomic.Int32
	s.OnRequest(func(r mockserver.Request) {
		if r.Method == http.MethodDelete && deletions.Add(1) == n {
			s.Inject(mockserver.Fault{Kind: mockserver.FaultAnswer, Status: http.StatusForbidden, Times: -1})
		}
	})
}

func (s *server) wantFields(want string) {
	s.t.Helper()
	held, _ := s.List("desk")
	for _, row := range held.Rows {
		if row.CompanyMdColumns != want {
			s.t.Errorf("%s has the companyMdColumns %q, want %q", row, row.CompanyMdColumns, want)
		}
	}
}

func TestOutageBetweenDeletionAndPostIsFinishedFromTheJournal(t *testing.T) {
	t.Parallel()
	s := newServer(t, "merge-rows")
	rows := s.contracts(30, "Open,High", "book <1>")
	w := s.workspace("max_retries = 0", "requests_per_second = 1000").adopt(deskList(rows("Open")))

	s.failAfterDeletion(20)
	w.apply().fails("has repairs pending", `Open with {"companyMdColumns":"book <1>"}`)
	s.ClearFaults()
	w.plan().hasChanges().says("left repairs pending", "- pending_repairs", `- "desk/Gas/keys/C`)
	w.apply().succeeds()
	w.plan().isEmpty().omits("Warning")
	s.wantCells("desk", contractCells(30, "Open")...)
	s.wantFields("book <1>")
}

func TestRefreshKeepsARowWhoseRepairIsPending(t *testing.T) {
	t.Parallel()
	s := newServer(t, "merge-rows").putDesk(mockserver.Row{Feed: nymex, Keys: []string{"NG5F"}, Columns: "Open,High", CompanyMdColumns: "book"})
	w := s.workspace("max_retries = 0").configure(gasRow(onNamedDesk, `["Open"]`))
	w.run("import", "marketplace_list_row.gas", "desk/CME_NymexFutures/keys/NG5F").succeeds()

	s.failAfterDeletion(1)
	w.apply().fails("has repairs pending")
	s.ClearFaults()
	w.apply("-refresh-only").succeeds()
	w.plan().hasChanges().says("0 to add, 1 to change", `- "desk/CME_NymexFutures/keys/NG5F"`)
	w.converges()
	s.wantCells("desk", "NG5F Open")
	s.wantFields("book")
}

func TestWhatAnUnreadDeletionTookIsPutBackByTheNextApply(t *testing.T) {
	t.Parallel()
	for name, wrong := range map[string]struct{ variation, routes string }{
		"all rows": {variation: "delete-row-wipes"},
		"the list": {variation: "respell", routes: `routes = { delete_row = "DELETE /lists/{list}?row={identity}" }`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			theirs := rate("ZAR")
			theirs.CompanyMdColumns = "book"
			s := newServer(t, wrong.variation).putDesk(theirs)
			w := s.workspace("max_retries = 0", wrong.routes).configure(listRow("aud", onNamedDesk, rateOf(`"AUD"`)))
			w.apply().succeeds()

			s.failAfterDeletion(1)
			w.configure().apply().fails("not known whether other rows went with it")
			s.ClearFaults()
			w.converges()
			s.wantCells("desk", "ZAR Rate")
			s.wantFields("book")
		})
	}
}

func TestListThatIsGoneStaysInStateWhileRepairsArePending(t *testing.T) {
	t.Parallel()
	kept := rate("BGN")
	kept.CompanyMdColumns = "book"
	s := newServer(t).putDesk(rate("AUD"), kept)
	w := s.workspace("max_retries = 0", `routes = { delete_row = "DELETE /lists/{list}?row={identity}" }`).adopt(deskList(rates("BGN")))

	s.failAfterDeletion(1)
	w.apply().fails("has repairs pending")
	s.ClearFaults()
	w.plan().hasChanges().says("0 to add, 1 to change", "To make it again", `The list "desk" is gone`)
	w.converges()
	s.wantCells("desk", "BGN Rate")
	s.wantFields("book")
}

func TestFieldsEnteredByHandEndAPendingRepair(t *testing.T) {
	t.Parallel()
	row := mockserver.Row{Feed: nymex, Keys: []string{"NG5F"}, Columns: "Open,High", CompanyMdColumns: "book"}
	s := newServer(t, "replace-rows", "drop-company-columns").putDesk(row)
	w := s.workspace().adopt(deskList(future("Open")))
	w.apply().fails("dropped fields", `{"companyMdColumns":"book"}`)
	w.plan().hasChanges().says("- pending_repairs")

	row.Columns = "Open"
	s.putDesk(row)
	w.plan().isEmpty()
}

// Each folder holds the state that a release stored when an apply failed half way,
// the lists as that apply left them, and the lists as the next one must leave them.
func TestReleasedStateOfAFailedApplyIsFinished(t *testing.T) {
	t.Parallel()
	states, _ := filepath.Glob(filepath.Join(compatibilityDir, "*", "half-way", "state.json"))
	if len(states) == 0 {
		t.Fatal("there is no stored state")
	}
	for _, file := range states {
		s := newServer(t)
		w := s.workspace()
		if err := os.CopyFS(w.dir, os.DirFS(filepath.Dir(file))); err != nil {
			t.Fatal(err)
		}
		var lists struct{ Left, Finished map[string][]mockserver.Row }
		if err := json.Unmarshal([]byte(w.read("lists.json")), &lists); err != nil {
			t.Fatal(err)
		}
		for name, rows := range lists.Left {
			s.PutList(mockserver.List{Name: name, Rows: rows})
		}
		w.file("terraform.tfstate", w.read("state.json"))

		w.plan().hasChanges().says("- pending_repairs")
		w.converges()
		for name, want := range lists.Finished {
			held, _ := s.List(name)
			for i := range held.Rows {
				held.Rows[i].Type, held.Rows[i].Identity, held.Rows[i].TSID = "", "", ""
			}
			if diff := cmp.Diff(want, held.Rows); diff != "" {
				t.Errorf("%s: the list %q (-want +got):\n%s", file, name, diff)
			}
		}
	}
}
