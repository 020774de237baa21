package ownership

import (
	"slices"
	"strings"
	"testing"

	"github.com/hashicorp/terraform-plugin-framework/diag"
)

// call is one request of Terraform for a resource.
type call func(*Ledger, *diag.Diagnostics)

func refresh(s Subject) call { return func(l *Ledger, _ *diag.Diagnostics) { l.Refreshed(s) } }
func keep(s Subject) call    { return func(l *Ledger, d *diag.Diagnostics) { l.Keep(d, s) } }
func destroy(s Subject) call { return func(l *Ledger, d *diag.Diagnostics) { l.Destroy(d, s) } }

func setRows(l *Ledger, d *diag.Diagnostics) { l.SetRows(d, "desk") }

func forget(protected bool) call {
	return func(l *Ledger, d *diag.Diagnostics) { l.Forget(d, "desk", protected) }
}

func deleteRow(l *Ledger, d *diag.Diagnostics) { l.DeleteRow(d, "desk") }

// create is of something that the server has.
func create(s Subject) call {
	return func(l *Ledger, d *diag.Diagnostics) {
		if !l.Create(d, s) {
			WarnExists(d, s)
		}
	}
}

// interleavings returns every order of the calls that keeps each resource's own.
func interleavings(a, b []call) (orders [][]call) {
	if len(a) == 0 || len(b) == 0 {
		return [][]call{slices.Concat(a, b)}
	}
	for _, rest := range interleavings(a[1:], b) {
		orders = append(orders, slices.Concat(a[:1], rest))
	}
	for _, rest := range interleavings(a, b[1:]) {
		orders = append(orders, slices.Concat(b[:1], rest))
	}
	return orders
}

func TestClashesAreFoundInEveryOrder(t *testing.T) {
	t.Parallel()
	pair := func(from, to string) Subject {
		return Row("desk", "FX", map[string]string{"From": from, "To": to}, "")
	}
	list, row := List("desk"), pair("USD", "EUR")
	respelled := Row("desk", "fx", map[string]string{"to": "eur", "FROM": "usd"}, "")
	kept := func(s Subject) []call { return []call{refresh(s), keep(s)} }
	destroyed := func(s Subject) []call { return []call{refresh(s), destroy(s)} }

	for name, c := range map[string]struct {
		a, b             []call
		failure, warning string
	}{
		"a rename":                           {a: destroyed(row), b: []call{create(respelled)}, failure: "created at another"},
		"a rename with an import":            {a: destroyed(list), b: kept(list), failure: "another resource keeps"},
		"one of two owners goes":             {a: destroyed(row), b: kept(respelled), failure: "another resource keeps"},
		"one of two owners is replaced":      {a: append(kept(list), create(list)), b: kept(list), failure: "another resource keeps"},
		"the same without a refresh":         {a: []call{keep(list), create(list)}, b: []call{keep(list)}, failure: "another resource keeps"},
		"one of two owners is tainted":       {a: []call{refresh(list), create(list)}, b: kept(list), failure: "another resource keeps"},
		"a list goes under a row":            {a: destroyed(list), b: kept(row), failure: "which still has row resources"},
		"a list goes under a new row":        {a: destroyed(list), b: []call{create(row)}, failure: "which still has row resources"},
		"a row goes beside inline rows":      {a: destroyed(row), b: append(kept(list), setRows), failure: "two owners"},
		"a forgotten list is created":        {a: []call{refresh(list), forget(false)}, b: []call{create(list)}, failure: "Forgotten at one address"},
		"a protected list is left bare":      {a: []call{forget(true)}, b: append(destroyed(row), deleteRow), failure: "would lose rows"},
		"an unprotected list is left bare":   {a: []call{forget(false)}, b: append(destroyed(row), deleteRow)},
		"a list is forgotten under a row":    {a: []call{refresh(list), forget(true)}, b: kept(row)},
		"a forgotten list is imported":       {a: []call{refresh(list), forget(true)}, b: kept(list)},
		"two owners":                         {a: kept(row), b: kept(respelled), warning: "Two resources manage"},
		"two creations":                      {a: []call{create(row)}, b: []call{create(respelled)}, warning: "Two resources create"},
		"a creation of what another keeps":   {a: kept(row), b: []call{create(row)}, warning: "exists already"},
		"an import beside removed":           {a: []call{refresh(row)}, b: kept(row)},
		"a tainted row":                      {a: []call{refresh(row), create(row)}, b: kept(list)},
		"a list goes with its row":           {a: destroyed(list), b: destroyed(row)},
		"both owners go":                     {a: destroyed(row), b: destroyed(row)},
		"the same values under swapped keys": {a: destroyed(row), b: kept(pair("EUR", "USD"))},
		"the same series in another list":    {a: destroyed(Row("desk", "FX", nil, "C.*")), b: kept(Row("other", "FX", nil, "C.*"))},
		"patterns that differ in case":       {a: destroyed(Row("desk", "FX", nil, "C.*")), b: kept(Row("desk", "FX", nil, "c.*"))},
	} {
		for i, order := range interleavings(c.a, c.b) {
			var ledger Ledger
			var diags diag.Diagnostics
			for _, request := range order {
				request(&ledger, &diags)
			}
			// A plan that fails may warn as well.
			if !saysOnlyIfWanted(diags.Errors(), c.failure) || c.failure == "" && !saysOnlyIfWanted(diags.Warnings(), c.warning) {
				t.Errorf("%s, in order %d: got %v, want the error %q or the warning %q", name, i, diags, c.failure, c.warning)
			}
		}
	}
}

func saysOnlyIfWanted(diags diag.Diagnostics, want string) bool {
	if want == "" {
		return len(diags) == 0
	}
	return slices.ContainsFunc(diags, func(d diag.Diagnostic) bool { return strings.Contains(d.Summary(), want) })
}

func TestWhatCouldNotBeCreatedIsNotDeleted(t *testing.T) {
	t.Parallel()
	var ledger Ledger
	var diags diag.Diagnostics
	ledger.CreationRefused(Row("desk", "FX", map[string]string{"Currency": "aud"}, ""))
	if !ledger.MayDelete(&diags, Row("desk", "FX", map[string]string{"Currency": "BGN"}, "")) || len(diags) > 0 {
		t.Errorf("another row may not be deleted: %v", diags)
	}
	if ledger.MayDelete(&diags, Row("desk", "FX", map[string]string{"Currency": "AUD"}, "")) || !diags.HasError() {
		t.Error("the row may be deleted")
	}
}
