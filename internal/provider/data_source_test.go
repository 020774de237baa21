package provider

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// looseServer is the variations of shape and paging, all at once.
var looseServer = []string{"loose-json", "root-key", "empty-absent", "pages-from-one", "page-cap=7", "later-keys-shape", "respell", "delimiter-names"}

// onEachServer runs a test on the plainest server and on a loose one.
func onEachServer(t *testing.T, test func(*testing.T, *server)) {
	t.Helper()
	for name, variations := range map[string][]string{"plain": nil, "loose": looseServer} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, newServer(t, variations...))
		})
	}
}

// wantOutput compares a root output with JSON.
func (w *workspace) wantOutput(name, wantJSON string) {
	w.t.Helper()
	var want any
	if err := json.Unmarshal([]byte(wantJSON), &want); err != nil {
		w.t.Fatal(err)
	}
	if diff := cmp.Diff(want, output[any](w, name)); diff != "" {
		w.t.Errorf("output %q (-want +got):\n%s", name, diff)
	}
}

// wantQuery expects a request with exactly these parameters.
func (s *server) wantQuery(method, pattern, rawQuery string) {
	s.t.Helper()
	want, err := url.ParseQuery(rawQuery)
	if err != nil {
		s.t.Fatal(err)
	}
	var got []string
	for _, r := range s.requests(method, pattern) {
		got = append(got, r.Query.Encode())
	}
	if !slices.Contains(got, want.Encode()) {
		s.t.Errorf("%s %s was sent with %q, want %q among them", method, pattern, got, want.Encode())
	}
}

// dataBlock is a data source whose attributes are separated by " | ".
func dataBlock(kind, name, attributes string) string {
	return fmt.Sprintf("data \"marketplace_%s\" %q {\n%s\n}\n", kind, name, strings.ReplaceAll(attributes, " | ", "\n"))
}

const usdKeys = `feed = "ECB_EuroFxRef" | keys = { Currency = "USD" }`

// everyDataSource holds the least that each data source needs.
var everyDataSource = map[string]string{
	"feeds":              "",
	"feed":               `name = "ECB_EuroFxRef"`,
	"keys":               `feed = "ECB_EuroFxRef"`,
	"feed_items":         `feed = "ECB_EuroFxRef"`,
	"feed_item":          `feed = "ECB_EuroFxRef" | item_id = "a.zip"`,
	"curve":              `feed = "CME_NymexFutures" | root = "NG" | columns = ["Open"] | date = "2018-08-28"`,
	"formula":            `script = "spread()"`,
	"timeseries":         usdKeys,
	"timeseries_range":   usdKeys,
	"timeseries_changes": usdKeys,
	"metadata":           usdKeys,
	"publisher_list":     `name = "desk"`,
	"publisher_lists":    "",
	"list_content":       `list = "desk" | from = "2020-01-01"`,
	"list_tickets":       `list = "desk"`,
	"list_health":        `list = "desk"`,
	"audit_log":          "",
}

func TestNoDataSourceTakesAnErrorWithStatus200ForData(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]mockserver.Fault{
		"login page": {Kind: mockserver.FaultLoginPage},
		"XML":        {Kind: mockserver.FaultAnswer, ContentType: "application/xml", Body: "<response><code>7</code><message>Not entitled</message></response>"},
		"JSON":       {Kind: mockserver.FaultAnswer, ContentType: "application/json", Body: `{"error": "Not entitled"}`},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			s := newServer(t)
			fault.Status, fault.Times = http.StatusOK, -1
			s.Inject(fault)
			var blocks []string
			for kind, attributes := range everyDataSource {
				blocks = append(blocks, dataBlock(kind, "this", attributes))
			}
			if got := s.workspace().configure(blocks...).plan().fails().count("the answer is not what was asked for"); got != len(blocks) {
				t.Errorf("%d data sources refused the answer, want all %d", got, len(blocks))
			}
		})
	}
}

func TestBadInputFailsAtValidation(t *testing.T) {
	t.Parallel()
	const desk = `list = "desk" | `
	cases := []struct{ kind, attributes, want string }{
		{"timeseries", usdKeys + ` | from = "31/03/2024"`, `"31/03/2024" is no ISO 8601 date or date-time`},
		{"timeseries", usdKeys + ` | from = "2024-04-01" | to = "2024-03-31"`, `from = "2024-04-01" is after to = "2024-03-31"`},
		{"timeseries", usdKeys + ` | fill = "sideways"`, `got: "sideways"`},
		{"timeseries", usdKeys + ` | num_units = 2`, `"time_units" must be specified when "num_units" is specified`},
		{"timeseries", usdKeys + ` | force_date_range = true`, "force_date_range needs fill"},
		{"timeseries", usdKeys + ` | delimiter = "||"`, `"||" cannot separate cells`},
		{"timeseries", usdKeys + ` | columns = ["Open,High"]`, `"Open,High" is not the name of one column`},
		{"timeseries", usdKeys + ` | output_path = "out/"`, `"out/" names no file`},
		{"timeseries", `feed = "f" | keys = { Cols = "a" }`, `The key name "Cols" is also a query parameter`},
		{"metadata", `feed = "f" | keys = { City = "a", city = "b" }`, `"City" and "city" are the same key`},
		{"keys", `feed = "f" | filter = { limit = "5" }`, `The key name "limit" is also a query parameter`},
		{"curve", `feed = "f" | root = "NG" | columns = ["Open"] | date = "2024-03-31T10:00"`, `"2024-03-31T10:00" is no date`},
		{"audit_log", `from = "2024-02-30"`, `"2024-02-30" is no date`},
		{"feed_items", `feed = "f" | type = "zip"`, `got: "zip"`},
		{"feed_item", `feed = "f" | item_id = "a" | md5 = "abc"`, "must be 32 hex digits"},
		{"list_content", desk + `history = true`, "Missing from"},
		{"list_content", desk + `ticket_id = "t" | from = "2024-03-31"`, `"from" cannot be specified when "ticket_id" is specified`},
		{"list_content", desk + `from = "2024-03-31" | include_rows = []`, "include_rows list must contain at least 1"},
		{"list_content", desk + `from = "2024-03-31" | published_from = "2024-03-31T10:00Z" | published_to = "2024-03-31T09:00"`, "is after published_to"},
		{"list_tickets", `list = "tickets"`, "has another meaning in the API's URLs"},
	}
	var blocks, wants []string
	for i, c := range cases {
		blocks, wants = append(blocks, dataBlock(c.kind, fmt.Sprint("case", i), c.attributes)), append(wants, c.want)
	}
	if got := newServer(t).workspace().configure(blocks...).run("validate").fails(wants...).count("Error:"); got != len(cases) {
		t.Errorf("there are %d errors, want one for each of the %d cases", got, len(cases))
	}
}

