package tfplan

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
)

// codePages are those that a console on Windows may have.
var codePages = []encoding.Encoding{
	charmap.CodePage437, charmap.CodePage850, charmap.CodePage852, charmap.CodePage855, charmap.CodePage858, charmap.CodePage860,
	charmap.CodePage862, charmap.CodePage863, charmap.CodePage865, charmap.CodePage866, charmap.Windows874,
	charmap.Windows1250, charmap.Windows1251, charmap.Windows1252, charmap.Windows1253, charmap.Windows1254,
	charmap.Windows1255, charmap.Windows1256, charmap.Windows1257, charmap.Windows1258,
	japanese.ShiftJIS, simplifiedchinese.GBK, korean.EUCKR, traditionalchinese.Big5,
}

// mostRuns is how much of a plan's text is tried in each code page.
const mostRuns = 200

// checkUngarbled refuses a plan whose UTF-8 a shell has read by the console's code
// page, as PowerShell does. Some pages lose bytes, so the text is not mended.
func checkUngarbled(raw []byte, text string) error {
	// The CLI itself writes UTF-8 with neither a byte order mark nor a carriage return.
	wasRewritten := !bytes.HasPrefix(raw, []byte("{")) || !utf8.Valid(raw) || bytes.ContainsAny(raw, "\r\x00")
	runs := nonASCIIRuns(text)
	if len(runs) == 0 {
		// A pipe in Windows PowerShell turns each byte of a letter into a question mark.
		if wasRewritten && strings.Contains(text, "??") {
			return errGarbled("Z??rich")
		}
		return nil
	}

	// A list may really hold "Ã¼". Nobody's list holds parts of a box.
	hasBoxParts := slices.ContainsFunc(runs, func(run string) bool {
		return strings.ContainsFunc(run, func(r rune) bool { return r >= '─' && r <= '▟' })
	})
	for _, page := range codePages {
		if (wasRewritten || hasBoxParts || page == charmap.CodePage437) && areUTF8In(page, runs) {
			return errGarbled("Z├╝rich")
		}
	}
	return nil
}

func errGarbled(example string) error {
	return fmt.Errorf(`the plan's text is garbled, as when PowerShell turns "Zürich" into %q. `+
		`Save it past the shell, with: cmd /c "terraform show -json tfplan > plan.json". `+
		`"marketplace plan" and "marketplace pull --edits" need no such file`, example)
}

func nonASCIIRuns(text string) []string {
	var runs []string
	for run := range strings.FieldsFuncSeq(text, func(r rune) bool { return r < utf8.RuneSelf }) {
		if !slices.Contains(runs, run) {
			if runs = append(runs, run); len(runs) == mostRuns {
				break
			}
		}
	}
	return runs
}

// areUTF8In reports whether most of the runs are UTF-8 once they are the page's bytes
// again, which real text seldom is.
func areUTF8In(page encoding.Encoding, runs []string) bool {
	count := 0
	for _, run := range runs {
		if original, err := page.NewEncoder().String(run); err == nil && utf8.ValidString(original) {
			count++
		}
	}
	return count*2 > len(runs)
}
