package rowsattr

import (
	"strconv"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/diag"

	"terraform-provider-marketplace/internal/series"
)

func TestListIsLimitedTo200000Series(t *testing.T) {
	t.Parallel()
	keys := map[string]string{}
	for i := range 200_000 {
		keys[strconv.Itoa(i)] = "Rate"
	}
	rows := Written{"ECB_EuroFxRef": {series.Keyed: keys}}

	var diags diag.Diagnostics
	if rows.Validate(&diags); len(diags) > 0 {
		t.Fatalf("at the limit: %v", diags)
	}
	keys["one more"] = "Rate"
	if rows.Validate(&diags); len(diags) != 1 || !strings.Contains(diags[0].Detail(), "limited to 200000 series") {
		t.Errorf("past the limit: %v", diags)
	}
}

func TestChangesLeaveOutWhatIsOnlyRespelled(t *testing.T) {
	t.Parallel()
	before := Written{"F": {series.Keyed: {"same": "A", "case": "A", "order": "A,B", "narrows": "A,B", "goes": "A"}}, "G": {series.Pattern: {"x": "A"}}}
	after := Written{"F": {series.Keyed: {"same": "A", "CASE": "a", "order": "B, A", "narrows": "A", "comes": "A"}}, "g": {series.Pattern: {"x": "A", "X": "A"}}}
	var got []string
	for _, change := range before.ChangesTo(after) {
		got = append(got, change.Series.Text+":"+change.From.String()+">"+change.To.String())
	}
	if want := "comes:>A goes:A> narrows:A,B>A X:>A"; strings.Join(got, " ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

func TestMistakeInEveryRowIsReportedBriefly(t *testing.T) {
	t.Parallel()
	keys := map[string]string{}
	for i := range 500 {
		keys[strconv.Itoa(i)] = ""
	}
	var diags diag.Diagnostics
	if (Written{"ECB_EuroFxRef": {series.Keyed: keys}}).Validate(&diags); len(diags) != 11 || !strings.HasPrefix(diags[10].Summary(), "490 more rows") {
		t.Errorf("got %d diagnostics, the last being %v", len(diags), diags[len(diags)-1])
	}
}
