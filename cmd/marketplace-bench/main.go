//go:build unix

// Command marketplace-bench times the real Terraform CLI against the mock, beside
// Terraform's own cost for the same rows, and compares the results with targets.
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
	only := flag.String("only", "", "run the cases whose name matches this regular expression, and the baselines that they need")
	flag.Parse()

	var err error
	if plugin := os.Getenv(pluginVariable); plugin != "" {
		err = runPlugin(plugin)
	} else {
		err = run(*only)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(only string) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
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
	if err := interposePlugins(ctx, sandbox.Dir); err != nil {
		return err
	}

	b := &bench{ctx: ctx, mock: mock, sandbox: sandbox, results: map[string][]measurement{}}
	fmt.Printf("%s/%s, %d cores, %s on each request\n\n", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), latency)
	fmt.Println("| Case | Step | Time | Ratio | Requests | Writes | Provider's peak | CPU: Terraform | CPU: provider |\n|---|---|--:|---|--:|--:|--:|--:|--:|")
	for _, c := range cases {
		if chosen.MatchString(c.name) {
			if _, err := b.result(c.name); err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
		}
	}

	fmt.Println()
	for _, verdict := range b.verdicts {
		fmt.Println(verdict)
	}
	return nil
}
