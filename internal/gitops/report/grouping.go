package report

import "slices"

func filter[T any](items []T, keep func(T) bool) []T {
	var kept []T
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// groupBy keeps the order in which the keys first appear.
func groupBy[T any, K comparable](items []T, key func(T) K) [][]T {
	var groups [][]T
	index := map[K]int{}
	for _, item := range items {
		k := key(item)
		if _, ok := index[k]; !ok {
			index[k], groups = len(groups), append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], item)
	}
	return groups
}

// fewestAlike is how many lists must be alike to be named together.
const fewestAlike = 3

// gather is groupBy, but leaves items on their own unless there are many of them.
func gather[T any](items []T, key func(T) string) [][]T {
	var groups [][]T
	for _, group := range groupBy(items, key) {
		if len(group) >= fewestAlike {
			groups = append(groups, group)
		} else {
			groups = slices.AppendSeq(groups, slices.Chunk(group, 1))
		}
	}
	return groups
}
