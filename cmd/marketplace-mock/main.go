// Command marketplace-mock serves a mock MarketPlace on loopback, so that
// Terraform configurations can be tried without an account.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"os/signal"
	"strconv"
	"syscall"
	"time"

	"terraform-provider-marketplace/internal/mockserver"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "marketplace-mock:", err)
		os.Exit(1)
	}
}

// run serves until ctx ends. Only the export lines go to stdout, so that a
// shell can source it.
func run(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	cfg, err := parseFlags(args, stderr)
	if err != nil {
		return err
	}
	mock, err := newMock(cfg)
	if err != nil {
		return err
	}

	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(cfg.port)))
	if err != nil {
		return fmt.Errorf("%w; choose another -port, or leave it out for a free one", err)
	}
	defer func() { _ = listener.Close() }()
	if _, err := fmt.Fprintf(stdout,
		"export MARKETPLACE_ENDPOINT=http://%s%s\nexport MARKETPLACE_USERNAME=%s\nexport MARKETPLACE_PASSWORD=%s\n",
		listener.Addr(), mockserver.BasePath, mockserver.Username, mockserver.Password); err != nil {
		return err
	}
	_, _ = fmt.Fprintln(stderr, "The mock MarketPlace is running. Ctrl-C stops it and forgets its lists.")

	server := &http.Server{Handler: mock, ReadHeaderTimeout: 10 * time.Second}
	// Nothing outlives the process, so there is nothing to drain, and a stalled
	// request must not hold up the exit.
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func newMock(cfg config) (*mockserver.Server, error) {
	mock := mockserver.New(mockserver.Options{Variations: cfg.variations, Latency: cfg.latency, DiscardRequests: true})
	mock.SetTicketDuration(cfg.ticketDuration)
	for _, fault := range cfg.faults {
		mock.Inject(fault)
	}
	if cfg.dataPath != "" {
		if err := loadData(mock, cfg.dataPath); err != nil {
			return nil, fmt.Errorf("-data %s: %w", cfg.dataPath, err)
		}
	}
	return mock, nil
}
