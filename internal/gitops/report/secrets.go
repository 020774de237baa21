package report

import (
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// secrets hides sensitive values in a text. Terraform does not tell a provider
// which values those are, so its diagnostics quote them.
type secrets struct {
	// texts are in lower case.
	texts map[string]bool
	// lengths are in runes, longest first.
	lengths []int
}

// shortestInWord is the length from which a secret is also hidden inside a longer word.
const shortestInWord = 6

func newSecrets(values []string) secrets {
	texts, lengths := map[string]bool{}, map[int]bool{}
	for _, value := range values {
		// A message may quote one column of several, or one key of a series.
		for _, part := range append(strings.FieldsFunc(value, func(r rune) bool { return r == ',' || r == ';' }), value) {
			part = strings.TrimSpace(part)
			quoted := strconv.Quote(part)
			for _, text := range []string{part, quoted[1 : len(quoted)-1]} {
				if lower := []rune(strings.ToLower(text)); len(lower) > 0 {
					texts[string(lower)], lengths[len(lower)] = true, true
				}
			}
		}
	}
	return secrets{texts, slices.SortedFunc(maps.Keys(lengths), func(a, b int) int { return b - a })}
}

func (s secrets) hide(text string) string {
	if len(s.texts) == 0 {
		return text
	}
	runes, lower := []rune(text), []rune(strings.ToLower(text))
	inWord := func(i int) bool {
		return i >= 0 && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	splitsWord := func(i int) bool { return inWord(i-1) && inWord(i) }

	var b strings.Builder
	for at := 0; at < len(runes); {
		found := slices.IndexFunc(s.lengths, func(n int) bool {
			return at+n <= len(runes) && (n >= shortestInWord || !splitsWord(at) && !splitsWord(at+n)) && s.texts[string(lower[at:at+n])]
		})
		if found < 0 {
			b.WriteRune(runes[at])
			at++
		} else {
			b.WriteString(hidden)
			at += s.lengths[found]
		}
	}
	return b.String()
}

// listOf stands for a list that a diagnostic names, which the plan may lack.
func (s secrets) listOf(id tfplan.ListID) tfplan.List {
	return tfplan.List{Name: id.Name, Account: id.Account, SensitiveName: s.hide(id.Name) != id.Name}
}

func (s secrets) hideIn(d tfplan.Diagnostic) tfplan.Diagnostic {
	d.Summary, d.Detail, d.Address, d.Values = s.hide(d.Summary), s.hide(d.Detail), s.hide(d.Address), slices.Clone(d.Values)
	for i, value := range d.Values {
		d.Values[i] = s.hide(value)
	}
	return d
}
