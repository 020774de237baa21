package provider

import (
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/gitops/report"
	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

// review saves a plan, whether or not it fails, and reads it as the command does.
func (w *workspace) review(args ...string) (*tfplan.Plan, outcome) {
	w.t.Helper()
	w.plan(append(args, "-out=saved.tfplan")...)
	plan, err := tfplan.Read(strings.NewReader(w.run("show", "-json", "saved.tfplan").succeeds().text))
	if err != nil {
		w.t.Fatal(err)
	}
	text := strings.NewReplacer(" `"+ecb+"` |", "", "`", "", "**", "").Replace(report.Report{Plan: plan, Diagnostics: report.WarningsIn(plan)}.Page().Write(page.Options{Markdown: true}))
	w.t.Log(text)
	return plan, outcome{t: w.t, text: text}
}

const reviewedLists = `
variable "later" { default = false }
variable "most" { default = 9 }
resource "marketplace_publisher_list" "desk" {
  name             = "desk"
  description      = "Ours"
  max_removed_rows = var.most
  rows = { ECB_EuroFxRef = { keys = merge(
    { AUD = "Rate", GBP = var.later ? "rate" : "Rate" }, var.later ? { USD = "Rate" } : {}
  ) } }
}
resource "marketplace_publisher_list" "ignoring" {
  name = "ignoring"
  rows = {}
  lifecycle { ignore_changes = [rows] }
}
resource "marketplace_publisher_list" "shared" {
  for_each = toset(["shared"])
  name     = each.key
}
resource "marketplace_list_row" "hub" {
  list    = marketplace_publisher_list.shared["shared"].id
  feed    = "ERCOT_SettlementPointPrices"
  keys    = { SettlementPointName = "HB_NORTH", SettlementPointType = "HU" }
  columns = ["SettlementPointPrice"]
}
resource "terraform_data" "column" { input = var.later ? "RATE" : "Rate" }
resource "marketplace_publisher_list" "vague" {
  name = "vague"
  rows = {
    ECB_EuroFxRef    = { keys = { CAD = terraform_data.column.output } }
    CME_NymexFutures = { keys = sensitive({ (var.later ? "NG5G" : "NG5F") = "Open" }) }
  }
}
`

func TestARealPlanTellsEditsFromTheConfigurationsChanges(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	list := func(address, name string) string {
		return `resource "marketplace_publisher_list" "` + address + `" {
  name = "` + name + `"
  rows = { ECB_EuroFxRef = { keys = { AUD = "Rate" } } }
}`
	}
	w := s.workspace().configure(reviewedLists, list("old", "moved"))
	w.apply().succeeds()

	s.PutRow("desk", rate("ZAR"))
	s.removeSeries("AUD")
	s.SetSettings("desk", mockserver.Settings{Description: "Theirs"})
	s.PutRow("ignoring", rate("NOK"))
	s.RemoveList("shared")
	s.PutRow("moved", rate("JPY"))
	s.PutList(mockserver.List{Name: "adopted", Rows: []mockserver.Row{rate("AUD"), rate("CHF")}})
	w.configure(reviewedLists, list("new", "moved"), list("adopted", "adopted"), `
moved {
  from = marketplace_publisher_list.old
  to   = marketplace_publisher_list.new
}
import {
  to = marketplace_publisher_list.adopted
  id = "adopted"
}`)

	const undoes = "Undoes an edit made elsewhere"
	plan, text := w.review("-var=later=true")
	text.says(
		"| Remove | ZAR | Rate | - | "+undoes+": someone added it |",
		"| Add | AUD | - | Rate | "+undoes+": someone removed it | | Add | USD | - | Rate | Configuration |",
		"| Description | Theirs | Ours | "+undoes,
		"| Remove | JPY | Rate | - | "+undoes,
		"| Remove | CHF | Rate | - | "+undoes,
		"### List shared Creating this list undoes an edit made elsewhere", "HB_NORTH;HU | - | SettlementPointPrice | "+undoes,
		"| Unknown | CAD | Rate | (unknown) | Configuration |", "| Remove | CME_NymexFutures | (sensitive) |",
		"- ignoring: 1 edit.", "- terraform_data.column is changed in input and output.",
	).omits("GBP", "NOK", "NG5", "name unknown")
	if plan.UndoneEdits() != 7 || plan.Errored || plan.Incomplete {
		t.Errorf("%d changes undo an edit, want 7; errored %v, incomplete %v", plan.UndoneEdits(), plan.Errored, plan.Incomplete)
	}

	failed, text := w.review("-var=most=0")
	text.says("The plan failed.", "| Added | desk | ZAR | - | Rate |", "| Removed | desk | AUD | Rate | - |", "Description | Ours | Theirs |")
	if !failed.Errored {
		t.Error("a plan that a guard has failed is not called errored")
	}

	refreshing, text := w.review("-refresh-only")
	text.says("only refreshes the state", "| Added | desk | ZAR |", "| Added | ignoring | NOK |", "| Deleted | shared |").omits("No changes")
	if refreshing.ErasedEdits() == 0 {
		t.Error("a plan that only refreshes would pass the gates")
	}
}

func TestARealPlanTellsPendingRepairsFromEdits(t *testing.T) {
	t.Parallel()
	s := newServer(t, "merge-rows")
	rows := s.contracts(3, "Open,High", "book")
	w := s.workspace("max_retries = 0").adopt(deskList(rows("Open")))
	s.failAfterDeletion(1)
	w.apply().fails("has repairs pending")
	s.ClearFaults()
	s.PutRow("desk", rate("ZAR"))

	plan, text := w.review()
	text.says("Unfinished by an earlier apply")
	if edits := plan.Lists[0].Edits; plan.UndoneEdits() != 1 || len(edits) != 1 || edits[0].Series.Text != "ZAR" {
		t.Errorf("%d changes undo an edit, and the edits are %+v, want only ZAR", plan.UndoneEdits(), edits)
	}
}

func TestARealPlanFollowsASeriesToItsNewAddress(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(`
variable "keys" {
  type    = list(string)
  default = ["AUD", "BGN"]
}
resource "marketplace_publisher_list" "desk" { name = "desk" }
resource "marketplace_list_row" "rate" {
  count   = length(var.keys)
  list    = marketplace_publisher_list.desk.id
  feed    = "ECB_EuroFxRef"
  keys    = { Currency = var.keys[count.index] }
  columns = ["Rate"]
}`)
	w.apply().succeeds()
	s.removeSeries("BGN")

	plan, text := w.review(`-var=keys=["AUD","ZAR","BGN"]`)
	text.says("| Add | BGN | - | Rate | Undoes an edit made elsewhere: someone removed it | | Add | ZAR | - | Rate | Configuration |")
	if plan.UndoneEdits() != 1 {
		t.Errorf("%d changes undo an edit, want 1", plan.UndoneEdits())
	}
}

func TestARealPlanNamesUnreadableRowsWithoutAChange(t *testing.T) {
	t.Parallel()
	s := newServer(t, "identity-positions")
	w := s.workspace().configure(deskList(rates("AUD", "BGN")))
	w.apply().succeeds()
	wantNamed := func() {
		t.Helper()
		plan, said := w.review()
		if said.says(`keys "a,b,c", columns "LowTemp": its keys cannot be matched`); len(plan.Lists) > 0 {
			t.Errorf("the plan has %+v", plan.Lists)
		}
	}

	s.PutRow("desk", mockserver.Row{Feed: weather, Keys: []string{"a,b", "c"}, Columns: "LowTemp"})
	wantNamed()
	w.configure(deskList(rates("BGN"))).apply().succeeds().omits("unreadable_rows")
	w.plan("-refresh-only").isEmpty() // although the row has another identity now
	wantNamed()

	w.configure(deskList()).apply().succeeds()
	_, said := w.review()
	said.omits("a,b,c")
}
