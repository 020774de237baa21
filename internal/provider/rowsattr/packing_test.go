package rowsattr

import (
	"context"
	"flag"
	"fmt"
	"log"
	"maps"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/types"
	"github.com/hashicorp/terraform-plugin-go/tfprotov6"
	"github.com/hashicorp/terraform-plugin-go/tftypes"
	"pgregory.net/rapid"
)

// TestMain fixes the seed of the property. -rapid.seed overrides it.
func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		log.Fatal(err)
	}
	m.Run()
}

var (
	textMapType = tftypes.Map{ElementType: tftypes.String}
	feedType    = tftypes.Object{AttributeTypes: map[string]tftypes.Type{"keys": textMapType, "patterns": textMapType}}
	rowsType    = tftypes.Map{ElementType: feedType}
	// other has the shape of rows, and must be left alone.
	listType = tftypes.Object{AttributeTypes: map[string]tftypes.Type{"limit": tftypes.Number, "other": rowsType, "rows": rowsType}}
)

func textMap(texts map[string]string) tftypes.Value {
	entries := map[string]tftypes.Value{}
	for key, text := range texts {
		entries[key] = tftypes.NewValue(tftypes.String, text)
	}
	return tftypes.NewValue(textMapType, entries)
}

func rowsWith(keys tftypes.Value) tftypes.Value {
	feed := tftypes.NewValue(feedType, map[string]tftypes.Value{"keys": keys, "patterns": tftypes.NewValue(textMapType, nil)})
	return tftypes.NewValue(rowsType, map[string]tftypes.Value{"Feed": feed})
}

func listWith(rows tftypes.Value) tftypes.Value {
	return tftypes.NewValue(listType, map[string]tftypes.Value{
		"limit": tftypes.NewValue(tftypes.Number, 1<<53+1), "other": rowsWith(textMap(map[string]string{"a": "b"})), "rows": rows,
	})
}

func encoded(t rapid.TB, list tftypes.Value) *tfprotov6.DynamicValue {
	value, err := tfprotov6.NewDynamicValue(listType, list)
	if err != nil {
		t.Fatal(err)
	}
	return &value
}

func wantValue(t rapid.TB, value *tfprotov6.DynamicValue, err error, want tftypes.Value) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	if got, err := value.Unmarshal(listType); err != nil || !got.Equal(want) {
		t.Fatalf("got %.2000s (%v), want %.2000s", got, err, want)
	}
}

func wantRoundTrip(t rapid.TB, list tftypes.Value) {
	t.Helper()
	value := encoded(t, list)
	if err := pack(ListTypeName, value); err != nil {
		t.Fatal(err)
	}
	wantValue(t, value, unpack(ListTypeName, value), list)
}

func TestPackingIsUndoneWhateverAMapHolds(t *testing.T) {
	t.Parallel()
	of := func(entries map[string]tftypes.Value) tftypes.Value { return tftypes.NewValue(textMapType, entries) }
	unknown, null := tftypes.NewValue(tftypes.String, tftypes.UnknownValue), tftypes.NewValue(tftypes.String, nil)
	many := map[string]string{}
	for i := range 1 << 16 {
		many[fmt.Sprint(i)] = ""
	}

	for _, keys := range []tftypes.Value{
		textMap(nil),
		textMap(many),
		textMap(map[string]string{"AUD": strings.Repeat("Rate,", 1<<14), `"<\ü` + "\x00": ""}),
		textMap(map[string]string{packedKey: `{"AUD":"Rate"}`}),
		textMap(packTexts(map[string]string{"AUD": "Rate"})),
		of(map[string]tftypes.Value{packedKey: unknown}),
		of(map[string]tftypes.Value{packedKey: null}),
		of(map[string]tftypes.Value{packedKey: tftypes.NewValue(tftypes.String, "{}"), "BGN": unknown}),
	} {
		wantRoundTrip(t, listWith(rowsWith(keys)))
	}
}

func TestNullAndUnknownStayWhatTheyAreAtEveryDepth(t *testing.T) {
	t.Parallel()
	for _, absent := range []any{nil, tftypes.UnknownValue} {
		wantRoundTrip(t, tftypes.NewValue(listType, absent))
		wantRoundTrip(t, listWith(tftypes.NewValue(rowsType, absent)))
		wantRoundTrip(t, listWith(tftypes.NewValue(rowsType, map[string]tftypes.Value{"Feed": tftypes.NewValue(feedType, absent)})))
		wantRoundTrip(t, listWith(rowsWith(tftypes.NewValue(textMapType, absent))))
	}
}

// The framework takes a plan for a change unless the packed values are equal.
func TestEqualMapsArePackedAlikeWhereverTheyComeFrom(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		texts := rapid.MapOfN(rapid.String(), rapid.String(), 0, 40).Draw(t, "texts")
		ours, err := Written{"Feed": {"keys": texts}}.Packed().ToTerraformValue(context.Background())
		if err != nil {
			t.Fatal(err)
		}
		sent := encoded(t, listWith(rowsWith(textMap(texts)))) // in no order
		wantValue(t, sent, pack(ListTypeName, sent), listWith(ours))

		value, err := types.MapType{ElemType: FeedType}.ValueFromTerraform(context.Background(), ours)
		if err != nil {
			t.Fatal(err)
		}
		if rows, known := Read(value.(types.Map)); !known || !maps.Equal(rows["Feed"]["keys"], texts) {
			t.Fatalf("read %q, want %q", rows, texts)
		}
	})
}

func TestStoredRowsArePackedAsSentOnesAre(t *testing.T) {
	t.Parallel()
	for _, rows := range []string{
		`null`, `{}`, `{"Feed": null}`,
		`{"Feed": {"keys": {"b": "<Rate>", "a": "", "Z\u00fcrich": "x"}, "patterns": null}, "Other": {"keys": {}, "patterns": {"C.*": null}}}`,
	} {
		stored := &tfprotov6.DynamicValue{JSON: fmt.Appendf(nil, `{"limit": 9007199254740993, "other": {"a": {"keys": {"b": "c"}}}, "rows": %s}`, rows)}
		list, err := stored.Unmarshal(listType)
		if err != nil {
			t.Fatal(err)
		}
		sent := encoded(t, list)
		if err := pack(ListTypeName, sent); err != nil {
			t.Fatal(err)
		}
		want, err := sent.Unmarshal(listType)
		if err != nil {
			t.Fatal(err)
		}
		wantValue(t, stored, pack(ListTypeName, stored), want)
	}
}
