package tfplan

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
)

func newRow(keys string) string {
	return `{"list":"desk","feed":"fx","keys":{` + keys + `},"columns":["Bid"]}`
}

func TestAnEditIsFoundWhateverResourceHoldsItsSeries(t *testing.T) {
	const spared = `"skip_destroy":true`
	floor := strings.Replace(desk("ZAR=Bid"), "desk", "floor", 1)
	for name, c := range map[string]struct {
		drift, changes, want []string
	}{
		"a count has shifted": {
			[]string{entry("row.a[1]", "delete", row("BGN", "Bid"), "null")},
			[]string{entry("row.a[1]", "create", "null", newRow(`"Currency":"ZAR"`)), entry("row.a[2]", "create", "null", newRow(`"Currency":"BGN"`))},
			[]string{"desk: fx/BGN >Bid undoes", "desk: fx/ZAR >Bid", "desk: edit fx/BGN Bid> undone"},
		},
		"a series with two keys has a new address": {
			[]string{entry("row.old", "delete", `{"id":"desk/fx/keys/TX;Austin","list":"desk","feed":"fx","keys":{"State":"TX","City":"Austin"},"columns":["Bid"]}`, "null")},
			[]string{entry("row.new", "create", "null", newRow(`"State":"TX","City":"Austin"`))},
			[]string{"desk: fx/Austin;TX >Bid undoes", "desk: edit fx/TX;Austin Bid> undone"},
		},
		"a removed row's keys are not known yet": {
			[]string{entry("row.a", "delete", row("BGN", "Bid"), "null")},
			[]string{entry("row.a", "create", "null", newRow(""), `"after_unknown":{"keys":true}`)},
			[]string{"desk: fx/ > undoes unknown", "desk: edit fx/BGN Bid> undone"},
		},
		"a row resource's series goes inline": {
			[]string{entry("row.a", "delete", row("BGN", "Bid"), "null")},
			[]string{entry("list.desk", "update", desk(""), desk("BGN=Bid")), entry("row.a", "forget", row("BGN", "Bid"), "null")},
			[]string{"desk: fx/BGN >Bid undoes", "desk: edit fx/BGN Bid> undone"},
		},
		"an edited list is deleted, which is planned from the state before the refresh": {
			[]string{entry("list.desk", "update", desk("AUD=Bid"), desk("AUD=Bid ZAR=Bid"))},
			[]string{entry("list.desk", "delete", desk("AUD=Bid"), "null")},
			[]string{"desk: delete", "desk: fx/AUD Bid>", "desk: fx/ZAR Bid> undoes", "desk: edit fx/ZAR >Bid undone"},
		},
		"a row that is deleted so leaves the column that it gained": {
			[]string{entry("row.a", "update", row("AUD", "Bid"), row("AUD", "Ask", "Bid"))},
			[]string{entry("row.a", "delete", row("AUD", "Bid"), "null")},
			[]string{"desk: fx/AUD Ask,Bid>Ask", "desk: edit fx/AUD Bid>Ask,Bid"},
		},
		"a list that is gone already loses nothing": {
			[]string{entry("list.desk", "delete", desk("AUD=Bid"), "null")},
			[]string{entry("list.desk", "delete", desk("AUD=Bid"), "null")},
			[]string{"desk: forget"},
		},
		"skip_destroy only forgets":                    {nil, []string{entry("list.desk", "delete", desk("ZAR=Bid", spared), "null")}, []string{"desk: forget"}},
		"a new name, with the old one forgotten after": {nil, []string{entry("list.desk", "create forget", desk("ZAR=Bid"), floor)}, []string{"desk: forget", "floor: create", "floor: fx/ZAR >Bid"}},
		"a new name, with the old one forgotten first": {nil, []string{entry("list.desk", "forget create", desk("ZAR=Bid"), floor)}, []string{"desk: forget", "floor: create", "floor: fx/ZAR >Bid"}},
		"a new name, with skip_destroy":                {nil, []string{entry("list.desk", "delete create", desk("ZAR=Bid", spared), floor)}, []string{"desk: forget", "floor: create", "floor: fx/ZAR >Bid"}},
	} {
		t.Run(name, func(t *testing.T) { wantLines(t, mustRead(t, planJSON(c.drift, c.changes)), c.want...) })
	}
}

func TestARefreshOnlyPlanIsNotTakenForAnEmptyOne(t *testing.T) {
	empty := mustRead(t, changes()).Fingerprint()
	for _, after := range []string{desk("AUD=Bid ZAR=Bid"), desk("AUD=Bid", `"header":false`), "null"} {
		plan := mustRead(t, planJSON([]string{entry("list.desk", "update", desk("AUD=Bid", `"header":true`), after)}, nil))
		if plan.Fingerprint() == empty {
			t.Errorf("with %s on the server, the fingerprint is that of no changes", after)
		}
	}
}

