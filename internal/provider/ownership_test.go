package provider

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestWhatExistsIsNotTakenOver(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(rate("AUD"))
	w := s.workspace().configure(deskList("rows = {}"))
	w.apply().fails(`The list "desk" exists already`, `id = "desk"`)

	w.configure(listRow("aud", onNamedDesk, rateOf(`"aud"`))).apply().fails("exists already", `id = "desk/ECB_EuroFxRef/keys/aud"`)
	s.wantNoWrites()
	w.run("state", "list").omits("marketplace_")
}

func TestSecondRowResourceForASeriesFails(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk()
	applied := s.workspace().configure(listRow("one", onNamedDesk, rateOf(`"AUD"`)), listRow("two", onNamedDesk, rateOf(`"aud"`))).apply()
	if applied.fails("exists already").count("Creation complete") != 1 {
		t.Error("want exactly one of the two created")
	}
	s.wantCells("desk", "AUD Rate")
}

func TestRowsCannotHaveTwoOwners(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	row := listRow("aud", onDesk, rateOf(`"AUD"`))
	w := s.workspace().configure(deskList(), row)
	w.apply().succeeds()

	s.ResetRequests()
	w.configure(deskList(rates("AUD")), row).apply().fails("two owners")
	w.configure(deskList(rates("AUD"))).apply().fails("two owners", "removed {")
	s.wantNoWrites()
}

func TestRenameWithoutMovedFailsInThePlan(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	row := func(name string) string {
		return listRow(name, onNamedDesk, rateOf(`"AUD"`), "depends_on = ["+listAddress+"]")
	}
	byIndex := func(currencies string) string {
		return listRow("counted", onDesk, "count = length("+currencies+")", rateOf(currencies+"[count.index]"))
	}
	w := s.workspace().configure(deskList(), row("old"), byIndex(`["BGN", "USD"]`))
	w.apply().succeeds()

	s.ResetRequests()
	w.configure(deskList(), row("new"), byIndex(`["BGN", "USD"]`)).apply().fails(`the row ECB_EuroFxRef "AUD" of the list "desk"`, "moved {")
	w.configure(deskList(), row("old"), byIndex(`["USD"]`)).apply().fails(`"USD"`, "moved {")
	w.configure(strings.Replace(deskList(), `"desk" {`, `"renamed" {`, 1)).apply().fails(`destroys the list "desk"`, "moved {")
	w.configure(deskList(), row("new"), byIndex(`["BGN", "USD"]`), "moved {\nfrom = marketplace_list_row.old\nto = marketplace_list_row.new\n}").apply().succeeds()
	s.wantNoWrites()

	w.apply("-replace=marketplace_list_row.new").succeeds().says("1 added")
	w.run("taint", "marketplace_list_row.new").succeeds()
	w.apply().succeeds().says("1 added")
	s.wantCells("desk", "AUD Rate", "BGN Rate", "USD Rate")
}

func TestMoveThatThePlanCannotSeeLosesNoRow(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk()
	w := s.workspace().configure(listRow("old", onNamedDesk, rateOf(`"AUD"`)))
	w.apply().succeeds()

	// Either order is Terraform's to choose, and each must keep the row.
	w.configure(`resource "terraform_data" "currency" { input = "AUD" }`, listRow("new", onNamedDesk, rateOf("terraform_data.currency.output"))).apply()
	s.wantCells("desk", "AUD Rate")
}

func TestMovingBetweenInlineRowsAndRowResourcesDeletesNothing(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(rates("AUD", "BGN")))
	w.apply().succeeds()

	// These are the configurations that the guide shows.
	s.ResetRequests()
	for _, step := range []string{"to-resources.tf", "to-inline.tf"} {
		w.configure(guideSnippet(t, step)).converges()
		s.wantCells("desk", "AUD Rate", "BGN Rate")
	}
	s.wantNoWrites()
	w.run("state", "list").says(listAddress).omits("marketplace_list_row")
}

func guideSnippet(t *testing.T, name string) string {
	t.Helper()
	raw, err := os.ReadFile(filepath.Join("testdata", "moving-rows", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(raw)
}
