package merge

import (
	"fmt"
	"slices"
	"testing"

	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/lists/contract"
	"terraform-provider-marketplace/internal/series"
)

// The property test of package cycle covers the common cases. These are those that it does not draw.

func aud(from, to string) series.Change {
	return series.Change{Series: series.Series{Feed: "fx", Kind: series.Keyed, Text: "AUD"}, From: series.ParseColumns(from), To: series.ParseColumns(to)}
}

func changed(from, to string, with func(*tfplan.Change)) []tfplan.Change {
	change := tfplan.Change{Change: aud(from, to), Effect: tfplan.EffectOf(aud(from, to))}
	if with != nil {
		with(&change)
	}
	return []tfplan.Change{change}
}

func describe(plan *tfplan.Plan) (lines []string) {
	for _, list := range plan.Lists {
		for _, c := range list.Conflicts {
			lines = append(lines, string(c.Kind))
		}
		if list.IsWhollyInConflict() {
			continue
		}
		for _, c := range list.Changes {
			lines = append(lines, fmt.Sprintf("change %s>%s", c.From, c.To))
		}
		for _, e := range list.Edits {
			lines = append(lines, fmt.Sprintf("edit %s>%s", e.From, e.To))
		}
		for _, e := range list.SettingEdits {
			lines = append(lines, "edit "+e.Attribute)
		}
	}
	return lines
}

func TestRareMeetingsOfAChangeAndAnEdit(t *testing.T) {
	widened := tfplan.List{Edits: []tfplan.Edit{{Change: aud("Bid", "Bid,Ask"), Undone: true}}}
	described := tfplan.List{SettingEdits: []tfplan.SettingEdit{{Attribute: "delimiter", From: ",", To: "\t", Undone: true}}}
	row := tfplan.Place{Address: "row.a", RowResource: true}
	gone, exists := contract.ListGoneSummary.For("desk"), contract.ListExistsSummary.For("desk")

	for name, c := range map[string]struct {
		ours, theirs tfplan.List
		notice       string
		want         []string
	}{
		"a tainted list has an edit":       {ours: tfplan.List{Action: tfplan.Replace, Tainted: true}, theirs: widened, want: []string{"replaced_with_edits"}},
		"a tainted list's edit was pulled": {ours: tfplan.List{Action: tfplan.Replace, Changes: changed("Bid", "Ask,Bid", nil)}, theirs: widened, notice: exists},
		"a tainted list is gone":           {ours: tfplan.List{Action: tfplan.Replace}, theirs: tfplan.List{Gone: true}, want: []string{"deleted_on_server"}},
		"an edited row resource is replaced": {
			ours:   tfplan.List{Changes: changed("Bid", "Bid", func(c *tfplan.Change) { c.RowResource, c.Replacing = true, true })},
			theirs: widened, want: []string{"series_differs"},
		},
		"a list with pending repairs is gone": {
			ours:   tfplan.List{Changes: changed("", "Bid", func(c *tfplan.Change) { c.Origin = tfplan.Unfinished })},
			notice: gone, want: []string{"gone_with_repairs"},
		},
		"a row is added to another team's list, which is gone": {ours: tfplan.List{Changes: changed("", "Bid", nil)}, notice: gone, want: []string{"deleted_on_server"}},
		"a row leaves another team's list, which is gone": {
			ours: tfplan.List{Changes: changed("Bid", "", nil)}, theirs: tfplan.List{Edits: []tfplan.Edit{{Change: aud("Bid", "")}}}, notice: gone,
		},
		"a removed series moves to another resource": {
			ours:   tfplan.List{Changes: slices.Concat(changed("Bid", "", nil), changed("", "Bid", nil))},
			theirs: tfplan.List{Edits: []tfplan.Edit{{Change: aud("Bid", "")}}}, want: []string{"series_differs"},
		},
		"a removed row's keys become unknown": {
			ours:   tfplan.List{Changes: append(changed("Bid", "", nil), tfplan.Change{Effect: tfplan.Undecided, Place: row})},
			theirs: tfplan.List{Edits: []tfplan.Edit{{Change: aud("Bid", ""), Place: row}}}, want: []string{"series_differs"},
		},
		"the configuration ignores an edit": {theirs: tfplan.List{Edits: []tfplan.Edit{{Change: aud("Bid", "Ask"), Kept: true}}}},
		"the rows are no longer managed":    {ours: tfplan.List{RowsReleased: true}, theirs: widened},
		"an edited row is forgotten":        {ours: tfplan.List{RowsForgotten: []series.Series{aud("", "").Series}}, theirs: widened},
		"unknown columns leave an edit": {
			ours:   tfplan.List{Changes: changed("Bid", "", func(c *tfplan.Change) { c.Effect = tfplan.Undecided })},
			theirs: widened, want: []string{"change Bid>", "edit Bid>Bid,Ask"},
		},
		"a setting is spelled in two ways": {ours: tfplan.List{Settings: []tfplan.SettingChange{{Attribute: "delimiter", From: ",", To: "tab"}}}, theirs: described},
		"an edited setting becomes unknown": {
			ours: tfplan.List{Settings: []tfplan.SettingChange{{Attribute: "delimiter", From: ",", To: "\t", Unknown: true}}}, theirs: described, want: []string{"setting_differs"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			c.ours.Name, c.theirs.Name = "desk", "desk"
			sides := Sides{
				Repository: &tfplan.Plan{Lists: []tfplan.List{c.ours}}, Server: &tfplan.Plan{Lists: []tfplan.List{c.theirs}},
				Diagnostics: []tfplan.Diagnostic{{Summary: c.notice, List: c.ours.ID()}},
			}
			if got := describe(sides.Merge()); !slices.Equal(got, c.want) {
				t.Errorf("got %q, want %q", got, c.want)
			}
		})
	}
}

