// Package mockcmd is the mock MarketPlace as a program, for both
// "marketplace mock" and marketplace-mock.
package mockcmd

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strconv"
	"time"

	"terraform-provider-marketplace/internal/mockserver"
)

// Main runs the program, which the user called by name. After printing its
// help it returns flag.ErrHelp.
func Main(ctx context.Context, name string, args []string, stdout, stderr io.Writer) error {
	opts, err := parseFlags(name, args, stderr)
	if err != nil {
		return err
	}
	return Run(ctx, opts, stdout, stderr)
}

// Run serves until ctx ends. Only the export lines go to stdout, so that a
// shell can source it.
func Run(ctx context.Context, opts Options, stdout, stderr io.Writer) error {
	mock, err := newMock(opts)
	if err != nil {
		return err
	}

	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(opts.Port)))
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

func newMock(opts Options) (*mockserver.Server, error) {
	mock := mockserver.New(mockserver.Options{Variations: opts.Variations, Latency: opts.Latency, DiscardRequests: true})
	mock.SetTicketDuration(opts.TicketDuration)
	for _, fault := range opts.Faults {
		mock.Inject(fault)
	}
	if opts.DataPath != "" {
		if err := loadData(mock, opts.DataPath); err != nil {
			return nil, fmt.Errorf("-data %s: %w", opts.DataPath, err)
		}
	}
	return mock, nil
}
