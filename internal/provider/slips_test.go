package provider

import (
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestSlipsWarnWithWhatTheyWouldDo(t *testing.T) {
	t.Parallel()
	w := newServer(t).workspace()
	w.configure(deskList(`number_format = "###,##"`, `date_format = "yyyy-MM-ddTHH:mm"`,
		`rows = { ECB_EuroFxRef = { keys = { UDS = "Rate" }, patterns = { "C*" = "Rate" } } }`))
	w.plan().hasChanges().says(`prints 1234.5678 as "12,35"`, `Java refuses the date pattern "yyyy-MM-ddTHH:mm"`, `Did you mean "USD"?`, `Did you mean "C.*"?`)

	w.configure(deskList(`number_format = "#.###,##"`, `date_format = "HH:MM:SS"`))
	w.run("validate").succeeds().says(`Java refuses the number pattern "#.###,##"`, `prints 30 December 2024 at 17:45:09.042 UTC as "17:12:42"`)
}

func TestRowWhoseKeysSplitInTwoWaysIsSettledByNamingIt(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	w := s.workspace().configure(deskList(`rows = {}`))
	w.apply().succeeds()
	s.AddFeed(mockserver.Feed{Name: "Towns", KeyNames: []string{"City", "State"}, Columns: []string{"LowTemp"}, Keys: [][]string{{"Washington, DC", "US"}, {"Washington", " DC,US"}}})
	s.PutRow("desk", mockserver.Row{Feed: "Towns", Keys: []string{"Washington, DC", "US"}, Columns: "LowTemp"})
	w.plan().isEmpty().says(`keys "Washington, DC,US"`, `columns "LowTemp"`, "name it in the sheet or in rows")

	w.configure(deskList(`rows = { Towns = { keys = { "Washington, DC;US" = "LowTemp" } } }`))
	w.apply().succeeds()
	w.plan().isEmpty().omits("leaves alone")
	s.wantCells("desk", "Washington, DC;US LowTemp")

	w.configure(deskList(`rows = {}`)).converges()
	s.wantCells("desk")
}
