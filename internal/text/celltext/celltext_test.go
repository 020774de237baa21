package celltext_test

import (
	"testing"

	"terraform-provider-marketplace/internal/text/celltext"
)

func check(t *testing.T, holds func(string) bool, want bool, texts ...string) {
	t.Helper()
	for _, text := range texts {
		if holds(text) != want {
			t.Errorf("%q gave %t", text, !want)
		}
	}
}

func TestFormulasNumbersAndDatesAreFragile(t *testing.T) {
	check(t, celltext.IsFragile, true, "=1+1", "@CL9Z", "+5", "-A", "＝1", "'s", "00123", "1E5", "1.50", "1,000", "5%", "$5", "(5)",
		"123456789012", "MAR26", "26mar", "SEPT2", "1-2", "1/2", "12:30", "5 PM", "2026-03-01T10:00", "true", "WAHR", "#N/A", "HB;#N/A", "２６")
	check(t, celltext.IsFragile, false, "", "AUD", "NG5F", "E5", "A1", "0", "1047909", "MAR", "HB_NORTH;HU", "C.*", "Open,High", "#2 Oil", "Zürich")
}

func TestErrorsOfSpreadsheetsAndAddIns(t *testing.T) {
	check(t, celltext.IsError, true, "#N/A", "#NAME?", "#DIV/0!", "#####", "#SPILL!", "#GETTING_DATA", "#NV", "#WERT!", "#¡VALOR!", "#¿NOMBRE?",
		"#ЗНАЧ!", "Err:502", "Loading...", "#N/A Invalid Security", "#N/A N/A", "#N/A Requesting Data...", "#n/a", "Retrieving...",
		"Unable to collect data for the field 'X'", "The record could not be found", "$$ER: E100,INVALID CODE", "(Invalid Identifier)", "#PEND", "@NA")
	check(t, celltext.IsError, false, "", "#", "#2 Fuel Oil", "#NAPHTHA", "#N/AMERICA", "NA", "N/A", "Loading Port", "Error Rate", "@NAH6", "ERR:1")
}

func TestDatesAsSpreadsheetsWriteThem(t *testing.T) {
	check(t, celltext.IsRetypedDate, true, "26-Mar", "1-Dec", "Mar-26", "26-Mar-26", "26-Mar-2026", "26. Mrz", "Mrz 26", "mars-26", "26-déc.", "March 2026",
		"3/26/2026", "26/03/2026", "03/26/26", "26.03.2026", "26.03.26", "26-3-2026", "2026-03-26", "2026/3/26", "2026-03-26 00:00:00", "3/26/2026 0:00", "1:30:00 AM", "3月26日")
	check(t, celltext.IsRetypedDate, false, "MAR26", "Mar26", "MAR-26", "Cal-26", "Q1-26", "26-Hub", "32-Mar", "2026-03", "1.2.10", "10-11-12", "1/2", "3-2-1",
		"01:00", "NG Mar-26", "HB_NORTH;26-Mar", "13/13/2026", "0051288")
}
