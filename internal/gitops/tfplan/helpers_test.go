package tfplan

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// entry writes one element of resource_changes or resource_drift. The address
// gives the type: "list.a", "row.a", or any other in full.
func entry(address, actions, before, after string, more ...string) string {
	address = strings.NewReplacer("list.", listType+".", "row.", rowType+".").Replace(address)
	kind, name, _ := strings.Cut(address, ".")
	name, _, _ = strings.Cut(name, "[")
	fields := append([]string{
		`"actions":["` + strings.ReplaceAll(actions, " ", `","`) + `"]`, `"before":` + before, `"after":` + after,
	}, more...)
	return fmt.Sprintf(`{"address":%q,"mode":"managed","type":%q,"name":%q,"change":{%s}}`, address, kind, name, strings.Join(fields, ","))
}

// desk writes the list "desk" with keys of the feed "fx", as in "AUD=Bid,Ask USD=Bid".
func desk(keys string, more ...string) string {
	var pairs []string
	for pair := range strings.FieldsSeq(keys) {
		key, columns, _ := strings.Cut(pair, "=")
		pairs = append(pairs, fmt.Sprintf("%q:%q", key, columns))
	}
	return `{` + strings.Join(append(more, `"name":"desk","rows":{"fx":{"keys":{`+strings.Join(pairs, ",")+`},"patterns":null}}`), ",") + `}`
}

// row writes a row resource of the list "desk", as state has it.
func row(key string, columns ...string) string {
	return fmt.Sprintf(`{"id":"desk/fx/keys/%s","list":"desk","feed":"fx","keys":{"Currency":%[1]q},"columns":["%s"]}`, key, strings.Join(columns, `","`))
}

func planJSON(drift, changes []string, more ...string) string {
	return `{"format_version":"1.2","planned_values":{},` + strings.Join(append(more, ""), ",") +
		`"resource_drift":[` + strings.Join(drift, ",") + `],"resource_changes":[` + strings.Join(changes, ",") + `]}`
}

func mustRead(t *testing.T, text string) *Plan {
	t.Helper()
	plan, err := Read(strings.NewReader(text))
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

// threeWay plans the list "desk" from its stored, served and wanted versions.
func threeWay(stored, served, wanted string, more ...string) string {
	return planJSON([]string{entry("list.desk", "update", stored, served)}, []string{entry("list.desk", "update", served, wanted, more...)})
}

// describe gives a line for each thing that a plan says of its lists.
func describe(plan *Plan) []string {
	var lines []string
	for _, list := range plan.Lists {
		add := func(text string, flags map[string]bool) {
			for _, flag := range []string{"undoes", "unfinished", "undone", "unknown", "sensitive", "guard"} {
				if flags[flag] {
					text += " " + flag
				}
			}
			lines = append(lines, list.Name+": "+text)
		}
		if list.Action != "" {
			add(string(list.Action), map[string]bool{"undoes": list.Revived()})
		}
		for _, c := range list.Changes {
			add(fmt.Sprintf("%s/%s %s>%s", c.Series.Feed, c.Series.Text, c.From, c.To), map[string]bool{
				"undoes": c.Origin == UndoesEdit, "unfinished": c.Origin == Unfinished, "unknown": c.Unknown != Nothing, "sensitive": c.Sensitive != Nothing,
			})
		}
		for _, s := range list.Settings {
			add(fmt.Sprintf("%s %s>%s", s.Attribute, s.From, s.To), map[string]bool{"undoes": s.Origin == UndoesEdit, "unknown": s.Unknown, "sensitive": s.Sensitive, "guard": s.Guard})
		}
		for _, e := range list.Edits {
			add(fmt.Sprintf("edit %s/%s %s>%s", e.Series.Feed, e.Series.Text, e.From, e.To), map[string]bool{"undone": e.Undone, "sensitive": e.Sensitive})
		}
		for _, e := range list.SettingEdits {
			add(fmt.Sprintf("edit %s %s>%s", e.Attribute, e.From, e.To), map[string]bool{"undone": e.Undone, "sensitive": e.Sensitive})
		}
	}
	return lines
}

func wantLines(t *testing.T, plan *Plan, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, describe(plan)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}
