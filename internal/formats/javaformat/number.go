package javaformat

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// SampleNumber is the value that CheckNumber prints.
const SampleNumber = 1234.5678

// numberPattern is the part of a pattern that prints positive numbers.
type numberPattern struct {
	prefix, suffix string
	// digits holds the symbols # 0 , and . in their order.
	digits string
	// interrupted says that text stands among the digits. Java prints it after them.
	interrupted bool
	// exponents holds each E after the digits, with its zeros.
	exponents []string
	// factors holds a factor for each percent or per-mille sign.
	factors []float64
}

var (
	numberToken = regexp.MustCompile(quotedText + `|[#0,.]+(?:E0*)?|(?s:.)`)
	// digitOrder is the order that Java wants, commas aside: # on the outside, and 0 next to the point.
	digitOrder = regexp.MustCompile(`^#*0*(\.0*#*)?$`)
	signs      = map[string]float64{"%": 100, "‰": 1000}
)

// CheckNumber reviews a pattern of DecimalFormat. Of a pattern with an exponent
// it tells only whether Java takes it.
func CheckNumber(pattern string) Review {
	if hasOpenQuote(pattern) {
		return Review{Refusal: openQuote}
	}
	p, unquoted := parseNumber(pattern), quoted.ReplaceAllString(pattern, "")
	if semicolons := strings.Count(unquoted, ";"); semicolons > 1 || semicolons == 1 && p.digits == "" {
		return Review{Refusal: `A semicolon can only separate a pattern for positive numbers from one for negative numbers, as in "0.00;(0.00)".`}
	}
	if refusal := p.refusal(); refusal != "" {
		return Review{Refusal: refusal}
	}
	if len(p.exponents) > 0 {
		return Review{}
	}

	r := Review{Printed: p.print(SampleNumber)}
	whole, _, hasPoint := strings.Cut(p.digits, ".")
	group, hasPlaces := p.groupSize(), strings.ContainsAny(p.digits, "#0")
	commaAsPoint := group > 0 && !hasPoint && (group != 3 || strings.Count(whole, "0") >= 3)
	r.doubtIf(!hasPlaces, "It has no # or 0, which are the symbols that stand for digits. Java prints the rest as text.")
	r.doubtIf(commaAsPoint, `A comma separates groups of digits and is never the decimal mark, so all decimals are dropped. Write a point before the decimals, as in "###.##".`)
	r.doubtIf(group > 0 && group != 3 && hasPoint, `The digits between the comma and the point set the size of each group. For thousands write three, as in "#,##0.00".`)
	r.doubtIf(hasPlaces && p.interrupted, "Java moves text that stands among the digits to the end. Only a comma can separate groups of digits.")
	r.doubtIf(hasPlaces && !p.interrupted && strings.ContainsAny(unquoted, "123456789"),
		"The digits 1 to 9 are printed as they are. Write # for a digit that may be left out, and 0 for one that always shows.")
	return r
}

func parseNumber(pattern string) numberPattern {
	var p numberPattern
	for _, token := range numberToken.FindAllString(pattern, -1) {
		if token == ";" {
			break
		}
		if strings.ContainsAny(token[:1], "#0,.") {
			digits, zeros, hasExponent := strings.Cut(token, "E")
			if hasExponent {
				p.exponents = append(p.exponents, "E"+zeros)
			}
			p.interrupted = p.interrupted || p.digits != ""
			p.digits += digits
			continue
		}
		if factor, ok := signs[token]; ok {
			p.factors = append(p.factors, factor)
		}
		if token[0] == '\'' {
			token = unquote(token)
		}
		if p.digits == "" {
			p.prefix += token
		} else {
			p.suffix += token
		}
	}
	return p
}

func (p numberPattern) refusal() string {
	whole, fraction, _ := strings.Cut(p.digits, ".")
	switch {
	case strings.Contains(fraction, ","):
		return `It has a comma after the point. In a pattern the point is always the decimal mark, and the comma separates groups of digits before it, as in "#,##0.00".`
	case strings.Contains(fraction, "."):
		return `It has more than one point. The point is the decimal mark, and a comma separates groups of digits, as in "#,##0.00".`
	case strings.HasSuffix(whole, ","):
		return `It has a comma with no digits after it. Write a whole group, as in "#,##0.00".`
	case !digitOrder.MatchString(strings.ReplaceAll(p.digits, ",", "")):
		return `Each 0 must stand nearer to the decimal point than any #, as in "##0.00##".`
	case len(p.exponents) > 1 || slices.Contains(p.exponents, "E"):
		return `After the digits, E starts an exponent, which takes only zeros, as in "0.00E00". To print the letter, put it in single quotes: 'E'.`
	case len(p.factors) > 1:
		return "It has more than one percent or per-mille sign."
	}
	return ""
}

// groupSize is zero for a pattern that does not group. Only the last comma counts.
func (p numberPattern) groupSize() int {
	whole, _, _ := strings.Cut(p.digits, ".")
	if comma := strings.LastIndex(whole, ","); comma >= 0 {
		return len(whole) - comma - 1
	}
	return 0
}

// print is for a value of at least 1.
func (p numberPattern) print(value float64) string {
	for _, factor := range p.factors {
		value *= factor
	}
	wholePattern, fractionPattern, hasPoint := strings.Cut(p.digits, ".")
	// Past the sample's own decimals Java prints zeros, not those of its binary form.
	const sampleDecimals = 4
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(value, 'f', min(len(fractionPattern), sampleDecimals), 64), ".")

	whole = padded(whole, strings.Count(wholePattern, "0"))
	if size := p.groupSize(); size > 0 {
		for at := len(whole) - size; at > 0; at -= size {
			whole = whole[:at] + "," + whole[at:]
		}
	}
	if hasPoint {
		fraction = strings.TrimRight(fraction, "0")
		whole += "." + fraction + strings.Repeat("0", max(strings.Count(fractionPattern, "0")-len(fraction), 0))
	}
	return p.prefix + whole + p.suffix
}
