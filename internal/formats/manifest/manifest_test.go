package manifest

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestManifestMistakesAreNamed(t *testing.T) {
	const head = "version: 1\nlists:\n  a:\n"
	for text, want := range map[string]string{
		"version: 2\nsomething: new\n":                               "version 2",
		"":                                                           `lacks the line "version: 1"`,
		"some text\n":                                                `lacks the line "version: 1"`,
		"version: one\n":                                             `line 1: write "version: 1"`,
		"version: 1\nlists:\n\ta:\n":                                 "indenting with spaces",
		"version: 1\nlists:\n  - a\n":                                "line 3: under",
		"version: 1\nlists:\n  a: b\n":                               `line 3: write each field of the list "a"`,
		"version: 1\nlists:\n  a/b:\n":                               `holds "/"`,
		"version: 1\nlists:\n  [a]:\n":                               "put this name in double quotes",
		head + "    comment: x\n":                                    `line 4: the list "a" has the unknown field "comment"`,
		head + "    header: maybe\n":                                 `line 4: the header of the list "a" must be true or false`,
		head + "    deletion_protection:\n":                          "must be true or false",
		head + "    max_removed_rows: -1\n":                          "must be a whole number",
		head + "    max_removed_rows: 2.5\n":                         "must be a whole number",
		head + "    number_format: ###.##\n":                         "must be text in double quotes",
		head + "    description: [x]\n":                              "must be text in double quotes",
		head + "    rows: empty\n":                                   "must be sheet, none or unmanaged",
		head + "    file: ../main.tf\n":                              "a file within lists/",
		head + "  b:\n  \"a\":\n":                                    `"a" is there twice, on lines 3 and 5`,
		head + "  Zu\u0308rich:\n  Zürich:\n":                        "twice, on lines 4 and 5",
		head + "    tab: x\n\n    tab: y\n":                          `"tab" is there twice, on lines 4 and 6`,
		head + "lists:\n  b:\n":                                      `"lists" is there twice, on lines 2 and 4`,
		head + "    tab:\u00a0x\n    rows: none\n":                   "no-break space",
		head + "stray:\n":                                            `line 4: "stray" is neither "version" nor "lists"`,
		head + `    tab: "C:\data"`:                                  `write \\ for a backslash`,
		head + "    rows: x\nstray:\n":                               "unmanaged\nlists.yaml, line 5",
		head + "---\nlists:\n  b: {}\n":                              "second document",
		head + "<<<<<<< HEAD\n  b:\n=======\n  c:\n>>>>>>> theirs\n": "conflict",
	} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
		}
	}
}

func TestTextStaysTextHoweverItLooksOrIsSaved(t *testing.T) {
	const text = `version: 1
lists:
  NO: &usual {description: NO, number_format: 0.00, header: no, max_removed_rows: 010}
  007: {<<: *usual, description: Zürich, header: "true", tab: 2026-01-01}
  2026-01-01: {max_removed_rows: null, header: null}
  null: &loop {<<: *loop}
`
	want := map[string]Entry{
		"NO":         {Description: new("NO"), NumberFormat: new("0.00"), Header: new(false), MaxRemovedRows: new(10)},
		"007":        {Description: new("Zürich"), NumberFormat: new("0.00"), Header: new(true), MaxRemovedRows: new(10), Tab: "2026-01-01"},
		"2026-01-01": {Unlimited: true},
		"null":       {},
	}
	for _, saved := range []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), charmap.Windows1252} {
		raw, err := saved.NewEncoder().Bytes([]byte(strings.ReplaceAll(text, "\n", "\r\n")))
		must(t, err)
		m, err := Parse(raw)
		must(t, err)
		if diff := cmp.Diff(want, m.Lists); diff != "" {
			t.Errorf("%s: %s", saved, diff)
		}
	}
}

