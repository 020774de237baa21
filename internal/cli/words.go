package cli

// mostLines keeps one list from pushing all the others off the screen.
const mostLines = 20

// sayEach prints the first lines, and counts the rest.
func (s Streams) sayEach(indent string, lines []string) {
	for _, line := range lines[:min(len(lines), mostLines)] {
		s.sayf("%s%s", indent, printable(line))
	}
	if rest := len(lines) - mostLines; rest > 0 {
		s.sayf("%s(and %d more)", indent, rest)
	}
}
