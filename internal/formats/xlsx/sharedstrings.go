package xlsx

import (
	"regexp"
	"strconv"
	"strings"

	"terraform-provider-marketplace/internal/text/celltext"
)

// escapedRune is how a workbook writes a character that XML cannot hold.
var escapedRune = regexp.MustCompile(`_x[[:xdigit:]]{4}_`)

// sharedStrings holds the texts that cells refer to by number. They are kept
// end to end, as a slice of millions of strings would take four times the memory.
type sharedStrings struct {
	text string
	ends []int32
}

func readSharedStrings(a *archive, name string) (sharedStrings, error) {
	p, err := a.open(name)
	if err != nil {
		return sharedStrings{}, err
	}
	var (
		all  strings.Builder
		ends []int32
		item []byte
	)
	all.Grow(int(p.file.FileInfo().Size()))
	for {
		element, ok, err := p.child(0)
		if !ok {
			return sharedStrings{text: all.String(), ends: ends}, err
		}
		if element.Name.Local != "si" {
			continue
		}
		if item, err = p.appendText(item[:0], "si"); err != nil {
			return sharedStrings{}, err
		}
		all.WriteString(cellText(string(item)))
		ends = append(ends, int32(all.Len()))
	}
}

func (s sharedStrings) lookup(number string) (string, bool) {
	i, err := strconv.Atoi(number)
	switch {
	case err != nil || i < 0 || i >= len(s.ends):
		return "", false
	case i == 0:
		return s.text[:s.ends[0]], true
	}
	return s.text[s.ends[i-1]:s.ends[i]], true
}

// cellText unescapes and trims a string as a workbook stores it.
func cellText(stored string) string {
	if !strings.Contains(stored, "_x") {
		return celltext.Trim(stored)
	}
	return celltext.Trim(escapedRune.ReplaceAllStringFunc(stored, func(escape string) string {
		text, err := strconv.Unquote(`"\u` + escape[2:6] + `"`)
		if err != nil {
			return escape
		}
		return text
	}))
}
