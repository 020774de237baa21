//go:build unix

// Command marketplace-bench times the real Terraform CLI against the mock, beside
// Terraform's own cost for the same rows, and checks the results against targets.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"runtime"
	"time"

	"terraform-provider-marketplace/internal/mockserver"
	"terraform-provider-marketplace/internal/tfcli"
)

const latency = 20 * time.Millisecond

func main() {
	if plugin := os.Getenv(pluginVariable); plugin != "" {
		os.Exit(runPlugin(plugin))
	}
	only := flag.String("only", "", "run the cases whose name matches this regular expression, and the baselines that they need")
	flag.Parse()

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *only)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, only string) (err error) {
	chosen, err := regexp.Compile(only)
	if err != nil {
		return err
	}
	mock := mockserver.New(mockserver.Options{Latency: latency})
	sandbox, err := tfcli.NewSandbox(ctx, mock)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, sandbox.Close()) }()
	if err := interposePlugin(sandbox.Dir); err != nil {
		return err
	}

	b := &bench{ctx: ctx, mock: mock, sandbox: sandbox, results: map[string][]measurement{}}
	fmt.Printf("%s/%s, %d cores, %s on each request\n\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), latency)
	fmt.Println("| Case | Step | Time | Requests | Of them writes | Provider's peak | Against the baseline |\n|---|---|--:|--:|--:|--:|---|")
	for _, c := range cases {
		if chosen.MatchString(c.name) {
			if _, err := b.result(c.name); err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
		}
	}

	fmt.Println()
	missed := 0
	for _, v := range b.verdicts {
		if fmt.Println(v); !v.met {
			missed++
		}
	}
	if missed > 0 {
		return fmt.Errorf("%d targets were missed", missed)
	}
	return nil
}
