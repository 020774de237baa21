package mockcmd

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"
	"time"

	"terraform-provider-marketplace/internal/mock/mockserver"
)

const usage = `Usage: %[1]s [flags]
       %[1]s edit VERB ...

Serves a mock MarketPlace on 127.0.0.1, and prints the export lines that point
the provider at it. It forgets its lists when it stops.

While it runs, "%[1]s edit" changes a list as a colleague would in
the web interface, or ends a series. See "%[1]s edit -help".

Example:
  %[1]s -sample-lists

Flags:
`

const faultUsage = "break requests as `kind[,name=value...]` says; may be repeated\n" +
	"names: method, path (a glob, without /lds), skip, times (-1 for always),\n" +
	"       status, retry-after, content-type, body\n" +
	"example: error-after,method=POST,path=/lists/*/rows,skip=1,status=502"

// Options says how to serve the mock. The zero value is a plain one on a free port.
type Options struct {
	Port                    int
	Variations              mockserver.Variations
	Latency, TicketDuration time.Duration
	Faults                  []mockserver.Fault
	// DataPath names a JSON file of further feeds and formula answers.
	DataPath string
	// TLS serves HTTPS with HTTP/2. A variation of the gateway does so too.
	TLS bool
	// SampleLists starts the mock with three lists that were made by hand, and with
	// prices that move with the clock.
	SampleLists bool
}

// AddFlags defines a flag for each option.
func (o *Options) AddFlags(flags *flag.FlagSet) {
	var variations []string
	vary := func(names string) (err error) {
		variations = append(variations, strings.FieldsFunc(names, func(r rune) bool { return r == ',' })...)
		if o.Variations.DocumentedOnly {
			variations = append(variations, "documented-only")
		}
		o.Variations, err = mockserver.ParseVariations(variations...)
		return err
	}
	flags.IntVar(&o.Port, "port", 0, "the `port` to listen on (default: a free one)")
	flags.DurationVar(&o.Latency, "latency", 0, "delay every request by this `duration`, such as 20ms")
	flags.DurationVar(&o.TicketDuration, "ticket-duration", 0, "keep each ticket pending for this `duration`")
	flags.StringVar(&o.DataPath, "data", "", "add the feeds, values and formula answers in this JSON `file`")
	flags.BoolVar(&o.TLS, "tls", false, "serve HTTPS with HTTP/2, and print a fourth export line for its certificate")
	flags.BoolVar(&o.SampleLists, "sample-lists", false, "start with three lists, as if made in the web interface, and current prices")
	flags.Func("variations", "play these variations: `names` joined by commas", vary)
	flags.BoolVar(&o.Variations.DocumentedOnly, "documented-only", false, "serve only the routes that the API guide documents")
	flags.Func("fault", faultUsage, func(spec string) error {
		fault, err := parseFault(spec)
		o.Faults = append(o.Faults, fault)
		return err
	})
}

func parseFlags(name string, args []string, help io.Writer) (Options, error) {
	var opts Options
	flags := flag.NewFlagSet(name, flag.ContinueOnError)
	opts.AddFlags(flags)

	flags.SetOutput(io.Discard) // the caller reports a mistake, once
	switch err := flags.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		printHelp(flags, help)
		return opts, err
	case err != nil:
		return opts, fmt.Errorf(`%w; see "%s -help"`, err, name)
	case flags.NArg() > 0:
		return opts, fmt.Errorf(`unexpected argument %q; see "%s -help"`, flags.Arg(0), name)
	case opts.Latency < 0 || opts.TicketDuration < 0:
		return opts, errors.New("-latency and -ticket-duration cannot be negative")
	}
	return opts, nil
}

func printHelp(flags *flag.FlagSet, w io.Writer) {
	_, _ = fmt.Fprintf(w, usage, flags.Name())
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