func TestEachAccountMustHaveOneOfItsLists(t *testing.T) {
	holder := func(name, account string, inConfiguration bool) tfplan.Holder {
		return tfplan.Holder{List: tfplan.ListID{Name: name, Account: account}, InState: true, InConfiguration: inConfiguration}
	}
	server := &tfplan.Plan{Lists: []tfplan.List{{Name: "gone", Account: "a", Gone: true}}}
	for _, c := range []struct {
		holders []tfplan.Holder
		want    bool
	}{
		{[]tfplan.Holder{holder("gone", "a", true), holder("there", "a", true)}, false},
		{[]tfplan.Holder{holder("gone", "a", true), holder("there", "b", true)}, true},
		{[]tfplan.Holder{holder("gone", "a", true), holder("there", "a", false)}, true},
		{[]tfplan.Holder{holder("gone", "a", false)}, false},
	} {
		if got := (Sides{Server: server, Repository: &tfplan.Plan{Holders: c.holders}}).IsWrongAccount(); got != c.want {
			t.Errorf("got %t for %+v", got, c.holders)
		}
	}
}

func TestUndoingInSomeListsNoticesAnEditThatNobodySaw(t *testing.T) {
	edited := func(name, to string) tfplan.List {
		return tfplan.List{Name: name, Edits: []tfplan.Edit{{Change: aud("Bid", to)}}}
	}
	server := &tfplan.Plan{Lists: []tfplan.List{edited("named", "Ask"), edited("other", "Ask")}}
	for want, laters := range map[bool][][]tfplan.List{
		true:  {{edited("named", "Ask")}},
		false: {{edited("named", "Mid")}, server.Lists, {{Name: "named", Gone: true}}, {edited("named", "Ask"), {Name: "other", Action: tfplan.Delete}}},
	} {
		for _, later := range laters {
			if got := (Undo{"named"}).UndoesOnlyWhatWasSeen(&tfplan.Plan{Lists: later}, Sides{Server: server, Repository: &tfplan.Plan{}}); got != want {
				t.Errorf("got %t for %+v", got, later)
			}
		}
	}
}

func TestAnOrdinaryPlanIsAppliedOnlyIfItTouchesNoEdit(t *testing.T) {
	kept := []tfplan.Edit{{Change: aud("Bid,Ask", "Bid"), Kept: true}}
	for name, c := range map[string]struct {
		list tfplan.List
		want bool
	}{
		"an edit was pulled":                 {tfplan.List{Edits: kept}, false},
		"a deleted list was pulled":          {tfplan.List{Gone: true, Action: tfplan.Forget}, false},
		"an import differs":                  {tfplan.List{Imported: true, SettingEdits: []tfplan.SettingEdit{{Undone: true}}}, false},
		"an empty list would come back":      {tfplan.List{Gone: true, Action: tfplan.Create}, true},
		"an edited list would be deleted":    {tfplan.List{Edits: kept, Action: tfplan.Delete}, true},
		"an edited series would be changed":  {tfplan.List{Edits: kept, Changes: changed("Bid", "", nil)}, true},
		"the plan stopped before a series":   {tfplan.List{Edits: []tfplan.Edit{{Change: aud("", "Bid")}}}, true},
		"an edited setting would be changed": {tfplan.List{SettingEdits: []tfplan.SettingEdit{{Undone: true}}}, true},
	} {
		if got := IsNeeded(&tfplan.Plan{Lists: []tfplan.List{c.list}}); got != c.want {
			t.Errorf("%s: got %t", name, got)
		}
	}
}
