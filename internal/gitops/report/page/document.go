// Package page writes a report as Markdown or as plain text, within a size.
//
// A Document is made of sections, whose lines each have a priority. As many
// lines as fit are written, and the others are counted. Other people's text
// stays text: it makes no markup, steers no terminal, and starts no line.
package page

import (
	"slices"

	"terraform-provider-marketplace/internal/text/words"
)

// CommentSize is what fits into a pull request's comment, whose limit is 65,536
// characters, with room for a few lines around it.
const CommentSize = 65_000

// SmallestSize holds a report of which every line has been cut.
const SmallestSize = 4_000

// Options say how a document is written.
type Options struct {
	// Markdown is the alternative to plain text.
	Markdown bool
	// Width, which may be zero, and Color are those of a terminal, for plain text.
	Width int
	Color bool
	// MaxSize is in bytes, and at least SmallestSize. Zero is no limit.
	MaxSize int
}

// Document is a report before it has a format. It can be written many times.
type Document struct {
	// Head and Foot are never cut, so they must be short.
	Head, Foot []Block
	Sections   []Section
	// Cut stands before the foot if any line was cut. It is given the indexes
	// of the sections that are left out whole, and must be short too.
	Cut func(leftOut []int) []Block
}

// Priority orders lines for cutting: the lowest is cut last.
type Priority int

// Section is a heading with what stands under it. It is left out if all its lines are cut.
type Section struct {
	Title Phrase
	// Lead is never cut from a section that is shown.
	Lead   []Block
	Groups []Group
	// Priority is that of the title and the lead, which count as one line.
	Priority Priority
}

// Urgency is the priority of the section's most important line.
func (s Section) Urgency() Priority {
	urgency := s.Priority
	for _, g := range s.Groups {
		if len(g.priorities) > 0 {
			urgency = min(urgency, slices.Min(g.priorities))
		}
	}
	return urgency
}

// Group is a run of lines of one kind. One without lines shows nothing.
type Group struct {
	Caption Phrase
	// Rest accounts for the lines that were cut, by their indexes. Nil counts them.
	Rest func(cut []int) Phrase

	priorities []Priority
	// write makes the text of some lines, which most lines of a long report never need.
	write func(w writer, shown []int)
}

// Len returns the number of lines.
func (g Group) Len() int { return len(g.priorities) }

func newGroup[T any](items []T, rank func(T) Priority, write func(writer, []T)) Group {
	g := Group{priorities: make([]Priority, len(items))}
	for i, item := range items {
		g.priorities[i] = rank(item)
	}
	g.write = func(w writer, shown []int) {
		some := make([]T, len(shown))
		for n, i := range shown {
			some[n] = items[i]
		}
		write(w, some)
	}
	return g
}

// Table has a row for each item. The first cell must be our own words. The last
// is prose: a narrow terminal puts it below the others, without its title. A
// column that is empty in every row is left out.
func Table[T any](header []string, items []T, rank func(T) Priority, cells func(T) []Phrase) Group {
	return newGroup(items, rank, func(w writer, items []T) {
		rows := make([][]Phrase, len(items))
		for i, item := range items {
			rows[i] = cells(item)
		}
		w.table(header, rows)
	})
}

// Bullets has a bullet for each item.
func Bullets[T any](items []T, rank func(T) Priority, describe func(T) Phrase) Group {
	return newGroup(items, rank, func(w writer, items []T) { w.bullets(Each(items, describe)) })
}

// Passages has some blocks for each item, which are kept or cut together.
func Passages[T any](items []T, rank func(T) Priority, describe func(T) []Block) Group {
	return newGroup(items, rank, func(w writer, items []T) {
		for _, item := range items {
			writeBlocks(w, describe(item))
		}
	})
}

// Always gives every item one priority.
func Always[T any](rank Priority) func(T) Priority { return func(T) Priority { return rank } }

// Write returns the document's text.
func (d Document) Write(options Options) string {
	render := func(shown []bool) string {
		var w writer = &plainWriter{width: options.Width, color: options.Color}
		if options.Markdown {
			w = &markdownWriter{}
		}
		d.writeTo(w, shown)
		return w.String()
	}
	if options.MaxSize != 0 {
		return fit(d.Sections, options.MaxSize, render)
	}
	lines := 0
	for _, s := range d.Sections {
		lines += s.lines()
	}
	return render(slices.Repeat([]bool{true}, lines))
}

func (s Section) lines() int {
	count := 1
	for _, g := range s.Groups {
		count += g.Len()
	}
	return count
}

// writeTo is told of each line whether it is shown: a section's own, then those of its groups.
func (d Document) writeTo(w writer, shown []bool) {
	writeBlocks(w, d.Head)
	anyCut := slices.Contains(shown, false)
	var leftOut []int
	for i, s := range d.Sections {
		if own := shown[:s.lines()]; slices.Contains(own, true) {
			s.writeTo(w, own[1:])
		} else {
			leftOut = append(leftOut, i)
		}
		shown = shown[s.lines():]
	}
	if anyCut && d.Cut != nil {
		writeBlocks(w, d.Cut(leftOut))
	}
	writeBlocks(w, d.Foot)
}

func (s Section) writeTo(w writer, shown []bool) {
	w.heading(s.Title)
	writeBlocks(w, s.Lead)
	for _, g := range s.Groups {
		g.writeTo(w, shown[:g.Len()])
		shown = shown[g.Len():]
	}
}

func (g Group) writeTo(w writer, shown []bool) {
	var kept, cut []int
	for i, isShown := range shown {
		if isShown {
			kept = append(kept, i)
		} else {
			cut = append(cut, i)
		}
	}
	if len(kept) > 0 {
		Paragraph(g.Caption)(w)
		g.write(w, kept)
	}
	switch {
	case len(cut) == 0:
	case g.Rest != nil:
		Paragraph(g.Rest(cut))(w)
	case len(kept) > 0:
		w.paragraph(Say("Not shown: " + words.Number(len(cut)) + " more."))
	}
}
