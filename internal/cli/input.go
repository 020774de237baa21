package cli

import (
	"bufio"
	"context"
	"fmt"
	"strings"

	"terraform-provider-marketplace/internal/gitops/tfplan"
)

// readPlan takes "-" for standard input.
func (s Streams) readPlan(ctx context.Context, path string) (*tfplan.Plan, error) {
	return untilCancelled(ctx, func() (*tfplan.Plan, error) {
		if path == "-" {
			return tfplan.Read(s.In)
		}
		return tfplan.ReadFile(path)
	})
}

// confirm asks a question, to which anything but "yes" is a no.
func (s Streams) confirm(ctx context.Context, question string) (bool, error) {
	fmt.Fprintf(s.Err, `%s Type "yes" to go on: `, printable(question))
	answer, err := untilCancelled(ctx, func() (string, error) { return bufio.NewReader(s.In).ReadString('\n') })
	if err != nil {
		fmt.Fprintln(s.Err) // neither Ctrl-C nor Ctrl-D ends the line
	}
	return strings.EqualFold(strings.TrimSpace(answer), "yes"), ctx.Err()
}

// untilCancelled lets Ctrl-C end a wait for input, which has no way to be cancelled.
func untilCancelled[T any](ctx context.Context, read func() (T, error)) (T, error) {
	var result, nothing T
	done := make(chan error, 1)
	go func() {
		var err error
		result, err = read()
		done <- err
	}()
	select {
	case err := <-done:
		return result, err
	case <-ctx.Done():
		return nothing, ctx.Err()
	}
}
