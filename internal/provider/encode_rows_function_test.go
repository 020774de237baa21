package provider

import (
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestEncodeRowsTakesRowsAsTheyAreWrittenAndKeepsTextAsText(t *testing.T) {
	t.Parallel()
	w := newServer(t).workspace().configure(`
resource "terraform_data" "later" { input = "Rate" }
locals {
  csv = provider::marketplace::encode_rows({
    Gas  = { keys = { "@CL9Z" = "Open,High", "=1+1" = "Open", "00123" = "Open" } }
    Fx   = { keys = null, patterns = tomap({ "C.*" = terraform_data.later.output }) }
    None = {}
  })
}
output "csv" { value = local.csv }
output "again" { value = provider::marketplace::decode_rows(local.csv) }`)
	w.apply().succeeds()

	const wantCSV = `feed,key,pattern,columns
Fx,,C.*,Rate
Gas,"=""00123""",,Open
Gas,"=""=1+1""",,Open
Gas,"=""@CL9Z""",,"Open,High"
`
	if diff := cmp.Diff(wantCSV, output[string](w, "csv")); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	w.wantOutput("again", `{"Fx": {"keys": null, "patterns": {"C.*": "Rate"}},
		"Gas": {"keys": {"@CL9Z": "Open,High", "=1+1": "Open", "00123": "Open"}, "patterns": null}}`)
}

func TestEncodeRowsRefusesWhatWouldNotComeBack(t *testing.T) {
	t.Parallel()
	newServer(t).workspace().configure(`
output "all" { value = [
  provider::marketplace::encode_rows({}),
  provider::marketplace::encode_rows({ Fx = { keys = { "AUD " = "Rate" } } }),
  provider::marketplace::encode_rows({ Fx = { key = { AUD = "Rate" } } }),
  provider::marketplace::encode_rows({ Fx = { keys = { AUD = ["Rate"] } } }),
  provider::marketplace::encode_rows({ Fx = "AUD" }),
  provider::marketplace::encode_rows(["Fx"]),
] }`).plan().fails("there are no rows", `the key "AUD " of the feed "Fx" cannot be written`, `has "key", but a feed has only keys and patterns`,
		"their columns in one string", `the feed "Fx" must be an object`, "it must be a map of feeds")
}
