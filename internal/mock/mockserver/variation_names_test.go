package mockserver

import (
	"fmt"
	"testing"
	"time"
)

func TestEachVariationNameChangesSomethingElse(t *testing.T) {
	seen := map[string]string{fmt.Sprint(Variations{}): "no variation"}
	for _, name := range VariationNames() {
		v, err := ParseVariations(name)
		if err != nil {
			t.Fatal(err)
		}
		if other, ok := seen[fmt.Sprint(v)]; ok {
			t.Errorf("%s is the same as %s", name, other)
		}
		seen[fmt.Sprint(v)] = name
	}
}

func TestVariationsCombine(t *testing.T) {
	v, err := ParseVariations("replace-rows", " merge-rows", "lag=1500ms", "omit-setting=header", "omit-setting=dtformat")
	equal(t, err, nil)
	equal(t, v, Variations{SecondRow: Merge, Lag: 1500 * time.Millisecond, OmitSettings: []string{"header", "dtformat"}})
}

func TestBadVariationSaysWhatToWrite(t *testing.T) {
	for name, want := range map[string]string{
		"merge":           "merge-rows",
		"lag":             "lag=2s",
		"page-cap=0":      "a positive number",
		"delete-row=500":  "404, 405, 501, ignored",
		"omit-setting=id": "pubFormat",
	} {
		_, err := ParseVariations(name)
		contains(t, fmt.Sprint(err), want)
	}
}
