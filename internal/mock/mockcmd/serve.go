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
	"os"
	"strconv"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

// Main runs the program, which the user called by name. After printing its
// help it returns flag.ErrHelp.
func Main(ctx context.Context, name string, args []string, stdout, stderr io.Writer) error {
	if len(args) > 0 && args[0] == "edit" {
		return sendEdit(ctx, name, args[1:], stdout, stderr)
	}
	opts, err := parseFlags(name, args, stderr)
	if err != nil {
		return err
	}
	return Run(ctx, opts, stdout, stderr)
}

// Run serves until ctx ends. Only the export lines go to stdout, so that a
// shell can source it.
func Run(ctx context.Context, opts Options, stdout, stderr io.Writer) error {
	return serve(ctx, opts, func(endpoint, caFile string) error {
		exports := fmt.Sprintf("export MARKETPLACE_ENDPOINT=%s\nexport MARKETPLACE_USERNAME=%s\nexport MARKETPLACE_PASSWORD=%s\n",
			endpoint, mockserver.Username, mockserver.Password)
		if caFile != "" {
			exports += "export MARKETPLACE_CA_FILE='" + strings.ReplaceAll(caFile, "'", `'\''`) + "'\n"
		}
		if _, err := io.WriteString(stdout, exports); err != nil {
			return err
		}
		_, _ = fmt.Fprintln(stderr, "The mock MarketPlace is running. Ctrl-C stops it and forgets its lists.")
		return nil
	})
}

// serve calls listening once the mock can be reached, and serves until ctx ends.
func serve(ctx context.Context, opts Options, listening func(endpoint, caFile string) error) error {
	mock, err := newMock(opts)
	if err != nil {
		return err
	}

	listener, err := new(net.ListenConfig).Listen(ctx, "tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(opts.Port)))
	if err != nil {
		return fmt.Errorf("%w; choose another -port, or leave it out for a free one", err)
	}
	defer func() { _ = listener.Close() }()

	var server interface {
		Serve(net.Listener) error
		Close() error
	} = &http.Server{Handler: withEdits(mock), ReadHeaderTimeout: 10 * time.Second}
	scheme, caFile := "http", ""
	if vary := opts.Variations; opts.TLS || vary.GatewayResets > 0 || vary.GatewaySilence > 0 {
		gateway, err := mockserver.NewGateway(withEdits(mock), vary)
		if err != nil {
			return err
		}
		file, err := saveCertificate(gateway.CertificatePEM)
		if err != nil {
			return fmt.Errorf("cannot save the mock's certificate: %w", err)
		}
		defer func() { _ = os.Remove(file) }()
		server, scheme, caFile = gateway, "https", file
	}

	if err := listening(fmt.Sprintf("%s://%s%s", scheme, listener.Addr(), mockserver.BasePath), caFile); err != nil {
		return err
	}

	// Nothing outlives the process, so there is nothing to drain, and a stalled
	// request must not hold up the exit.
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func saveCertificate(certificate []byte) (name string, err error) {
	file, err := os.CreateTemp("", "marketplace-mock-*.pem")
	if err != nil {
		return "", err
	}
	_, err = file.Write(certificate)
	return file.Name(), errors.Join(err, file.Close())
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
	if opts.SampleLists {
		return mock, addSampleLists(mock)
	}
	return mock, nil
}
