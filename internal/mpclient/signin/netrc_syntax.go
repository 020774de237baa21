package signin

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// This reader is our own because the libraries refuse files that curl reads:
// quoted values with spaces, keywords in capitals, faults in another host's entry.

const netrcSpaces = " \t\v\f"

var (
	netrcKeywords = []string{"machine", "default", "macdef", "login", "password", "account"}
	netrcEscapes  = map[byte]byte{'n': '\n', 'r': '\r', 't': '\t'}
)

// netrcEntry is one login at the host that was asked for.
type netrcEntry struct{ login, password string }

// netrcEntries returns a host's entries, in order. Only a fault in those is an
// error, which never quotes the file. A "default" entry is passed over: it is
// meant for other hosts, and failed sign-ins can lock an account.
func netrcEntries(text, host string) ([]netrcEntry, error) {
	var entries []netrcEntry
	ours := false
	for s := (&netrcScanner{lines: strings.Split(text, "\n")}); s.skipToWord(); {
		keyword, _ := s.word()
		switch keyword = strings.ToLower(keyword); keyword {
		case "machine":
			name, _ := s.value()
			if ours = strings.EqualFold(name, host); ours {
				entries = append(entries, netrcEntry{})
			}
		case "default":
			ours = false
		case "macdef":
			s.skipMacro()
		case "login", "password", "account":
			value, err := s.value()
			if !ours {
				continue
			}
			if err == nil {
				entries, err = withField(entries, keyword, value)
			}
			if err != nil {
				return nil, fmt.Errorf("line %d, in the entry for %s, %w", s.line, host, err)
			}
		}
	}
	return entries, nil
}

// withField adds to the last entry. A second login starts the next.
func withField(entries []netrcEntry, keyword, value string) ([]netrcEntry, error) {
	last := &entries[len(entries)-1]
	switch {
	case keyword == "login" && last.login != "":
		return append(entries, netrcEntry{login: value}), nil
	case keyword == "login":
		last.login = value
	case keyword == "password" && last.password != "":
		return nil, errors.New("gives a second password for one login: keep only the right one")
	case keyword == "password":
		last.password = value
	}
	return entries, nil
}

type netrcScanner struct {
	// rest is what is left of the current line, and lines are those after it.
	rest  string
	lines []string
	line  int
}

func (s *netrcScanner) nextLine() bool {
	if s.rest = ""; len(s.lines) == 0 {
		return false
	}
	s.rest, s.lines, s.line = strings.TrimLeft(s.lines[0], netrcSpaces), s.lines[1:], s.line+1
	return true
}

// skipToWord passes over blank lines and comments.
func (s *netrcScanner) skipToWord() bool {
	for s.rest == "" || s.rest[0] == '#' {
		if !s.nextLine() {
			return false
		}
	}
	return true
}

// skipMacro passes over the lines up to a blank one.
func (s *netrcScanner) skipMacro() {
	for more := s.nextLine(); more && s.rest != ""; {
		more = s.nextLine()
	}
}

// value returns the word after a keyword. It may be on a later line, unless that
// line goes on to the next keyword.
func (s *netrcScanner) value() (string, error) {
	if first := firstWord(s.rest); first == "" || first == "#" && s.rest != first {
		if !s.skipToWord() || slices.Contains(netrcKeywords, strings.ToLower(firstWord(s.rest))) {
			return "", nil
		}
	}
	// curl takes this for a comment and sends no password, which nobody means.
	startsWithHash := strings.HasPrefix(s.rest, "#")
	value, err := s.word()
	if startsWithHash && s.rest != "" {
		s.rest = ""
		return "", errors.New("has more text after a value that starts with #: put the value in double quotes")
	}
	return value, err
}

// word returns the next word of the current line. A backslash is plain text,
// except between double quotes.
func (s *netrcScanner) word() (string, error) {
	defer func() { s.rest = strings.TrimLeft(s.rest, netrcSpaces) }()
	if !strings.HasPrefix(s.rest, `"`) {
		word := firstWord(s.rest)
		s.rest = s.rest[len(word):]
		return word, nil
	}

	var word []byte
	for i := 1; i < len(s.rest); i++ {
		c := s.rest[i]
		if c == '"' {
			s.rest = s.rest[i+1:]
			return string(word), nil
		}
		if c == '\\' && i+1 < len(s.rest) {
			i++
			c = cmp.Or(netrcEscapes[s.rest[i]], s.rest[i])
		}
		word = append(word, c)
	}
	s.rest = ""
	return "", errors.New(`has an open quote: close it, and write a quote within a value as \"`)
}

func firstWord(text string) string {
	if end := strings.IndexAny(text, netrcSpaces); end >= 0 {
		return text[:end]
	}
	return text
}
