package provider

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestWhatExistsIsNotTakenOver(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(rate("AUD"))
	w := s.workspace("validate_on_plan = false").configure(deskList("rows = {}")) // or the plan would say the same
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

// Terraform nearly always deletes first, so only the protocol can show the other order.
func TestWhatAnApplyFailedToCreateItDoesNotDelete(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	for _, c := range []struct{ typeName, config string }{
		{listType, `{"name": "desk"}`},
		{rowType, audRow},
	} {
		old := s.session().change(c.typeName, jsonValue("null"), nil, c.config)
		s.ResetRequests()
		p := s.session()
		p.printed(p.tryChange(c.typeName, jsonValue("null"), nil, c.config).Diagnostics).fails("exists already")
		p.destroy(c.typeName, old.NewState).fails("moved {")
		s.wantNoWrites()
	}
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

func importTo(address, id string) string {
	return fmt.Sprintf("import {\nto = %s\nid = %q\n}\n", address, id)
}

func moved(from, to string) string { return fmt.Sprintf("moved {\nfrom = %s\nto = %s\n}\n", from, to) }

func forgotten(address string) string {
	return fmt.Sprintf("removed {\nfrom = %s\nlifecycle { destroy = false }\n}\n", address)
}

// deskAt is deskList under another resource name.
func deskAt(name string, attributes ...string) string {
	return strings.Replace(deskList(attributes...), `"desk" {`, fmt.Sprintf("%q {", name), 1)
}

func rateID(currency string) string { return "desk/ECB_EuroFxRef/keys/" + currency }

func TestPlanWarnsOfCreatingWhatExists(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(rate("AUD"))
	w := s.workspace().configure(deskList(), listRow("aud", onNamedDesk, rateOf(`"aud"`)), listRow("usd", onNamedDesk, rateOf(`"USD"`)))
	w.plan().hasChanges().says(`The list "desk" exists already`, `id = "desk"`, `id = "desk/ECB_EuroFxRef/keys/aud"`).omits("keys/USD")

	w.file("imports.tf", importTo(listAddress, "desk")+importTo("marketplace_list_row.aud", rateID("aud")))
	w.apply().succeeds().omits("exists already")

	// What is replaced exists too, and is no obstacle to itself.
	w.run("taint", "marketplace_list_row.usd").succeeds()
	w.apply("-replace=marketplace_list_row.aud").succeeds().says("2 added").omits("Warning")
	s.wantCells("desk", "AUD Rate", "USD Rate")

	w.file("second.tf", listRow("second", onNamedDesk, rateOf(`"usd"`)))
	w.plan().hasChanges().says(`exists already`, `take the new one out`)
}

func TestPlanWarnsOfReplacingWithWhatExists(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	s.PutList(mockserver.List{Name: "theirs", Rows: []mockserver.Row{rate("BGN")}})
	w := s.workspace("max_retries = 0").configure(deskList(), listRow("rate", `list = "theirs"`, rateOf(`"AUD"`)))
	w.apply().succeeds()

	w.configure(deskList(), listRow("rate", `list = "theirs"`, rateOf(`"BGN"`))).plan().hasChanges().says(`id = "theirs/ECB_EuroFxRef/keys/BGN"`)
	w.configure(strings.Replace(deskList(), `name = "desk"`, `name = "theirs"`, 1)).plan().hasChanges().says(`The list "theirs" exists already`)

	s.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: "/lists/new", Times: -1})
	w.configure(strings.Replace(deskList(), `name = "desk"`, `name = "new"`, 1)).plan().hasChanges().says("could not check whether")
}

func TestListThatIsImportedUnderANewAddressIsNotDestroyed(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(rates("AUD")))
	w.apply().succeeds()

	s.ResetRequests()
	const renamed, again = "marketplace_publisher_list.renamed", "marketplace_publisher_list.again"
	w.configure(deskAt("renamed", rates("AUD")), importTo(renamed, "desk")).apply().fails(`destroys the list "desk"`, "moved {", `marketplace_publisher_list.desk["desk"]`, "removed {")
	w.configure(deskAt("renamed", rates("AUD")), moved(listAddress, renamed)).apply().succeeds().omits("Warning")
	w.configure(deskAt("again", rates("AUD")), importTo(again, "desk"), forgotten(renamed)).apply().succeeds().omits("Two resources")

	// Replacing one of two owners would empty the list under the other.
	w.configure(deskAt("again", rates("AUD")), deskList(), importTo(listAddress, "desk")).apply().succeeds().says(`Two resources manage the list "desk"`)
	w.apply("-replace=" + listAddress).fails(`destroys the list "desk"`)
	w.run("taint", listAddress).succeeds()
	w.apply().fails(`destroys the list "desk"`)
	s.wantNoWrites()
}

