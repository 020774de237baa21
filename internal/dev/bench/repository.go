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
	{name: adoptAll, repeats: 3, arrange: emptyFolder, marketplace: append([]string{"adopt"}, listNames(listCount)...)},
	{name: importAll, terraform: apply},
	{name: planAll, repeats: 3, terraform: planNothing},
	{name: pullAll, repeats: 3, arrange: editEachList, marketplace: []string{"pull"}},
	{name: changeAll, arrange: changeEachSeries, terraform: [][]string{{"plan", "-out=saved.tfplan"}}},
	{name: showAll, repeats: 3, terraform: [][]string{{"show", "-json", "saved.tfplan"}}, output: "plan.json"},
	{name: reviewAll, repeats: 3, marketplace: []string{"review", "plan.json"}},
}

func listNames(lists int) (names []string) {
	for i := range lists {
		names = append(names, fmt.Sprintf("desk_%03d", i))
	}
	return names
}

func priceRow(i int) mockserver.Row {
	return mockserver.Row{Feed: "Bench", Keys: []string{key(i)}, Columns: "Price"}
}

func handMadeLists(w *workspace) error {
	addFeed(w, 2*rowsInList, "Price", "Close")
	for _, name := range listNames(listCount) {
		putList(w, name, func(row int) int { return row })
	}
	return nil
}

func putList(w *workspace, name string, keyOf func(row int) int) {
	list := mockserver.List{Name: name, Settings: mockserver.Settings{Format: "csv", Header: true}}
	for row := range rowsInList {
		list.Rows = append(list.Rows, priceRow(keyOf(row)))
	}
	w.mock.PutList(list)
}

func emptyFolder(w *workspace) error {
	return errors.Join(os.RemoveAll(w.dir), os.Mkdir(w.dir, 0o755))
}

func editEachList(w *workspace) error {
	for _, name := range listNames(listCount) {
		list, _ := w.mock.List(name)
		// No list has the column, so this is an edit whichever keys it has.
		w.mock.PutRow(name, mockserver.Row{Feed: "Bench", Keys: []string{key(len(list.Rows))}, Columns: "Close"})
	}
	return nil
}

func changeEachSeries(w *workspace) (err error) {
	for _, name := range listNames(listCount) {
		err = errors.Join(err, w.write(filepath.Join("lists", name+".csv"), sheetOf(rowsInList, "Close")))
	}
	return err
}
