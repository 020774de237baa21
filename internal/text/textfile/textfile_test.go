package textfile_test

import (
	"strings"
	"testing"

	"terraform-provider-marketplace/internal/text/textfile"
)

func TestDecodeReadsTextAsItIsSaved(t *testing.T) {
	tests := map[string]struct{ raw, want string }{
		"empty":                   {"", ""},
		"UTF-8":                   {"Zürich €\n", "Zürich €\n"},
		"UTF-8 with a mark":       {"\xef\xbb\xbfZü", "Zü"},
		"UTF-8 with two marks":    {"\xef\xbb\xbf\xef\xbb\xbfZü", "Zü"},
		"UTF-16LE with a mark":    {"\xff\xfeZ\x00\xfc\x00\r\x00\n\x00", "Zü\n"},
		"UTF-16BE with a mark":    {"\xfe\xff\x00Z\x00\xfc", "Zü"},
		"UTF-16LE":                {"Z\x00\xfc\x00\xac\x20", "Zü€"},
		"UTF-16BE":                {"\x00Z\x00\xfc\x20\xac", "Zü€"},
		"UTF-16 surrogate pair":   {"\xff\xfe\x3d\xd8\x00\xde", "\U0001F600"},
		"UTF-32LE":                {"\xff\xfe\x00\x00\xfc\x00\x00\x00", "ü"},
		"UTF-32BE":                {"\x00\x00\xfe\xff\x00\x00\x00\xfc", "ü"},
		"Windows-1252":            {"Z\xfcrich \x80", "Zürich €"},
		"every line end":          {"a\r\nb\rc\n\r\nd", "a\nb\nc\n\nd"},
		"Ctrl-Z":                  {"a\r\n\x1a", "a\n"},
		"Ctrl-Z on its own line":  {"a\r\n\x1a\r\n", "a\n"},
		"tabs and spaces survive": {" a\tb ", " a\tb "},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			got, err := textfile.Decode([]byte(test.raw))
			if err != nil || got != test.want {
				t.Errorf("Decode(%q) = %q, %v; want %q", test.raw, got, err, test.want)
			}
		})
	}
}

func TestDecodeRefusesWhatItWouldHaveToGuess(t *testing.T) {
	tests := map[string]struct{ raw, want string }{
		"image":                    {"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", "binary data"},
		"zero byte":                {"feed,key\r\nsecret\x00", "line 2 holds the control character U+0000"},
		"text after Ctrl-Z":        {"a\n\x1asecret", "line 2 holds the control character U+001A; delete it"},
		"UTF-32 without a mark":    {"a\x00\x00\x00b\x00\x00\x00", "binary data"},
		"mixed encodings":          {"Zürich\rsecret\rZ\xfcrich", "line 1 holds UTF-8 and line 3"},
		"UTF-8 mark on other text": {"\xef\xbb\xbfa\nZ\xfcrich", "line 1 holds UTF-8 and line 2"},
		"another code page":        {"a\nZ\x81rich", "line 2 is not valid UTF-8 or Windows-1252"},
		"UTF-16 cut short":         {"\xff\xfea\x00\n\x00b", "line 2 is not valid UTF-16"},
		"half a surrogate pair":    {"\xff\xfe\x3d\xd8a\x00", "line 1 is not valid UTF-16"},
	}
	for name, test := range tests {
		t.Run(name, func(t *testing.T) {
			_, err := textfile.Decode([]byte(test.raw))
			if err == nil || !strings.Contains(err.Error(), test.want) {
				t.Fatalf("Decode(%q) error = %v; want one with %q", test.raw, err, test.want)
			}
			if strings.Contains(err.Error(), "secret") {
				t.Errorf("the error quotes the file: %v", err)
			}
		})
	}
}

func TestADocumentKeepsTheBytesOfLinesThatDidNotChange(t *testing.T) {
	for raw, want := range map[string]string{
		"a\r\nb\rc\n\nd":                       "ü\r\nb\rc\n\nd",
		"\xef\xbb\xbf\xef\xbb\xbfa\nb\x1a\r\n": "\xef\xbb\xbf\xef\xbb\xbfü\nb\x1a\r\n",
		"a\n\x80":                              "\xfc\n\x80",
		"\xff\xfea\x00\r\x00\n\x00b\x00":       "\xff\xfe\xfc\x00\r\x00\n\x00b\x00",
		"\x00a\x00\n\x00b":                     "\x00\xfc\x00\n\x00b",
		"\xff\xfe\x00\x00a\x00\x00\x00":        "\xff\xfe\x00\x00\xfc\x00\x00\x00",
	} {
		document, err := textfile.Open([]byte(raw))
		if err != nil {
			t.Fatal(err)
		}
		document.Lines[0].Text = "ü"
		if got, err := document.Bytes(); err != nil || string(got) != want {
			t.Errorf("%q gave %q, %v; want %q", raw, got, err, want)
		}
	}
}
