package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/text/celltext"
)

const maxProblems = 10

// locator words a line number as the user's editor or spreadsheet shows it.
type locator func(line int) string

type problem struct {
	line int
	text string // the cause, then the next step
}

// problems collects what is wrong with a sheet, so that one run reports several lines.
type problems struct {
	place locator
	found []problem
}

func (p *problems) report(line int, text string) {
	if !p.overflowed() {
		p.found = append(p.found, problem{line, text})
	}
}

// overflowed reports that there are more problems than the error will show.
func (p *problems) overflowed() bool {
	return len(p.found) > maxProblems
}

// err returns the problems in the order of their lines, or nil.
func (p *problems) err() error {
	slices.SortStableFunc(p.found, func(a, b problem) int { return a.line - b.line })
	var errs []error
	for _, found := range p.found[:min(len(p.found), maxProblems)] {
		errs = append(errs, fmt.Errorf("%s: %s", p.place(found.line), found.text))
	}
	if p.overflowed() {
		errs = append(errs, fmt.Errorf("there are more problems than these %d; correct them to see the rest", maxProblems))
	}
	return errors.Join(errs...)
}

func quoteAll(cells []cell) string {
	texts := make([]string, len(cells))
	for i, c := range cells {
		texts[i] = celltext.Quote(c.text)
	}
	return strings.Join(texts, ", ")
}
