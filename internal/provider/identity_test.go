package provider

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"

	"terraform-provider-marketplace/internal/dev/tfcli"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

const (
	listType = "marketplace_publisher_list"
	rowType  = "marketplace_list_row"

	deskIdentity = `{"name":"desk"}`
	hubIdentity  = `{"feed":"ERCOT_SettlementPointPrices","key":"HB_NORTH;HU","list":"desk"}`
	wildIdentity = `{"feed":"ECB_EuroFxRef","list":"desk","pattern":"C.*/?"}`
)

func hubRow() mockserver.Row {
	return mockserver.Row{Feed: ercot, Keys: []string{"HB_NORTH", "HU"}, Columns: "SettlementPointPrice"}
}

func wildRow() mockserver.Row { return mockserver.Row{Feed: ecb, Pattern: "C.*/?", Columns: "Rate"} }

func TestIdentityOutlastsRespellingAndDrift(t *testing.T) {
	t.Parallel()
	s := newServer(t, "respell")
	list := s.session().change(listType, jsonValue("null"), nil, `{"name": "desk"}`)
	s.session().wantIdentity(listType, list.NewIdentity, deskIdentity)

	const want = `{"feed":"cme_nymexfutures","key":"ng5f","list":"desk"}`
	p := s.session()
	row := p.change(rowType, jsonValue("null"), nil, `{"list": "desk", "feed": "cme_nymexfutures", "keys": {"symbol": "ng5f"}, "columns": ["open"]}`)
	p.wantIdentity(rowType, row.NewIdentity, want)

	// Without a refresh, an update is the first that older state hears of identities.
	for _, stored := range []*tfprotov6.ResourceIdentityData{row.NewIdentity, nil} {
		row = s.session().change(rowType, row.NewState, stored, `{"list": "desk", "feed": "CME_NymexFutures", "keys": {"Symbol": "NG5F"}, "columns": ["Open", "High"]}`)
		p.wantIdentity(rowType, row.NewIdentity, want)
	}
	p.wantIdentity(listType, s.session().change(listType, list.NewState, nil, `{"name": "desk", "description": "new"}`).NewIdentity, deskIdentity)

	s.putDesk(mockserver.Row{Feed: nymex, Keys: []string{"NG5F"}, Columns: "Low"})
	drifted := s.session().read(rowType, row.NewState, row.NewIdentity, nil)
	if p.wantIdentity(rowType, drifted.NewIdentity, want); p.stateOf(rowType, drifted.NewState)["columns.Low"] != "Low" {
		t.Error("the refresh did not see the drift")
	}
}

