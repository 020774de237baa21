package provider

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/dev/tfcli"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

const examplesDir = "../../examples"

// exampleChecks holds what an example must give, beyond applying cleanly.
var exampleChecks = map[string]func(*server, *workspace){
	"actions/marketplace_list_ticket": actionRunsAfterEachChangeOfRows,
	"guides/snapshot": func(_ *server, w *workspace) {
		w.wantOutput("as_reported", `{"2011-10-10": "1.3593", "2011-10-11": "1.3607", "2011-10-12": "1.3755"}`)
	},
	"guides/chosen-rows": func(_ *server, w *workspace) {
		w.wantOutput("rates", `{"2014-05-05": "1.4975", "2014-05-06": "1.4932"}`)
	},
	"guides/stale-series": func(_ *server, w *workspace) {
		w.run("plan", "-var=currency=JPY").succeeds().says("JPY has had no rate for five days.")
	},
	"guides/list-from-keys": func(s *server, _ *workspace) {
		var cells []string
		for _, month := range "FGHJKMNQUVXZ" {
			cells = append(cells, "NG5"+string(month)+" Settlement_Price")
		}
		s.wantCells("gas_contracts", cells...)
	},
	"guides/rows-from-keys": func(s *server, _ *workspace) {
		s.wantCells("hub_prices", "HB_HOUSTON;HU SettlementPointPrice", "HB_NORTH;HU SettlementPointPrice",
			"HB_SOUTH;HU SettlementPointPrice", "HB_WEST;HU SettlementPointPrice")
	},
	"guides/export-rows": func(_ *server, w *workspace) {
		w.file("rows.csv", output[string](w, "csv"))
		w.file("again.tf", `
output "same" { value = jsonencode(provider::marketplace::decode_rows(file("rows.csv"))) == jsonencode(data.marketplace_publisher_list.exported.rows) }`)
		w.apply().succeeds()
		w.wantOutput("same", "true")
	},
}

// exampleWarnings are those that an example exists to give.
var exampleWarnings = map[string]string{
	"data-sources/marketplace_list_health": "user_weather Zürich;ZH: no value since 2013-07-27",
}

var readsInEachApply = regexp.MustCompile(`(?m)^check "|plantimestamp\(\)`)

// TestExamples runs the built plugin, which shares Terraform's working directory,
// as the examples have relative paths.
func TestExamples(t *testing.T) {
	t.Parallel()
	examples := findExamples(t)
	for name := range exampleChecks {
		if !slices.Contains(examples, name) {
			t.Errorf("there is no example %s", name)
		}
	}
	for _, name := range examples {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if strings.HasPrefix(name, "actions/") {
				needs(t, tfcli.Actions)
			}
			s := newServer(t)
			w := pluginWorkspace(t, s.environment()...)
			code := w.copyExample(name)
			s.seedForExamples()

			if applied := w.apply().succeeds(); exampleWarnings[name] == "" {
				applied.omits("Warning")
			} else {
				applied.says(exampleWarnings[name])
			}
			if !readsInEachApply.MatchString(code) {
				w.plan().isEmpty()
			}
			s.wantGuardsBelowSize(code)
			if check := exampleChecks[name]; check != nil {
				check(s, w)
			}
		})
	}
}

// findExamples returns each folder with Terraform files, but for the GitOps
// repository, which has tests of its own.
func findExamples(t *testing.T) (examples []string) {
	t.Helper()
	err := fs.WalkDir(os.DirFS(examplesDir), ".", func(name string, _ fs.DirEntry, err error) error {
		if name == "gitops" {
			return fs.SkipDir
		}
		if filepath.Ext(name) == ".tf" {
			examples = append(examples, filepath.ToSlash(filepath.Dir(name)))
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	slices.Sort(examples)
	return slices.Compact(examples)
}

// copyExample returns the example's Terraform code.
func (w *workspace) copyExample(name string) (code string) {
	w.t.Helper()
	entries, err := os.ReadDir(filepath.Join(examplesDir, name))
	if err != nil {
		w.t.Fatal(err)
	}
	for _, entry := range entries {
		if entry.IsDir() || strings.HasPrefix(entry.Name(), ".") || strings.Contains(entry.Name(), ".tfstate") {
			continue // left by someone who has tried the example
		}
		if strings.HasPrefix(entry.Name(), "import-by-") {
			continue // an example of its own, which needs something to import
		}
		if w.copyIn(filepath.Join("examples", name, entry.Name())); filepath.Ext(entry.Name()) == ".tf" {
			code += w.read(entry.Name())
		}
	}
	if strings.Contains(code, "required_providers") && w.read("provider.tf") == requiredProviders {
		w.file("provider.tf", "")
	}
	return code
}

var (
	listResource = regexp.MustCompile(`(?ms)^resource "marketplace_publisher_list" "\w+" \{\s+name\s+= "(\w+)".*?^\}`)
	removalGuard = regexp.MustCompile(`max_removed_rows\s+= (\d+)`)
)

// A reader tries one example after another, on a mock with its sample lists.
func TestNoTwoExamplesCreateOneList(t *testing.T) {
	t.Parallel()
	const mock = "marketplace mock --sample-lists"
	creators := map[string]string{"fx_rates": mock, "gas_futures": mock, "power_prices": mock}
	for _, name := range findExamples(t) {
		files, err := filepath.Glob(filepath.Join(examplesDir, name, "*.tf"))
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range files {
			code, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			for _, list := range listResource.FindAllStringSubmatch(string(code), -1) {
				if other, taken := creators[list[1]]; taken {
					t.Errorf("%s and %s both create the list %s", other, name, list[1])
				}
				creators[list[1]] = name
			}
		}
	}
}

// wantGuardsBelowSize fails for a max_removed_rows that would let a plan empty its list.
func (s *server) wantGuardsBelowSize(code string) {
	s.t.Helper()
	for _, resource := range listResource.FindAllStringSubmatch(code, -1) {
		guard := removalGuard.FindStringSubmatch(resource[0])
		if guard == nil {
			continue
		}
		list, _ := s.List(resource[1])
		if limit, err := strconv.Atoi(guard[1]); err != nil || limit >= len(list.Rows) {
			s.t.Errorf("%s guards nothing in the list %s, which has %d rows", guard[0], resource[1], len(list.Rows))
		}
	}
}

// seedForExamples gives the mock what the examples read: the sample list fx_rates,
// here with rows that are hard to export.
func (s *server) seedForExamples() {
	s.SetFormula(`forward_curve("CME_NymexFutures", ["NG"], "Settlement_Price", "2018-08-28", "Month").toCsv(true)`, "2025-01-01,2.81\n2025-02-01,2.82\n")
	s.PutList(mockserver.List{Name: "fx_rates", Settings: mockserver.Settings{Format: "csv", Header: true}, Rows: []mockserver.Row{
		rate("AUD"), rate("USD"),
		{Feed: ecb, Pattern: `C(A|H){1,2}\w|"`, Columns: "Rate"},
		{Feed: weather, Keys: []string{"Zürich", "ZH"}, Columns: "HighTemp,LowTemp"},
		{Feed: "PJM_Da_Hourly_Lmp", Keys: []string{"0051288"}, Columns: "totalLMP"},
	}})
}
