package layout

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"terraform-provider-marketplace/internal/text/textfile"
)

// isListOfRules tells the files whose lines stand each for itself, so that ours can be added to the user's.
func isListOfRules(name string) bool { return name == ".gitignore" || name == ".gitattributes" }

func (p *planner) addMissingRules(wanted file, present []byte) error {
	// Git does not read UTF-16, which is how Windows PowerShell saves a file.
	isWide := bytes.IndexByte(present, 0) >= 0
	if isWide {
		text, err := textfile.Decode(present)
		if err != nil {
			return fmt.Errorf("%s: %w", wanted.path, err)
		}
		present = []byte(text)
	}
	missing := linesLacking(string(withPlainLineEnds(present)), string(wanted.content))
	if len(missing) == 0 && !isWide {
		return nil
	}
	lineEnd := "\n"
	if bytes.Contains(present, []byte("\r\n")) {
		lineEnd = "\r\n"
	}
	if len(present) > 0 && !bytes.HasSuffix(present, []byte("\n")) {
		present = append(present, lineEnd...)
	}
	for _, line := range missing {
		present = append(present, line+lineEnd...)
	}
	p.write(file{wanted.path, present})
	return nil
}

// linesLacking returns the lines of wanted that the text lacks, but for comments.
func linesLacking(text, wanted string) []string {
	has := codeLines(text)
	return slices.DeleteFunc(codeLines(wanted), func(line string) bool { return slices.Contains(has, line) })
}

func codeLines(text string) (lines []string) {
	for line := range strings.Lines(text) {
		if code := strings.TrimSpace(line); code != "" && code[0] != '#' {
			lines = append(lines, strings.TrimRight(line, " \t\n"))
		}
	}
	return lines
}
