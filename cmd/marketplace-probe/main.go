// Command marketplace-probe is `marketplace probe` as a program of its own.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"terraform-provider-marketplace/internal/lists/probe"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first Ctrl-C starts the clean-up, and a second ends the program.
	context.AfterFunc(ctx, stop)

	if err := run(ctx, os.Args[1:], os.Stdin, os.Stdout, os.Stderr); err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "marketplace-probe:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) error {
	flags := flag.NewFlagSet("marketplace-probe", flag.ContinueOnError)
	flags.SetOutput(stderr)
	opts := probe.NewOptions(flags)
	if err := flags.Parse(args); err != nil {
		return err
	}
	if flags.NArg() > 0 {
		return fmt.Errorf("%q is no flag: put quotes around a value with a space, and see -help", flags.Arg(0))
	}
	return probe.Run(ctx, opts, stdin, stdout)
}