func TestUnknownInputsWaitForTheApply(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(rate("USD"))
	w := s.workspace().configure(`
resource "terraform_data" "later" {
  input = { key = "USD", keys = { Currency = "USD" }, column = "Rate", day = "2011-10-18", fill = "FORWARD", list = "desk", text = "Def:City*,State*,Unit\nAustin,TX,F" }
}
locals { later = terraform_data.later.output }
resource "marketplace_list_ticket" "job" {
  list = local.later.list
  from = local.later.day
  to   = "2011-10-19"
}
resource "marketplace_feed_upload" "units" {
  data_provider = "LIM"
  feed          = "user_weather"
  content       = local.later.text
}
output "values" { value = [data.marketplace_timeseries.this.series[0].values, data.marketplace_list_content.this.records[*].PUBVAL, data.marketplace_keys.this.keys] }`,
		dataBlock("timeseries", "this", `feed = "ECB_EuroFxRef" | keys = { Currency = local.later.key } | columns = [local.later.column]`+
			` | from = local.later.day | to = local.later.day | force_date_range = true | fill = local.later.fill`),
		dataBlock("keys", "this", `feed = "ECB_EuroFxRef" | filter = local.later.keys`),
		dataBlock("list_content", "this", `list = "desk" | ticket_id = marketplace_list_ticket.job.id`))
	w.converges()
	w.wantOutput("values", `[["1.3676"], ["1.3676"], ["USD"]]`)
}

func TestEchoedPasswordNeverReachesState(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	token := base64.StdEncoding.EncodeToString([]byte(mockserver.Username + ":" + mockserver.Password))
	echo := mockserver.Password + " Basic " + token
	s.PutList(mockserver.List{Name: "desk", Settings: mockserver.Settings{Description: echo},
		Rows: []mockserver.Row{{Feed: ecb, Keys: []string{"USD"}, Columns: "Rate", CompanyMdColumns: echo}}})
	s.AddAuditEntries(mockserver.AuditEntry{Time: time.Now(), Detail: echo})
	s.SetFormula("spread()", echo)
	if err := s.SetMetadata(ecb, []string{"USD"}, map[string]string{"Description": echo}); err != nil {
		t.Fatal(err)
	}
	blocks := []string{dataBlock("timeseries", "this", usdKeys+" | descriptions = true")}
	for _, kind := range []string{"publisher_list", "list_content", "audit_log", "formula", "metadata"} {
		blocks = append(blocks, dataBlock(kind, "this", everyDataSource[kind]))
	}
	w := s.workspace().configure(blocks...)
	w.apply().succeeds()

	state := w.read("terraform.tfstate")
	if strings.Contains(state, mockserver.Password) || strings.Contains(state, strings.TrimRight(token, "=")) || !strings.Contains(state, "*** Basic ***") {
		t.Errorf("state does not hold the echo masked:\n%s", state)
	}
}

func TestEveryAttributeIsDescribed(t *testing.T) {
	t.Parallel()
	resp, err := NewServer("test").GetProviderSchema(t.Context(), &tfprotov6.GetProviderSchemaRequest{})
	if err != nil || len(resp.Diagnostics) > 0 || len(resp.DataSourceSchemas) != len(everyDataSource) {
		t.Fatalf("got %d data sources, %v, %v; want %d", len(resp.DataSourceSchemas), resp.Diagnostics, err, len(everyDataSource))
	}
	var check func(at string, attributes []*tfprotov6.SchemaAttribute)
	check = func(at string, attributes []*tfprotov6.SchemaAttribute) {
		for _, attribute := range attributes {
			if attribute.Description == "" {
				t.Errorf("%s.%s has no description", at, attribute.Name)
			}
			if attribute.NestedType != nil {
				check(at+"."+attribute.Name, attribute.NestedType.Attributes)
			}
		}
	}
	for _, schemas := range []map[string]*tfprotov6.Schema{resp.DataSourceSchemas, resp.ResourceSchemas} {
		for name, schema := range schemas {
			check(name, schema.Block.Attributes)
		}
	}
}
