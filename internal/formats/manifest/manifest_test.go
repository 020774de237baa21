package manifest

import (
	"strings"
	"testing"
)

func TestManifestMistakesAreNamed(t *testing.T) {
	for text, want := range map[string]string{
		"version: 2\nsomething: new\n": "version 2",
		"":                             `lacks the line "version: 1"`,
		"\xff\xfev\x00":                "save it as UTF-8",
		"version: 1\nlists:\n  a:\n    comment: x\n":    `line 4: there is no field "comment"`,
		"version: 1\nlists:\n  a:\n    header: maybe\n": "line 4: the value `maybe` is of the wrong kind",
		"version: \"1\"\n":                                 "Write a whole number, without quotes",
		"some text\n":                                      "for this place. Mend",
		"version: 1\nlists:\n  a:\n  a:\n":                 "already defined",
		"version: 1\nlists:\n\ta:\n":                       "indenting with spaces",
		"version: 1\nlists:\n  a:\n    rows: empty\n":      "write sheet, none or unmanaged",
		"version: 1\nlists:\n  a:\n    file: ../main.tf\n": "not within lists/",
		"version: 1\nlists:\n  a/b:\n":                     `holds "/"`,
		"version: 1\nlists:\n  a:\n---\nlists:\n  b: {}\n": "second document",
	} {
		if _, err := Parse([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", text, err, want)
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
			got = string(m.text)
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
		again, err := Parse(after.text)
		if err != nil || *again.Lists[name].Description != description || len(again.Lists) < len(before.Lists) {
			t.Fatalf("%q became %q: %v", text, after.text, err)
		}
	})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
