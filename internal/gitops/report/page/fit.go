package page

import (
	"cmp"
	"slices"
	"sort"
)

// shortestLine is fewer bytes than any line takes.
const shortestLine = 8

// fit cuts the least important lines until the report has at most limit bytes.
// Among lines of one priority the sections take turns, so that a long table
// does not push out a short one.
func fit(sections []Section, limit int, render func(shown []bool) string) string {
	type line struct {
		priority    Priority
		turn, place int
	}
	var lines []line
	for _, s := range sections {
		lines = append(lines, line{s.Priority, 0, len(lines)})
		turns := map[Priority]int{}
		for _, g := range s.Groups {
			for _, priority := range g.priorities {
				turns[priority]++
				lines = append(lines, line{priority, turns[priority], len(lines)})
			}
		}
	}
	slices.SortFunc(lines, func(a, b line) int {
		return cmp.Or(cmp.Compare(a.priority, b.priority), cmp.Compare(a.turn, b.turn), cmp.Compare(a.place, b.place))
	})

	keeping := func(count int) string {
		shown := make([]bool, len(lines))
		for _, l := range lines[:count] {
			shown[l.place] = true
		}
		return render(shown)
	}
	most := min(len(lines), limit/shortestLine)
	if text := keeping(most); len(text) <= limit {
		return text
	}
	return keeping(sort.Search(most, func(count int) bool { return len(keeping(count+1)) > limit }))
}
