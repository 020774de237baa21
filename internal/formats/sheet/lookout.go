package sheet

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"terraform-provider-marketplace/internal/series"
)

var (
	// feedShape fits names such as CME_NymexFutures, and not keys such as HB_NORTH.
	feedShape   = regexp.MustCompile(`^(?:user_\w+|[A-Z][A-Za-z0-9]*_\w+)$`)
	vendorFeed  = regexp.MustCompile(`^[A-Z]{2}\w*_\w*[a-z]`)
	columnShape = regexp.MustCompile(`^\pL[\pL\d_]*(?:, ?\pL[\pL\d_]*)*$`)
	usualColumn = regexp.MustCompile(`(?i:price|settle|lmp|(?:^|, ?)(?:open|high|low|close|last|bid|ask|mid|rate|volume|load)(?:,|$))|Temp\b|\w,\w`)
)

// lookout finds rows among cells that are not read: on other tabs, and beside
// the table. It must tell them from notes and look-up tables, so it goes by the
// text above a cell, by the rows that were read, and by how feeds and columns
// are usually named.
type lookout struct {
	known  *seriesSet
	labels map[int]label // by column; one that is absent has no header at all
	// expectsNotes is set beside the table, where any header is a way to mark notes.
	expectsNotes bool
}

// takeHeading makes cells the headers of the lines that follow.
func (l *lookout) takeHeading(cells []cell) {
	l.labels = make(map[int]label, len(cells))
	for _, c := range cells {
		l.labels[c.column] = labelOf(c.text)
	}
}

// rowAmong returns the cells of a line that look like a row, or nil.
func (l *lookout) rowAmong(cells []cell) []cell {
	if len(cells) < 2 {
		return nil
	}
	for _, find := range []func([]cell) []cell{l.wholeRow, l.underOurHeaders, l.withoutHeaders} {
		if row := find(cells); row != nil {
			slices.SortFunc(row, func(a, b cell) int { return a.column - b.column })
			return row
		}
	}
	return nil
}

// wholeRow finds a feed and columns, each by its header or its value, and a third
// cell for the key. Headers that are merely near ours are not enough.
func (l *lookout) wholeRow(cells []cell) []cell {
	feed, rest := take(cells, l.mayBeFeed)
	if rest == nil {
		return nil
	}
	columns, rest := take(rest, l.mayBeColumns)
	key, rest := take(rest, l.mayBeKey)
	row := []cell{feed, key, columns}
	if rest != nil && (l.isFeed(feed.text) || l.isColumns(columns.text) || slices.ContainsFunc(row, l.isUnderOurHeader)) {
		return row
	}
	return nil
}

func (l *lookout) mayBeFeed(c cell) bool {
	if _, isHeaded := l.labels[c.column]; isHeaded && l.expectsNotes {
		// Books and curves are named like feeds, and "source" often heads a vendor's name.
		return l.known.hasFeed(c.text) || l.suggests(c, feedField) && l.isFeed(c.text)
	}
	return l.suggests(c, feedField) || !l.isNote(c) && l.isFeed(c.text)
}

func (l *lookout) mayBeColumns(c cell) bool {
	return l.suggests(c, columnsField) || !l.isNote(c) && l.isColumns(c.text)
}

func (l *lookout) mayBeKey(c cell) bool {
	isPhrase := strings.Contains(c.text, " ") && strings.ContainsFunc(c.text, unicode.IsLower)
	return !l.isNote(c) && (!isPhrase || l.labels[c.column].likeness >= near)
}

// underOurHeaders finds a key under our header, with columns under ours too, or
// with a feed under ours and a name under some other. The second is also the
// shape of a table that describes the series that were read.
func (l *lookout) underOurHeaders(cells []cell) []cell {
	under := func(f field) func(cell) bool {
		return func(c cell) bool { return l.labels[c.column] == label{exact, f} }
	}
	key, rest := take(cells, func(c cell) bool { return under(keyField)(c) || under(patternField)(c) })
	if columns, rest := take(rest, under(columnsField)); rest != nil {
		return []cell{key, columns}
	}
	feed, rest := take(rest, under(feedField))
	columns, rest := take(rest, func(c cell) bool { return l.labels[c.column] == label{} && columnShape.MatchString(c.text) })
	if rest != nil && !l.known.has(series.Series{Feed: feed.text, Kind: series.Keyed, Text: key.text}) {
		return []cell{feed, key, columns}
	}
	return nil
}

// withoutHeaders finds a code such as NG5F after a feed, or before columns.
func (l *lookout) withoutHeaders(cells []cell) []cell {
	isBare := func(i int) bool {
		if i < 0 || i >= len(cells) {
			return false
		}
		_, isHeaded := l.labels[cells[i].column]
		return !isHeaded
	}
	for i, key := range cells {
		if !isBare(i) || !isBare(i+1) || !isCode(key.text) || !columnShape.MatchString(cells[i+1].text) {
			continue
		}
		columns := cells[i+1]
		switch {
		case isBare(i-1) && (l.isFeed(cells[i-1].text) || columnShape.MatchString(cells[i-1].text) && l.isColumns(columns.text)):
			return []cell{cells[i-1], key, columns}
		case l.known.hasColumn(columns.text) && strings.ContainsFunc(key.text, unicode.IsLetter):
			return []cell{key, columns}
		}
	}
	return nil
}

// take returns the first cell that fits, and the others. Those are nil if none fits.
func take(cells []cell, fits func(cell) bool) (cell, []cell) {
	i := slices.IndexFunc(cells, fits)
	if i < 0 {
		return cell{}, nil
	}
	return cells[i], append(append([]cell{}, cells[:i]...), cells[i+1:]...)
}

// suggests is false for instructions that list our headers one below the other.
func (l *lookout) suggests(c cell, f field) bool {
	return l.labels[c.column].suggests(f) && labelOf(c.text).likeness != exact
}

func (l *lookout) isNote(c cell) bool           { return l.labels[c.column].likeness == note }
func (l *lookout) isUnderOurHeader(c cell) bool { return l.labels[c.column].likeness == exact }

func (l *lookout) isFeed(text string) bool {
	return l.known.hasFeed(text) || strings.Contains(text, "_") && strings.ContainsFunc(text, unicode.IsLower) && feedShape.MatchString(text)
}

func (l *lookout) isColumns(text string) bool {
	return l.known.hasColumn(text) || columnShape.MatchString(text) && usualColumn.MatchString(text) && !vendorFeed.MatchString(text)
}

// isCode reports text that is neither a word nor a phrase, nor a header such as ID.
func isCode(text string) bool {
	return text != "" && !strings.ContainsFunc(text, unicode.IsLower) && labelOf(text) == label{}
}
