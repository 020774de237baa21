package manifest

import (
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/series"
)

func TestEveryNameGetsAFileThatEverySystemCanHold(t *testing.T) {
	taken := map[string]bool{}
	for _, test := range [][2]string{
		{"desk prices", "desk prices.csv"}, {"Zürich v1.2", "Zürich v1.2.csv"}, {"Desk Prices", "Desk Prices-??????.csv"},
		{"a:b", "a_b-??????.csv"}, {"a*b", "a_b-??????.csv"}, {`..\up`, "_up-??????.csv"}, {"~$x", "_$x-??????.csv"},
		{"CON", "list_CON-??????.csv"}, {"nul.txt", "list_nul.txt-??????.csv"}, {"...", "list_-??????.csv"}, {"end ", "end-??????.csv"},
		{"a\nb", "a_b-??????.csv"}, {strings.Repeat("é", 200), strings.Repeat("é", 50) + "-??????.csv"},
	} {
		file := FileFor(test[0], taken)
		if ok, _ := filepath.Match(test[1], file); !ok || taken[series.Fold(file)] {
			t.Errorf("%q gets %q, want a new %q", test[0], file, test[1])
		}
		taken[series.Fold(file)] = true
	}
}
