package cli

import (
	"errors"
	"flag"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"terraform-provider-marketplace/internal/lists/probe"
)

func newProbe(a *app) *cobra.Command {
	flags := flag.NewFlagSet("probe", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	opts := probe.NewOptions(flags)

	cmd := &cobra.Command{
		Use:   "probe",
		Short: "Find out what your server can do, on one scratch list",
		Long: `Find out which of the provider's assumptions hold on your server. The API guide does not
say how to change or delete a list, so run this once before you rely on either.

It says what it will do, and asks first. It creates one scratch list, tries each assumption
on it, deletes it, and prints a report. It touches no other list.`,
		Example: "  marketplace probe",
		// Go's own parser also takes the single dash of marketplace-probe.
		DisableFlagParsing: true,
		RunE: func(cmd *cobra.Command, args []string) error {
			switch err := flags.Parse(args); {
			case errors.Is(err, flag.ErrHelp):
				return cmd.Help()
			case err != nil:
				return usageError{err}
			case flags.NArg() > 0:
				return usageError{fmt.Errorf("%q is no flag: put quotes around a value with a space", flags.Arg(0))}
			}
			return probe.Run(cmd.Context(), opts, a.In, a.Out)
		},
	}
	cmd.Flags().AddGoFlagSet(flags) // for the help and completion
	return cmd
}
