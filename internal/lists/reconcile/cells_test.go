package reconcile

import (
	"fmt"
	"testing"
)

func TestCellsAreToldApartByTheirFields(t *testing.T) {
	cells := func(rows string) Cells { return list(rows).Find(named("A")).cells() }
	for name, c := range map[string]struct {
		got  Cells
		want string
	}{
		"a union has a cell once":             {cells("1 A Open book").union(cells("1 A open,Low")), "1 A Open book|2 A Low"},
		"the one with fields is taken out":    {cells("1 A Open|2 A Open book").withoutOneOfEach(cells("1 A Open book")), "1 A Open"},
		"the one without fields is taken out": {cells("1 A Open book|2 A Open").withoutOneOfEach(cells("1 A Open")), "1 A Open book"},
	} {
		if got, want := fmt.Sprint(c.got), fmt.Sprint(cells(c.want)); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestServersOwnFieldsAreComparedByNameAlone(t *testing.T) {
	owed := Cells{{Column: "Open", Fields: Fields{"created": "1"}}}
	if left := owed.minus(Cells{{Column: "Open", Fields: Fields{"created": "2"}}}); len(left) > 0 {
		t.Errorf("%v is still owed", left)
	}
	if left := owed.minus(Cells{{Column: "Open"}}); len(left) == 0 {
		t.Error("a row without the field passes for one with it")
	}
}
