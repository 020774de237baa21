package sheet

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-marketplace/internal/formats/xlsx"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/celltext"
)

// mostDays is a century, which also fits a time.Duration.
const mostDays = 36_500

// Silence is how long a series may go without a value, by the sheet's column
// stale_after. Exactly one of its fields is set.
type Silence struct {
	Never bool
	// Days is at least 1. A fraction is rounded up.
	Days int
	// Err names the line whose cell cannot be used, and what to write there.
	Err error
}

// StaleAfter reads the column stale_after, for the series that have something in
// it. The error is that of DecodeTab: a bad cell spoils only its own series.
func StaleAfter(raw []byte, tab string) (map[series.Key]Silence, error) {
	read, err := decode(raw, tab)
	if err != nil {
		return nil, err
	}
	return read.staleAfter.silences(), nil
}

func isStaleAfter(header string) bool {
	name := headerName(header)
	return name == "staleafter" || name == "staleafterdays" || name == "staleafter(days)"
}

// staleAfterCells collects the column as a table is read. It judges nothing
// until it is asked, since the rows never depend on it.
type staleAfterCells struct {
	place   locator
	columns []int // under the latest header
	cells   []staleAfterCell
}

type staleAfterCell struct {
	cell
	key  series.Key
	line int
}

func (s *staleAfterCells) takeHeader(r record) {
	s.columns = s.columns[:0]
	for _, c := range r.cells {
		if isStaleAfter(c.text) {
			s.columns = append(s.columns, c.column)
		}
	}
}

// add keeps blank cells too, as a merged area may turn out to cover them.
func (s *staleAfterCells) add(r record, e entry) {
	for _, column := range s.columns {
		c := r.at(column)
		c.column = column
		s.cells = append(s.cells, staleAfterCell{c, e.Key(), r.line})
	}
}

// holds reports whether c is in the column, and is what belongs there.
func (s *staleAfterCells) holds(c cell) bool {
	return slices.Contains(s.columns, c.column) && parseSilence(c).Err == nil
}

// spoilMerged marks the cells that an area hides: they show a value and store none.
func (s *staleAfterCells) spoilMerged(area xlsx.Area) {
	first, _ := slices.BinarySearchFunc(s.cells, area.Top, func(c staleAfterCell, line int) int { return c.line - line })
	for i := first; i < len(s.cells) && s.cells[i].line <= area.Bottom; i++ {
		c := &s.cells[i]
		if area.Left <= c.column && c.column <= area.Right && (c.line != area.Top || c.column != area.Left) {
			c.fault = fmt.Sprintf("is one of the merged cells %s; unmerge them, and give every line its own value", area.Name)
		}
	}
}

func (s *staleAfterCells) silences() map[series.Key]Silence {
	silences, firsts := map[series.Key]Silence{}, map[series.Key]staleAfterCell{}
	for _, c := range s.cells {
		earlier, isRepeat := silences[c.key]
		if c.isBlank() || earlier.Err != nil {
			continue
		}
		silence := parseSilence(c.cell)
		if !isRepeat {
			firsts[c.key] = c
		} else if first := firsts[c.key]; silence.Err == nil && silence != earlier {
			silence.Err = fmt.Errorf("holds %s, but line %d gives the same series %s; keep one of the two values",
				celltext.Quote(c.text), first.line, celltext.Quote(first.text))
		}
		if silence.Err != nil {
			silence = Silence{Err: fmt.Errorf("%s: the stale_after cell (column %s) %w", s.place(c.line), xlsx.ColumnName(c.column), silence.Err)}
		}
		silences[c.key] = silence
	}
	return silences
}

var (
	// numberOfDays has the whole days, with or without groups of three, their fraction and an exponent.
	numberOfDays = regexp.MustCompile(`^'?(\d+|[1-9]\d?(?:[., '’]\d{3})+)(?:[.,](\d{1,2}))?(e\+\d+)? ?(?:d|days?)?$`)
	// groupOrFraction is a thousand in some countries, and one in others.
	groupOrFraction = regexp.MustCompile(`^\d+[.,]000$`)
	withoutGroups   = strings.NewReplacer(".", "", ",", "", " ", "", "'", "", "’", "")
)

func parseSilence(c cell) Silence {
	text := strings.ToLower(norm.NFKC.String(normalize(c.text)))
	parts := numberOfDays.FindStringSubmatch(text)
	refuse := func(why string) Silence {
		return Silence{Err: fmt.Errorf("holds %s, %s; write never or a number of days such as 30, or leave it blank", celltext.Quote(c.text), why)}
	}
	switch {
	case c.fault != "":
		return Silence{Err: errors.New(c.fault)}
	case text == "never":
		return Silence{Never: true}
	case parts == nil:
		return refuse("which is not a number of days")
	case groupOrFraction.MatchString(parts[1]) && parts[2] == "":
		return refuse("whose separator may mark thousands or a fraction")
	}
	days, _ := strconv.ParseFloat(withoutGroups.Replace(parts[1])+"."+parts[2]+parts[3], 64) // too many digits give +Inf
	if days == 0 {
		// It is also what a formula gives for an empty cell.
		return refuse("which would make the series stale at once")
	}
	return Silence{Days: int(min(math.Ceil(days), mostDays))}
}