func TestRemovingAnEntryLeavesTheOthersAsTheyAre(t *testing.T) {
	const head = "version: 1\nlists:\n"
	for before, after := range map[string]string{
		"  a:\n    rows: none":                                 "",
		"  b:\n\n  a:\n    tab: x # ours\n\n  # Next.\n  c:\n": "  b:\n\n  # Next.\n  c:\n",
		"  # All of gas.\n  a: {tab: x}\n  b:\n":               "  # All of gas.\n  b:\n",
		"  b: {tab: Z\xfcrich}\n\n  a:\n":                      "  b: {tab: Z\xfcrich}\n",
	} {
		m, err := Parse([]byte(head + before))
		must(t, err)
		m, err = m.Without("a")
		must(t, err)
		if got := string(m.Text()); got != head+after {
			t.Errorf("%q became %q, want %q", before, got, head+after)
		}
	}
}

func TestEditChangesOnlyItsOwnLines(t *testing.T) {
	for name, test := range map[string]struct{ before, after string }{
		"no lists yet": {
			"version: 1\n\nlists:\n",
			"version: 1\n\nlists:\n  a:\n    description: \"12\"\n",
		},
		"no key for them, nor a last line end": {
			"version: 1",
			"version: 1\nlists:\n  a:\n    description: \"12\"\n",
		},
		"saved on Windows": {
			"\ufeffversion: 1\r\nlists:\r\n  a:\r\n\r\n  # Next.\r\n  b:\r\n",
			"\ufeffversion: 1\r\nlists:\r\n  a:\r\n    description: \"12\"\r\n\r\n  # Next.\r\n  b:\r\n",
		},
		"a text of several lines": {
			"lists:\n   a:\n      description: |\n         one\n\n         two\n      header:   true\n\nversion: 1\n",
			"lists:\n   a:\n      description: \"12\"\n      header:   true\n\nversion: 1\n",
		},
		"settings from an anchor": {
			"version: 1\nlists:\n  b: &usual\n    description: x\n\n  a:\n    <<: *usual\n",
			"version: 1\nlists:\n  b: &usual\n    description: x\n\n  a:\n    <<: *usual\n    description: \"12\"\n",
		},
		"braces, which are written afresh": {
			"# Ours.\nversion: 1\nlists: {a: {description: x}}\n",
			"# Ours.\nversion: 1\nlists:\n  a:\n    description: \"12\"\n",
		},
		"an anchor that another list shares": {
			"version: 1\nlists:\n  a: &usual\n    description: x\n  b: *usual\n",
			"",
		},
	} {
		m, err := Parse([]byte(test.before))
		must(t, err)
		entry := m.Lists["a"]
		entry.Description = new("12")
		var got string
		if m, err = m.With(map[string]Entry{"a": entry}); err == nil {
			got = string(m.Text())
		}
		if got != test.after {
			t.Errorf("%s: got %q (%v), want %q", name, got, err, test.after)
		}
	}
}

func FuzzManifestEdit(f *testing.F) {
	f.Add("version: 1\nlists:\n  a:\n    description: x # note\n", "a", "yes")
	f.Add("version: 1\nlists: {}\n", "<<", "a\u2028b\r\n\ufeff#")
	f.Add("{version: 1}", strings.Repeat("long ", 300), "")
	f.Fuzz(func(t *testing.T, text, name, description string) {
		before, err := Parse([]byte(text))
		if err != nil {
			return
		}
		entry := before.Lists[name]
		entry.Description = &description
		after, err := before.With(map[string]Entry{name: entry})
		if err != nil {
			return
		}
		again, err := Parse(after.Text())
		if err != nil || *again.Lists[name].Description != description || len(again.Lists) < len(before.Lists) {
			t.Fatalf("%q became %q: %v", text, after.Text(), err)
		}
		if without, err := again.Without(name); err == nil && len(without.Lists) != len(again.Lists)-1 {
			t.Fatalf("%q became %q", after.Text(), without.Text())
		}
	})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
