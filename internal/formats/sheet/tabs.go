package sheet

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/formats/xlsx"
	"terraform-provider-marketplace/internal/series"
	"terraform-provider-marketplace/internal/text/celltext"
)

// tab is one sheet of a workbook.
type tab struct{ xlsx.Tab }

func (t tab) place(row int) string {
	return fmt.Sprintf("sheet %s, line %d", celltext.Quote(t.Name), row)
}

func (t tab) String() string {
	if t.Hidden {
		return "the hidden tab " + celltext.Quote(t.Name)
	}
	return "the tab " + celltext.Quote(t.Name)
}

// howToName ends an error that naming a tab would settle.
func (t tab) howToName() string {
	return fmt.Sprintf("name the tab to read, as in decode_rows(filebase64(…), %[1]s), or with tab: %[1]s in the list's entry in lists.yaml", celltext.Quote(t.Name))
}

// tabNames lists the first few.
func tabNames(tabs []tab) string {
	var names []string
	for _, t := range tabs[:min(len(tabs), maxProblems)] {
		names = append(names, celltext.Quote(t.Name))
	}
	if len(tabs) > len(names) {
		names = append(names, "more")
	}
	return strings.Join(names, ", ")
}

// decodeNamed reads one tab, whatever the others hold.
func (w *workbook) decodeNamed(name string) (*contents, error) {
	i := slices.IndexFunc(w.tabs, func(t tab) bool { return t.Name == name })
	if i < 0 {
		i = slices.IndexFunc(w.tabs, func(t tab) bool { return series.Fold(celltext.Trim(t.Name)) == series.Fold(celltext.Trim(name)) })
	}
	if i < 0 {
		return nil, fmt.Errorf("the workbook has no tab %s; name one of its tabs: %s", celltext.Quote(name), tabNames(w.tabs))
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
func (w *workbook) decodeUnnamed() (*contents, error) {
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
			others = append(others, unreadTab{t, sheet.reader, sheet.noHeader})
		default:
			chosen, headed = sheet, append(headed, t)
		}
	}
	if len(headed) == 0 {
		return nil, explainMissingHeader(others)
	}
	if len(headed) > 1 {
		visible := max(0, slices.IndexFunc(headed, func(t tab) bool { return !t.Hidden }))
		return nil, fmt.Errorf("several sheets have the headers: %s; keep the rows on one tab and delete the others, hidden ones too, or %s",
			tabNames(headed), headed[visible].howToName())
	}

	t, err := chosen.readTable()
	if err != nil {
		return nil, err
	}
	read, err := t.finish()
	var errs []error
	for _, other := range others {
		found, err := other.findRows(t.series)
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
	return read, nil
}

// explainMissingHeader speaks of the tab that holds rows, or else of the one that came closest.
func explainMissingHeader(tabs []unreadTab) error {
	failure := errEmpty
	for _, t := range tabs {
		found, err := t.findRows(newSeriesSet())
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
