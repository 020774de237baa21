package provider

import (
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-marketplace/internal/dev/tfcli"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

// found is what one list block gave.
type found struct {
	outcome
	identities []string
	states     []map[string]string
}

func (p *session) query(typeName, config string, limit int64) (f found) {
	p.t.Helper()
	provider := p.provider.(tfprotov6.ListResourceServer)
	validated, err := provider.ValidateListResourceConfig(p.t.Context(), &tfprotov6.ValidateListResourceConfigRequest{TypeName: typeName, Config: jsonValue(config)})
	p.check(err)
	if len(validated.Diagnostics) > 0 {
		return found{outcome: p.printed(validated.Diagnostics)}
	}
	stream, err := provider.ListResource(p.t.Context(), &tfprotov6.ListResourceRequest{TypeName: typeName, Config: jsonValue(config), IncludeResource: true, Limit: limit})
	p.check(err)
	var diagnostics []*tfprotov6.Diagnostic
	for result := range stream.Results {
		if diagnostics = append(diagnostics, result.Diagnostics...); result.Identity != nil {
			f.identities, f.states = append(f.identities, p.identityOf(typeName, result.Identity)), append(f.states, p.stateOf(typeName, result.Resource))
		}
		if int64(len(f.identities)) == limit {
			break // as Terraform does
		}
	}
	f.outcome = p.printed(diagnostics)
	return f
}

func (f found) gives(identities ...string) found {
	f.t.Helper()
	if f.succeeds(); !slices.Equal(f.identities, identities) {
		f.t.Fatalf("the query found %s, want %s", f.identities, identities)
	}
	return f
}

const audIdentity = `{"feed":"ECB_EuroFxRef","key":"AUD","list":"desk"}`

func TestQueryGivesNamedListsAsAnImportWould(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	s.PutList(mockserver.List{Name: "desk", Rows: []mockserver.Row{rate("AUD"), hubRow(), wildRow()}, Settings: mockserver.Settings{
		Description: "Morning", Format: "xml", Delimiter: "\t", DateFormat: "dd/MM/yyyy", NumberFormat: "###.##",
	}})
	s.PutList(mockserver.List{Name: "empty"})

	f := s.session().query(listType, `{"names": ["empty", "desk", "empty"]}`, 100).gives(deskIdentity, `{"name":"empty"}`)
	if diff := cmp.Diff(map[string]string{
		"id": "desk", "name": "desk", "description": "Morning", "format": "xml", "delimiter": "tab", "date_format": "dd/MM/yyyy", "number_format": "###.##",
		"rows.ECB_EuroFxRef.keys.AUD": "Rate", "rows.ECB_EuroFxRef.patterns.C.*/?": "Rate", "rows.ERCOT_SettlementPointPrices.keys.HB_NORTH;HU": "SettlementPointPrice",
	}, f.states[0]); diff != "" || f.text != "" {
		t.Errorf("(-want +got):\n%s%s", diff, f.text)
	}
	s.wantRequests(1, http.MethodGet, "/lists/desk")
	s.wantRequests(0, http.MethodGet, "/publisher/auditLog")

	s.session().query(listType, `{"names": []}`, 100).gives()
	s.session().query(listType, `{"names": ["desk", "dsek"]}`, 100).fails(`Cannot read the list "dsek"`, "does not exist")
}

func TestQueryDiscoversListsInTheAuditLog(t *testing.T) {
	t.Parallel()
	s := newServer(t)
	for _, name := range []string{"desk", "locked"} {
		s.session().change(listType, jsonValue("null"), nil, fmt.Sprintf(`{"name": %q}`, name))
	}
	s.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: "/lists/locked", Times: -1})
	s.session().query(listType, `{}`, 100).gives(deskIdentity).says("come from the audit log", `"locked" is left out`)

	s.ResetRequests()
	s.session().query(listType, `{"since": "2020-02-29"}`, 100).gives(deskIdentity).says("since 2020-02-29 is missing")

	s.Inject(mockserver.Fault{Kind: mockserver.FaultLoginPage, Path: "/publisher/auditLog", Times: -1})
	s.session().query(listType, `{}`, 100).fails("Cannot search for lists")
}

func TestQueryGivesTheRowsOfAList(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(hubRow(), wildRow(), rate("AUD"), rate("AUD"))
	f := s.session().query(rowType, `{"list": "desk"}`, 3).gives(audIdentity, wildIdentity, hubIdentity)
	if hub := f.states[2]; hub["keys.SettlementPointName"] != "HB_NORTH" || hub["columns.SettlementPointPrice"] == "" || f.text != "" {
		t.Errorf("the last row is %v, and the diagnostics are %q", hub, f.text)
	}
	s.wantRequests(1, http.MethodGet, "/lists/desk")

	s.session().query(rowType, `{"list": "desk", "feed": "ecb_eurofxref"}`, 100).gives(audIdentity, wildIdentity)
	s.session().query(rowType, `{"list": "desk"}`, 1).gives(audIdentity).says("found 3 rows", "limit = 3")
	s.session().query(rowType, `{"list": "other"}`, 100).fails("does not exist")
}

