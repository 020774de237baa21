package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/text/celltext"
	"terraform-provider-marketplace/internal/text/words"
)

// widestNearHeader keeps a file of very long lines from taking minutes to refuse.
const widestNearHeader = 200

// nearHeader is a line that comes close to a header.
type nearHeader struct {
	line    int
	missing []string // the headers that it lacks
	renames []string // such as `"Symbol" to "key"`
}

// nearHeaderOf returns false for a line that suggests fewer than two of the three headers.
func nearHeaderOf(r record) (nearHeader, bool) {
	h := nearHeader{line: r.line, missing: layoutOf(r).missing()}
	labels := make([]label, len(r.cells))
	for i, c := range r.cells {
		labels[i] = labelOf(c.text)
	}
	for _, fields := range [][]field{{feedField}, {keyField, patternField}, {columnsField}} {
		best, text := label{}, ""
		for i, l := range labels {
			if l.suggests(fields...) && l.likeness > best.likeness {
				best, text = l, r.cells[i].text
			}
		}
		if text != "" && best.likeness != exact {
			h.renames = append(h.renames, fmt.Sprintf("%s to %q", celltext.Quote(text), best.field))
		}
	}
	return h, h.unexplained() == 0 || h.unexplained() == 1 && len(h.missing) < 3
}

// unexplained counts the missing headers that no other name stands for.
func (h nearHeader) unexplained() int { return len(h.missing) - len(h.renames) }

func (h nearHeader) isCloserThan(other nearHeader) bool {
	return slices.Compare([]int{h.unexplained(), len(h.missing)}, []int{other.unexplained(), len(other.missing)}) < 0
}

func (h nearHeader) fault() string {
	return "has no " + strings.Join(h.missing, " and no ")
}

func (h nearHeader) remedy() string {
	var steps []string
	if len(h.renames) > 0 {
		steps = append(steps, "rename "+words.Listed(h.renames))
	}
	if h.unexplained() > 0 {
		steps = append(steps, headerAdvice)
	}
	return strings.Join(steps, "; ")
}

// nearHeaderError describes the line that came closest in a sheet without a header.
type nearHeaderError struct {
	nearHeader
	place string
}

func (e *nearHeaderError) Error() string {
	return fmt.Sprintf("%s: the header %s; %s", e.place, e.fault(), e.remedy())
}

// missingHeader explains why none of the records is a header.
func missingHeader(records []record, place locator) error {
	if len(records) == 0 {
		return errEmpty
	}
	start := records[0].cells[:min(len(records[0].cells), int(fieldCount))]
	failure := fmt.Errorf("%s: found no header, but %s; %s among its first %d lines, in cells of their own",
		place(records[0].line), quoteAll(start), headerAdvice, headerSearchLines)
	for _, r := range records {
		if len(r.cells) < 2 || len(r.cells) > widestNearHeader {
			continue
		}
		if h, ok := nearHeaderOf(r); ok {
			failure = mostTelling(failure, &nearHeaderError{h, place(r.line)})
		}
	}
	return failure
}

// mostTelling picks from two failures to find a header the one that came
// closer, or else the earlier one.
func mostTelling(earlier, later error) error {
	first, isFirstNear := errors.AsType[*nearHeaderError](earlier)
	second, isSecondNear := errors.AsType[*nearHeaderError](later)
	if errors.Is(earlier, errEmpty) || isSecondNear && (!isFirstNear || second.isCloserThan(first.nearHeader)) {
		return later
	}
	return earlier
}
