package cli

import (
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"terraform-provider-marketplace/internal/text/plaintext"
)

// Streams are the command's standard input, output and error.
type Streams struct {
	In       io.Reader
	Out, Err io.Writer

	InIsTerminal, OutIsTerminal, ErrIsTerminal bool
}

// SystemStreams returns the streams of the process.
func SystemStreams() Streams {
	isTerminal := func(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }
	return Streams{
		In: os.Stdin, InIsTerminal: isTerminal(os.Stdin),
		Out: os.Stdout, OutIsTerminal: isTerminal(os.Stdout),
		Err: os.Stderr, ErrIsTerminal: isTerminal(os.Stderr),
	}
}

// sayf prints a line of the result.
func (s Streams) sayf(format string, args ...any) {
	fmt.Fprintln(s.Out, printableLines(fmt.Sprintf(format, args...)))
}

// warnf prints a line that is no part of the result.
func (s Streams) warnf(format string, args ...any) {
	fmt.Fprintln(s.Err, printableLines(fmt.Sprintf(format, args...)))
}

// printable spells out control characters, so that other people's text cannot
// steer the terminal or begin a line of its own.
func printable(text string) string { return plaintext.Line(text) }

func printableLines(text string) string {
	lines := strings.Split(strings.ReplaceAll(text, "\n\t", "\n  "), "\n")
	for i, line := range lines {
		lines[i] = printable(line)
	}
	return strings.Join(lines, "\n")
}
