package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mockserver"
)

const usage = `Usage: marketplace-mock [flags]

Serves a mock MarketPlace on 127.0.0.1, and prints the three export lines that
point the provider at it. Its state is in memory.

Flags:
`

const faultUsage = "break requests as `kind[,name=value...]` says; may be repeated\n" +
	"names: method, path (a glob, without /lds), skip, times (-1 for always),\n" +
	"       status, retry-after, content-type, body\n" +
	"example: error-after,method=POST,path=/lists/*/rows,skip=1,status=502"

type config struct {
	port                    int
	variations              mockserver.Variations
	latency, ticketDuration time.Duration
	faults                  []mockserver.Fault
	dataPath                string
}

func parseFlags(args []string, help io.Writer) (config, error) {
	var cfg config
	var variations []string
	flags := flag.NewFlagSet("marketplace-mock", flag.ContinueOnError)
	flags.IntVar(&cfg.port, "port", 0, "the `port` to listen on (default: a free one)")
	flags.DurationVar(&cfg.latency, "latency", 0, "delay every request by this `duration`, such as 20ms")
	flags.DurationVar(&cfg.ticketDuration, "ticket-duration", 0, "keep each ticket pending for this `duration`")
	flags.StringVar(&cfg.dataPath, "data", "", "add the feeds, values and formula answers in this JSON `file`")
	documentedOnly := flags.Bool("documented-only", false, "serve only the routes that the API guide documents")
	flags.Func("variations", "play these variations: `names` joined by commas", func(names string) error {
		variations = append(variations, strings.FieldsFunc(names, func(r rune) bool { return r == ',' })...)
		return nil
	})
	flags.Func("fault", faultUsage, func(spec string) error {
		fault, err := parseFault(spec)
		cfg.faults = append(cfg.faults, fault)
		return err
	})

	flags.SetOutput(io.Discard) // the caller reports a mistake, once
	switch err := flags.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		printHelp(flags, help)
		return cfg, err
	case err != nil:
		return cfg, fmt.Errorf("%w; see -help", err)
	case flags.NArg() > 0:
		return cfg, fmt.Errorf("unexpected argument %q; see -help", flags.Arg(0))
	case cfg.latency < 0 || cfg.ticketDuration < 0:
		return cfg, errors.New("-latency and -ticket-duration cannot be negative")
	}

	if *documentedOnly {
		variations = append(variations, "documented-only")
	}
	var err error
	cfg.variations, err = mockserver.ParseVariations(variations...)
	return cfg, err
}

func printHelp(flags *flag.FlagSet, w io.Writer) {
	_, _ = io.WriteString(w, usage)
	flags.SetOutput(w)
	flags.PrintDefaults()
	_, _ = fmt.Fprintf(w, "\nFaults:\n  %s\n\nVariations:\n  %s\n",
		strings.Join(mockserver.FaultKindNames(), "\n  "), strings.Join(mockserver.VariationNames(), "\n  "))
}

func parseFault(spec string) (mockserver.Fault, error) {
	parts := strings.Split(spec, ",")
	kind, err := mockserver.ParseFaultKind(strings.TrimPrefix(parts[0], "kind="))
	if err != nil {
		return mockserver.Fault{}, err
	}
	fault := mockserver.Fault{Kind: kind}
	for _, part := range parts[1:] {
		name, value, _ := strings.Cut(strings.TrimSpace(part), "=")
		if err := setFaultOption(&fault, name, value); err != nil {
			return mockserver.Fault{}, fmt.Errorf("%s: %w", part, err)
		}
	}
	return fault, nil
}

func setFaultOption(fault *mockserver.Fault, name, value string) (err error) {
	switch name {
	case "method":
		fault.Method = value
	case "path":
		fault.Path = value
		if _, err := path.Match(value, ""); err != nil || !strings.HasPrefix(value, "/") ||
			strings.HasPrefix(value, mockserver.BasePath+"/") {
			return errors.New("give a glob without /lds, such as /lists/*/rows")
		}
	case "skip":
		fault.Skip, err = wholeNumber(value, 0, 1e9)
	case "times":
		fault.Times, err = wholeNumber(value, -1, 1e9)
	case "status":
		fault.Status, err = wholeNumber(value, 200, 599)
	case "retry-after":
		if fault.RetryAfter, err = time.ParseDuration(value); err != nil || fault.RetryAfter < 0 {
			return errors.New("give a duration such as 2s")
		}
	case "content-type":
		fault.ContentType = value
	case "body":
		fault.Body = value
	default:
		return errors.New("choose from method, path, skip, times, status, retry-after, content-type, body")
	}
	return err
}

func wholeNumber(value string, least, most int) (int, error) {
	n, err := strconv.Atoi(value)
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("give a whole number from %d to %d", least, most)
	}
	return n, nil
}
