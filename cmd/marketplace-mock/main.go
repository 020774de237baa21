// Command marketplace-mock serves a mock MarketPlace on loopback, so that
// Terraform configurations can be tried without an account.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"terraform-provider-marketplace/internal/mock/mockcmd"
)

const name = "marketplace-mock"

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := mockcmd.Main(ctx, name, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, name+":", err)
		os.Exit(1)
	}
}
