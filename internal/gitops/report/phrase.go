package report

import (
	"slices"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/text/plaintext"
)

// maxValueLength keeps one value, such as a description, from taking up a report.
const maxValueLength = 300

// phrase is a run of text. Other people's text gets into one only through value.
type phrase []span

type span struct {
	text string
	// literal text is shown exactly, and never read as markup.
	literal, strong bool
	color           color
}

// color is an ANSI code.
type color string

const (
	red    color = "31"
	green  color = "32"
	yellow color = "33"
)

// say returns our own words, with the next of the phrases in place of each "{}".
func say(words string, phrases ...phrase) phrase {
	var p phrase
	for _, next := range phrases {
		var before string
		if before, words, _ = strings.Cut(words, "{}"); before != "" {
			p = append(p, span{text: before})
		}
		p = append(p, next...)
	}
	if words != "" {
		p = append(p, span{text: words})
	}
	return p
}

// value shows a text exactly: one that someone else has written, or a command.
func value(text string) phrase {
	shown := plaintext.Line(text)
	if runes := len([]rune(shown)); runes > maxValueLength {
		return phrase{{text: string([]rune(shown)[:maxValueLength]), literal: true}, {text: " and " + counted(runes-maxValueLength, "more character")}}
	}
	if shown == "" || shown != strings.TrimSpace(shown) {
		shown = `"` + shown + `"`
	}
	return phrase{{text: shown, literal: true}}
}

func strong(words string, phrases ...phrase) phrase {
	p := say(words, phrases...)
	for i := range p {
		p[i].strong = true
	}
	return p
}

func (p phrase) in(c color) phrase {
	p = slices.Clone(p)
	for i := range p {
		p[i].color = c
	}
	return p
}

func join(phrases []phrase, separator string) phrase {
	var joined phrase
	for i, p := range phrases {
		if i > 0 {
			joined = append(joined, span{text: separator})
		}
		joined = append(joined, p...)
	}
	return joined
}

// enumerate gives "a, b and c". Of total items it names those given, and counts the rest.
func enumerate(items []phrase, total int) phrase {
	if total > len(items) {
		items = append(slices.Clip(items), say(number(total-len(items))+" more"))
	}
	if len(items) < 2 {
		return join(items, "")
	}
	return say("{} and {}", join(items[:len(items)-1], ", "), items[len(items)-1])
}

// values enumerates the first few texts.
func values(texts []string, most int) phrase {
	return enumerate(each(texts[:min(len(texts), most)], value), len(texts))
}

func each[T any](items []T, describe func(T) phrase) []phrase {
	phrases := make([]phrase, len(items))
	for i, item := range items {
		phrases[i] = describe(item)
	}
	return phrases
}

func number(n int) string {
	digits := strconv.Itoa(n)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

func counted(n int, noun string) string {
	if n != 1 && !strings.HasSuffix(noun, "series") {
		noun += "s"
	}
	return number(n) + " " + noun
}

// oneOrMany puts the number before the words that suit it.
func oneOrMany(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return number(n) + " " + many
}
