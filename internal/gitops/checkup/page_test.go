package checkup

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/lists/health"
	"terraform-provider-marketplace/internal/mock/mockserver"
)

var update = flag.Bool("update", false, "write the reports in testdata")

func TestReportOfEachFinding(t *testing.T) {
	atFirm(t, func(f firm) {
		f.keep("gas", "Gas TTF", "Gas OLD1", "Gas GONE", "Gas NEW", "Gas ~X.*", "Gas ~OLD.", "Gas @here|<b>`\x1b[2J")
		f.write("lists/gas.csv", "feed,key,pattern,columns\nGas,TTF,,Bid\nGas,OLD1,,Bid\nGas,GONE,,Bid\nGas,NEW,,Bid\nGas,NBP,,\"Bid,Mid\"\nGas,,X.*,Bid\nGas,,OLD.,Bid\n")
		f.PutRow("gas", mockserver.Row{Feed: "Gas", Keys: []string{"NBP"}, Columns: "Bid,Mid"})
		f.keep("oil", "Oil Brent", "CME_Nymex_Futures CL5F", "CME_Nymex_Futures CL5G")
		f.keep("coal", "Coal A", "Coal B", "Coal C", "Coal D", "Coal E")
		f.AddFeed(mockserver.Feed{Name: "Coal", KeyNames: []string{"Port"}, Columns: []string{"Bid"}, Keys: [][]string{{"A"}, {"B"}, {"C"}, {"D"}, {"E"}}})
		f.Inject(mockserver.Fault{Kind: mockserver.FaultErrorBefore, Path: "/feeds/Coal/ts", Times: -1})
		f.keep("healthy", "Gas TTF")

		report := f.check(health.NoValues)
		encoded, err := json.MarshalIndent(report, "", "  ")
		f.must(err)
		for name, got := range map[string]string{
			"each_finding.txt":  report.Page().Write(page.Options{Width: 100}),
			"each_finding.md":   report.Page().Write(page.Options{Markdown: true}),
			"each_finding.json": string(encoded) + "\n",
		} {
			path := filepath.Join("testdata", name)
			if *update {
				f.must(os.WriteFile(path, []byte(got), 0o600))
			}
			want, err := os.ReadFile(path)
			f.must(err)
			if diff := cmp.Diff(string(want), got); diff != "" {
				f.t.Errorf("%s (-want +got):\n%s", name, diff)
			}
		}
	})
}

func TestALongReportKeepsItsAdviceAndItsWorst(t *testing.T) {
	atFirm(t, func(f firm) {
		for i := range 100 {
			f.keep(fmt.Sprint("list", i), "Gas TTF", "Gas OLD1", "Gas OLD2")
		}
		f.keep("worst", "Coal A")
		text := f.check().Page().Write(page.Options{Markdown: true, MaxSize: page.SmallestSize})
		for _, part := range []string{"201 dead rows in 101 lists", "89 more lists", "marketplace check --prune\n", "no longer has `Coal`", "cut to fit"} {
			if !strings.Contains(text, part) || len(text) > page.SmallestSize {
				f.t.Errorf("%q is missing from these %d bytes:\n%s", part, len(text), text)
			}
		}
	})
}
