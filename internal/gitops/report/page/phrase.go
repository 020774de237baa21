package page

import (
	"slices"
	"strings"
	"unicode/utf8"

	"terraform-provider-marketplace/internal/text/plaintext"
	"terraform-provider-marketplace/internal/text/words"
)

// maxValueLength keeps one value, such as a description, from taking up a report.
const maxValueLength = 300

// Phrase is a run of text. Other people's text gets into one only through Value.
type Phrase []span

type span struct {
	text string
	// literal text is shown exactly, and never read as markup.
	literal, strong bool
	// labelled literal text needs no quotes, as it stays on the line of its label.
	labelled bool
	color    Color
}

// Color shows on a terminal only.
type Color string

// The colours, as ANSI codes.
const (
	Red    Color = "31"
	Green  Color = "32"
	Yellow Color = "33"
)

// Say returns our own words, with the next of the phrases in place of each "{}".
func Say(ours string, phrases ...Phrase) Phrase {
	var p Phrase
	for _, next := range phrases {
		var before string
		if before, ours, _ = strings.Cut(ours, "{}"); before != "" {
			p = append(p, span{text: before})
		}
		p = append(p, next...)
	}
	if ours != "" {
		p = append(p, span{text: ours})
	}
	return p
}

// Value shows a text exactly: one that someone else has written, or a command.
func Value(text string) Phrase {
	shown := plaintext.Line(text)
	if runes := utf8.RuneCountInString(shown); runes > maxValueLength {
		return Phrase{{text: string([]rune(shown)[:maxValueLength]), literal: true}, {text: " and " + words.Counted(runes-maxValueLength, "more character")}}
	}
	if shown == "" || shown != strings.TrimSpace(shown) {
		shown = `"` + shown + `"`
	}
	return Phrase{{text: shown, literal: true}}
}

// Labelled shows someone else's sentence after a word of ours, such as "Warning:".
func Labelled(label Phrase, sentence string) Phrase {
	value := Value(sentence)
	value[0].labelled = true
	return slices.Concat(label, Phrase{{text: " ", labelled: true}}, value)
}

// Strong is Say in bold.
func Strong(ours string, phrases ...Phrase) Phrase {
	p := Say(ours, phrases...)
	for i := range p {
		p[i].strong = true
	}
	return p
}

// In returns the phrase in a colour.
func (p Phrase) In(c Color) Phrase {
	p = slices.Clone(p)
	for i := range p {
		p[i].color = c
	}
	return p
}

// String returns the phrase as one line of plain text.
func (p Phrase) String() string { return new(plainWriter).wrap(p, "", "")[0] }

// Join leaves out the phrases that are empty.
func Join(phrases []Phrase, separator string) Phrase {
	var joined Phrase
	for _, p := range phrases {
		if len(joined) > 0 && len(p) > 0 {
			joined = append(joined, span{text: separator})
		}
		joined = append(joined, p...)
	}
	return joined
}

// Enumerate gives "a, b and c". Of total items it names those given, and counts the rest.
func Enumerate(items []Phrase, total int) Phrase {
	if total > len(items) {
		items = append(slices.Clip(items), Say(words.Number(total-len(items))+" more"))
	}
	if len(items) < 2 {
		return Join(items, "")
	}
	return Say("{} and {}", Join(items[:len(items)-1], ", "), items[len(items)-1])
}

// Values enumerates the first few texts.
func Values(texts []string, most int) Phrase {
	return Enumerate(Each(texts[:min(len(texts), most)], Value), len(texts))
}

// What is never cut names few lists, and shortens their names.
const (
	mostNames   = 5
	longestName = 50
)

// SomeNames enumerates names in so few bytes that they may stand where nothing is cut.
func SomeNames(names []Phrase) Phrase {
	return Enumerate(Each(names[:min(len(names), mostNames)], func(name Phrase) Phrase {
		name = slices.Clone(name)
		for i, s := range name {
			if runes := []rune(s.text); s.literal && len(runes) > longestName {
				name[i].text = string(runes[:longestName]) + "…"
				return name[:i+1]
			}
		}
		return name
	}), len(names))
}

// Each describes each item.
func Each[T any](items []T, describe func(T) Phrase) []Phrase {
	phrases := make([]Phrase, len(items))
	for i, item := range items {
		phrases[i] = describe(item)
	}
	return phrases
}

// OneOrMany puts the number before the words that suit it.
func OneOrMany(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return words.Number(n) + " " + many
}
