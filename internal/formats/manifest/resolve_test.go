package manifest

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestEachSheetIsOneList(t *testing.T) {
	m, err := Parse([]byte("version: 1\nlists:\n  'a:b': {file: old/ab.txt}\n  other: {file: plain.csv}\n  NO:\n  empty: {rows: none}\n"))
	must(t, err)
	got, err := m.Resolve([]string{"plain.csv", "old/ab.txt", "NO.xlsx", "LOUD.v2.CSV", "Zu\u0308rich.tsv", "~$NO.xlsx", "._plain.csv", "old/~$x.xls", "notes.md"})
	must(t, err)
	want := map[string]Entry{
		"a:b": {Rows: RowsInSheet, File: "old/ab.txt"}, "other": {Rows: RowsInSheet, File: "plain.csv"}, "NO": {Rows: RowsInSheet, File: "NO.xlsx"},
		"LOUD.v2": {Rows: RowsInSheet, File: "LOUD.v2.CSV"}, "Zürich": {Rows: RowsInSheet, File: "Zu\u0308rich.tsv"}, "empty": {Rows: NoRows},
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestNoSheetIsPassedOverOrMissed(t *testing.T) {
	m, err := Parse([]byte("version: 1\nlists:\n  lost:\n  named: {file: gone.csv, deletion_protection: false}\n  empty: {rows: none}\n  taken:\n  taker: {file: taken.csv}\n"))
	must(t, err)
	_, err = m.Resolve([]string{"old/fx.csv", "gas.xls", "plain.tsv", "plain.csv", "empty.csv", "taken.csv", "tickets.csv"})
	wants := []string{
		`"lost" has no sheet: lists/lost.csv is missing. Put it back. To stop managing`, "lists/gone.csv is missing. Put it back. To delete the list",
		`lists/taken.csv is the file of another list. If both are to read it, write file: "taken.csv"`, "lists/tickets.csv cannot be a list",
		`no list reads lists/empty.csv, as the list "empty" has "rows: none"`, "no list reads lists/gas.xls", "no list reads lists/old/fx.csv",
		`no list reads lists/plain.tsv, as the list "plain" reads lists/plain.csv`,
	}
	if err == nil || strings.Count(err.Error(), "\n") != len(wants)-1 {
		t.Fatalf("got %v, want %d mistakes", err, len(wants))
	}
	for i, line := range strings.Split(err.Error(), "\n") {
		if !strings.Contains(line, wants[i]) {
			t.Errorf("got %q, want %q", line, wants[i])
		}
	}
}
