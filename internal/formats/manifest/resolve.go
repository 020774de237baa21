package manifest

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"terraform-provider-marketplace/internal/series"
)

var (
	listFile = regexp.MustCompile(`(?i)^[^/]+\.(csv|tsv|xlsx)$`)
	// anySheet is what someone may have saved in the belief that it is read.
	anySheet = regexp.MustCompile(`(?i)\.(csv|tsv|tab|psv|txt|xl[st][xmb]?|f?ods|numbers)$`)
	// Excel and macOS leave files of their own beside a sheet.
	programFile = regexp.MustCompile(`(^|/)(~\$|\._)`)
)

// Resolve returns every list, given the paths of the files within lists/. A sheet
// is the list of its name, unless an entry names it as its file. Each list has its
// Rows, and its File if it has one.
//
// The error names each sheet that no list reads and each list that lacks its sheet,
// one to a line. The lists are returned all the same.
func (m *Manifest) Resolve(files []string) (map[string]Entry, error) {
	files = slices.DeleteFunc(slices.Sorted(slices.Values(files)), programFile.MatchString)
	lists, named := map[string]Entry{}, map[string]bool{}
	maps.Copy(lists, m.Lists)
	for _, entry := range m.Lists {
		named[entry.File] = true
	}
	for _, file := range files {
		if entry := lists[listOf(file)]; listFile.MatchString(file) && !named[file] && entry.File == "" {
			entry.File = file
			lists[listOf(file)] = entry
		}
	}

	var mistakes []error
	read := map[string]bool{}
	for _, name := range slices.Sorted(maps.Keys(lists)) {
		entry := lists[name]
		entry.Rows = cmp.Or(entry.Rows, RowsInSheet)
		lists[name] = entry
		if entry.Rows != RowsInSheet {
			continue
		}
		read[entry.File] = true
		if err := series.CheckListName(name); err != nil {
			mistakes = append(mistakes, fmt.Errorf("%s/%s cannot be a list: %w", Folder, entry.File, err))
		} else if _, exists := slices.BinarySearch(files, entry.File); !exists {
			mistakes = append(mistakes, errNoSheet(name, entry, files))
		}
	}
	for _, file := range files {
		if !read[file] && anySheet.MatchString(file) {
			mistakes = append(mistakes, errUnread(file, lists))
		}
	}
	return lists, errors.Join(mistakes...)
}

// listOf returns the list that a sheet is named after.
func listOf(file string) string { return norm.NFC.String(strings.TrimSuffix(file, path.Ext(file))) }

func errNoSheet(name string, entry Entry, files []string) error {
	for _, file := range files {
		if entry.File == "" && listFile.MatchString(file) && listOf(file) == name {
			return fmt.Errorf(`the list %q has no sheet, as %s/%s is the file of another list. If both are to read it, write file: %[3]q in this one's entry in %s too`, name, Folder, file, File)
		}
	}
	withoutEntry := "stop managing the list"
	if !entry.IsProtected() {
		withoutEntry = "delete the list from the server"
	}
	return fmt.Errorf(`the list %q has no sheet: %s/%s is missing. Put it back. To %s, delete its entry in %s too; to empty it, write "rows: none" there`,
		name, Folder, cmp.Or(entry.File, name+".csv"), withoutEntry, File)
}

func errUnread(file string, lists map[string]Entry) error {
	for _, name := range slices.Sorted(maps.Keys(lists)) {
		if entry := lists[name]; entry.File == file {
			return fmt.Errorf(`no list reads %s/%s, as the list %q has "rows: %s" in %s. Delete that line, or move the sheet away`, Folder, file, name, entry.Rows, File)
		}
	}
	if entry := lists[listOf(file)]; entry.Rows == RowsInSheet && entry.File != "" && listFile.MatchString(file) {
		return fmt.Errorf("no list reads %s/%s, as the list %q reads %[1]s/%[4]s. Move away the one that is out of date, and see that any file in the list's entry in %s names the other", Folder, file, listOf(file), entry.File, File)
	}
	return fmt.Errorf("no list reads %s/%s. A list has one sheet, a .csv, .tsv or .xlsx file directly in %[1]s/. Save one in its place, move it away, or name it as a list's file in %[3]s", Folder, file, File)
}
