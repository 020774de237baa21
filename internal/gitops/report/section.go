package report

import (
	"cmp"
	"slices"
	"sort"

	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// priority orders lines for cutting: the lowest is cut last.
type priority int

const (
	listLost priority = iota
	removalUndoingEdit
	removal
	undoingEdit
	narrowing
	notable
	ordinary
	background
)

// section is a heading with what stands under it. It is left out if all its lines are cut.
type section struct {
	title phrase
	// list is set for the section of one list.
	list *tfplan.List
	// lead is never cut from a section that is shown.
	lead, notices []phrase
	groups        []*group
	// own stands for the heading and the lead.
	own line
}

// group is a table, or bullets if it has no header.
type group struct {
	caption phrase
	header  []string
	lines   []line
	// cells makes a line's text, which most lines of a long report never need.
	cells func(i int) []phrase
	// rest accounts for the lines that were cut. Nil counts them.
	rest func(cut []int) phrase
}

type line struct {
	priority priority
	cut      bool
}

func newGroup[T any](header []string, items []T, rank func(T) priority, cells func(T) []phrase) *group {
	g := &group{header: header, lines: make([]line, len(items)), cells: func(i int) []phrase { return cells(items[i]) }}
	for i, item := range items {
		g.lines[i].priority = rank(item)
	}
	return g
}

func newBullets[T any](items []T, rank priority, describe func(T) phrase) *group {
	return newGroup(nil, items, always[T](rank), func(item T) []phrase { return []phrase{describe(item)} })
}

func always[T any](rank priority) func(T) priority { return func(T) priority { return rank } }

func (s *section) name() phrase {
	if s.list != nil {
		return listName(*s.list)
	}
	return s.title
}

func (s *section) anyLine(cut bool) bool {
	return s.own.cut == cut || slices.ContainsFunc(s.groups, func(g *group) bool {
		return slices.ContainsFunc(g.lines, func(l line) bool { return l.cut == cut })
	})
}

func (s *section) isShown() bool { return s.anyLine(false) }
func (s *section) isCut() bool   { return s.anyLine(true) }

// urgency is the priority of the section's most important line.
func (s *section) urgency() priority {
	urgency := s.own.priority
	for _, g := range s.groups {
		for _, l := range g.lines {
			urgency = min(urgency, l.priority)
		}
	}
	return urgency
}

func (s *section) writeTo(p page) {
	p.heading(s.title)
	for _, notice := range s.notices {
		p.notice(notice)
	}
	if len(s.lead) > 0 {
		p.paragraph(join(s.lead, " "))
	}
	for _, g := range s.groups {
		g.writeTo(p)
	}
}

func (g *group) writeTo(p page) {
	var rows [][]phrase
	var cut []int
	for i, l := range g.lines {
		if l.cut {
			cut = append(cut, i)
		} else {
			rows = append(rows, g.cells(i))
		}
	}
	if len(rows) > 0 && g.caption != nil {
		p.paragraph(g.caption)
	}
	switch {
	case len(rows) == 0:
	case g.header == nil:
		p.bullets(slices.Concat(rows...))
	default:
		p.table(g.header, rows)
	}
	switch {
	case len(cut) == 0:
	case g.rest != nil:
		p.paragraph(g.rest(cut))
	case len(rows) > 0:
		p.paragraph(say("Not shown: " + number(len(cut)) + " more."))
	}
}

// shortestLine is fewer bytes than any line takes.
const shortestLine = 8

// fit cuts the least important lines until the report has at most limit bytes.
// Among lines of one priority the sections take turns, so that a long table
// does not push out a short one.
func fit(sections []*section, limit int, render func() string) string {
	type ranked struct {
		*line
		turn, place int
	}
	var lines []ranked
	for _, s := range sections {
		turns := map[priority]int{}
		for _, g := range s.groups {
			for i := range g.lines {
				l := &g.lines[i]
				turns[l.priority]++
				lines = append(lines, ranked{l, turns[l.priority], len(lines)})
			}
		}
		lines = append(lines, ranked{&s.own, 0, len(lines)})
	}
	slices.SortFunc(lines, func(a, b ranked) int {
		return cmp.Or(cmp.Compare(a.priority, b.priority), cmp.Compare(a.turn, b.turn), cmp.Compare(a.place, b.place))
	})

	keeping := func(count int) string {
		for i, l := range lines {
			l.cut = i >= count
		}
		return render()
	}
	most := min(len(lines), limit/shortestLine)
	if text := keeping(most); len(text) <= limit {
		return text
	}
	return keeping(sort.Search(most, func(count int) bool { return len(keeping(count+1)) > limit }))
}
