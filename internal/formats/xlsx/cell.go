package xlsx

import (
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/text/celltext"
)

// Cell is what a cell stands for.
type Cell struct {
	Column int    // from 1
	Text   string // trimmed
	IsText bool   // stored as text, and so never retyped
	Fault  string // why the value cannot be used, and what to do about it
}

// storedCell is a cell as the file has it.
type storedCell struct {
	kind, style, value   string
	hasFormula, hasValue bool
}

// interpret returns the text that a cell stands for.
func (w *Workbook) interpret(stored storedCell) Cell {
	isString := stored.kind == "str" || stored.kind == "inlineStr"
	value := cellText(stored.value)
	switch {
	case stored.hasFormula && (!stored.hasValue || value == "" && !isString):
		return Cell{Fault: "holds a formula without a saved result; open the workbook in a spreadsheet and save it, or type the value"}
	case value == "":
		return Cell{}
	case isString:
		return Cell{Text: value, IsText: true}
	case stored.kind == "s":
		text, ok := w.strings.lookup(value)
		if !ok {
			return Cell{Fault: "refers to a text that the workbook lacks; type the value again"}
		}
		return Cell{Text: text, IsText: true}
	case stored.kind == "b":
		return Cell{Text: strings.ToUpper(strconv.FormatBool(value == "1" || value == "true"))}
	case stored.kind == "e":
		return Cell{Text: value, Fault: celltext.ErrorFault(value)}
	case stored.kind == "d":
		return Cell{Text: value, Fault: dateFault}
	case stored.hasFormula && value == "0":
		return Cell{Text: value, Fault: "holds a formula that gives 0, as one does that was never calculated or that points at an empty cell; type the value"}
	}
	var format numberFormat
	// A cell without a style has the first.
	if style, _ := strconv.Atoi(stored.style); style >= 0 && style < len(w.formats) {
		format = w.formats[style]
	}
	return format.cell(value)
}
