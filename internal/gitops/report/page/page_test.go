package page

import (
	"bytes"
	"encoding/json"
	"fmt"
	"html"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/yuin/goldmark"
)

func TestEachBlockInBothFormats(t *testing.T) {
	doc := Document{
		Head: []Block{Title(Say("Plan")), Paragraph(Strong("One."), nil, Say("Two {}.", Value("x"))), Paragraph(), List(Say("a"), Say("b"))},
		Sections: []Section{{
			Title: Say("Part"),
			Lead:  []Block{Command("marketplace adopt fx"), Quote("first\r\n\n  - one two three four five six seven\n")},
			Groups: []Group{Table([]string{"Change", "Empty", "Series", "Note"}, []string{"AUD", "CHF"}, Always[string](0), func(key string) []Phrase {
				return []Phrase{Say("Add"), nil, Value(key), map[string]Phrase{"CHF": Say("a note that is too long")}[key]}
			})},
		}},
	}
	for want, options := range map[string]Options{
		"## Plan\n\n**One.** Two `x`.\n\n- a\n- b\n\n### Part\n\n```\nmarketplace adopt fx\n```\n\n" +
			"> ```text\n> first\n>\n>   - one two three four five six seven\n> ```\n\n" +
			"| Change | Series | Note |\n|---|---|---|\n| Add | `AUD` |  |\n| Add | `CHF` | a note that is too long |\n": {Markdown: true},
		`====
Plan
====

One. Two "x".

- a
- b

Part
====

  marketplace adopt fx

  | first
  |
  |   - one two three four
  |   five six seven

  CHANGE  SERIES  NOTE
  Add     AUD
  Add     CHF
          a note that is too long
`: {Width: 30},
	} {
		if diff := cmp.Diff(want, doc.Write(options)); diff != "" {
			t.Errorf("%+v (-want +got):\n%s", options, diff)
		}
	}
}

func TestAQuoteStaysOneBlockOfText(t *testing.T) {
	const text = "/close\n```\n@desk [a](b) <b>\n````\n::error::x\n# h"
	doc := Document{Head: []Block{List(Say("before")), Quote(text + "\r/merge\x1b[2J"), Paragraph(Say("after"))}}
	for _, options := range []Options{{Markdown: true}, {}} {
		if written := doc.Write(options); regexp.MustCompile(`(?m)^\s*(/|::)|[\r\x1b]`).MatchString(written) {
			t.Errorf("a line is a command in %q", written)
		}
	}
	var out bytes.Buffer
	if err := goldmark.Convert([]byte(doc.Write(Options{Markdown: true})), &out); err != nil {
		t.Fatal(err)
	}
	want := "<ul>\n<li>before</li>\n</ul>\n<blockquote>\n<pre><code class=\"language-text\">" + html.EscapeString(text) + `\r/merge\x1b[2J` + "\n</code></pre>\n</blockquote>\n<p>after</p>\n"
	if diff := cmp.Diff(want, out.String()); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestSectionsTakeTurnsAndADocumentCanBeWrittenAgain(t *testing.T) {
	section := func(name string, lines int, priority Priority) Section {
		return Section{Title: Say(name), Priority: 9, Groups: []Group{Bullets(make([]int, lines), Always[int](priority), func(int) Phrase { return Say(name + " line") })}}
	}
	doc := Document{
		Sections: []Section{section("minor", 1, 2), section("long", 1000, 1), section("short", 3, 1)},
		Cut:      func(leftOut []int) []Block { return []Block{Paragraph(Say(fmt.Sprint("left out: ", leftOut)))} },
	}
	text := doc.Write(Options{Markdown: true, MaxSize: SmallestSize})
	counted := fmt.Sprintf("Not shown: %d more.", 1000-strings.Count(text, "long line"))
	if len(text) > SmallestSize || strings.Count(text, "short line") != 3 || !strings.Contains(text, counted) || !strings.HasSuffix(text, "left out: [0]\n") {
		t.Errorf("%d bytes:\n%s", len(text), text)
	}
	if text := doc.Write(Options{}); strings.Count(text, " line") != 1004 || strings.Contains(text, "left out") {
		t.Error("the cuts of one writing show in the next")
	}
}

func TestInertJSONIsASCIIAndSaysTheSame(t *testing.T) {
	const text = "Zürich 𝔁 \u009b2J \u202e \x7f ##[error]x \\#"
	encoded, _ := json.Marshal(text)
	inert := InertJSON(encoded)
	var got string
	if err := json.Unmarshal([]byte(inert), &got); err != nil || got != text || regexp.MustCompile(`[^ -~]|#`).MatchString(inert) {
		t.Errorf("%s reads as %q (%v)", inert, got, err)
	}
}
