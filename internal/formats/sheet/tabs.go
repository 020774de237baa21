package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/series"
)

// tab is one sheet of a workbook.
type tab struct {
	name, part string
	isHidden   bool
}

func (t tab) place(row int) string {
	return fmt.Sprintf("sheet %s, line %d", quote(t.name), row)
}

func (t tab) String() string {
	if t.isHidden {
		return "the hidden tab " + quote(t.name)
	}
	return "the tab " + quote(t.name)
}

// howToName ends an error that naming a tab would settle.
func (t tab) howToName() string {
	return fmt.Sprintf("name the tab to read, as in decode_rows(filebase64(…), %s)", quote(t.name))
}

// tabNames lists the first few.
func tabNames(tabs []tab) string {
	var names []string
	for _, t := range tabs[:min(len(tabs), maxProblems)] {
		names = append(names, quote(t.name))
	}
	if len(tabs) > len(names) {
		names = append(names, "more")
	}
	return strings.Join(names, ", ")
}

// decodeNamed reads one tab, whatever the others hold.
func (w *workbook) decodeNamed(name string) (Rows, error) {
	i := slices.IndexFunc(w.tabs, func(t tab) bool { return t.name == name })
	if i < 0 {
		i = slices.IndexFunc(w.tabs, func(t tab) bool { return series.Fold(trim(t.name)) == series.Fold(trim(name)) })
	}
	if i < 0 {
		return nil, fmt.Errorf("the workbook has no tab %s; name one of its tabs: %s", quote(name), tabNames(w.tabs))
	}
	sheet, err := w.openTab(w.tabs[i])
	switch {
	case err != nil:
		return nil, err
	case errors.Is(sheet.noHeader, errEmpty):
		return nil, fmt.Errorf("%s is empty; %s", sheet.tab, headerAdvice)
	case sheet.noHeader != nil:
		return nil, sheet.noHeader
	}
	t, err := sheet.readTable()
	if err != nil {
		return nil, err
	}
	return t.finish()
}

// decodeUnnamed reads the one tab that has a header, if no other holds rows.
// Hidden tabs count like any other.
func (w *workbook) decodeUnnamed() (Rows, error) {
	var (
		chosen *worksheet
		headed []tab
		others []unreadTab
	)
	for _, t := range w.tabs {
		sheet, err := w.openTab(t)
		switch {
		case err != nil:
			return nil, err
		case sheet.noHeader != nil:
			others = append(others, unreadTab{t, sheet.xml.file, sheet.noHeader})
		default:
			chosen, headed = sheet, append(headed, t)
		}
	}
	if len(headed) == 0 {
		return nil, w.explainMissingHeader(others)
	}
	if len(headed) > 1 {
		visible := max(0, slices.IndexFunc(headed, func(t tab) bool { return !t.isHidden }))
		return nil, fmt.Errorf("several sheets have the headers: %s; keep the rows on one tab and delete the others, hidden ones too, or %s",
			tabNames(headed), headed[visible].howToName())
	}

	t, err := chosen.readTable()
	if err != nil {
		return nil, err
	}
	rows, err := t.finish()
	var errs []error
	for _, other := range others {
		found, err := w.findRows(other, t.series)
		if err != nil {
			return nil, err
		}
		if found != nil && len(errs) < maxProblems {
			errs = append(errs, found.leftOutFor(chosen.tab))
		}
	}
	if err := errors.Join(append(errs, err)...); err != nil {
		return nil, err
	}
	return rows, nil
}

// explainMissingHeader speaks of the tab that holds rows, or else of the one that came closest.
func (w *workbook) explainMissingHeader(tabs []unreadTab) error {
	failure := errEmpty
	for _, t := range tabs {
		found, err := w.findRows(t, newSeriesSet())
		if err != nil {
			return err
		}
		if found != nil {
			return t.noHeader
		}
		failure = mostTelling(failure, t.noHeader)
	}
	return failure
}
