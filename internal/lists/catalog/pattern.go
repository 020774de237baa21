package catalog

import (
	"errors"
	"fmt"
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
)

// checkPattern finds only what is wrong in every dialect or looks like a wildcard,
// as the guide does not say which dialect the server speaks.
func checkPattern(pattern string) error {
	if meant := wildcardsAsExpression(pattern); meant != pattern {
		return fmt.Errorf(`the pattern %q looks like a wildcard, but a pattern is a regular expression, in which "*" and "?" only repeat `+
			`the character before them: write ".*" for any text, and "." for any one character. Did you mean %q?`, pattern, meant)
	}
	_, err := syntax.Parse(pattern, syntax.Perl)
	e, ok := errors.AsType[*syntax.Error](err)
	if !ok {
		return nil
	}
	switch {
	case e.Code == syntax.ErrMissingRepeatArgument:
		return fmt.Errorf(`in the pattern %q, %q has nothing to repeat: a pattern is a regular expression, so write ".*" for any text`, pattern, e.Expr)
	case slices.Contains([]syntax.ErrorCode{syntax.ErrMissingBracket, syntax.ErrMissingParen, syntax.ErrUnexpectedParen, syntax.ErrTrailingBackslash}, e.Code):
		return fmt.Errorf("the pattern %q is no regular expression (%s): complete it, or escape the character with a backslash", pattern, e.Code)
	}
	return nil
}

var (
	// patternToken is an escape, a class in brackets, or one character.
	patternToken = regexp.MustCompile(`(?s)\\[pP]\w|\\.|\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|.`)
	// expertSyntax shows that the author knows regular expressions.
	expertSyntax = regexp.MustCompile(`[\\\[(+{]|\.[*?]`)
)

// wildcardsAsExpression rewrites each * and ? that is meant as in a file name. In
// a pattern with expertSyntax, that is only a * which ends an alternative.
func wildcardsAsExpression(pattern string) string {
	plain := !expertSyntax.MatchString(pattern)
	tokens := patternToken.FindAllString(pattern, -1)
	var meant strings.Builder
	for i, token := range tokens {
		afterLetter := i > 0 && isLiteral(tokens[i-1])
		last := i == len(tokens)-1 || slices.Contains([]string{"|", ")", "$"}, tokens[i+1])
		switch {
		case token == "*" && (plain || afterLetter && last):
			token = ".*"
		case token == "?" && plain:
			token = "."
		}
		meant.WriteString(token)
	}
	return meant.String()
}

func isLiteral(token string) bool { return !strings.ContainsAny(token[:1], `\[].()|^$*+?{}`) }
