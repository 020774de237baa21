package terraform

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

// arguments are options of the CLI, which takes "-name=value", "--name=value" and "-name value".
type arguments []string

// takeValues are the options that this package moves or drops, and that are no switches.
var takeValues = []string{"replace", "var", "var-file", "lock-timeout", "parallelism", "state", "state-out", "backup"}

// checkedArguments returns all that a plan will get, and refuses the options that
// choose its mode: the merge needs a plan of each.
func checkedArguments(commandLine []string) (arguments, error) {
	var all arguments
	for _, source := range []string{"TF_CLI_ARGS", "TF_CLI_ARGS_plan", "TF_CLI_ARGS_apply", `the arguments after "--"`} {
		given := arguments(commandLine)
		if strings.HasPrefix(source, "TF_") {
			given = wordsOf(os.Getenv(source))
		}
		for _, mode := range []string{"refresh", "refresh-only", "destroy"} {
			if given.has(mode) {
				return nil, fmt.Errorf("-%s cannot be used, as this command needs plans of its own to tell edits from changes. Take it out of %s", mode, source)
			}
		}
		if source != "TF_CLI_ARGS_apply" {
			all = append(all, given...)
		}
	}
	return all, nil
}

// wordsOf splits text as the CLI splits TF_CLI_ARGS: at spaces outside quotes.
func wordsOf(text string) (words arguments) {
	var word strings.Builder
	var quote rune
	isEscaped := false
	for _, r := range text + " " {
		switch {
		case isEscaped:
			word.WriteRune(r)
			isEscaped = false
		case r == '\\' && quote != '\'':
			isEscaped = true
		case r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		case quote != 0 || !strings.ContainsRune(" \t\r\n", r):
			word.WriteRune(r)
		case word.Len() > 0:
			words = append(words, word.String())
			word.Reset()
		}
	}
	return words
}

func (a arguments) has(names ...string) bool { return len(a.only(names...)) > 0 }

func (a arguments) only(names ...string) arguments {
	named, _ := a.part(names)
	return named
}

func (a arguments) without(names ...string) arguments {
	_, rest := a.part(names)
	return rest
}

func (a arguments) part(names []string) (named, rest arguments) {
	for i := 0; i < len(a); i++ {
		name, _, hasValue := strings.Cut(strings.TrimLeft(a[i], "-"), "=")
		if !strings.HasPrefix(a[i], "-") || !slices.Contains(names, name) {
			rest = append(rest, a[i])
			continue
		}
		named = append(named, a[i])
		if !hasValue && slices.Contains(takeValues, name) && i+1 < len(a) {
			i++
			named = append(named, a[i])
		}
	}
	return named, rest
}