func TestGoingFromCountToForEachLosesNoRow(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk()
	w := s.workspace().configure(listRow("rate", onNamedDesk, "count = 2", rateOf(`["AUD", "BGN"][count.index]`)))
	w.apply().succeeds()

	s.ResetRequests()
	const aud, bgn = `marketplace_list_row.rate["AUD"]`, `marketplace_list_row.rate["BGN"]`
	byKey := listRow("rate", onNamedDesk, `for_each = toset(["AUD", "BGN"])`, rateOf("each.key"))
	w.configure(byKey, importTo(aud, rateID("AUD")), importTo(bgn, rateID("bgn"))).apply().fails(`"AUD" of the list "desk"`, "moved {", "terraform state rm")

	// One row takes each of the ways out that an instance has.
	w.run("state", "rm", "marketplace_list_row.rate[1]").succeeds()
	w.configure(byKey, moved("marketplace_list_row.rate[0]", aud), importTo(bgn, rateID("BGN"))).converges()
	s.wantNoWrites()
}

func TestRowWithTwoOwnersOutlivesOneOfThem(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk()
	one, two := listRow("one", onNamedDesk, "count = 1", rateOf(`"AUD"`)), listRow("two", onNamedDesk, rateOf(`"aud"`))
	w := s.workspace().configure(one)
	w.apply().succeeds()

	s.ResetRequests()
	w.configure(one, two, importTo("marketplace_list_row.two", rateID("aud"))).apply().succeeds().says("Two resources manage the row")
	w.configure(two).apply().fails("that another resource keeps", "removed {")
	w.configure(strings.Replace(one, "AUD", "BGN", 1), two).apply().fails("that another resource keeps")
	w.configure(two, guideSnippet(t, "forget-one.tf")).apply().succeeds().omits("Two resources")
	s.wantNoWrites()
}

func TestListIsNotDestroyedUnderARowThatStays(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(), listRow("aud", onDesk, rateOf(`"AUD"`)))
	w.apply().succeeds()

	s.ResetRequests()
	row := listRow("aud", onNamedDesk, rateOf(`"AUD"`))
	w.configure(row).apply().fails(`destroys the list "desk"`, "marketplace_list_row", `without "deletion_protection: false". If the list has a resource of its own`, "removed {")
	w.configure(row, forgotten(listAddress)).apply().succeeds()
	s.wantNoWrites()

	s.RemoveList("desk")
	w.apply().fails("nothing creates it: make it in the web interface")
}

// deposeAUD leaves "AUD" as a deposed object of the row that now declares "BGN".
func deposeAUD(t *testing.T) (s *server, w *workspace, row func(currency string) string) {
	t.Helper()
	s = newServer(t).putDesk()
	row = func(currency string) string {
		return listRow("rate", onNamedDesk, rateOf(strconv.Quote(currency)), "lifecycle { create_before_destroy = true }")
	}
	w = s.workspace("max_retries = 0").configure(row("AUD"))
	w.apply().succeeds()
	s.Inject(mockserver.Fault{Kind: mockserver.FaultAnswer, Method: http.MethodDelete, Status: http.StatusForbidden, Times: -1})
	w.configure(row("BGN")).apply().fails("403")
	s.ClearFaults()
	s.ResetRequests()
	return s, w, row
}

func TestDeposedObjectDoesNotTakeARowThatIsKept(t *testing.T) {
	t.Parallel()
	s, w, row := deposeAUD(t)
	w.configure(row("BGN"), listRow("aud", onNamedDesk, rateOf(`"AUD"`)), importTo("marketplace_list_row.aud", rateID("AUD")))
	w.apply().fails("that another resource keeps", "deposed", "terraform state rm")
	w.run("show").succeeds().says("deposed")

	w.run("state", "rm", "marketplace_list_row.rate").succeeds()
	w.file("again.tf", importTo("marketplace_list_row.rate", rateID("BGN")))
	w.converges()
	s.wantNoWrites()
}

func TestGoingBackAfterAFailedReplacementIsExplained(t *testing.T) {
	t.Parallel()
	t.Run("by finishing it first", func(t *testing.T) {
		t.Parallel()
		s, w, row := deposeAUD(t)
		w.configure(row("AUD")).apply().fails("deposed", "create_before_destroy", "Apply the configuration that failed once more")
		w.configure(row("BGN")).apply().succeeds()
		w.configure(row("AUD")).apply().succeeds()
		s.wantCells("desk", "AUD Rate")
	})
	t.Run("with no write", func(t *testing.T) {
		t.Parallel()
		s, w, row := deposeAUD(t)
		w.configure(row("AUD")).plan().fails("terraform state rm", `id = "desk/ECB_EuroFxRef/keys/AUD"`)
		w.run("state", "rm", "marketplace_list_row.rate").succeeds()
		w.configure(row("AUD"), importTo("marketplace_list_row.rate", rateID("AUD"))).converges()
		s.wantNoWrites()
	})
}
