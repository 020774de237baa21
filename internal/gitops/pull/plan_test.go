package pull

import (
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"terraform-provider-marketplace/internal/gitops/repository"
	"terraform-provider-marketplace/internal/gitops/tfplan"
	"terraform-provider-marketplace/internal/series"
)

const (
	head    = "version: 1\nlists:\n"
	fxEntry = "  fx:\n    description: Ours\n"
	others  = "  one: {file: both.csv}\n  two: {file: both.csv}\n  book: {tab: Rows}\n"
	sheet   = "feed,key,columns\nECB,AUD,Rate\nECB,JPY,Rate\n"
	fx      = `marketplace_publisher_list.desk["fx"]`
)

var files = map[string]string{
	"lists.yaml": head + fxEntry + others, "lists/fx.csv": sheet, "lists/bare.csv": sheet, "lists/both.csv": sheet, "lists/book.xlsx": "",
}

func rate(key, from, to string) series.Change {
	return series.Change{Series: series.Series{Feed: "ECB", Kind: series.Keyed, Text: key}, From: series.ParseColumns(from), To: series.ParseColumns(to)}
}

func merged(lists ...tfplan.List) tfplan.Plan { return tfplan.Plan{Merged: true, Lists: lists} }

func TestPlansEditsAreWrittenOrNamed(t *testing.T) {
	addsZAR := []tfplan.Edit{{Change: rate("ZAR", "", "Rate"), Place: tfplan.Place{Address: fx}, Undone: true}}
	for name, test := range map[string]struct {
		plan tfplan.Plan
		// changed gives no text for a file that is gone.
		changed map[string]string
		left    []string
	}{
		"a deleted list loses its entry and its sheet": {
			plan:    merged(tfplan.List{Name: "fx", Gone: true}, tfplan.List{Name: "bare", Gone: true}),
			changed: map[string]string{"lists.yaml": head + others, "lists/fx.csv": "", "lists/bare.csv": ""},
		},
		"but not a workbook, nor a file that another list reads": {
			plan: merged(tfplan.List{Name: "book", Gone: true}, tfplan.List{Name: "one", Gone: true}),
			left: []string{"the workbook lists/book.xlsx may hold other work", "another list reads lists/both.csv too"},
		},
		"nor while row resources refer to it": {
			plan: tfplan.Plan{Merged: true, Lists: []tfplan.List{{Name: "fx", Gone: true}}, Holders: []tfplan.Holder{
				{Address: "marketplace_list_row.a", List: tfplan.ListID{Name: "fx"}, InConfiguration: true},
			}},
			left: []string{"delete its resources in the .tf files, lists/fx.csv and any entry"},
		},
		"nor by a plan that is not merged": {
			plan: tfplan.Plan{Lists: []tfplan.List{{Name: "fx", Gone: true, Action: tfplan.Create}}},
			left: []string{"If it was deleted on purpose, delete lists/fx.csv"},
		},
		"nothing of a list that is wholly in conflict is taken": {
			plan: merged(
				tfplan.List{Name: "bare", Gone: true, Conflicts: []tfplan.Conflict{{Kind: tfplan.DeletedOnServer}}},
				tfplan.List{Name: "fx", Edits: addsZAR, Conflicts: []tfplan.Conflict{{Kind: tfplan.ReplacedWithEdits}}},
			),
			left: []string{"Cannot pull bare: the repository and the server are in conflict", "Cannot pull fx:"},
		},
		"a series or setting in conflict is left, and the rest is taken": {
			plan: merged(tfplan.List{Name: "fx", Edits: addsZAR, Conflicts: []tfplan.Conflict{
				{Kind: tfplan.SeriesDiffers, Series: rate("USD", "", "").Series, Columns: tfplan.Sides[series.Columns]{Server: series.Columns{"Rate", "Bid"}}},
				{Kind: tfplan.SettingDiffers, Attribute: "description", Value: tfplan.Sides[string]{Repository: "Ours", Server: "Theirs"}},
			}}),
			changed: map[string]string{"lists/fx.csv": sheet + "ECB,ZAR,Rate\n"},
			left:    []string{"into lists/fx.csv", `  add ECB "USD" with the columns Rate,Bid`, "into lists.yaml", `  set description to "Theirs"`},
		},
		"a line that was added before the import stays": {
			plan: tfplan.Plan{Lists: []tfplan.List{{Name: "fx", Imported: true,
				Edits:        []tfplan.Edit{{Change: rate("JPY", "Rate", ""), Place: tfplan.Place{Address: fx, Importing: true}, Undone: true}},
				SettingEdits: []tfplan.SettingEdit{{Attribute: "description", From: "Ours", To: "Theirs", Undone: true}},
			}}},
			left: []string{"has not been imported yet", `  remove ECB "JPY"`, "has not been imported yet", "  set description"},
		},
		"another account's list of the same name is not the sheet's": {
			plan: merged(tfplan.List{Name: "fx", Account: "marketplace.london", Address: "marketplace_publisher_list.london", Edits: []tfplan.Edit{
				{Change: rate("ZAR", "", "Rate"), Place: tfplan.Place{Address: "marketplace_publisher_list.london"}, Undone: true},
			}}),
			left: []string{"into marketplace_publisher_list.london", `  add ECB "ZAR"`},
		},
		"a setting that the entry leaves out needs nothing": {
			plan: merged(tfplan.List{Name: "fx", SettingEdits: []tfplan.SettingEdit{{Attribute: "header", From: "true", To: "false", Undone: true}}}),
		},
	} {
		t.Run(name, func(t *testing.T) {
			got, left := pullInto(t, &test.plan)
			want := maps.Clone(files)
			for path, text := range test.changed {
				if want[path] = text; text == "" {
					delete(want, path)
				}
			}
			if diff := cmp.Diff(want, got); diff != "" {
				t.Errorf("(-want +got):\n%s", diff)
			}
			if len(left) != len(test.left) {
				t.Fatalf("it leaves %q, want %q", left, test.left)
			}
			for i, line := range left {
				if !strings.Contains(line, test.left[i]) {
					t.Errorf("it leaves %q, want %q", line, test.left[i])
				}
			}
		})
	}
}

// pullInto returns the files after a pull, and what is left to do by hand.
func pullInto(t *testing.T, plan *tfplan.Plan) (map[string]string, []string) {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	dir := t.TempDir()
	must(os.Mkdir(filepath.Join(dir, "lists"), 0o700))
	for path, text := range files {
		must(os.WriteFile(filepath.Join(dir, path), []byte(text), 0o600))
	}
	repo, err := repository.Open(dir)
	must(err)
	outcomes, err := Edits(repo, plan, nil)
	must(err)

	after := map[string]string{}
	must(fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := os.ReadFile(filepath.Join(dir, path))
		after[path] = string(text)
		return err
	}))
	return after, ByHand(outcomes)
}
