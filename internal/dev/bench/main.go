//go:build unix

// Command bench times the real CLI and the marketplace command against
// the mock. It prints the figures of the performance guide, those of every step,
// and then the targets.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"slices"
)

func main() {
	var status int
	var err error
	if plugin := os.Getenv(pluginVariable); plugin != "" {
		status, err = runAndRecord(plugin, os.Args[1:])
	} else {
		only := flag.String("only", "", "run the cases whose name matches this regular expression, and the baselines that they need")
		against := flag.String("against", "", "the path of another build of the provider, to measure in turns with this one")
		flag.Parse()
		err = run(*only, *against)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		status = 1
	}
	os.Exit(status)
}

func run(only, against string) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	chosen, err := chooseCases(only)
	if err != nil {
		return err
	}
	b, err := newBench(ctx, against)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, b.sandbox.Close()) }()

	// A case that fails does not cost the figures of the others.
	var measured results
	for _, c := range chosen {
		steps, caseErr := b.runCase(ctx, c)
		if caseErr != nil {
			err = errors.Join(err, fmt.Errorf("%s: %w", c.name, caseErr))
		}
		measured = append(measured, steps...)
		if ctx.Err() != nil {
			break
		}
	}
	printFigures(os.Stdout, b.release, measured)
	printSteps(os.Stdout, measured)
	printComparison(os.Stdout, measured)
	printTargets(os.Stdout, chosen, measured)
	return err
}

// chooseCases relies on each case coming after its baseline.
func chooseCases(only string) ([]benchCase, error) {
	pattern, err := regexp.Compile(only)
	if err != nil {
		return nil, err
	}
	var chosen []benchCase
	var names []string
	needed := map[string]bool{}
	for _, c := range slices.Backward(cases) {
		if pattern.MatchString(c.name) || needed[c.name] {
			chosen, needed[c.baseline] = append(chosen, c), true
		}
		names = append(names, c.name)
	}
	if len(chosen) == 0 {
		return nil, fmt.Errorf("no case matches %q; the cases are %q", only, names)
	}
	slices.Reverse(chosen)
	return chosen, nil
}