func TestQueryNamesTheRowsThatItLeavesOut(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(rate("AUD"), mockserver.Row{Feed: nymex, Keys: []string{"NG5F"}, Columns: "Open"})
	odd := s.PutRow("desk", mockserver.Row{Type: "FORMULA", Feed: ecb, Columns: "Rate"})
	s.RemoveFeed(nymex)
	s.session().query(rowType, `{"list": "desk"}`, 100).gives(audIdentity).says(odd.Identity, `CME_NymexFutures "NG5F"`)
	s.session().query(listType, `{"names": ["desk"]}`, 100).gives(deskIdentity).says(odd.Identity)

	// An outage is no reason to give less.
	for _, path := range []string{"/feeds/*", "/feeds/*/keys"} {
		s.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: path, Status: http.StatusServiceUnavailable, Times: -1})
	}
	s.session().query(rowType, `{"list": "desk", "feed": "ECB_EuroFxRef"}`, 100).fails("503")
}

func TestQueryAndImportSettleKeysThatSplitInTwoWays(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(mockserver.Row{Feed: weather, Keys: []string{"Washington, DC", "US"}, Columns: "LowTemp"})
	const at = "rows.user_weather.keys.Washington, DC;US"
	if got := s.session().query(listType, `{"names": ["desk"]}`, 100).gives(deskIdentity).states[0]; got[at] != "LowTemp" {
		t.Errorf("the query gave %v", got)
	}
	const identity = `{"feed":"user_weather","key":"Washington, DC;US","list":"desk"}`
	s.session().query(rowType, `{"list": "desk"}`, 100).gives(identity)

	p := s.session()
	p.succeeds(p.importBy(rowType, identity).Diagnostics)
	imported := p.importBy(listType, "desk").ImportedResources[0]
	if got := p.stateOf(listType, p.read(listType, imported.State, imported.Identity, imported.Private).NewState); got[at] != "LowTemp" {
		t.Errorf("the import gave %v", got)
	}
}

func TestBadQueryFailsAtValidation(t *testing.T) {
	t.Parallel()
	p := newServer(t).session()
	p.query(listType, `{"names": ["desk"], "since": "2024-03-31"}`, 100).fails(`"names" cannot be specified when "since" is specified`)
	p.query(listType, `{"since": "31/03/2024"}`, 100).fails(`"31/03/2024" is no date`)
	p.query(listType, `{"names": ["a/b", null]}`, 100).fails(`holds "/"`, "null")
	p.query(rowType, `{"list": "tickets", "feed": " "}`, 100).fails("another meaning", "cannot be the name of a feed")
}

func TestQueryGeneratesConfigurationThatImportsWithNoWrite(t *testing.T) {
	t.Parallel()
	needs(t, tfcli.Query)
	for typeName, imports := range map[string]string{listType: "3 imported", rowType: "4 imported"} {
		t.Run(typeName, func(t *testing.T) {
			t.Parallel()
			s := newServer(t, "respell")
			rows := []mockserver.Row{
				rate("AUD"), hubRow(), {Feed: nymex, Pattern: `NG\d${x}"`, Columns: "Open, High"},
				{Feed: weather, Keys: []string{"Zürich", "ZH"}, Columns: "LowTemp"},
			}
			for _, name := range []string{"desk_prices", "power_prices", "empty"} {
				s.session().change(listType, jsonValue("null"), nil, fmt.Sprintf(`{"name": %q, "description": "%%{x} \n", "delimiter": "|"}`, name))
			}
			for _, row := range rows {
				s.PutRow("desk_prices", row)
				s.PutRow("power_prices", row)
			}
			example, err := os.ReadFile(filepath.Join(examplesDir, "list-resources", typeName, "list-resource.tfquery.hcl"))
			if err != nil {
				t.Fatal(err)
			}

			s.ResetRequests()
			w := s.workspace()
			w.file("find.tfquery.hcl", string(example))
			w.run("query", "-generate-config-out=generated.tf").succeeds()
			t.Log(w.read("generated.tf"))
			w.apply().succeeds().says(imports + ", 0 added, 0 changed, 0 destroyed").omits("Warning")
			w.plan().isEmpty().omits("Warning")
			s.wantNoWrites()
		})
	}
}
