package celltext

import (
	"fmt"
	"regexp"
	"strings"
)

const (
	day       = `(?:0?[1-9]|[12]\d|3[01])`
	month     = `(?:0?[1-9]|1[0-2])`
	year      = `(?:19|20)\d\d`
	shortYear = `(?:19|20)?\d\d`
	clock     = `\d?\d:\d\d(?::\d\d)?`
	andTime   = `(?:[ T]` + clock + `(?: [AP]M)?)?`
	// Spreadsheets never write a month in capitals, so MAR-26 is as someone typed it.
	monthWord = `(\pL\p{Ll}+)\.?`
)

var (
	numericDate = regexp.MustCompile(`^(?:` + strings.Join([]string{
		year + `[-/.]` + month + `[-/.]` + day,
		day + `[-.]` + month + `[-.]` + year,
		day + `/` + month + `/` + shortYear,
		month + `/` + day + `/` + shortYear,
		`(?:[0-2]\d|3[01])\.(?:0[1-9]|1[0-2])\.\d\d`,
		month + `月` + day + `日`,
	}, "|") + `)` + andTime + `$|^\d?\d:\d\d:\d\d [AP]M$`)
	dayAndMonth  = regexp.MustCompile(`^` + day + `(?:[-/ ]|\. ?)` + monthWord + `(?:[-/ ]` + shortYear + `)?` + andTime + `$`)
	monthAndYear = regexp.MustCompile(`^` + monthWord + `[-/ ]` + shortYear + `$`)

	// spreadsheetError has the errors that start with #, in any language. Add-ins
	// append their reason to #N/A.
	spreadsheetError = regexp.MustCompile(`^#(?:` +
		`(?i:n/a)(?:[^\pL\d].*)?|#+|[¡¿]?\p{Lu}[\p{Lu}/0_.]*[!?]|` +
		`(?:NV|NA|N/D|N/B|I/T|N/DISP|Н/Д|YOK)|` +
		`(?i:getting_data|pend|pending|refresh|calc|error|invalid|name\?)(?:[ :].*)?)$`)
	// addInError has what LibreOffice, Google Sheets and the add-ins of market-data
	// vendors show in a cell that has no value, or has none yet.
	addInError = regexp.MustCompile(`^(?:(?:Err|Fehler) ?: ?\d{3}|@NA|\$\$ER:.*|(?i:` +
		`(?:loading|retrieving|requesting(?: data)?|calculating|refreshing) ?(?:\.\.\.|…)|` +
		`\(invalid [a-z /]+\)|invalid (?:ric|security|identifier|symbol|field)\b.*|` +
		`unable to (?:collect|resolve) .*|\*?the record could not be found.*|access denied(?:[:.].*)?))$`)
)

// IsError reports whether text is an error that a spreadsheet or an add-in has
// put in the place of a value, such as "#REF!" or "#N/A Invalid Security".
func IsError(text string) bool {
	if strings.HasPrefix(text, "#") {
		return spreadsheetError.MatchString(text)
	}
	return strings.ContainsAny(text, " :.…@") && addInError.MatchString(text)
}

// ErrorIn returns the error in text, or "". A formula may have joined it to other keys or columns.
func ErrorIn(text string) string {
	if IsError(text) {
		return text
	}
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ';' || r == ',' }) {
		if len(part) < len(text) && IsError(strings.TrimSpace(part)) {
			return strings.TrimSpace(part)
		}
	}
	return ""
}

// IsRetypedDate reports whether text is a date as a spreadsheet writes one. It
// makes "26-Mar" of MAR26, for example, and "1/2/2026" of 1-2-26.
func IsRetypedDate(text string) bool {
	if !strings.ContainsAny(text, "-/. 月") {
		return false
	}
	for _, named := range []*regexp.Regexp{dayAndMonth, monthAndYear} {
		if found := named.FindStringSubmatch(text); found != nil {
			return months[strings.ToLower(found[1])]
		}
	}
	return numericDate.MatchString(text)
}

// ErrorFault is what to say of a cell that holds an error: the cause, then the next step.
func ErrorFault(value string) string {
	return fmt.Sprintf("holds the error %s; correct the formula or let it finish, or type the value", Quote(value))
}
