// Package celltext knows what spreadsheets do to the text of a cell: which text
// they run or retype when they open a file, and what they leave in its place.
package celltext

import (
	"strings"
	"unicode"
)

// longestPlainNumber is how many digits a spreadsheet shows, and so saves as
// text, before it turns to an exponent.
const longestPlainNumber = 11

// monthNames has English, German, French, Spanish, Italian, Portuguese, Dutch and the Nordic languages.
const monthNames = `jan january januar janv janvier jän ene enero gen gennaio januari
	feb february februar févr février febrero febbraio fev februari
	mar march mär mrz märz mars marzo mrt maart marts
	apr april avr avril abr abril aprile
	may mai mayo mag maggio mei maj
	jun june juni juin junio giu giugno
	jul july juli juil juillet julio lug luglio
	aug august août ago agosto augustus augusti
	sep sept september septembre septiembre set settembre
	oct october okt oktober octobre octubre ott ottobre out
	nov november novembre noviembre
	dec december dez dezember déc décembre dic diciembre dicembre des`

var (
	months      = setOf(monthNames)
	truthValues = setOf("true false wahr falsch vrai faux verdadero vero falso verdadeiro waar onwaar")
	// numberLetters may follow a digit in a number, a time or a moment.
	numberLetters = setOf("e a p am pm t z")
)

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(words) {
		set[word] = true
	}
	return set
}

// IsFragile reports whether a spreadsheet that opens a text file might run the
// text as a formula, or save it as something else. It errs towards yes, as that
// depends on the spreadsheet and its language.
func IsFragile(text string) bool {
	switch {
	case text == "":
		return false
	case strings.ContainsRune("=+-@'＝＋－＠", []rune(text)[0]), ErrorIn(text) != "", truthValues[strings.ToLower(text)]:
		return true
	case !strings.ContainsFunc(text, unicode.IsDigit):
		return false
	case strings.Trim(text, "0123456789") == "":
		return len(text) > longestPlainNumber || text[0] == '0' && text != "0"
	}
	return readsAsNumber(text)
}

// readsAsNumber reports whether all the letters among the digits could belong to a number or a date.
func readsAsNumber(text string) bool {
	for rest := strings.ToLower(text); ; {
		start := strings.IndexFunc(rest, unicode.IsLetter)
		if start < 0 {
			return true
		}
		followsDigit := strings.ContainsFunc(rest[:start], unicode.IsDigit)
		after := strings.TrimLeftFunc(rest[start:], unicode.IsLetter)
		if word := rest[start : len(rest)-len(after)]; !months[word] && (!followsDigit || !numberLetters[word]) {
			return false
		}
		rest = after
	}
}
