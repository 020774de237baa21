package provider

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

func TestListContentIsReadInEachFormat(t *testing.T) {
	t.Parallel()
	onEachServer(t, func(t *testing.T, s *server) {
		aud := rate("AUD")
		aud.Identity = "aud"
		for name, settings := range map[string]mockserver.Settings{
			"csv": {Format: "csv", Header: true}, "bare": {Format: "csvnoheader", Delimiter: "\t"}, "xml": {Format: "xml"},
		} {
			s.PutList(mockserver.List{Name: name, Settings: settings, Rows: []mockserver.Row{rate("USD"), aud}})
		}
		w := s.workspace("read_only = true").configure(`
data "marketplace_list_content" "corrected" {
  for_each       = toset(["csv", "bare", "xml"])
  list           = each.key
  from           = "2011-10-17T02:00:00+02:00"
  to             = "2011-10-18T00:00"
  published_from = "2011-10-01"
  published_to   = "2011-10-31T19:00-0500"
  back_date_time = "2011-10-02"
  days_back      = 100000
  corrections    = "UPDATE"
  history        = true
}
data "marketplace_list_content" "chosen" {
  list         = "csv"
  from         = "2011-01-01"
  to           = "2014-05-07"
  delimiter    = ";"
  include_rows = ["aud"]
}
data "marketplace_list_content" "saved" {
  list        = "csv"
  from        = "2011-10-18"
  to          = "2011-10-19"
  output_path = "${path.cwd}/out/prices.csv"
}
data "marketplace_list_content" "none" {
  for_each = toset(["csv", "bare", "xml"])
  list     = each.key
  from     = "2100-01-01"
}
locals { corrected = data.marketplace_list_content.corrected }
output "corrected" { value = [local.corrected.csv.records[*].PUBVAL, local.corrected.bare.records[*]["12"], local.corrected.xml.records[*].PUBVAL] }
output "chosen" { value = [data.marketplace_list_content.chosen.records[*].PUBVAL, substr(data.marketplace_list_content.chosen.content, 0, 10)] }
output "saved" { value = [for name in ["content", "records", "sha256", "size"] : data.marketplace_list_content.saved[name]] }
output "none" { value = values(data.marketplace_list_content.none)[*].records }`)
		w.apply().succeeds()

		w.wantOutput("corrected", `[["1.3766"], ["1.3766"], ["1.3766"]]`)
		w.wantOutput("chosen", `[["1.4975", "1.4932"], "Type;TSID;"]`)
		w.wantOutput("none", `[[], [], []]`)
		saved := w.read("out/prices.csv")
		w.wantOutput("saved", fmt.Sprintf(`[null, null, "%x", %d]`, sha256.Sum256([]byte(saved)), len(saved)))
		if !strings.Contains(saved, ",1.3676,2011-10-18,") {
			t.Errorf("the file lacks the day's rate:\n%s", saved)
		}
		s.wantQuery(http.MethodGet, "/lists/csv/content", "fromDateTime=2011-10-17T00:00:00Z&toDateTime=2011-10-18T00:00:00Z&fromPubDateTime=2011-10-01"+
			"&toPubDateTime=2011-11-01T00:00:00Z&backDateTime=2011-10-02&daysBack=100000&corrections=update&history=true")
		s.wantQuery(http.MethodPost, "/lists/csv/content", "fromDateTime=2011-01-01&toDateTime=2014-05-07&delim=%3B")
	})
}

func TestMissingListIsNoEmptyResult(t *testing.T) {
	t.Parallel()
	newServer(t, "missing-204").workspace().configure(`
data "marketplace_publisher_list" "gone" { name = "gone" }
data "marketplace_list_tickets" "gone" { list = "gone" }
data "marketplace_list_content" "gone" {
  list = "gone"
  from = "2020-01-01"
}`).plan().fails(`Cannot read the list "gone"`, `Cannot read the tickets of the list "gone"`, `Cannot read the content of the list "gone"`, "the list does not exist")
}

func TestUnquotedKeysNeverShiftARecord(t *testing.T) {
	t.Parallel()
	s := newServer(t, "unquoted-content").putDesk(mockserver.Row{Feed: ercot, Keys: []string{"HB_NORTH", "HU"}, Columns: "SettlementPointPrice"}, rate("JPY"))
	s.PutList(mockserver.List{Name: "short"})
	s.Inject(mockserver.Fault{Kind: mockserver.FaultAnswer, Path: "/lists/short/content", Times: -1, Status: http.StatusOK, ContentType: "text/csv",
		Body: "Keys,PUBCOL,PUBVAL\nHB_NORTH,HU,Price,22.52\n"})
	const july = ` | from = "2015-07-07" | to = "2015-07-20"`
	w := s.workspace().configure(
		dataBlock("list_content", "short", `list = "short"`+july),
		dataBlock("list_content", "commas", `list = "desk"`+july),
		dataBlock("list_content", "pipes", `list = "desk" | delimiter = "pipe"`+july),
		`output "short" { value = data.marketplace_list_content.short.records }`,
		`output "keys" { value = [for run in [data.marketplace_list_content.commas, data.marketplace_list_content.pipes] : distinct(run.records[*].Keys)] }`)
	w.apply().succeeds().says("9 lines left out of records", "HB_NORTH,HU", `delimiter = "pipe"`)
	w.wantOutput("short", `[{"Keys": "HB_NORTH,HU", "PUBCOL": "Price", "PUBVAL": "22.52"}]`)
	w.wantOutput("keys", `[["JPY"], ["HB_NORTH,HU", "JPY"]]`)
}

func TestOnlyANewTicketCanHaveAnotherDelimiter(t *testing.T) {
	t.Parallel()
	s := newServer(t, "unquoted-content").putDesk(mockserver.Row{Feed: ercot, Keys: []string{"HB_NORTH", "HU"}, Columns: "SettlementPointPrice"})
	const config = `
resource "marketplace_list_ticket" "july" {
  list      = "desk"
  from      = "2015-07-07"
  delimiter = %q
}
data "marketplace_list_content" "july" {
  list      = "desk"
  ticket_id = marketplace_list_ticket.july.id
}
output "keys" { value = distinct(data.marketplace_list_content.july.records[*].Keys) }`
	w := s.workspace().configure(fmt.Sprintf(config, "comma"))
	w.apply().succeeds().says("left out of records", "Run a new ticket with")
	w.configure(fmt.Sprintf(config, "pipe")).apply().succeeds()
	w.wantOutput("keys", `["HB_NORTH,HU"]`)
}
