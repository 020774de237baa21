//go:build unix

package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

const listCount, rowsInList = 200, 500

// The steps in the life of a repository.
const (
	adoptAll  = "`marketplace adopt`"
	importAll = "`terraform apply`, which imports"
	planAll   = "`terraform plan`, without changes"
	changeAll = "`terraform plan`, changing 100,000 series"
	showAll   = "`terraform show -json` of that plan"
	reviewAll = "`marketplace review` of that plan"
	pullAll   = "`marketplace pull`, after an edit to each list"
)

var repositorySteps = []step{
	{name: adoptAll, repeats: 3, arrange: emptyFolder, marketplace: append([]string{"adopt"}, listNames()...)},
	{name: importAll, terraform: apply},
	{name: planAll, repeats: 3, terraform: planNothing},
	{name: pullAll, repeats: 3, arrange: editEachList, marketplace: []string{"pull"}},
	{name: changeAll, arrange: changeEachSeries, terraform: []string{"plan", "-out=saved.tfplan"}},
	{name: showAll, repeats: 3, terraform: []string{"show", "-json", "saved.tfplan"}, output: "plan.json"},
	{name: reviewAll, repeats: 3, marketplace: []string{"review", "plan.json"}},
}

func listNames() (names []string) {
	for i := range listCount {
		names = append(names, fmt.Sprintf("desk_%03d", i))
	}
	return names
}

func priceRow(i int) mockserver.Row {
	return mockserver.Row{Feed: "Bench", Keys: []string{key(i)}, Columns: "Price"}
}

func handMadeLists(w *workspace) error {
	addFeed(w, 2*rowsInList, "Price", "Close")
	for _, name := range listNames() {
		list := mockserver.List{Name: name, Settings: mockserver.Settings{Format: "csv", Header: true}}
		for i := range rowsInList {
			list.Rows = append(list.Rows, priceRow(i))
		}
		w.mock.PutList(list)
	}
	return nil
}

func emptyFolder(w *workspace) error {
	return errors.Join(os.RemoveAll(w.dir), os.Mkdir(w.dir, 0o755))
}

func editEachList(w *workspace) error {
	for _, name := range listNames() {
		list, _ := w.mock.List(name)
		w.mock.PutRow(name, priceRow(len(list.Rows)))
	}
	return nil
}

func changeEachSeries(w *workspace) (err error) {
	for _, name := range listNames() {
		err = errors.Join(err, w.write(filepath.Join("lists", name+".csv"), sheetOf(rowsInList, "Close")))
	}
	return err
}
