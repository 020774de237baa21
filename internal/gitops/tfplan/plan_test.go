package tfplan

import (
	"fmt"
	"strings"
	"testing"
)

const importing = `"importing":{"id":"desk"}`

func changes(entries ...string) string { return planJSON(nil, entries) }

func TestEachChangeHasItsOrigin(t *testing.T) {
	const newRow = `{"list":"desk","feed":"fx","keys":{"Currency":"AUD"},"columns":["Bid"]}`
	for name, c := range map[string]struct {
		plan string
		want []string
	}{
		"the configuration's changes, the most harmful first": {
			changes(entry("list.desk", "update", desk("B=Bid C=Bid,Ask D=Bid"), desk("A=Bid B=Bid,Ask C=Ask"))),
			[]string{"desk: fx/D Bid>", "desk: fx/C Bid,Ask>Ask", "desk: fx/B Bid>Bid,Ask", "desk: fx/A >Bid"},
		},
		"respelling is no change": {
			changes(entry("list.desk", "update", desk("AUD=Bid,Ask", `"delimiter":"tab","format":"csv"`), desk("aud=ask,BID", `"delimiter":"\t","format":"CSV"`))),
			nil,
		},
		"an addition and a removal made elsewhere are undone": {
			threeWay(desk("AUD=Bid"), desk("ZAR=Bid"), desk("AUD=Bid USD=Bid")),
			[]string{"desk: fx/ZAR Bid> undoes", "desk: fx/AUD >Bid undoes", "desk: fx/USD >Bid", "desk: edit fx/AUD Bid> undone", "desk: edit fx/ZAR >Bid undone"},
		},
		"a change to another column undoes nothing": {
			threeWay(desk("AUD=Bid"), desk("AUD=Bid,Ask"), desk("AUD=Bid,Ask,Mid")),
			[]string{"desk: fx/AUD Bid,Ask>Bid,Ask,Mid", "desk: edit fx/AUD Bid>Bid,Ask"},
		},
		"removing a series undoes the column that it gained elsewhere": {
			threeWay(desk("AUD=Bid"), desk("AUD=Bid,Ask"), desk("")),
			[]string{"desk: fx/AUD Bid,Ask> undoes", "desk: edit fx/AUD Bid>Bid,Ask undone"},
		},
		"an edit that the configuration has taken over, or ignores": {
			planJSON([]string{entry("list.desk", "update", desk(""), desk("ZAR=Bid"))}, []string{entry("list.desk", "no-op", desk("ZAR=Bid"), desk("ZAR=Bid"))}),
			[]string{"desk: edit fx/ZAR >Bid"},
		},
		"a plan that failed before the list was planned still has its edits": {
			planJSON([]string{entry("list.desk", "update", desk("", `"header":true`), desk("ZAR=Bid", `"header":false`))}, nil, `"errored":true`),
			[]string{"desk: edit fx/ZAR >Bid", "desk: edit header true>false"},
		},
		"settings": {
			threeWay(desk("", `"description":"a","format":"csv","header":true`), desk("", `"description":"b","format":"xml","header":true`),
				desk("", `"description":"a","format":"xml","header":false,"max_removed_rows":5`)),
			[]string{"desk: description b>a undoes", "desk: header true>false", "desk: max_removed_rows >5 guard", "desk: edit description a>b undone", "desk: edit format csv>xml"},
		},
		"every change to a list that is being imported undoes an edit": {
			changes(entry("list.desk", "update", desk("ZAR=Bid", `"deletion_protection":false`), desk("AUD=Bid", `"format":"xml","deletion_protection":true`), importing)),
			[]string{
				"desk: fx/ZAR Bid> undoes", "desk: fx/AUD >Bid undoes", "desk: format >xml undoes", "desk: deletion_protection false>true guard",
				"desk: edit fx/AUD Bid> undone", "desk: edit fx/ZAR >Bid undone",
			},
		},
		"an import without rows removes none":   {changes(entry("list.desk", "update", desk("ZAR=Bid"), `{"name":"desk","rows":null}`, importing)), nil},
		"leaving rows out removes none":         {changes(entry("list.desk", "update", desk("ZAR=Bid"), `{"name":"desk","rows":null}`)), nil},
		"a list that is forgotten keeps rows":   {changes(entry("list.desk", "forget", desk("ZAR=Bid"), "null")), []string{"desk: forget"}},
		"a list that is deleted loses its rows": {changes(entry("list.desk", "delete", desk("ZAR=Bid"), "null")), []string{"desk: delete", "desk: fx/ZAR Bid>"}},
		"a replacement without rows loses them": {
			changes(entry("list.desk", "delete create", desk("ZAR=Bid"), `{"name":"desk","rows":null}`)),
			[]string{"desk: replace", "desk: fx/ZAR Bid>"},
		},
		"a new name is one list deleted and another created": {
			changes(entry("list.desk", "delete create", desk("AUD=Bid"), strings.Replace(desk("AUD=Bid"), "desk", "floor", 1))),
			[]string{"desk: delete", "desk: fx/AUD Bid>", "floor: create", "floor: fx/AUD >Bid"},
		},
		"a list that was deleted elsewhere comes back, and leaves nothing to pull": {
			planJSON([]string{entry("list.desk", "delete", desk("AUD=Bid"), "null")}, []string{entry("list.desk", "create", "null", desk("AUD=Bid USD=Bid"))}),
			[]string{"desk: create undoes", "desk: fx/AUD >Bid undoes", "desk: fx/USD >Bid"},
		},
		"a pending repair is no edit": {
			threeWay(desk("AUD=Bid ZAR=Bid"), desk("ZAR=Bid", `"pending_repairs":["desk/fx/keys/aud","desk/fx/keys/ZAR","desk/gas/patterns/N.*"]`), desk("AUD=Bid ZAR=Bid")),
			[]string{"desk: fx/ZAR Bid>Bid unfinished", "desk: gas/N.* > unfinished", "desk: fx/AUD >Bid unfinished"},
		},
		"a pending repair can be to another resource's row": {
			planJSON([]string{entry("row.aud", "delete", row("AUD", "Bid"), "null")}, []string{
				entry("row.aud", "create", "null", newRow),
				entry("list.desk", "update", `{"name":"desk","pending_repairs":["desk/fx/keys/AUD"]}`, `{"name":"desk"}`),
			}),
			[]string{"desk: fx/AUD >Bid unfinished"},
		},
		"row resources read like inline rows": {
			planJSON(
				[]string{entry("row.aud", "delete", row("AUD", "Bid"), "null"), entry("row.gbp", "update", row("GBP", "Bid"), row("GBP", "Ask", "Bid"))},
				[]string{entry("row.aud", "create", "null", newRow), entry("row.gbp", "update", row("GBP", "Ask", "Bid"), row("GBP", "Bid")), entry("row.zar", "delete", row("ZAR", "Bid"), "null")}),
			[]string{"desk: fx/ZAR Bid>", "desk: fx/GBP Ask,Bid>Bid undoes", "desk: fx/AUD >Bid undoes", "desk: edit fx/AUD Bid> undone", "desk: edit fx/GBP Bid>Ask,Bid undone"},
		},
		"a row with a new key is a removal and an addition": {
			changes(entry("row.a", "delete create", row("ZAR", "Bid"), newRow)), []string{"desk: fx/ZAR Bid>", "desk: fx/AUD >Bid"},
		},
		"a row that is replaced by itself is written again": {changes(entry("row.a", "create delete", row("AUD", "Bid"), newRow)), []string{"desk: fx/AUD Bid>Bid"}},
		"a row that comes back keeps the feed's key order": {
			planJSON([]string{entry("row.a", "delete", `{"id":"desk/wx/keys/TX;Austin","list":"desk","feed":"wx","keys":{"State":"TX","City":"Austin"},"columns":["High"]}`, "null")},
				[]string{entry("row.a", "create", "null", `{"list":"desk","feed":"wx","keys":{"State":"TX","City":"Austin"},"columns":["High"]}`)}),
			[]string{"desk: wx/TX;Austin >High undoes", "desk: edit wx/TX;Austin High> undone"},
		},
		"unknown columns are no removal": {
			changes(entry("list.desk", "update", desk("AUD=Bid ZAR=Bid"), desk(""), `"after_unknown":{"rows":{"fx":{"keys":{"AUD":true}}}}`)),
			[]string{"desk: fx/ZAR Bid>", "desk: fx/AUD Bid> unknown"},
		},
		"unknown rows may undo an edit": {
			threeWay(desk("AUD=Bid"), desk("AUD=Bid ZAR=Bid"), `{"name":"desk"}`, `"after_unknown":{"rows":true,"description":true}`),
			[]string{"desk: / > undoes unknown", "desk: description > unknown", "desk: edit fx/ZAR >Bid undone"},
		},
		"unknown keys of another feed undo nothing": {
			threeWay(desk(""), desk("ZAR=Bid"), desk("ZAR=Bid"), `"after_unknown":{"rows":{"gas":{"keys":true}}}`),
			[]string{"desk: gas/ > unknown", "desk: edit fx/ZAR >Bid"},
		},
		"what is sensitive on either side is sensitive": {
			changes(entry("list.desk", "update", desk("A=Bid", `"description":"x"`), desk("B=Bid C=Bid", `"description":"y"`),
				`"before_sensitive":{"rows":true,"description":true}`, `"after_sensitive":{"rows":{"fx":{"keys":{"B":true}}}}`)),
			[]string{"desk: fx/A Bid> sensitive", "desk: fx/B >Bid sensitive", "desk: fx/C >Bid", "desk: description x>y sensitive"},
		},
	} {
		t.Run(name, func(t *testing.T) { wantLines(t, mustRead(t, c.plan), c.want...) })
	}
}