func TestReleasedStateGainsItsIdentitiesEvenIfItsListsAreGone(t *testing.T) {
	t.Parallel()
	want := map[string]string{
		"inline":  `{"name":"inline"}`,
		"shared":  `{"name":"shared"}`,
		"keys":    `{"feed":"ERCOT_SettlementPointPrices","key":"HB_NORTH;HU","list":"shared"}`,
		"pattern": `{"feed":"CME_NymexFutures","list":"shared","pattern":"NG.*"}`,
	}
	var state struct {
		Resources []struct {
			Type, Name string
			Instances  []struct{ Attributes json.RawMessage }
		}
	}
	if err := json.Unmarshal([]byte(firstRelease(t, "state.json")), &state); err != nil {
		t.Fatal(err)
	}

	for _, gone := range []bool{false, true} {
		s := newServer(t)
		if !gone {
			s.PutList(mockserver.List{Name: "inline"})
			s.PutList(mockserver.List{Name: "shared", Rows: []mockserver.Row{hubRow(), {Feed: nymex, Pattern: "NG.*", Columns: "Open,High"}}})
		}
		p, got := s.session(), map[string]string{}
		for _, stored := range state.Resources {
			if p.identities[stored.Type] == nil {
				continue
			}
			resp := p.read(stored.Type, jsonValue(string(stored.Instances[0].Attributes)), nil, nil)
			got[stored.Name] = p.identityOf(stored.Type, resp.NewIdentity)
			if removed, err := resp.NewState.IsNull(); err != nil || removed != gone {
				t.Errorf("%s: removed from state is %t, want %t: %v", stored.Name, removed, gone, err)
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("gone is %t (-want +got):\n%s", gone, diff)
		}
	}
}

func firstRelease(t *testing.T, name string) string {
	t.Helper()
	raw, err := os.ReadFile(filepath.Join(compatibilityDir, "first-release", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(raw)
}

func TestImportByIDAndByIdentityAgree(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(wildRow())
	hub := s.PutRow("desk", hubRow())
	for _, c := range []struct{ typeName, id, identity, attribute, want string }{
		{listType, "desk", deskIdentity, "rows.ECB_EuroFxRef.patterns.C.*/?", "Rate"},
		{rowType, "desk/" + hub.Identity, hubIdentity, "keys.SettlementPointType", "HU"},
		{rowType, "desk/ECB_EuroFxRef/patterns/C.*/?", wildIdentity, "pattern", "C.*/?"},
	} {
		for _, given := range []string{c.id, c.identity} {
			p := s.session()
			resp := p.importBy(c.typeName, given)
			p.succeeds(resp.Diagnostics)
			imported := resp.ImportedResources[0]
			p.wantIdentity(c.typeName, imported.Identity, c.identity)
			read := p.read(c.typeName, imported.State, imported.Identity, imported.Private)
			p.wantIdentity(c.typeName, read.NewIdentity, c.identity)
			if got := p.stateOf(c.typeName, read.NewState)[c.attribute]; got != c.want {
				t.Errorf("import of %s: %s is %q, want %q", given, c.attribute, got, c.want)
			}
		}
	}
	s.wantNoWrites()
}

func TestBadImportIdentitySaysWhatToWrite(t *testing.T) {
	t.Parallel()
	s := newServer(t).putDesk(rate("AUD"))
	p := s.session()
	p.printed(p.importBy(listType, `{"name": "desk/AUD"}`).Diagnostics).fails(`holds "/"`, `{ name = "desk_prices" }`)
	for identity, want := range map[string]string{
		`{"list": "desk", "feed": "F"}`:                              "either a key or a pattern",
		`{"list": "desk", "feed": "F", "key": "A", "pattern": "A"}`:  "either a key or a pattern",
		`{"list": "desk", "feed": "F", "key": "\u00a0"}`:             "cannot be blank",
		`{"list": "desk", "feed": "ECB_EuroFxRef/keys", "key": "A"}`: "cannot be the name of a feed",
		`{"list": "desk/ECB_EuroFxRef", "feed": "keys", "key": "A"}`: `holds "/"`,
	} {
		p.printed(p.importBy(rowType, identity).Diagnostics).fails(want, `key = "AUD"`)
	}
	if got := s.Requests(); len(got) > 0 {
		t.Errorf("%d requests were sent", len(got))
	}
	p.printed(p.importBy(rowType, `{"list": "desk", "feed": "ECB_EuroFxRef", "key": "USD"}`).Diagnostics).fails("has no such row")
}

func TestExamplesImportByIdentity(t *testing.T) {
	t.Parallel()
	needs(t, tfcli.Identity)
	s := newServer(t)
	w := s.workspace()
	example := func(file string) string {
		var text string
		for _, typeName := range []string{listType, rowType} {
			raw, err := os.ReadFile(filepath.Join(examplesDir, "resources", typeName, file))
			if err != nil {
				t.Fatal(err)
			}
			text += string(raw)
		}
		return text
	}
	w.configure(example("resource.tf")).apply().succeeds()
	w.run("state", "rm", listType+".prices", rowType+".aud", rowType+".gas").succeeds()

	s.ResetRequests()
	w.configure(example("resource.tf"), example("import-by-identity.tf")).apply().succeeds().says("3 imported, 0 added")
	w.plan().isEmpty()
	s.wantNoWrites()
}

func TestTerraformStoresIdentitiesThroughEveryChange(t *testing.T) {
	t.Parallel()
	needs(t, tfcli.Identity)
	s := newServer(t, "respell")
	w := s.workspace()
	wantStored := func(want ...string) {
		t.Helper()
		var state struct {
			Resources []struct {
				Instances []struct {
					Identity struct{ Name, List, Key string }
				}
			}
		}
		if err := json.Unmarshal([]byte(w.read("terraform.tfstate")), &state); err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, stored := range state.Resources {
			identity := stored.Instances[0].Identity
			got = append(got, identity.Name+identity.List+" "+identity.Key)
		}
		if slices.Sort(got); !slices.Equal(got, want) {
			t.Errorf("state holds the identities %q, want %q", got, want)
		}
	}

	// The first release's state, of lists that have been deleted since.
	w.file("terraform.tfstate", firstRelease(t, "state.json"))
	w.configure(deskList(), listRow("rate", onDesk, rateOf(`"aud"`))).apply().succeeds()
	wantStored("desk ", "desk aud")
	w.configure(deskList(), listRow("rate", onDesk, rateOf(`"AUD"`))).apply().succeeds().says("0 added, 1 changed")
	wantStored("desk ", "desk aud")

	s.removeSeries("AUD")
	w.configure(deskList(), listRow("rate", onDesk, rateOf(`"BGN"`))).apply().succeeds()
	wantStored("desk ", "desk BGN")
	w.configure(strings.Replace(deskList(), `name = "desk"`, `name = "other"`, 1), listRow("rate", onDesk, rateOf(`"USD"`))).converges()
	wantStored("other ", "other USD")
}
