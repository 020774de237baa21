package repository

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/formats/manifest"
	"terraform-provider-marketplace/internal/series"
)

// openCopy opens a repository that a release has written. Never edit one of these.
func openCopy(t *testing.T, release string) *Repository {
	t.Helper()
	dir := t.TempDir()
	must(t, os.CopyFS(dir, os.DirFS("testdata/compatibility/"+release)))
	r, err := Open(dir)
	must(t, err)
	return r
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func (r *Repository) read(t *testing.T, name string) string {
	t.Helper()
	text, err := os.ReadFile(r.path(name))
	must(t, err)
	return string(text)
}

func rates(keys ...string) series.Set {
	set := series.Set{}
	for _, key := range keys {
		set.Put(series.Series{Feed: "ECB_EuroFxRef", Kind: series.Keyed, Text: key}, series.Columns{"Rate"})
	}
	return set
}

func (r *Repository) pull(t *testing.T, name string, rows series.Set, settings series.Settings) *Pull {
	t.Helper()
	p, err := r.StartPull(r.Lists()[name])
	must(t, err)
	must(t, p.Match(rows, settings))
	_, err = p.Save()
	must(t, err)
	return p
}

func TestFirstVersionOpensWhole(t *testing.T) {
	want := map[string]List{
		"a:b": {Name: "a:b", Entry: manifest.Entry{
			Imported: true, Rows: manifest.RowsInSheet, File: "a_b-6783a3.csv",
			Description: new("Line one\nline \"two\" # ${no}"), Format: new("csvnoheader"), Delimiter: new("pipe"), Header: new(false),
			DateFormat: new("yyyy-MM-dd"), NumberFormat: new("###.##"), MaxRemovedRows: new(1), DeletionProtection: new(false),
		}},
		"book":  {Name: "book", Entry: manifest.Entry{Rows: manifest.RowsInSheet, File: "book.xlsx", Tab: "Rows"}},
		"007":   {Name: "007", Entry: manifest.Entry{Rows: manifest.NoRows}},
		"odd":   {Name: "odd", Entry: manifest.Entry{Imported: true, Rows: manifest.RowsUnmanaged}},
		"plain": {Name: "plain", Entry: manifest.Entry{Rows: manifest.RowsInSheet, File: "plain.csv"}},
	}
	if diff := cmp.Diff(want, openCopy(t, "version-1").Lists()); diff != "" {
		t.Error(diff)
	}
}

func TestOldLayoutIsPulledButNeverAdoptedInto(t *testing.T) {
	r := openCopy(t, "before-lists-yaml")
	if diff := cmp.Diff([]string{"fx_rates", "gas_futures", "morning_risk"}, r.ListNames()); diff != "" {
		t.Error(diff)
	}

	r.pull(t, "fx_rates", rates("AUD", "ZAR"), series.Settings{series.Description: "Edited"})
	if got, want := r.read(t, "lists/fx_rates.csv"), "feed,key,pattern,columns\nECB_EuroFxRef,AUD,,Rate\nECB_EuroFxRef,ZAR,,Rate\n"; got != want {
		t.Errorf("the sheet is %q, want %q", got, want)
	}
	if p := r.pull(t, "fx_rates", nil, nil); len(p.Left[NeedsManifest].Series) != 2 || !strings.Contains(r.read(t, "lists/fx_rates.csv"), "ZAR") {
		t.Errorf("emptying the list left %v", p.Left)
	}

	if err := r.Adopt(nil); !errors.Is(err, ErrOldLayout) {
		t.Errorf("got %v, want the upgrade step", err)
	}
	if _, err := os.Stat(r.path(ManifestFile)); err == nil {
		t.Error("there is a lists.yaml that lists.tf would not read")
	}
}

func TestWhatAFileCannotHoldIsLeftAndTheRestIsTaken(t *testing.T) {
	r := openCopy(t, "version-1")
	workbook := r.read(t, "lists/book.xlsx")
	if p := r.pull(t, "book", rates("ZAR"), nil); p.Taken.Count() > 0 || len(p.Left[InWorkbook].Series) == 0 || r.read(t, "lists/book.xlsx") != workbook {
		t.Errorf("of a workbook it took %v and left %v", p.Taken, p.Left)
	}

	p := r.pull(t, "a:b", rates("AUD", "USD ", "ZAR"), series.Settings{series.Delimiter: ";", series.Header: "true"})
	if left := p.Left[NotWritable]; len(left.Series) != 1 || left.Series[0].Series.Text != "USD " || len(left.Settings) != 1 {
		t.Errorf("it left %v", p.Left)
	}
	if !strings.Contains(r.read(t, "lists/a_b-6783a3.csv"), "ZAR") || !strings.Contains(r.read(t, ManifestFile), "delimiter: pipe\n    header: true\n") {
		t.Errorf("it took %v", p.Taken)
	}
}

func TestSheetOfTwoListsIsNotPulledInto(t *testing.T) {
	r := openCopy(t, "version-1")
	must(t, r.saveEntries(map[string]manifest.Entry{"copy": {File: "a_b-6783a3.csv"}}))
	if p := r.pull(t, "copy", rates("AUD", "ZAR"), nil); len(p.Left[InSharedSheet].Series) != 1 || strings.Contains(r.read(t, "lists/a_b-6783a3.csv"), "ZAR") {
		t.Errorf("it took %v and left %v", p.Taken, p.Left)
	}
}

func TestFailedAdoptionLeavesNoSheetToBeCreated(t *testing.T) {
	r := openCopy(t, "version-1")
	adoption, err := NewAdoption("new", nil, rates("AUD"))
	must(t, err)
	must(t, os.WriteFile(r.path(ManifestFile), []byte("version: 1\n"), 0o600))
	if err := r.Adopt([]*Adoption{adoption}); err == nil || r.read(t, ManifestFile) != "version: 1\n" {
		t.Errorf("got %v, want a refusal to overwrite what someone has just saved", err)
	}
	if _, err := os.Stat(r.path("lists/new.csv")); err == nil {
		t.Error("the sheet is still there")
	}
}

func TestFileThatIsSavedDuringAPullStaysAndSoDoesTheSheet(t *testing.T) {
	const sheet = "lists/a_b-6783a3.csv"
	pulling := func(rows series.Set) func(*Repository) func() ([]string, error) {
		return func(r *Repository) func() ([]string, error) {
			p, err := r.StartPull(r.Lists()["a:b"])
			must(t, errors.Join(err, p.Match(rows, nil)))
			return p.Save
		}
	}
	for name, test := range map[string]struct {
		saved string
		start func(*Repository) func() ([]string, error)
	}{
		"an edit":         {sheet, pulling(rates("ZAR"))},
		"an emptied list": {ManifestFile, pulling(nil)},
		"a deleted list": {ManifestFile, func(r *Repository) func() ([]string, error) {
			removal, err := r.StartRemoval(r.Lists()["a:b"])
			must(t, err)
			return removal.Save
		}},
	} {
		r := openCopy(t, "version-1")
		save := test.start(r)
		must(t, os.WriteFile(r.path(test.saved), []byte(r.read(t, test.saved)+"\n"), 0o600))
		before := r.read(t, sheet) + r.read(t, ManifestFile)
		if _, err := save(); err == nil || !strings.Contains(err.Error(), test.saved+" was changed") || r.read(t, sheet)+r.read(t, ManifestFile) != before {
			t.Errorf("%s gives %v, want a refusal that changes no file", name, err)
		}
	}
}

func TestShortListMayLoseAThirdAndAtLeastFive(t *testing.T) {
	for size, want := range map[int]*int{1: new(5), 17: new(5), 18: new(6), 74: new(24), 75: nil} {
		var keys []string
		for i := range size {
			keys = append(keys, fmt.Sprint("K", i))
		}
		adoption, err := NewAdoption("a", nil, rates(keys...))
		must(t, err)
		if diff := cmp.Diff(want, adoption.MaxRemovedRows); diff != "" {
			t.Errorf("%d series: %s", size, diff)
		}
	}
}
