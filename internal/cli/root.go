// Package cli is the marketplace command. Each verb has a file with its options,
// a constructor that reads the command line into them, and a run function.
//
// Results go to standard output, and progress and warnings to standard error.
package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/cobra"
)

// app is what every verb is given.
type app struct {
	Streams
	version   string
	allowHTTP bool
}

// Main runs the command as a program, and returns its exit status.
func Main(version string) int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// The first Ctrl-C lets a verb clean up, and a second ends the program.
	context.AfterFunc(ctx, stop)
	return Run(ctx, version, os.Args[1:], SystemStreams())
}

// Run runs the command with the arguments, and returns its exit status.
func Run(ctx context.Context, version string, args []string, streams Streams) int {
	streams = streams.guarded()
	root := NewRoot(version, streams)
	// Cobra takes nil for "use os.Args".
	root.SetArgs(append([]string{}, args...))
	cmd, err := root.ExecuteContextC(ctx)
	return exitStatus(streams.Err, cmd, err)
}

// NewRoot returns the command with all its verbs.
func NewRoot(version string, streams Streams) *cobra.Command {
	a := &app{Streams: streams, version: version}
	root := &cobra.Command{
		Use:   "marketplace",
		Short: "Keep MarketPlace publisher lists in Git",
		Long: `Keep the publisher lists of Morningstar's MarketPlace in Git. This command brings existing
lists in, runs Terraform or OpenTofu to plan and apply changes, keeps the edits that were
made in the web interface, finds dead rows, and puts back what was lost.

It signs in as the provider does: with MARKETPLACE_ENDPOINT, MARKETPLACE_USERNAME and
MARKETPLACE_PASSWORD, or with the endpoint's entry in ~/.netrc. Only apply, restore and
probe write to the server.

The exit status is 0 when the work is done, 1 when it failed, and 3 when it found a
conflict, drift or dead rows, or a gate stopped it.`,
		Example: `  marketplace adopt --all
  marketplace apply
  marketplace drift`,
		Version:           version,
		SilenceErrors:     true,
		SilenceUsage:      true,
		DisableAutoGenTag: true,
	}
	root.SetIn(streams.In)
	root.SetOut(streams.Out)
	root.SetErr(streams.Err)
	root.SetVersionTemplate("marketplace {{.Version}}\n")
	root.SetFlagErrorFunc(func(_ *cobra.Command, err error) error { return usageError{err} })

	for _, newVerb := range verbs {
		root.AddCommand(newVerb(a))
	}
	return root
}
