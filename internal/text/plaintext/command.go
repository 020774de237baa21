package plaintext

import (
	"regexp"
	"slices"
	"strings"
)

var (
	bareWord = regexp.MustCompile(`^[A-Za-z0-9_][A-Za-z0-9_./-]*$`)
	// These act inside double quotes, in sh, PowerShell or cmd.
	activeInQuotes = regexp.MustCompile("[\"$`\\\\!%“”„]")
)

// Command returns a line for a shell: the start, and then the arguments as they are.
// It suits sh always, and PowerShell and cmd for all but rare characters.
func Command(start string, arguments ...string) string {
	words := []string{start}
	if slices.ContainsFunc(arguments, func(argument string) bool { return strings.HasPrefix(argument, "-") }) {
		words = append(words, "--")
	}
	for _, argument := range arguments {
		words = append(words, ShellWord(argument))
	}
	return strings.Join(words, " ")
}

// ShellWord quotes a text, if it needs that to be one word for a shell.
func ShellWord(text string) string {
	switch {
	case bareWord.MatchString(text):
		return text
	case !activeInQuotes.MatchString(text):
		return `"` + text + `"`
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
