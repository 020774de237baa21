package lenient

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
)

// MaxLineCells bounds a line, which encoding/csv holds whole before it can be counted.
const MaxLineCells = 100_000

// ErrTooWide is a line, or a record, past MaxLineCells.
var ErrTooWide = fmt.Errorf("a line is over the limit of %d cells", MaxLineCells)

// CSVLines yields the cells of each line that is not blank. An error ends it.
func CSVLines(text string, delimiter rune) iter.Seq2[[]string, error] {
	return func(yield func([]string, error) bool) {
		for line := range strings.Lines(text) {
			if len(line) > MaxLineCells && strings.Count(line, string(delimiter)) > MaxLineCells {
				yield(nil, ErrTooWide)
				return
			}
		}
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.LazyQuotes, reader.FieldsPerRecord = delimiter, true, -1
		for {
			cells, err := reader.Read()
			if errors.Is(err, io.EOF) {
				return
			}
			if err == nil && len(cells) == 1 && strings.TrimSpace(cells[0]) == "" {
				continue
			}
			if !yield(cells, err) || err != nil {
				return
			}
		}
	}
}

// IsNoValue reports whether a data point is NaN or blank.
func IsNoValue(text string) bool {
	text = strings.TrimSpace(text)
	return text == "" || strings.EqualFold(text, "NaN")
}
