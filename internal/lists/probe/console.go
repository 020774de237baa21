package probe

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"strings"
)

// console asks the user.
type console struct {
	in  *bufio.Reader
	out io.Writer
}

// agrees waits for a line, or for the end of ctx. After that, it must not be called again.
func (c console) agrees(ctx context.Context, question string) bool {
	fmt.Fprint(c.out, question)
	defer fmt.Fprintln(c.out)
	answer := make(chan string, 1)
	go func() {
		line, _ := c.in.ReadString('\n')
		answer <- line
	}()
	select {
	case line := <-answer:
		return strings.EqualFold(strings.TrimSpace(line), "yes")
	case <-ctx.Done():
		return false
	}
}
