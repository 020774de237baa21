package javaformat

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// SampleDate is the time that CheckDate prints. On that day the year of the week
// is the next one, and no two fields that people confuse have the same value.
const SampleDate = "30 December 2024 at 17:45:09.042 UTC"

// sampleNumbers and sampleNames hold the fields of SampleDate by their letters.
// A name has a short form and a long one.
var (
	sampleNumbers = map[byte]int{
		'y': 2024, 'Y': 2025, 'M': 12, 'L': 12, 'w': 1, 'W': 5, 'D': 365, 'd': 30, 'F': 5, 'u': 1,
		'H': 17, 'k': 17, 'K': 5, 'h': 5, 'm': 45, 's': 9, 'S': 42,
	}
	sampleNames = map[byte][2]string{
		'G': {"AD", "AD"}, 'M': {"Dec", "December"}, 'L': {"Dec", "December"}, 'E': {"Mon", "Monday"}, 'a': {"PM", "PM"},
		'z': {"UTC", "Coordinated Universal Time"}, 'Z': {"+0000", "+0000"}, 'X': {"Z", "Z"},
	}
)

var dateToken = regexp.MustCompile(quotedText + `|[A-Za-z]+`)

// CheckDate reviews a pattern of SimpleDateFormat.
func CheckDate(pattern string) Review {
	letters := quoted.ReplaceAllString(pattern, " ")
	if refusal := dateRefusal(pattern, letters); refusal != "" {
		return Review{Refusal: refusal}
	}
	r := Review{Printed: dateToken.ReplaceAllStringFunc(pattern, printDateToken)}

	has := func(expression string) bool { return regexp.MustCompile(expression).MatchString(letters) }
	r.doubtIf(!has(`[A-Za-z]`), "It has no letters that stand for a part of the date, so every date prints the same.")
	r.doubtIf(has(`%[A-Za-z]`), "Java prints a percent sign as it is. Write the letters alone, as in yyyy-MM-dd.")
	r.doubtIf(has(`Y`) && !has(`w`), "YYYY is the year of the week, which is wrong around New Year, so write yyyy for the year.")
	r.doubtIf(has(`uu`), "u is the number of the weekday, so write yyyy for the year.")
	r.doubtIf(strings.Contains(minutes.ReplaceAllString(letters, ""), "m"), "mm is the minute, so write MM for the month.")
	r.doubtIf(has(`D`) && !has(`DDD`), "DD is the day of the year, so write dd for the day of the month.")
	r.doubtIf(has(`ddd`), "ddd is the day of the month, padded with zeros, so write EEE for the name of the weekday.")
	r.doubtIf(has(`[hK]`) && !has(`a`), "hh is the hour of a 12-hour clock, so morning and evening look alike. Write HH, or add the letter a for AM and PM.")
	r.doubtIf(has(`[HhKk][:.]?M|[HhKk]\W*M+\W*$|M\W*[sS]`), "MM is the month, so write mm for the minute.")
	r.doubtIf(has(`S`) && !has(`s`), "SS is the millisecond, so write ss for the second.")
	r.doubtIf(has(`s\W*(S{1,2}|S{4,})($|[^S])`), "S counts milliseconds, and is no decimal fraction. Write exactly SSS.")
	return r
}

// minutes are the letters m that stand after an hour or before a second.
var minutes = regexp.MustCompile(`[HhKk]\W*m+|m+\W*[sS]`)

func dateRefusal(pattern, letters string) string {
	if hasOpenQuote(pattern) {
		return openQuote
	}
	for _, letter := range []byte(strings.Join(dateToken.FindAllString(letters, -1), "")) {
		_, isNumber := sampleNumbers[letter]
		if _, isName := sampleNames[letter]; !isNumber && !isName {
			return fmt.Sprintf("The letter %c stands for no part of a date. To print it, put it in single quotes: '%[1]c'.", letter)
		}
	}
	if strings.Contains(letters, "XXXX") {
		return "An offset takes at most three letters. Write XXX."
	}
	return ""
}

func printDateToken(token string) string {
	if token[0] == '\'' {
		return unquote(token)
	}
	var printed strings.Builder
	for token != "" {
		rest := strings.TrimLeft(token, token[:1])
		printed.WriteString(printDateField(token[0], len(token)-len(rest)))
		token = rest
	}
	return printed.String()
}

func printDateField(letter byte, count int) string {
	number, isNumber := sampleNumbers[letter]
	name, isName := sampleNames[letter]
	switch {
	case isName && count >= 4:
		return name[1]
	case isName && (count == 3 || !isNumber):
		return name[0]
	case count == 2 && (letter == 'y' || letter == 'Y'):
		number %= 100
	}
	return padded(strconv.Itoa(number), count)
}
