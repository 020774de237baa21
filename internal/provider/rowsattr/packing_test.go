package rowsattr

import (
	"testing"

	"github.com/hashicorp/terraform-plugin-go/tftypes"
)

func TestPackingIsUndoneWhateverAMapHolds(t *testing.T) {
	t.Parallel()
	of := func(entries map[string]tftypes.Value) tftypes.Value {
		return tftypes.NewValue(tftypes.Map{ElementType: tftypes.String}, entries)
	}
	unknown, null := tftypes.NewValue(tftypes.String, tftypes.UnknownValue), tftypes.NewValue(tftypes.String, nil)

	for _, value := range []tftypes.Value{
		terraformMap(nil),
		terraformMap(map[string]string{"AUD": "Rate", `"<\ü` + "\x00": ""}),
		terraformMap(map[string]string{packedKey: `{"AUD":"Rate"}`}),
		of(map[string]tftypes.Value{packedKey: unknown}),
		of(map[string]tftypes.Value{packedKey: null}),
		of(map[string]tftypes.Value{packedKey: tftypes.NewValue(tftypes.String, "{}"), "BGN": unknown}),
	} {
		packed, err := packMap(value)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := unpackMap(packed); err != nil || !got.Equal(value) {
			t.Errorf("%s came back as %s: %v", value, got, err)
		}
	}
}
