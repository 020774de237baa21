package catalog

import (
	"fmt"
	"regexp"
	"strings"
	"testing"
)

func TestWildcardsAreToldFromRegularExpressions(t *testing.T) {
	for pattern, meant := range map[string]string{
		"C*": "C.*", "HB_*": "HB_.*", "NG*F": "NG.*F", "NG5?": "NG5.", "CL??": "CL..", "Zü*": "Zü.*", "*USD*": ".*USD.*", "*": ".*",
		"C*|U*": "C.*|U.*", "^C*$": "^C.*$", "(NG*|CL*)": "(NG.*|CL.*)", "[A-C]U*": "[A-C]U.*", "NG.*|CL*": "NG.*|CL.*", "HB_*;HU": "HB_.*;HU",

		"C.*": "", "USD": "", "[A-Z]*": "", `NG\d*`: "", "(AB)*": "", "[a*]": "", `A\*`: "", "NG.*?": "", "(?i)usd": "",
		"0*[1-9]+": "", "NG5F?.*": "", `\p{Alpha}*`: "", "[[:alpha:]]*": "", "[[:alpha:]x*]": "",
	} {
		err := checkPattern(pattern)
		if meant == "" && err != nil || meant != "" && !strings.HasSuffix(fmt.Sprint(err), fmt.Sprintf("Did you mean %q?", meant)) {
			t.Errorf("%q: got %v, want the suggestion %q", pattern, err, meant)
		}
	}
}

func FuzzSuggestedPatternIsValidAndFinal(f *testing.F) {
	f.Add("C*|[a*]?U??")
	f.Add(`(?i)\*x*$`)
	f.Fuzz(func(t *testing.T, pattern string) {
		if _, err := regexp.Compile(pattern); err != nil {
			return
		}
		meant := wildcardsAsExpression(pattern)
		if _, err := regexp.Compile(meant); err != nil || wildcardsAsExpression(meant) != meant {
			t.Fatalf("%q became %q, then %q (%v)", pattern, meant, wildcardsAsExpression(meant), err)
		}
	})
}