func TestARowFindsTheListWhoseIDIsUnknown(t *testing.T) {
	create := func(address, name string) string {
		return entry(address, "create", "null", `{"name":"`+name+`"}`, `"after_unknown":{"id":true}`)
	}
	newRow := entry("row.a", "create", "null", `{"feed":"fx","pattern":"C.*","columns":["Bid"]}`, `"after_unknown":{"list":true}`)
	inModule := strings.Replace(newRow, `"address":"`, `"module_address":"module.team[\"a.b\"]","address":"module.team[\"a.b\"].`, 1)
	rowWith := func(reference string) string {
		return fmt.Sprintf(`"resources":[{"address":"marketplace_list_row.a","expressions":{"list":{"references":[%q]}}}]`, reference)
	}

	for _, c := range []struct{ row, configuration, want string }{
		{newRow, rowWith("marketplace_publisher_list.one.id"), "one"},
		{newRow, rowWith(`marketplace_publisher_list.many["b"].id`), "many_b"},
		{newRow, rowWith("marketplace_publisher_list.many"), ""},
		{newRow, rowWith("terraform_data.name.output"), ""},
		{inModule, `"module_calls":{"team":{"expressions":{"list":{"references":["marketplace_publisher_list.one.id"]}},"module":{` + rowWith("var.list") + `}}}`, "one"},
	} {
		plan := mustRead(t, planJSON(nil,
			[]string{c.row, create("list.one", "one"), create(`list.many["a"]`, "many_a"), create(`list.many["b"]`, "many_b")},
			`"configuration":{"root_module":{`+c.configuration+`}}`))
		if lines := strings.Join(describe(plan), "\n"); !strings.Contains("\n"+lines, "\n"+c.want+": fx/C.* >Bid") {
			t.Errorf("with %s the row is not in the list %q:\n%s", c.configuration, c.want, lines)
		}
	}
}

