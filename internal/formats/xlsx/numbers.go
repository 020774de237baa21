package xlsx

import (
	"math"
	"regexp"
	"strconv"
	"strings"
)

const (
	// exactDigits is how many digits of a number a spreadsheet keeps.
	exactDigits = 15
	// longestFormat is the longest number format that a spreadsheet takes.
	longestFormat = 255

	retypeAdvice  = "; format the column as Text and type the value again"
	dateFault     = "holds a date or a time, so what was typed is lost" + retypeAdvice
	fractionFault = "holds a percentage or a fraction, so what was typed is lost" + retypeAdvice
)

var (
	// formatLiteral matches what a format shows or sets besides the number:
	// quoted and escaped text, spacing, colours, conditions and locales.
	formatLiteral = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general|e[+-]0+)`)
	elapsedTime   = regexp.MustCompile(`(?i)\[(h+|m+|s+)\]`)
	paddingOnly   = regexp.MustCompile(`^(\[[^\]]*\])*0+(_.)*$`)
)

type stylesXML struct {
	Formats []struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	} `xml:"numFmts>numFmt"`
	Styles []struct {
		Format int `xml:"numFmtId,attr"`
	} `xml:"cellXfs>xf"`
}

// numberFormat is as much of a cell's format as changes which key a number means.
type numberFormat struct {
	fault     string
	minDigits int  // the format pads the number with zeros to this length
	decorated bool // it shows more than those digits
}

// numberFormats returns the format of each style.
func (s stylesXML) numberFormats() []numberFormat {
	custom := map[int]numberFormat{}
	for _, f := range s.Formats {
		custom[f.ID] = parseNumberFormat(f.Code)
	}
	formats := make([]numberFormat, len(s.Styles))
	for i, style := range s.Styles {
		format, ok := custom[style.Format]
		if !ok {
			format = builtInFormat(style.Format)
		}
		formats[i] = format
	}
	return formats
}

// builtInFormat knows the formats that ECMA-376 lists by number, with those for Asian locales.
func builtInFormat(id int) numberFormat {
	switch {
	case 14 <= id && id <= 22, 27 <= id && id <= 36, 45 <= id && id <= 47, 50 <= id && id <= 58, 71 <= id && id <= 81:
		return numberFormat{fault: dateFault}
	case id == 9, id == 10, id == 12, id == 13, 67 <= id && id <= 70:
		return numberFormat{fault: fractionFault}
	}
	return numberFormat{}
}

func parseNumberFormat(code string) numberFormat {
	code = code[:min(len(code), longestFormat)]
	// The first section is the one for positive numbers.
	symbols, _, _ := strings.Cut(formatLiteral.ReplaceAllString(code, ""), ";")
	switch {
	case strings.ContainsAny(symbols, "ymdhsYMDHS") || elapsedTime.MatchString(code):
		return numberFormat{fault: dateFault}
	case strings.ContainsAny(symbols, "%/"):
		return numberFormat{fault: fractionFault}
	}
	whole, _, _ := strings.Cut(symbols, ".")
	section, _, _ := strings.Cut(code, ";")
	return numberFormat{minDigits: strings.Count(whole, "0"), decorated: !paddingOnly.MatchString(section)}
}

// cell spells a stored number in plain digits. Of its format only leading
// zeros count: the sheet shows them, and saving it as CSV writes them.
func (f numberFormat) cell(stored string) Cell {
	number, err := strconv.ParseFloat(stored, 64)
	switch {
	case f.fault != "":
		return Cell{Text: stored, Fault: f.fault}
	case err != nil || math.IsNaN(number):
		return Cell{Text: stored, Fault: "holds a number that cannot be read" + retypeAdvice}
	case math.Abs(number) >= math.Pow10(exactDigits):
		return Cell{Text: stored, Fault: "holds a number of more than 15 digits, which a spreadsheet rounds" + retypeAdvice}
	}
	// Digits past the exact ones are noise: 0.1 + 0.2 is stored as 0.30000000000000004.
	number, _ = strconv.ParseFloat(strconv.FormatFloat(number, 'e', exactDigits-1, 64), 64)
	text := strconv.FormatFloat(number, 'f', -1, 64)

	whole, _, _ := strings.Cut(strings.TrimPrefix(text, "-"), ".")
	zeros := f.minDigits - len(whole)
	switch {
	case zeros <= 0:
		return Cell{Text: text}
	case f.decorated || whole != text:
		return Cell{Text: text, Fault: "holds a number that its format shows with leading zeros and other changes, so either could be meant" + retypeAdvice}
	}
	return Cell{Text: strings.Repeat("0", zeros) + text}
}
