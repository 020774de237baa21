package cli

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"

	"terraform-provider-marketplace/internal/gitops/cycle"
)

// guarded returns streams in which a runner finds no command. Off a runner it returns s.
//
// The runners' own stop-commands is not used: it would spoil JSON on standard output,
// and a runner reads the two streams in no fixed order.
func (s Streams) guarded() Streams {
	// Any value counts, since a guard too many does no harm.
	if slices.ContainsFunc(cycle.RunnerVariables(), func(name string) bool { return os.Getenv(name) != "" }) {
		s.Out, s.Err = &runnerGuard{log: s.Out}, &runnerGuard{log: s.Err}
	}
	return s
}

// unguarded returns the streams for a program of the user's, which may mean its commands.
func (s Streams) unguarded() Streams {
	for _, stream := range []*io.Writer{&s.Out, &s.Err} {
		if guard, ok := (*stream).(*runnerGuard); ok {
			*stream = guard.log
		}
	}
	return s
}

// runnerGuard spells out the character that would complete a command's opening, as
// in ##\u005b. It so holds nothing back, and JSON decodes to the same text.
type runnerGuard struct {
	log io.Writer

	mu sync.Mutex
	// line is the end of the current line, from its first visible character.
	line []byte
}

// openings count anywhere in a line, where "::" counts only at its start.
var openings = []string{"##[", "section_start:", "section_end:"}

func (g *runnerGuard) Write(p []byte) (int, error) {
	g.mu.Lock()
	defer g.mu.Unlock()
	safe := make([]byte, 0, len(p))
	for _, c := range p {
		g.remember(c)
		if (c == ':' || c == '[') && g.opensCommand() {
			safe = fmt.Appendf(safe, `\u%04x`, c)
		} else {
			safe = append(safe, c)
		}
	}
	if _, err := g.log.Write(safe); err != nil {
		return 0, err
	}
	return len(p), nil
}

func (g *runnerGuard) remember(c byte) {
	const kept = 16 // more than the longest opening
	switch {
	case c == '\n' || c == '\r':
		g.line = g.line[:0]
	case len(g.line) == 0 && (c <= ' ' || c > '~'): // GitHub skips any of Unicode's spaces
	case len(g.line) == kept:
		copy(g.line, g.line[1:])
		g.line[kept-1] = c
	default:
		g.line = append(g.line, c)
	}
}

func (g *runnerGuard) opensCommand() bool {
	line := string(g.line)
	return line == "::" || slices.ContainsFunc(openings, func(opening string) bool { return strings.HasSuffix(line, opening) })
}