func TestAnUnchangedRowsSecretIsItsListsToo(t *testing.T) {
	plan := mustRead(t, changes(
		entry("row.a", "no-op", row("AUD", "Bid"), row("AUD", "Bid"), `"after_sensitive":{"keys":{"Currency":true}}`),
		entry("row.b", "delete", row("ZAR", "Bid"), "null")))
	wantLines(t, plan, "desk: fx/ZAR Bid>")
	if !plan.Lists[0].HoldsSecrets {
		t.Error("the list is said to hold no secret")
	}
}

func TestOnlyAWriteToAListCountsAsChangingIt(t *testing.T) {
	for text, want := range map[string]bool{
		changes(entry("terraform_data.a", "create", "null", "{}")):                                   false,
		changes(entry("list.desk", "no-op", desk("A=Bid"), desk("A=Bid"), importing)):                false,
		changes(entry("list.desk", "update", desk(""), desk("", `"deletion_protection":true`))):      false,
		changes(entry("row.a", "forget", row("AUD", "Bid"), "null")):                                 false,
		changes(entry("list.desk", "update", desk("", `"header":true`), desk("", `"header":false`))): true,
		changes(entry("list.desk", "create", "null", `{"name":"desk"}`)):                             true,
		changes(entry("row.a", "delete", row("AUD", "Bid"), "null")):                                 true,
	} {
		if got := mustRead(t, text).ChangesLists(); got != want {
			t.Errorf("ChangesLists() = %v for %s", got, text)
		}
	}
}

