package report

import (
	"slices"

	"terraform-provider-marketplace/internal/gitops/report/page"
	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// namesInLine bounds a line that names lists.
const namesInLine = 25

func listName(list tfplan.List) page.Phrase {
	name := page.Value(list.Name)
	switch {
	case list.SensitiveName:
		name = page.Say(hidden)
	case list.Name == "":
		name = page.Say("(name unknown until the apply)")
	}
	if list.Account != "" {
		return page.Say("{} of {}", name, page.Value(list.Account))
	}
	return name
}

// listNames enumerates the first lists.
func listNames(lists []tfplan.List, most int) page.Phrase {
	return page.Enumerate(page.Each(lists[:min(len(lists), most)], listName), len(lists))
}

// nameBullets names every list.
func nameBullets(lists []tfplan.List, rank page.Priority) page.Group {
	return newBullets(slices.Collect(slices.Chunk(lists, namesInLine)), rank, func(some []tfplan.List) page.Phrase {
		return page.Join(page.Each(some, listName), ", ")
	})
}

// distinctLists returns the lists that the items belong to.
func distinctLists[T any](items []T, listOf func(T) *tfplan.List) []tfplan.List {
	var lists []tfplan.List
	for _, ofList := range groupBy(items, listOf) {
		lists = append(lists, *listOf(ofList[0]))
	}
	return lists
}