func TestListsOfOneNameInTwoAccountsStayApart(t *testing.T) {
	configuration := func(blocks ...string) string {
		var resources []string
		for _, block := range blocks {
			resources = append(resources, fmt.Sprintf(`{"address":"%s.%s","provider_config_key":"marketplace.%[2]s"}`, listType, block))
		}
		return `"configuration":{"provider_config":{"marketplace.a":{"full_name":"x/y/marketplace"},"marketplace.b":{"full_name":"x/y/marketplace"}},` +
			`"root_module":{"resources":[` + strings.Join(resources, ",") + `]}}`
	}
	full := desk("AUD=Bid BGN=Bid")
	narrowed := func(block string) string { return entry("list."+block, "update", full, desk("AUD=Bid")) }
	deleted := func(block string) string { return entry("list."+block, "delete", full, "null") }
	same := func(block string) string { return entry("list."+block, "no-op", full, full) }

	var fingerprints []string
	for _, text := range []string{
		planJSON(nil, []string{narrowed("a"), same("b")}, configuration("a", "b")),
		planJSON(nil, []string{same("a"), narrowed("b")}, configuration("a", "b")),
		planJSON([]string{narrowed("a")}, nil, configuration("a", "b")),
		planJSON([]string{narrowed("b")}, nil, configuration("a", "b")),
		planJSON(nil, []string{deleted("a"), same("b")}, configuration("b")),
		planJSON(nil, []string{same("a"), deleted("b")}, configuration("a")),
	} {
		fingerprints = append(fingerprints, mustRead(t, text).Fingerprint())
	}
	if len(slices.Compact(slices.Sorted(slices.Values(fingerprints)))) != len(fingerprints) {
		t.Errorf("some plans share a fingerprint: %q", fingerprints)
	}

	// The value is the one that the release before accounts gave.
	const released = "b2183bb58dacd5cf"
	if got := mustRead(t, planJSON(nil, []string{narrowed("a")}, configuration("a"))).Fingerprint(); got != released {
		t.Errorf("with one account the fingerprint is %s, want %s", got, released)
	}
}

func TestTheInstancesOfOneProviderBlockStayApart(t *testing.T) {
	const configuration = `"configuration":{"provider_config":{"marketplace.site":{"full_name":"x/y/marketplace","expressions":{"endpoint":{"references":["each.value"]}}}},` +
		`"root_module":{"resources":[{"address":"` + listType + `.d","provider_config_key":"marketplace.site"}]}}`
	for key, want := range map[string]string{`"a"`: `marketplace.site["a"]`, `"desk"`: ""} {
		plan := mustRead(t, planJSON(nil, []string{entry("list.d["+key+"]", "update", desk("AUD=Bid"), desk(""))}, configuration))
		if got := plan.Lists[0].Account; got != want {
			t.Errorf("the list at the key %s has the account %q, want %q", key, got, want)
		}
	}
}

func TestOtherResourcesAreReportedAsWhatHappensToThem(t *testing.T) {
	plan := mustRead(t, changes(
		entry("other.a", "forget create", `{}`, `{}`),
		entry("other.b", "update", `{"input":1,"id":"x"}`, `{"id":"x"}`, `"after_unknown":{"input":true,"tags":{}}`),
		entry("other.c", "open", "null", "null"),
		entry("other.d", "melt", `{}`, `{}`)))
	var got []string
	for _, other := range plan.Others {
		got = append(got, fmt.Sprint(other.Address, " ", other.Action, other.Attributes))
	}
	if want := []string{"other.a forget and create[]", "other.b update[input]", "other.d melt[]"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTextThatAShellHasGarbledIsRefused(t *testing.T) {
	planOf := func(key string) string { return changes(entry("list.desk", "update", desk(""), desk(key+"=Bid"))) }
	convert := func(to interface{ String(string) (string, error) }, text string) string {
		converted, err := to.String(text)
		if err != nil {
			t.Fatal(err)
		}
		return converted
	}
	asPowerShell := func(text string) string {
		return convert(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder(), text+"\r\n")
	}

	garbled := []string{planOf("Z├╝rich"), planOf("Z??rich") + "\r\n"}
	for _, page := range []encoding.Encoding{charmap.CodePage437, charmap.CodePage850, charmap.CodePage866, charmap.Windows1252, japanese.ShiftJIS} {
		garbled = append(garbled, asPowerShell(convert(page.NewDecoder(), planOf("Zürich"))))
	}
	for _, text := range garbled {
		if _, err := Read(strings.NewReader(text)); err == nil || !strings.Contains(err.Error(), "cmd /c") {
			t.Errorf("got %v for %q", err, text)
		}
	}

	for text, key := range map[string]string{
		asPowerShell(planOf("Zürich")): "Zürich", asPowerShell(planOf("São_Paulo")): "São_Paulo", asPowerShell(planOf("Москва")): "Москва",
		asPowerShell(planOf("東京")): "東京", planOf("ZÃ¼rich"): "ZÃ¼rich", planOf("C??"): "C??",
	} {
		wantLines(t, mustRead(t, text), "desk: fx/"+key+" >Bid")
	}
}

func TestTwoPlansOfOneRunMustStartFromTheSameState(t *testing.T) {
	decode := func(text string) *Document {
		document, err := Decode([]byte(text))
		if err != nil {
			t.Fatal(err)
		}
		return document
	}
	stored := entry("list.desk", "no-op", desk("AUD=Bid"), desk("AUD=Bid"))
	refreshed := decode(threeWay(desk("AUD=Bid"), desk("ZAR=Bid"), desk("AUD=Bid")))
	for text, want := range map[string]bool{
		changes(stored): true,
		changes(stored, entry("list.new", "create", "null", `{}`)):             true,
		changes(entry("list.desk", "no-op", desk("USD=Bid"), desk("USD=Bid"))): false,
		changes(stored, entry("list.new", "no-op", `{}`, `{}`)):                false,
		changes(entry("list.desk", "create", "null", desk("AUD=Bid"))):         false,
	} {
		if got := refreshed.StartsAs(decode(text)); got != want {
			t.Errorf("got %t for %s", got, text)
		}
	}
}