func TestTheFingerprintDependsOnTheChangesAlone(t *testing.T) {
	change := entry("list.desk", "update", desk("A=Bid"), desk("B=Bid,Ask"))
	other := entry("terraform_data.a", "update", `{"input":1,"id":"x"}`, `{"input":2,"id":"x"}`)
	unchanged := entry("list.floor", "no-op", `{"name":"floor"}`, `{"name":"floor"}`)
	base := mustRead(t, changes(change, other)).Fingerprint()

	for name, text := range map[string]string{
		"order, time and an unchanged list": planJSON(nil, []string{other, unchanged, change}, `"timestamp":"2030-01-01T00:00:00Z"`),
		"unchanged rows and spelling":       changes(entry("list.desk", "update", desk("a=BID C=Bid"), desk("b=Ask,Bid C=Bid")), other),
		"the origin":                        planJSON([]string{entry("list.desk", "update", desk(""), desk("A=Bid"))}, []string{change, other}),
		"unchanged attributes and spacing":  changes(change, entry("terraform_data.a", "update", `{"id":"y", "input": 1}`, `{"id":"y", "input": 2}`)),
	} {
		if got := mustRead(t, text).Fingerprint(); got != base {
			t.Errorf("%s changed the fingerprint", name)
		}
	}

	seen := map[string]string{base: "the first plan"}
	for name, text := range map[string]string{
		"no changes":       changes(),
		"no other":         changes(change),
		"another value":    changes(change, strings.Replace(other, `"input":2`, `"input":3`, 1)),
		"another column":   changes(strings.Replace(change, "Ask", "Mid", 1), other),
		"another key":      changes(strings.Replace(change, `"B"`, `"C"`, 1), other),
		"another list":     changes(strings.ReplaceAll(change, `"desk"`, `"floor"`), other),
		"one more removal": changes(entry("list.desk", "update", desk("A=Bid Z=Bid"), desk("B=Bid,Ask")), other),
		"a replacement":    changes(strings.Replace(change, `"update"`, `"delete","create"`, 1), other),
		"a setting":        changes(entry("list.desk", "update", desk("A=Bid"), desk("B=Bid,Ask", `"format":"xml"`)), other),
	} {
		got := mustRead(t, text).Fingerprint()
		if seen[got] != "" {
			t.Errorf("%s has the fingerprint of %s", name, seen[got])
		}
		seen[got] = name
	}
}

func BenchmarkReadAndFingerprint100000Changes(b *testing.B) {
	var keys strings.Builder
	for i := range 100_000 {
		fmt.Fprintf(&keys, "K%06d=Open,Close ", i)
	}
	text := changes(entry("list.desk", "update", desk(keys.String()), desk(strings.ReplaceAll(keys.String(), "Close", "High"))))
	for b.Loop() {
		plan, err := Read(strings.NewReader(text))
		if err != nil || len(plan.Lists[0].Changes) != 100_000 {
			b.Fatal(err)
		}
		plan.Fingerprint()
	}
}
